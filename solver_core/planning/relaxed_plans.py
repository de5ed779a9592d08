"""Relaxed plans along the best achievers under h^add, as FF finds them."""

import functools
import heapq
import math
from collections import defaultdict
from collections.abc import Sequence, Set

from solver_core.planning.evidence import Evidence
from solver_core.planning.relaxation import NONE, Relaxation
from solver_core.planning.sas import Facts

# Of equally cheap ways to a fact, the one with fewer steps wins.
_COST_WEIGHT = 1_000

_Value = tuple[float, int, int]
"""h^add, minus the number of observations in the relaxed plan, and a bit for each of them."""
_UNREACHED: _Value = (math.inf, 0, 0)


def relaxed_plans(
    relaxed: Relaxation, start: Set[int], goals: Sequence[Facts | None]
) -> list[dict[int, float] | None]:
    """Each goal's relaxed plan from these facts, as each operator's share. None if it has none.

    Equally good achievers of a fact share it equally, so no name or order has to break a tie. A
    fact is wanted as much as the rules that need it are, and at most once.
    """
    needs, costs = relaxed.needs, relaxed.costs

    def additive(rule: int, values: list[float]) -> float:
        total: float = costs[rule] * _COST_WEIGHT + 1
        for fact in needs[rule]:
            total += values[fact]
        return total

    asked = relaxed.numbers(fact for goal in goals for fact in goal or ())
    values, _, last_needs = relaxed.explore(start, 0, math.inf, additive, until=asked)

    @functools.cache
    def best_achievers(fact: int) -> list[int]:
        """Of the cheapest, those that can start soonest."""
        value = values[fact]
        # Most achievers' last need alone is too dear, which is quicker to see.
        cheapest = [
            rule
            for rule in relaxed.added_by[fact]
            if (last := last_needs[rule]) != NONE
            and values[last] < value
            and additive(rule, values) == value
        ]
        if len(cheapest) == 1:
            return cheapest
        waits = {rule: max(map(values.__getitem__, needs[rule])) for rule in cheapest}
        soonest = min(waits.values())
        return [rule for rule in cheapest if waits[rule] == soonest]

    def plan(goal: Facts) -> dict[int, float] | None:
        wanted = {fact: 1.0 for fact in relaxed.numbers(goal) if values[fact]}
        # The dearest first, so that all that needs a fact comes before it.
        queue = sorted((-values[fact], fact) for fact in wanted)
        if queue and queue[0][0] == -math.inf:
            return None
        rules: dict[int, float] = {}
        while queue:
            achievers = best_achievers(fact := heapq.heappop(queue)[1])
            share = min(1, wanted[fact]) / len(achievers)
            for rule in achievers:
                if (more := share - rules.get(rule, 0)) > 0:
                    rules[rule] = share
                    for need in needs[rule]:
                        if need in wanted:
                            wanted[need] += more
                        elif values[need]:
                            wanted[need] = more
                            heapq.heappush(queue, (-values[need], need))
        if not (relaxed.shared or relaxed.operators[-1:] == [NONE]):  # Each rule is an operator.
            return rules
        largest_last = sorted(rules, key=rules.__getitem__)
        shares = {relaxed.operators[rule]: rules[rule] for rule in largest_last}
        shares.pop(NONE, None)
        return shares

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
