"""Where the observations leave the agent, and how much of the way to each goal is left from there.

The LP allows any unseen actions between two observations, so it forgives an agent that walks past
what a goal needs. This looks ahead by relaxed plans, and so tells apart the goals that tie on δ.
"""

import math
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from solver_core.planning.observations import SasObservation
from solver_core.planning.relaxation import relaxation
from solver_core.planning.relaxed_plans import relaxed_plans
from solver_core.planning.replay import observed_step
from solver_core.planning.sas import Facts, Operator, SasTask, State
from solver_core.recognizers.context import Context
from solver_core.support.cache import Incremental, Recent

# Sums of shares are rounded, so that equal ways tie in whatever order they were added up.
_DIGITS = 9


class Way(NamedTuple):
    """A relaxed plan's number of steps, in the user's own actions, its cost, and Σ cost²."""

    steps: float
    cost: float
    squares: float


@dataclass
class Walk:
    """The state in which some observations leave the agent, and its steps' Σ cost and Σ cost²."""

    sas: SasTask = field(repr=False)
    state: State
    cost: int = 0
    squares: int = 0

    def follow(self, observations: Iterable[SasObservation]) -> None:
        for observation in observations:
            self.state, cost = advanced(self.sas, self.state, observation)
            self.cost, self.squares = self.cost + cost, self.squares + cost * cost


def advanced(sas: SasTask, state: State, observation: SasObservation) -> tuple[State, int]:
    """The state after an observation, and the cost of its step.

    Where it doesn't apply, unseen actions must have made its preconditions. Where it can be made
    in several ways, and not just one applies, only what all of them agree on is taken.
    """
    if any(test.passes(state) for test in observation.tests):
        return state, 0
    operators = [sas.operators[index] for index in observation.candidates]
    if observation.plain:
        step = observed_step(sas, state, observation) or _nearest(sas, state, operators)
        return sas.successor(_with(state, step.preconditions), step), step.cost
    if len(able := [operator for operator in operators if operator.applies(state)]) == 1:
        return sas.successor(state, able[0]), observation.cost
    return sas.derive(_with(state, (*observation.before, *observation.after))), observation.cost


def _nearest(sas: SasTask, state: State, operators: Sequence[Operator]) -> Operator:
    """The first of those whose counters are closest to how they stand."""
    return min(
        operators,
        key=lambda o: sum(abs(state[v] - x) for v, x in o.preconditions if v in sas.counters),
    )


def _with(state: State, facts: Facts) -> State:
    values = list(state)
    for variable, value in facts:
        values[variable] = value
    return tuple(values)


def surprise(before: float, after: float) -> float:
    """Of a goal whose way has gone from one number of steps to another. Progress is below 0."""
    return math.log((after + 1) / (before + 1))


class Progress:
    def __init__(self, context: Context) -> None:
        self.sas = sas = context.sas
        self.relaxed = relaxation(sas)
        self._whole, self._contraction = context.problem.sas, context.contraction
        self._expanded: dict[int, Way] = {}
        self._at_start: Recent[tuple[Facts | None, ...], tuple[list[Way | None], float]] = Recent(4)
        self._walk: Incremental[SasObservation, Walk] = Incremental(lambda: Walk(sas, sas.initial))

    def walk(self, observations: tuple[SasObservation, ...]) -> Walk:
        """Good only until the next call."""
        return self._walk.after(observations, Walk.follow)

    def ways(
        self, state: State, goals: Sequence[Facts | None], granted: Iterable[int] = ()
    ) -> list[Way | None]:
        """None for a goal that is out of reach. The `granted` facts, by number, hold too."""
        start = self.relaxed.numbers_in(state).union(granted)
        plans = relaxed_plans(self.relaxed, start, goals)
        return [None if plan is None else self._way(plan) for plan in plans]

    def at_start(self, goals: Sequence[Facts | None]) -> tuple[list[Way | None], float]:
        """Each goal's way from the initial state, and the cost of a typical step on those ways.

        That is a mean weighted by cost, since detours come from the dear steps.
        """

        def work_out() -> tuple[list[Way | None], float]:
            ways = self.ways(self.sas.initial, goals)
            typical = [round(w.squares / w.cost, _DIGITS) for w in ways if w and w.cost]
            costs = (operator.cost for operator in self._whole.operators if operator.cost)
            return ways, statistics.median_low(typical or [min(costs, default=1)])

        return self._at_start.obtain(tuple(goals), work_out)

    def _way(self, plan: dict[int, float]) -> Way:
        expanded, steps, cost, squares = self._expanded, 0.0, 0.0, 0.0
        for index, share in plan.items():
            own = expanded.get(index) or self._expand(index)
            steps += share * own.steps
            cost += share * own.cost
            squares += share * own.squares
        return Way(round(steps, _DIGITS), round(cost, _DIGITS), round(squares, _DIGITS))

    def _expand(self, index: int) -> Way:
        steps = self._contraction.expanded([index]) if self._contraction else [index]
        costs = [self._whole.operators[step].cost for step in steps]
        way = self._expanded[index] = Way(len(costs), sum(costs), sum(c * c for c in costs))
        return way
