"""What is seen of an agent's steps: the actions, the facts that they change, or the states."""

import itertools
import random
from collections.abc import Iterable, Iterator, Sequence

from solver_core.authoring.simulation import Observe
from solver_core.planning.problem import Problem
from solver_core.planning.replay import random_walk
from solver_core.planning.sas import Fact, State
from solver_core.tasks.model import Atom, Percept, Reading

_STRAY_STEPS = 5


class Sensor:
    """It sees the domain's own atoms that actions change: no derived atom, and no number."""

    def __init__(self, problem: Problem, observe: Observe) -> None:
        self._sas, self._observe = problem.sas, observe
        sas, predicates = problem.sas, problem.vocabulary.predicates
        self._atoms = {
            fact: atom
            for atom, fact in sas.facts.items()
            if atom.name in predicates and sas.changers[fact[0]] and fact[0] not in sas.counters
        }

    def trace(self, actions: Sequence[Atom], states: Sequence[State]) -> list[Percept]:
        """`states` has the one before the first action, and that after each."""
        return list(actions if self._observe == "actions" else self._readings(states))

    def strays(self, states: Sequence[State], generator: random.Random) -> Sequence[Percept]:
        """What noise is drawn from: any action, or readings that fit none of a plan's `states`.

        Those come from short random walks off the plan, so that each could be true.
        """
        if self._observe == "actions":
            return self._sas.actions
        found: list[Reading] = []
        for state in states:
            walk, _ = random_walk(self._sas, state, _STRAY_STEPS, generator)
            found += self._readings(itertools.accumulate(walk, self._sas.successor, initial=state))
        truths = [set(self._sorted(self._facts(state))) for state in states]
        return [r for r in dict.fromkeys(found) if not any(_fits(r, true) for true in truths)]

    def _readings(self, states: Iterable[State]) -> Iterator[Reading]:
        for old, new in itertools.pairwise(map(self._facts, states)):
            if self._observe == "states":
                yield Reading(self._sorted(new), whole=True)
            elif old != new:
                # That the agent has left one place goes without saying if it is seen at another.
                lost = self._sorted(old - new - self._sas.excluded_by(new - old))
                yield Reading((*self._sorted(new - old), *(a._replace(negated=True) for a in lost)))

    def _facts(self, state: State) -> set[Fact]:
        return self._atoms.keys() & enumerate(state)

    def _sorted(self, facts: set[Fact]) -> tuple[Atom, ...]:
        return tuple(sorted(self._atoms[fact] for fact in facts))


def _fits(reading: Reading, true: set[Atom]) -> bool:
    if reading.whole:
        return true == set(reading.literals)
    return all((literal.positive in true) != literal.negated for literal in reading.literals)
