"""The task as seen through one or two variables, and the cheapest way to each of its states."""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator

from solver_core.planning.sas import Operator, SasTask

Pattern = tuple[int, ...]

_ANY = -1


class Projection:
    """Distances run from the initial state, so one table serves every goal.

    Costs are counted in whole `step`s, rounded down.
    """

    def __init__(self, sas: SasTask, pattern: Pattern, step: int = 1) -> None:
        self.pattern = pattern
        self.operators = tuple(sorted({o for variable in pattern for o in sas.changers[variable]}))
        first, second = pattern[0], pattern[-1]
        moves: defaultdict[tuple[int, int], set[tuple[int, int, int]]] = defaultdict(set)
        for index in self.operators:
            operator = sas.operators[index]
            plain = (dict(operator.preconditions), dict(operator.effects))
            for before, after in _cases(operator, pattern) if operator.conditional else (plain,):
                moves[before.get(first, _ANY), before.get(second, _ANY)].add(
                    (after.get(first, _ANY), after.get(second, _ANY), operator.cost // step)
                )
        self._distances = _distances((sas.initial[first], sas.initial[second]), dict(moves))

    def goal_distance(self, goal: dict[int, int]) -> float:
        """h^P(s0)."""
        first, second = goal.get(self.pattern[0]), goal.get(self.pattern[-1])
        # The table is in order of distance.
        for (a, b), distance in self._distances.items():
            if first in (None, a) and second in (None, b):
                return distance
        return math.inf


def _cases(operator: Operator, pattern: Pattern) -> Iterator[tuple[dict[int, int], dict[int, int]]]:
    """Preconditions and effects for each choice of one conditional effect, or none, a variable."""
    choices = [
        {
            (tuple(fact for fact in conditions if fact[0] in pattern), (effect,))
            for conditions, effect in operator.conditional
            if effect[0] == variable
        }
        for variable in pattern
    ]
    for chosen in itertools.product(*([((), ()), *effects] for effects in choices)):
        needs = {
            *operator.preconditions,
            *(fact for conditions, _ in chosen for fact in conditions),
        }
        if len(before := dict(needs)) == len(needs):
            yield before, dict((*operator.effects, *(fact for _, made in chosen for fact in made)))


def _distances(
    start: tuple[int, int], moves: dict[tuple[int, int], set[tuple[int, int, int]]]
) -> dict[tuple[int, int], int]:
    settled: dict[tuple[int, int], int] = {}
    best = {start: 0}
    queue = [(0, start)]
    while queue:
        distance, state = heapq.heappop(queue)
        if state in settled:
            continue
        settled[state] = distance
        a, b = state
        for condition in (state, (a, _ANY), (_ANY, b), (_ANY, _ANY)):
            for new_a, new_b, cost in moves.get(condition, ()):
                successor = (a if new_a == _ANY else new_a, b if new_b == _ANY else new_b)
                if distance + cost < best.get(successor, math.inf):
                    best[successor] = distance + cost
                    heapq.heappush(queue, (distance + cost, successor))
    return settled
