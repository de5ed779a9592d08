"""Projections of the task onto one or two variables, as pattern databases use them."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator

from solver_core.planning.sas import Operator, SasTask
from solver_core.planning.shortest_paths import Arc, ShortestPaths

Pattern = tuple[int, ...]

_Pair = tuple[int, ...]
_ANY = -1


class Projection:
    """Distances run from the initial state, so one table serves every goal.

    Costs are counted in whole `step`s, rounded down.
    """

    def __init__(self, sas: SasTask, pattern: Pattern, step: int = 1) -> None:
        self.pattern = pattern
        first, second = pattern[0], pattern[-1]
        self.operators = tuple(sorted({*sas.changers[first], *sas.changers[second]}))
        moves: defaultdict[_Pair, set[tuple[int, int, int]]] = defaultdict(set)
        plain = _as_dicts(sas)
        for index in self.operators:
            operator = sas.operators[index]
            for before, after in (
                _cases(operator, pattern) if operator.conditional else plain[index]
            ):
                moves[before.get(first, _ANY), before.get(second, _ANY)].add(
                    (after.get(first, _ANY), after.get(second, _ANY), operator.cost // step)
                )
        start: _Pair = (sas.initial[first], sas.initial[second])
        self._paths = ShortestPaths(start, functools.partial(_arcs, dict(moves)))
        # The distance to each state so far, and to each value of either variable.
        self._distances: dict[tuple[int | None, int | None], int] = {}

    def goal_distance(self, goal: dict[int, int]) -> float:
        """h^P(s0). The search goes on only as far as some goal has needed."""
        wanted, known = (goal.get(self.pattern[0]), goal.get(self.pattern[-1])), self._distances
        while wanted not in known and (state := self._paths.expand()):
            for values in ((state[0], state[1]), (state[0], None), (None, state[1])):
                known.setdefault(values, self._paths.distances[state])
        return known.get(wanted, math.inf)


@functools.lru_cache(maxsize=1)
def _as_dicts(sas: SasTask) -> list[tuple[tuple[dict[int, int], dict[int, int]]]]:
    """Each operator's preconditions and effects, as its only case."""
    return [((dict(o.preconditions), dict(o.effects)),) for o in sas.operators]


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


def _arcs(moves: dict[_Pair, set[tuple[int, int, int]]], state: _Pair) -> list[Arc[_Pair]]:
    a, b = state
    return [
        ((a if new_a == _ANY else new_a, b if new_b == _ANY else new_b), cost, state, _ANY)
        for condition in (state, (a, _ANY), (_ANY, b), (_ANY, _ANY))
        for new_a, new_b, cost in moves.get(condition, ())
    ]
