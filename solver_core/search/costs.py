"""Fitting a task's costs into the planner's arithmetic.

Fast Downward keeps a path's cost in 30 signed bits and an estimate in 31, and checks neither.
"""

import bisect
import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from solver_core.search.task import SearchTask

TRUSTED = 2**28
"""While A* expands no node of this f or more, no path's cost has wrapped."""

# No relaxed plan may cost more. That leaves room for a step beyond `TRUSTED`, and for weights.
_RELAXED_PLAN = 2**27


@dataclass(frozen=True, eq=False)
class PlannerCosts:
    """The planner sees these `values`, one an operator.

    A plan whose values sum to f costs at least `base` + f · `unit`, and just that if `exact`.
    """

    values: Sequence[int]
    unit: Fraction | int = 1
    base: Fraction | int = 0
    exact: bool = False

    def least_cost(self, total: int) -> int:
        return math.ceil(self.base + total * self.unit)


def fitted(task: SearchTask) -> list[PlannerCosts]:
    """One exact way to show the costs to the planner, or else the inexact ways worth a try."""
    costs = [operator.cost for operator in task.operators]
    unit = math.gcd(*costs) or 1
    if fits(task, values := [cost // unit for cost in costs]):
        return [PlannerCosts(values, unit, exact=True)]
    room = _RELAXED_PLAN // len(_dearest_relaxed_plan(task, costs))
    coarse = -(-max(costs) // room)
    # A cap suits costs that say "never", as on a closed road. The best plan seldom pays them.
    ordered = sorted(filter(None, costs))
    unit = math.gcd(*ordered[: bisect.bisect_right(ordered, ordered[0] * room)])
    return [
        PlannerCosts([min(cost // unit, room) for cost in costs], unit),
        PlannerCosts([cost // coarse for cost in costs], coarse),
    ]


def fits(task: SearchTask, values: Sequence[int]) -> bool:
    return sum(_dearest_relaxed_plan(task, values)) <= _RELAXED_PLAN


def _dearest_relaxed_plan(task: SearchTask, values: Sequence[int]) -> list[int]:
    """It has at most one operator a fact, and pays for each conditional effect anew."""
    facts, ordered = sum(task.sizes), sorted(values)
    return ordered[-1:] * facts if task.has_conditional_effects else ordered[-facts:]
