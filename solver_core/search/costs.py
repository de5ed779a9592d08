"""Fitting a task's costs into the planner's arithmetic.

Fast Downward keeps a path's cost in 30 signed bits and an estimate in 31, and checks neither.
"""

import bisect
import math
from dataclasses import dataclass

from solver_core.search.task import SearchTask

TRUSTED = 2**28
"""While A* expands no node of this f or more, no path's cost has wrapped."""

# No relaxed plan may cost more. That leaves room for a step beyond `TRUSTED`, and for weights.
_RELAXED_PLAN = 2**27


@dataclass(frozen=True)
class Costs:
    """The planner sees min(cost, `cap`) // `unit`.

    Times `unit` that is never above the cost, so lower bounds carry over even if it isn't `exact`.
    """

    unit: int = 1
    cap: float = math.inf
    exact: bool = True

    def seen(self, cost: int) -> int:
        return int(min(cost, self.cap)) // self.unit


def fitted(task: SearchTask) -> list[Costs]:
    """One exact way to show the costs to the planner, or else the inexact ways worth a try."""
    costs = sorted(operator.cost for operator in task.operators)
    # A relaxed plan has at most one operator a fact. It pays for each conditional effect anew.
    facts = sum(task.sizes)
    dearest = costs[-1:] * facts if task.has_conditional_effects else costs[-facts:]
    unit = math.gcd(*costs) or 1
    if sum(dearest) // unit <= _RELAXED_PLAN:
        return [Costs(unit)]
    room = _RELAXED_PLAN // len(dearest)
    rounded = Costs(-(-costs[-1] // room), exact=False)
    # A cap suits costs that say "never", as on a closed road. The best plan seldom pays them.
    least = next(cost for cost in costs if cost)
    unit = math.gcd(*costs[: bisect.bisect_right(costs, least * room)])
    return [Costs(unit, unit * room, exact=False), rounded]
