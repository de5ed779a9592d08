"""A query for search, and the bounds on its optimal cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts, SasTask
from solver_core.search.plans import checked_states
from solver_core.support.errors import SolverError

_ROOMY_STEPS = 5


class CrossedBounds(SolverError):
    """A lower bound passed the cost of a real plan, so whatever gave it is at fault."""


@dataclass(frozen=True)
class Query:
    """Asks for the plans that reach `goal` and comply with the `evidence`."""

    sas: SasTask
    goal: Facts
    evidence: Evidence = field(default_factory=Evidence)

    def matches(self, plan: Sequence[int]) -> dict[int, int]:
        return self.evidence.matches(self.sas, plan)

    def requiring(self, observations: int) -> "Query":
        return replace(self, evidence=self.evidence.requiring(observations))


class Bounds:
    """`upper` is the cost of `plan`, which was replayed on the task. The bounds never cross."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self.lower: float = 0
        self.upper: float = math.inf
        self.plan: tuple[int, ...] | None = None

    @property
    def tight(self) -> bool:
        return self.lower == self.upper

    @property
    def step_cost(self) -> float:
        """The cost of a typical step, in which progress is measured."""
        return max(1, self.upper / len(self.plan)) if self.plan else 1

    @property
    def room(self) -> float:
        """The gap between the bounds, scaled so that 1 means several steps or more."""
        if self.plan is None:
            return 1
        return min(1, (1 + (self.upper - self.lower) / self.step_cost) / _ROOMY_STEPS)

    def raise_to(self, lower: float) -> None:
        self._check(lower, self.upper)
        self.lower = max(self.lower, lower)

    def take(self, plan: tuple[int, ...]) -> None:
        """Keep a plan unless it is dearer than the best. It must be one for the query."""
        if plan != self.plan and (cost := self.query.sas.cost(plan)) <= self.upper:
            checked_states(self.query.sas, self.query.goal, plan)
            if not self.query.evidence.complies(self.query.sas, plan):
                raise SolverError("the planner's plan doesn't make the observations.")
            self.upper, self.plan = cost, plan
            self._check(self.lower, cost)

    def offer(self, plan: tuple[int, ...] | None) -> None:
        """Keep a plan for the same goal, if it is cheaper and happens to comply."""
        if (
            plan is not None
            and self.query.sas.cost(plan) < self.upper
            and self.query.evidence.complies(self.query.sas, plan)
        ):
            self.take(plan)

    def _check(self, lower: float, upper: float) -> None:
        if lower > upper:
            self.lower = 0
            raise CrossedBounds("a lower bound was above the cost of a real plan.")
