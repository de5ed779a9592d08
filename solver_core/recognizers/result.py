"""What a recognizer answers.

Costs are whole numbers or `math.inf`, and floats only where the task has decimal costs. Floats
are rounded, so whatever compares costs reads `GoalEstimate.whole`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, NamedTuple

from solver_core.planning.evidence import Evidence
from solver_core.support.cost_units import in_units

NOTHING_SEEN = "No observation is seen, so nothing tells the goals apart."
NO_GOAL_REACHABLE = "No goal can be reached from the initial state."
NO_EPSILON_HELPS = "No ε below 1 changes that."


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


class WholeCosts(NamedTuple):
    """A goal's h, h_Ω and `ExactCosts`' four bounds, as the SAS+ task counts them.

    `unit_ratio` is the unit as plain integers, so that a result's `asdict` is still JSON.
    """

    cost: float
    observed_cost: float
    bounds: tuple[float, float, float, float] | None
    unit_ratio: tuple[int, int] = (1, 1)

    @property
    def delta(self) -> float:
        return difference(self.observed_cost, self.cost)

    @property
    def unit(self) -> Fraction:
        """What a cost of 1 is in the PDDL."""
        return Fraction(*self.unit_ratio)


@dataclass(frozen=True)
class GoalEstimate:
    """`cost` is the paper's h, and `observed_cost` its h_Ω.

    The exact method adds `exact`. RG and POM compute neither cost, and give a `score` from 0 to 1.
    The `probability` is None for those two, and where no goal fits. `surprise` is internal: it
    is the lower, the more of the way to this goal the agent has covered. So are `length`, the
    steps of that whole way; `noise`, how many observations the goal must explain away; and
    `unscaled`, which is set where the PDDL's unit is not that of the SAS+ task.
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
    length: float = field(default=0.0, repr=False)
    noise: float = field(default=0.0, repr=False)
    unscaled: WholeCosts | None = field(default=None, repr=False)

    @property
    def whole(self) -> WholeCosts:
        if self.unscaled:
            return self.unscaled
        bounds = None
        if exact := self.exact:
            bounds = exact.lower, exact.upper, exact.observed_lower, exact.observed_upper
        return WholeCosts(self.cost, self.observed_cost, bounds)

    @property
    def delta(self) -> float:
        """δ = h_Ω − h: what the observations add to the goal's cost."""
        if self.unscaled:
            return in_units(self.unscaled.delta, self.unscaled.unit)
        return difference(self.observed_cost, self.cost)

    @property
    def dropped(self) -> tuple[int, ...]:
        return tuple(drop.position for drop in self.drops)


@dataclass(frozen=True)
class Event:
    """At this observation the agent slipped on its way to the `goal`, finished it, or turned to it.

    Or else the observation is noise, and has no goal.
    """

    position: int
    kind: Literal["slip", "finish", "turn", "noise"]
    goal: int | None


@dataclass(frozen=True)
class Course:
    """What the filter makes of a fallible or changing agent. `events` are its likeliest account."""

    probabilities: tuple[float | None, ...]
    events: tuple[Event, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Recognition:
    """Goals are given by index, and observations by position in the task's whole trace.

    `least_delta` is Γ^LP and `within_uncertainty` is Γ^μ. `selected` is the answer. `budget` is
    how many of the `visible` observations could be dropped. Where no goal is feasible,
    `feasible_epsilon` is the smallest ε at which one is. `step_cost` is internal: the whole
    cost of a typical action, in which detours are measured for the probabilities. The LP hasn't
    solved the `pending` goals yet, and their infinite costs only hold the place. `marks` are
    the task's, for display. `complete` is internal too: whether the trace was taken to be.
    So is `exhaustive`: whether the task is so tiny that search works out every cost in every run.
    So is `course`, which a steady agent lacks. `none_of_these` says that even the best goal
    explains the trace badly.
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
    marks: tuple[int, ...] = field(default=(), repr=False)
    complete: bool = field(default=False, repr=False)
    exhaustive: bool = field(default=False, repr=False)
    course: Course | None = field(default=None, repr=False)
    none_of_these: bool = False

    @property
    def events(self) -> tuple[Event, ...]:
        """Where a fallible or changing agent slipped, finished a goal or turned to another."""
        return self.course.events if self.course else ()

    @property
    def proved(self) -> bool:
        return all(goal.exact and goal.exact.proved for goal in self.goals)


def unanswered(goals: int, evidence: Evidence) -> Recognition:
    """A result that says what was asked, and selects none of this many goals."""
    return Recognition(
        goals=tuple(GoalEstimate(index, (), math.inf, math.inf) for index in range(goals)),
        selected=(),
        least_delta=(),
        within_uncertainty=(),
        delta_min=math.inf,
        mu=1.0,
        visible=tuple(range(evidence.length)),
        budget=evidence.budget,
        impossible=evidence.impossible,
        complete=evidence.complete,
    )


def amended(goal: GoalEstimate, **changes: object) -> GoalEstimate:
    """A quicker `dataclasses.replace`, for loops over all the goals."""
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
    """Of whole costs. ∞ − ∞ is ∞."""
    return math.inf if cost == math.inf else cost - other


def with_costs(goal: GoalEstimate, whole: WholeCosts) -> GoalEstimate:
    """The goal with these costs, shown in the PDDL's units."""
    unit, exact = whole.unit, None
    if whole.bounds:
        lower, upper, observed_lower, observed_upper = (in_units(b, unit) for b in whole.bounds)
        proved = bool(goal.exact and goal.exact.proved)
        exact = ExactCosts(lower, upper, observed_lower, observed_upper, proved)
    return amended(
        goal,
        cost=in_units(whole.cost, unit),
        observed_cost=in_units(whole.observed_cost, unit),
        exact=exact,
        unscaled=None if unit == 1 else whole,
    )


def rescaled(result: Recognition, unit: Fraction) -> Recognition:
    """A recognizer's result, shown in the PDDL's units."""
    if unit == 1:
        return result
    ratio = unit.as_integer_ratio()
    goals = tuple(with_costs(g, g.whole._replace(unit_ratio=ratio)) for g in result.goals)
    return replace(result, goals=goals, delta_min=in_units(result.delta_min, unit))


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
    events = tuple(replace(event, position=positions[event.position]) for event in result.events)
    return replace(
        result,
        goals=goals,
        course=result.course and replace(result.course, events=events),
        visible=tuple(positions[i] for i in result.visible),
        impossible=tuple(positions[i] for i in result.impossible),
    )
