"""What the order of the observations says about how often each fact is made true."""

import functools
from collections import Counter

from solver_core.constraints.observed import Evidence, Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Program
from solver_core.planning.sas import Fact, Facts, SasTask
from solver_core.support.cache import Recent
from solver_core.tasks.model import Atom

_Witnesses = frozenset[int]
"""The positions of the observations that show one change of a fact from false to true."""


class Order(Source):
    """For each fact: Σ producers ≥ the times that it goes from known false to known true.

    The initial state, each observation and the goal are snapshots in time. A fact is known true
    where one needs or makes it, and known false where one holds a fact that excludes it. A change
    counts only if the observations that show it are kept.
    """

    title = "Order of the observations"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        self._snapshots: Recent[Atom, list[tuple[Facts, set[Fact]]]] = Recent(2_000)
        self._history: tuple[Evidence, _History] | None = None

    def constrain_trace(self, program: Program, goal: Facts, observed: Observed) -> None:
        evidence = observed.evidence
        if self._history is None or self._history[0] is not evidence:
            self._history = evidence, self._replay(evidence)
        history = self._history[1]
        changes = history.changes | {
            fact: [*history.changes.get(fact, ()), history.falsifier(fact)]
            for fact in goal
            if fact not in history.true
        }
        for fact, witnesses in changes.items():
            # Where the observed actions make every change themselves, nothing is new.
            if len(witnesses) > history.made[fact]:
                self._require(observed, fact, witnesses)

    def _replay(self, evidence: Evidence) -> "_History":
        history = _History(set(enumerate(self.sas.initial)))
        for position, action in enumerate(evidence.actions):
            before, after = self._snapshots.obtain(
                action, functools.partial(self._snapshots_of, action)
            )
            history.see(position, *before)
            made = (self.sas.operators[index].effects for index in self.sas.by_action[action])
            history.made.update(history.see(position, *after).intersection(*made))
        return history

    def _snapshots_of(self, action: Atom) -> list[tuple[Facts, set[Fact]]]:
        return [
            (f, self.sas.excluded_by(f)) for f in (self.sas.before(action), self.sas.after(action))
        ]

    def _require(self, observed: Observed, fact: Fact, changes: list[_Witnesses]) -> None:
        """A change counts 1, less 1 for each dropped sighting of an action that shows it."""
        evidence = observed.evidence
        kept = Counter(evidence.actions[position] for change in changes for position in change)
        lower = len(changes) - sum(n * evidence.counts[action] for action, n in kept.items())
        times = "once" if len(changes) == 1 else f"{len(changes)} times"
        reason = (
            f"Given the order of the observations, {self.sas.describe(fact)} "
            f"must be made true at least {times}."
        )
        observed.require(dict.fromkeys(self.sas.producers.get(fact, ()), 1), kept, lower, reason)


class _History:
    def __init__(self, true: set[Fact]) -> None:
        self.true = true
        self.changes: dict[Fact, list[_Witnesses]] = {}
        self.made: Counter[Fact] = Counter()
        self._falsified: dict[Fact, int] = {}

    def falsifier(self, fact: Fact) -> _Witnesses:
        """Empty for a fact that has been false since the initial state."""
        return frozenset({self._falsified[fact]} if fact in self._falsified else ())

    def see(self, position: int, facts: Facts, excluded: set[Fact]) -> set[Fact]:
        """Take in a snapshot, and return the facts that it shows to have become true."""
        self._falsified |= dict.fromkeys(self.true & excluded, position)
        risen = [fact for fact in facts if fact not in self.true]
        for fact in risen:
            self.changes.setdefault(fact, []).append(self.falsifier(fact) | {position})
        self.true = self.true.difference(excluded).union(facts)
        return set(risen)
