"""A step in terms of the counters' variables: one case for each choice of the values that it fixes.

What a step does to any other counter becomes conditional effects, one for each value. So a step
that changes several counters takes the sum of their sizes, and not the product.
"""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from solver_core.pddl.numbers.steps import COST, NumericEffect, NumericStep, result
from solver_core.pddl.numbers.variables import CounterVariables
from solver_core.planning.relaxation import NONE
from solver_core.planning.sas import FALSE, TRUE, ConditionalEffect, Fact, Facts
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational, may_divide_by_zero


class Case(NamedTuple):
    preconditions: Facts
    effects: Facts
    cost: Rational
    conditional: tuple[ConditionalEffect, ...]


class StepCases:
    """`every` has all the variables that the step's changes depend on, and `least` those that a
    case must fix: the ones that decide its cost, or whether it applies.

    `failures` has the changes that were seen to stop the step from applying.
    """

    def __init__(self, step: NumericStep, variables: CounterVariables) -> None:
        self._step, self._variables = step, variables
        self.failures: dict[NumericEffect, Mapping[Atom, Rational | None]] = {}
        self._allowed: dict[int, Sequence[int]] = {}
        self.joint: set[int] = set()
        for comparison, truth in step.needs:
            first, *others = variables.read_by[comparison]
            if others:
                self.joint.add(comparison)
            else:
                holds = variables.truths(comparison)
                self._allowed[first] = [x for x in self._values(first) if holds[x] == truth]
        self.possible = all(self._allowed.values())
        self.every = self._inputs(step.changes).union(*(variables.read_by[c] for c in self.joint))
        self.least = self._inputs(filter(self._decides, step.changes))

    def count(self, fixed: Set[int]) -> int:
        """At most this many cases and conditional effects come of fixing those variables."""
        opened = (self._inputs([change]) - fixed for change in self._step.changes)
        counters = self._variables.counters.keys()
        effects = sum(self.choices(each & counters) for each in opened if each)
        return self.choices(fixed) * (1 + effects)

    def undecided(self, fixed: Set[int]) -> set[int]:
        """The comparisons that the cases still read, once those variables are fixed."""
        read = {variable for variable, _ in self._step.needs} | self._inputs(self._step.changes)
        return (read & self._variables.read_by.keys()) - self._decided(fixed)

    def cases(self, fixed: Set[int]) -> Iterator[Case]:
        variables, decided = self._variables, self._decided(fixed)
        # The others only narrow one counter's values, and have done so.
        checked = sorted(decided & (self.joint | fixed))
        for choice in self._assignments(sorted(fixed)):
            known, numbers = dict((*self._step.needs, *choice)), variables.numbers(choice)
            holds = all(variables.truth(each, numbers) == known[each] for each in checked)
            if holds and (case := self._case(known, numbers, decided)):
                yield case

    def _decided(self, fixed: Set[int]) -> set[int]:
        read_by, known = self._variables.read_by, {v for v, _ in self._step.needs} | fixed
        return {each for each in known if each in read_by and fixed >= set(read_by[each])}

    def _case(
        self, known: dict[int, int], numbers: dict[Atom, Rational | None], decided: Set[int]
    ) -> Case | None:
        variables = self._variables
        needs = {variable: value for variable, value in known.items() if variable not in decided}
        effects: list[Fact] = []
        conditional: list[ConditionalEffect] = []
        cost: Rational = 0
        for change in self._step.changes:
            if any(known.get(variable, value) != value for variable, value in change.conditions):
                continue
            when = tuple(fact for fact in change.conditions if fact[0] not in known)
            free = [v for term in change.inputs if (v := variables.of[term]) not in known]
            if when or free:
                conditional += self._conditional(change, when, free, known, numbers)
                continue
            target = variables.of.get(change.target, NONE)
            if (number := result(change, numbers, variables.counters.get(target))) is None:
                self.failures.setdefault(change, numbers)
                return None
            if target == NONE:
                cost = number
                continue
            # A number that wasn't reached lies beyond a proved bound, so no state leads to it.
            if (value := variables.values[target].get(number)) is None:
                return None
            effects += (facts := variables.moving(target, known.get(target), value))
            # Told that a comparison's truth is used up, the state equation can count on it.
            if target in known:
                needs |= {v: TRUE if truth == FALSE else FALSE for v, truth in facts[1:]}
        return Case(tuple(needs.items()), tuple(effects), cost, tuple(conditional))

    def _conditional(
        self,
        change: NumericEffect,
        when: Facts,
        free: Sequence[int],
        known: Mapping[int, int],
        numbers: dict[Atom, Rational | None],
    ) -> Iterator[ConditionalEffect]:
        variables = self._variables
        target = variables.of[change.target]
        for choice in self._assignments(free):
            number = result(change, numbers | variables.numbers(choice), variables.counters[target])
            if number is not None and (value := variables.values[target].get(number)) is not None:
                old = dict(choice).get(target, known.get(target))
                for fact in variables.moving(target, old, value):
                    yield ConditionalEffect((*when, *choice), fact)

    def _decides(self, change: NumericEffect) -> bool:
        """Whether it is the cost, or may have no result. Only a precondition can say that."""
        if (
            change.target == COST
            or len(change.results) != 1
            or may_divide_by_zero(change.results[0])
        ):
            return True
        variables = self._variables
        inputs = map(variables.of.__getitem__, change.inputs)
        return any(
            variables.counters[v].numbers[x] is None for v in inputs for x in self._values(v)
        )

    def _inputs(self, changes: Iterable[NumericEffect]) -> set[int]:
        found: set[int] = set()
        for change in changes:
            found.update(variable for variable, _ in change.conditions)
            found.update(map(self._variables.of.__getitem__, change.inputs))
        return found

    def _values(self, variable: int) -> Sequence[int]:
        return self._allowed.get(variable, range(self._variables.size(variable)))

    def choices(self, variables: Iterable[int]) -> int:
        return math.prod(len(self._values(variable)) for variable in variables)

    def _assignments(self, variables: Sequence[int]) -> Iterator[Facts]:
        return itertools.product(*([(v, x) for x in self._values(v)] for v in variables))
