"""The delete relaxation of a task, in which a fact that has been reached stays true."""

import functools
import heapq
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.planning.sas import FALSE, Fact, Facts, SasTask
from solver_core.tasks.model import Atom

NO_OPERATOR = -1


class Rule(NamedTuple):
    """An operator's sure effects, one of its conditional effects, or an axiom, which is free."""

    operator: int
    needs: Facts
    adds: Facts
    cost: int


def rules(sas: SasTask) -> list[Rule]:
    """Rule i holds the sure effects of operator i. The others follow."""
    found = [Rule(i, o.preconditions, o.effects, o.cost) for i, o in enumerate(sas.operators)]
    for index, operator in enumerate(sas.operators):
        for conditions, fact in operator.conditional:
            needs = tuple(sorted({*operator.preconditions, *conditions}))
            found.append(Rule(index, needs, (fact,), operator.cost))
    return found + [Rule(NO_OPERATOR, a.conditions, (a.fact,), 0) for a in sas.axioms]


def given(sas: SasTask) -> set[Fact]:
    """The initial facts. That a derived atom is false is taken as free."""
    return {*enumerate(sas.initial), *((variable, FALSE) for variable in sas.derived)}


def needers(relaxed: Sequence[Rule]) -> defaultdict[Fact, list[int]]:
    """For each fact, the rules that need it."""
    found = defaultdict(list)
    for index, rule in enumerate(relaxed):
        for fact in rule.needs:
            found[fact].append(index)
    return found


def observations_in_plans(
    sas: SasTask, goals: Sequence[Facts | None], actions: Sequence[Atom]
) -> list[int | None]:
    """How many of the actions each goal's relaxed plan holds. None for a goal that has none."""
    accounted = _observations_by_fact(sas, actions)
    return [
        functools.reduce(int.__or__, map(accounted.__getitem__, goal), 0).bit_count()
        if goal is not None and all(fact in accounted for fact in goal)
        else None
        for goal in goals
    ]


def _observations_by_fact(sas: SasTask, actions: Sequence[Atom]) -> dict[Fact, int]:
    """The observations in each reachable fact's relaxed plan, as a bit for each position.

    The plan follows the best supporters under the additive heuristic. Of equally cheap ones, the
    best is the one whose own relaxed plan holds the most observations.
    """
    seen: defaultdict[int, int] = defaultdict(int)
    for position, action in enumerate(actions):
        for operator in sas.by_action.get(action, ()):
            seen[operator] |= 1 << position
    relaxed, start = rules(sas), given(sas)
    needed_by = needers(relaxed)
    costs: dict[Fact, int] = {}
    accounted: dict[Fact, int] = {}
    queue = [(0, 0, fact, 0) for fact in sorted(start)]

    def apply(rule: Rule) -> None:
        total, bits = rule.cost, seen.get(rule.operator, 0)
        for fact in rule.needs:
            total += costs[fact]
            bits |= accounted[fact]
        for fact in rule.adds:
            if fact not in costs and fact not in start:
                heapq.heappush(queue, (total, -bits.bit_count(), fact, bits))

    waiting = [len(rule.needs) for rule in relaxed]
    for rule in relaxed:
        if not rule.needs:
            apply(rule)
    while queue:
        cost, _, fact, bits = heapq.heappop(queue)
        if fact not in costs:
            costs[fact], accounted[fact] = cost, bits
            for index in needed_by[fact]:
                waiting[index] -= 1
                if not waiting[index]:
                    apply(relaxed[index])
    return accounted
