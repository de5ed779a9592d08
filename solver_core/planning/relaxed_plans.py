"""Relaxed plans along the best achievers under h^add, as FF finds them."""

import functools
import math
from collections import defaultdict
from collections.abc import Sequence

from solver_core.planning.evidence import Evidence
from solver_core.planning.relaxation import NONE, Relaxation
from solver_core.planning.sas import Facts, State

# Of equally cheap ways to a fact, the one with fewer steps wins.
_COST_WEIGHT = 1_000

_Value = tuple[float, int, int]
"""h^add, minus the number of observations in the relaxed plan, and a bit for each of them."""
_UNREACHED: _Value = (math.inf, 0, 0)


def relaxed_plans(
    relaxed: Relaxation, state: State, goals: Sequence[Facts | None]
) -> list[set[int] | None]:
    """The operators of each goal's relaxed plan from the state. None for a goal that has none."""
    start, needs, costs = relaxed.numbers_in(state), relaxed.needs, relaxed.costs

    def additive(rule: int, values: list[float]) -> float:
        total: float = costs[rule] * _COST_WEIGHT + 1
        for fact in needs[rule]:
            total += values[fact]
        return total

    wanted = relaxed.numbers(fact for goal in goals for fact in goal or ())
    _, achievers, _ = relaxed.explore(start, 0, math.inf, additive, until=wanted)

    def plan(goal: Facts) -> set[int] | None:
        rules, waiting = set(), relaxed.numbers(goal)
        while waiting:
            if (fact := waiting.pop()) not in start:
                if (rule := achievers[fact]) == NONE:
                    return None
                if rule not in rules:
                    rules.add(rule)
                    waiting += needs[rule]
        return {relaxed.operators[rule] for rule in rules} - {NONE}

    return [None if goal is None else plan(goal) for goal in goals]


def observations_in_plans(
    relaxed: Relaxation, goals: Sequence[Facts | None], evidence: Evidence
) -> list[int | None]:
    """How many observations each goal's relaxed plan makes. None for a goal that has no plan.

    Of equally cheap achievers of a fact, the best is the one whose own plan makes the most. A plan
    makes an observed state if it adds one of its facts that don't hold at the start.
    """
    made_by: dict[int, int] = defaultdict(int)
    showing: dict[int, int] = defaultdict(int)
    for index, observation in enumerate(evidence.observations):
        for operator in observation.candidates:
            made_by[operator] |= 1 << index
        for fact in relaxed.numbers(fact for test in observation.tests for fact in test.facts):
            showing[fact] |= 1 << index
    for fact in showing.keys() - relaxed.start:
        for operator in {relaxed.operators[rule] for rule in relaxed.added_by[fact]} - {NONE}:
            made_by[operator] |= showing[fact]

    def additive(rule: int, values: list[_Value]) -> _Value:
        total: float = relaxed.costs[rule]
        made = made_by.get(relaxed.operators[rule], 0)
        for cost, _, bits in map(values.__getitem__, relaxed.needs[rule]):
            total, made = total + cost, made | bits
        return total, -made.bit_count(), made

    values, _, _ = relaxed.explore(relaxed.start, (0, 0, 0), _UNREACHED, additive)

    def count(goal: Facts) -> int | None:
        found = [values[fact] for fact in relaxed.numbers(goal)]
        made = functools.reduce(int.__or__, (bits for _, _, bits in found), 0)
        return None if _UNREACHED in found else made.bit_count()

    return [None if goal is None else count(goal) for goal in goals]
