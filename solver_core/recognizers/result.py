"""What a recognizer answers.

Costs are whole numbers or `math.inf`, and floats only where the task has decimal costs.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, TypeVar

from solver_core.tasks.sampling import exact

NOTHING_SEEN = "No observation is seen, so nothing tells the goals apart."


@dataclass(frozen=True)
class Drop:
    """An observation that a goal's cheapest explanation treats as noise.

    `share` is below 1 where the LP drops only part of it. It is `certain` if no equally cheap
    explanation that keeps as many observations keeps this one.
    """

    position: int
    share: float = 1.0
    certain: bool = False


@dataclass(frozen=True)
class ExactCosts:
    """Bounds on h* and on h*_Ω. It is `proved` whether the goal belongs to the answer."""

    lower: float
    upper: float
    observed_lower: float
    observed_upper: float
    proved: bool


@dataclass(frozen=True)
class GoalEstimate:
    """`cost` is the paper's h, and `observed_cost` its h_Ω.

    The exact method adds `exact`. RG and POM compute neither cost, and give a `score` from 0 to 1.
    The `probability` is None for those two, and where no goal fits. `surprise` is internal: it
    is the lower, the more of the way to this goal the agent has covered.
    """

    index: int
    atoms: tuple[str, ...]
    cost: float
    observed_cost: float
    drops: tuple[Drop, ...] = ()
    exact: ExactCosts | None = None
    score: float | None = None
    name: str | None = None
    probability: float | None = None
    surprise: float = field(default=0.0, repr=False)

    @property
    def delta(self) -> float:
        """δ = h_Ω − h: what the observations add to the goal's cost."""
        return difference(self.observed_cost, self.cost)

    @property
    def dropped(self) -> tuple[int, ...]:
        return tuple(drop.position for drop in self.drops)


@dataclass(frozen=True, kw_only=True)
class Recognition:
    """Goals are given by index, and observations by position in the task's whole trace.

    `least_delta` is Γ^LP and `within_uncertainty` is Γ^μ. `selected` is the answer. `budget` is
    how many of the `visible` observations could be dropped. Where no goal is feasible,
    `feasible_epsilon` is the smallest ε at which one is. `step_cost` is internal: the cost of a
    typical action, in which detours are measured for the probabilities. The LP hasn't solved the
    `pending` goals yet, and their infinite costs only hold the place.
    """

    goals: tuple[GoalEstimate, ...]
    selected: tuple[int, ...]
    least_delta: tuple[int, ...]
    within_uncertainty: tuple[int, ...]
    delta_min: float
    mu: float
    visible: tuple[int, ...]
    budget: int
    impossible: tuple[int, ...] = ()
    feasible_epsilon: float | None = None
    warnings: tuple[str, ...] = ()
    step_cost: float = field(default=1, repr=False)
    pending: tuple[int, ...] = ()

    @property
    def proved(self) -> bool:
        return all(goal.exact and goal.exact.proved for goal in self.goals)


_Costed = TypeVar("_Costed", ExactCosts, GoalEstimate, Recognition)


def amended(goal: GoalEstimate, **changes: object) -> GoalEstimate:
    """`replace` without its checks, for loops over all the goals."""
    copy = object.__new__(GoalEstimate)
    vars(copy).update(vars(goal), **changes)
    return copy


def kept_positions(result: Recognition, goal: int) -> tuple[int, ...]:
    """The visible observations that a plan for the goal must make.

    A plan can't drop a part of one, so the largest parts count as whole, within the budget.
    """
    drops = sorted(result.goals[goal].drops, key=lambda drop: -drop.share)
    spare = max(0, result.budget - len(result.impossible))
    left_out = {*result.impossible, *(drop.position for drop in drops[:spare])}
    return tuple(position for position in result.visible if position not in left_out)


def difference(cost: float, other: float) -> float:
    """Exact for decimal costs too, so that equal detours compare equal. ∞ − ∞ is ∞."""
    if cost == math.inf or other == math.inf:
        return math.inf if cost == math.inf else -math.inf
    if isinstance(cost, int) and isinstance(other, int):
        return cost - other
    return as_number(exact(cost) - exact(other))


def as_number(cost: Fraction) -> float:
    return int(cost) if cost.denominator == 1 else float(cost)


def in_units(cost: float, unit: Fraction) -> float:
    """A cost of the SAS+ task, in the units of the user's PDDL."""
    return cost if cost == math.inf else as_number(Fraction(cost) * unit)


def rescaled(result: Recognition, unit: Fraction) -> Recognition:
    """The result with every cost multiplied by `unit`."""
    if unit == 1:
        return result

    def scale(record: _Costed, *costs: str) -> _Costed:
        changes: dict[str, Any] = {name: in_units(getattr(record, name), unit) for name in costs}
        return replace(record, **changes)

    bounds = ("lower", "upper", "observed_lower", "observed_upper")
    goals = tuple(
        replace(scale(g, "cost", "observed_cost"), exact=g.exact and scale(g.exact, *bounds))
        for g in result.goals
    )
    return replace(scale(result, "delta_min", "step_cost"), goals=goals)


def renumbered(result: Recognition, positions: Sequence[int]) -> Recognition:
    """The result for a longer trace, in which observation i stands at `positions[i]`."""
    if not positions or positions[-1] == len(positions) - 1:
        return result
    goals = tuple(
        replace(goal, drops=tuple(replace(d, position=positions[d.position]) for d in goal.drops))
        if goal.drops
        else goal
        for goal in result.goals
    )
    return replace(
        result,
        goals=goals,
        visible=tuple(positions[i] for i in result.visible),
        impossible=tuple(positions[i] for i in result.impossible),
    )
