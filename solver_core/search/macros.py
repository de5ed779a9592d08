"""Joining each operator to the walk that leads to it, so that search never just walks about.

A move that reads and changes one variable can wait until an operator or the goal needs that
variable. So every optimal cost stays the same, and far fewer states are reached.
"""

import functools
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver_core.planning.sas import Operator
from solver_core.planning.shortest_paths import Arc, ShortestPaths
from solver_core.search.task import SearchTask
from solver_core.tasks.model import Atom

_MOST_OPERATORS = 12_000
_COUNTER = 0


@dataclass(frozen=True, eq=False, kw_only=True)
class MacroTask(SearchTask):
    """Each operator stands for its `steps` in the `source` task."""

    source: SearchTask
    steps: Sequence[list[int]]

    def original(self, steps: Iterable[int]) -> tuple[int, ...]:
        return self.source.original(step for macro in steps for step in self.steps[macro])


def with_macros(task: SearchTask) -> SearchTask:
    """The task must be `plain`. A variable keeps its moves if the macros would be too many."""
    for variable in sorted(
        {o.effects[0][0] for o in filter(_is_move, task.operators)} - {_COUNTER}
    ):
        task = _without_moves(task, variable)
    return task


def _is_move(operator: Operator) -> bool:
    _, before, after, _, _ = operator
    return len(before) == len(after) == 1 and before[0][0] == after[0][0]


def _without_moves(task: SearchTask, variable: int) -> SearchTask:
    acts = []
    arcs: dict[int, list[Arc[int]]] = defaultdict(list)
    for index, operator in enumerate(task.operators):
        if _is_move(operator) and operator.effects[0][0] == variable:
            origin, target = operator.preconditions[0][1], operator.effects[0][1]
            arcs[origin].append((target, operator.cost, origin, index))
        else:
            acts.append((operator, [index]))
    acts += ((Operator(Atom("arrive"), (f,), (), 0), []) for f in task.goal if f[0] == variable)
    if (stops := _stops(task, [act for act, _ in acts], variable)) is None:
        return task
    paths = {stop: ShortestPaths(stop, arcs.__getitem__) for stop in stops[None]}

    @functools.cache
    def walks_to(place: int, count: int | None) -> list[tuple[int, int, list[int]]]:
        costs = ((stop, paths[stop].distance(place)) for stop in sorted(stops[count]))
        return [(s, int(c), paths[s].path_back(place)[::-1]) for s, c in costs if c < math.inf]

    operators, parts = [], []
    for act, steps in acts:
        before = dict(act.preconditions)
        if (place := before.get(variable)) is None:
            operators.append(act)
            parts.append(steps)
            continue
        after = dict(sorted(({variable: place} | dict(act.effects)).items()))
        moving, staying = tuple(after.items()), tuple(f for f in after.items() if f[0] != variable)
        for stop, cost, walk in walks_to(place, before.get(_COUNTER)):
            before[variable] = stop
            if effects := staying if stop == after[variable] else moving:
                operators.append(
                    Operator(act.action, tuple(before.items()), effects, cost + act.cost)
                )
                parts.append(walk + steps)
    return MacroTask(
        task.sizes, task.initial, task.goal, (*operators,), (), source=task, steps=parts
    )


def _stops(
    task: SearchTask, acts: list[Operator], variable: int
) -> dict[int | None, set[int]] | None:
    """Where the start or an act may leave the agent: by the counter's value, and under None at any.

    None if they make too many macros.
    """
    ends, walking = defaultdict(set), Counter[int | None]()
    for _, before, after, _, _ in acts:
        count, end = dict(before).get(_COUNTER), dict(before + after)
        ends[count].add((end.get(_COUNTER), end.get(variable)))
        walking[count] += variable in dict(before)
    stops: dict[int | None, set[int]] = defaultdict(set)
    waiting, size = [(task.initial[_COUNTER], task.initial[variable])], len(acts)
    while waiting and size <= _MOST_OPERATORS:
        count, stop = waiting.pop()
        for key in () if stop in stops[count] else (count, None):
            size += walking[key] * (stop not in stops[key])
            stops[key].add(stop)
            waiting += ((count if c is None else c, stop if p is None else p) for c, p in ends[key])
    return stops if size <= _MOST_OPERATORS else None
