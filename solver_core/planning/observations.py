"""An observation in the terms of one SAS+ task."""

import functools
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver_core.planning.sas import Fact, Facts, Operator, SasTask, State, holds


class StateTest(NamedTuple):
    """A state passes if it has all the `facts`, and none of the `barred` ones."""

    facts: Facts
    barred: Facts = ()

    def passes(self, state: State) -> bool:
        return holds(self.facts, state) and all(state[v] != value for v, value in self.barred)

    def allowed(self, sas: SasTask) -> dict[int, frozenset[int]]:
        """The values that are left to each variable with barred ones."""
        left = {v: set(range(sas.sizes[v])) for v in dict(self.barred)}
        for variable, value in self.barred:
            left[variable].remove(value)
        return {variable: frozenset(values) for variable, values in left.items()}

    def renumbered(self, facts: Mapping[Fact, Fact]) -> "StateTest":
        return StateTest(*(tuple(map(facts.__getitem__, part)) for part in self))


@dataclass(frozen=True, eq=False)
class SasObservation:
    """A step of a plan makes it by being one of the `candidates`, and a state by passing a test.

    Either way it costs at least `cost`, the facts `before` hold just before it and those `after`
    just after it, and it makes the `effects` true itself. `text` is for messages. It is `plain` if
    it is one ground action.

    Actions that read the same are one object, and so are the rows of one run of equal readings.
    """

    text: str
    candidates: tuple[int, ...]
    cost: int
    before: Facts
    after: Facts
    effects: Facts
    tests: tuple[StateTest, ...] = ()
    plain: bool = True

    @staticmethod
    def of(
        sas: SasTask, text: str, candidates: Iterable[int], tests: Iterable[StateTest] = ()
    ) -> "SasObservation":
        candidates, tests = tuple(dict.fromkeys(candidates)), tuple(dict.fromkeys(tests))
        operators = [sas.operators[index] for index in candidates]
        held = [test.facts for test in tests]
        return SasObservation(
            text,
            candidates,
            cost=0 if tests else min(operator.cost for operator in operators),
            before=_common([*held, *(operator.preconditions for operator in operators)]),
            after=_common([*held, *(_postconditions(sas, operator) for operator in operators)]),
            effects=() if tests else _common([operator.effects for operator in operators]),
            tests=tests,
            plain=not tests and len({operator.action for operator in operators}) == 1,
        )

    @functools.cached_property
    def barred(self) -> Facts:
        """The facts that it shows to be false, besides those that `before` excludes."""
        return () if self.candidates else _common([test.barred for test in self.tests])


def _postconditions(sas: SasTask, operator: Operator) -> Facts:
    unsure = {variable for _, (variable, _) in operator.conditional}
    facts = (dict(operator.preconditions) | dict(operator.effects)).items()
    return tuple(sorted(f for f in facts if f[0] not in unsure and f[0] not in sas.derived))


def _common(groups: list[Facts]) -> Facts:
    return groups[0] if len(groups) == 1 else tuple(sorted(set.intersection(*map(set, groups))))
