"""How much of the way to each goal is left after the observations, by relaxed plans.

The LP allows any unseen actions between two observations, so it forgives an agent that walks past
what a goal needs. This looks ahead from where the agent now stands, and so tells apart the goals
that tie on δ.
"""

import heapq
import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from solver_core.planning.lmcut import relaxation
from solver_core.planning.relaxation import NO_OPERATOR
from solver_core.planning.sas import FALSE, Facts, State
from solver_core.recognizers.context import Context
from solver_core.support.cache import Recent
from solver_core.tasks.model import Atom

_Plan = set[int] | None
"""The operators of a relaxed plan, if there is one."""
# Of equally cheap ways to a fact, the one with fewer steps wins.
_COST_WEIGHT = 1_000


@dataclass(frozen=True)
class Outlook:
    """Each goal's `surprise`, and the cost of a typical step, planned or observed."""

    surprises: tuple[float, ...]
    step_cost: float


class Progress:
    """Keeps the last trace's end, so that a trace that grows is not replayed."""

    def __init__(self, context: Context) -> None:
        self._sas = context.sas
        self._graph = graph = relaxation(context.sas).graph
        self._weights = [cost * _COST_WEIGHT + 1 for cost in graph.costs]
        self._least_cost = min(filter(None, graph.costs), default=1)
        self._need_counts = list(map(len, graph.needs))
        self._at_start: Recent[tuple[Facts | None, ...], tuple[list[_Plan], float]] = Recent(4)
        self._replayed: tuple[Atom, ...] = ()
        self._end = context.sas.initial
        self._costs: list[int] = []

    def outlook(self, goals: Sequence[Facts | None], actions: tuple[Atom, ...]) -> Outlook:
        """A surprise is log((r + 1) / (r₀ + 1)), for relaxed plans of r steps, at first r₀."""
        at_start, step_cost = self._at_start.obtain(tuple(goals), lambda: self._start(goals))
        state = self._state_after(actions)
        now = at_start if state == self._sas.initial else self._plans(state, goals)
        surprises = []
        for first, last in zip(at_start, now, strict=True):
            steps = len(first or ())
            # Gaps and noise can suggest a dead end that isn't one. Then every step counts against.
            left = steps + len(actions) if last is None else len(last)
            surprises.append(math.log((left + 1) / (steps + 1)))
        # However dear a step is, it is only one.
        return Outlook(tuple(surprises), max(step_cost, _typical(self._costs)))

    def _start(self, goals: Sequence[Facts | None]) -> tuple[list[_Plan], float]:
        plans = self._plans(self._sas.initial, goals)
        costs = ([self._sas.operators[index].cost for index in plan or ()] for plan in plans)
        typical = [cost for cost in map(_typical, costs) if cost]
        return plans, statistics.median_low(typical or [self._least_cost])

    def _state_after(self, actions: tuple[Atom, ...]) -> State:
        """Where an observation doesn't apply, unseen actions must have made its preconditions."""
        sas, known = self._sas, len(self._replayed)
        state, rest = self._end, actions[known:]
        if actions[:known] != self._replayed:
            state, rest, self._costs = sas.initial, actions, []
        for action in rest:
            if operators := [sas.operators[index] for index in sas.by_action.get(action, ())]:
                operator = next((o for o in operators if o.applies(state)), operators[0])
                before = list(state)
                for variable, value in operator.preconditions:
                    before[variable] = value
                state = sas.successor(tuple(before), operator)
                self._costs.append(operator.cost)
        self._replayed, self._end = actions, state
        return state

    def _plans(self, state: State, goals: Sequence[Facts | None]) -> list[_Plan]:
        """FF's relaxed plans, along the best supporters under the additive heuristic."""
        graph = self._graph
        targets = [None if goal is None else graph.numbers(goal) for goal in goals]
        given = {*enumerate(state), *((variable, FALSE) for variable in self._sas.derived)}
        start = {graph.true, *graph.numbers(given)}
        supporters = self._supporters(start, {fact for goal in targets for fact in goal or ()})

        def plan(goal: list[int]) -> _Plan:
            rules, waiting = set(), list(goal)
            while waiting:
                if (fact := waiting.pop()) not in start:
                    if (rule := supporters[fact]) is None:
                        return None
                    if rule not in rules:
                        rules.add(rule)
                        waiting += graph.needs[rule]
            return {graph.operators[rule] for rule in rules} - {NO_OPERATOR}

        return [None if goal is None else plan(goal) for goal in targets]

    def _supporters(self, start: set[int], wanted: set[int]) -> list[int | None]:
        """The cheapest rule for each fact. It stops once the `wanted` facts have theirs."""
        needed_by, adds = self._graph.needed_by, self._graph.adds
        values = [math.inf] * len(needed_by)
        supporters: list[int | None] = [None] * len(needed_by)
        totals, waiting = list(self._weights), list(self._need_counts)
        queue = [(0, fact) for fact in sorted(start)]
        for fact in start:
            values[fact] = 0
        while queue and wanted:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            wanted.discard(fact)
            for rule in needed_by[fact]:
                if waiting[rule] > 1:
                    waiting[rule] -= 1
                    totals[rule] += value
                    continue
                total = totals[rule] + value
                for added in adds[rule]:
                    if total < values[added]:
                        values[added], supporters[added] = total, rule
                        heapq.heappush(queue, (total, added))
        return supporters


def _typical(costs: Sequence[int]) -> float:
    """The mean weighted by cost, since detours come from the dear steps."""
    return sum(cost * cost for cost in costs) / (sum(costs) or 1)
