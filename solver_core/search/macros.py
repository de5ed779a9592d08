"""Joining each operator to the walk that leads to it, so that search never just walks about.

A move that reads and changes one variable can wait until an operator or the goal needs that
variable. So every optimal cost stays the same, and far fewer states are reached.
"""

import functools
import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver_core.planning.sas import Operator
from solver_core.planning.shortest_paths import Arc, ShortestPaths
from solver_core.search.task import SearchTask
from solver_core.tasks.model import Atom

_MOST_OPERATORS = 12_000


@dataclass(frozen=True, eq=False, kw_only=True)
class MacroTask(SearchTask):
    """Each operator stands for its `steps` in the `source` task."""

    source: SearchTask
    steps: Sequence[list[int]]

    def original(self, steps: Iterable[int]) -> tuple[int, ...]:
        return self.source.original(step for macro in steps for step in self.steps[macro])


def with_macros(task: SearchTask) -> SearchTask:
    """The task must be `plain`. A variable keeps its moves if the macros would be too many."""
    steps = (
        o for o, origin in zip(task.operators, task.origins, strict=True) if origin is not None
    )
    for variable in sorted({operator.effects[0][0] for operator in filter(_is_move, steps)}):
        task = _without_moves(task, variable)
    return task


def _is_move(operator: Operator) -> bool:
    _, before, after, _, _ = operator
    return len(before) == len(after) == 1 and before[0][0] == after[0][0]


def _without_moves(task: SearchTask, variable: int) -> SearchTask:
    start, acts = task.initial[variable], []
    arcs: dict[int, list[Arc[int]]] = defaultdict(list)
    for index, operator in enumerate(task.operators):
        if _is_move(operator) and operator.effects[0][0] == variable:
            origin, target = operator.preconditions[0][1], operator.effects[0][1]
            arcs[origin].append((target, operator.cost, origin, index))
        else:
            acts.append((operator, [index]))
    # The agent stands at the start, or where some act has left it.
    stops = {start, *(dict(o.preconditions + o.effects).get(variable, start) for o, _ in acts)}
    acts += ((Operator(Atom("arrive"), (f,), (), 0), []) for f in task.goal if f[0] == variable)
    if len(acts) + len(stops) * sum(variable in dict(o[1]) for o, _ in acts) > _MOST_OPERATORS:
        return task
    paths = {stop: ShortestPaths(stop, arcs.__getitem__) for stop in sorted(stops)}

    @functools.cache
    def walks_to(place: int) -> list[tuple[int, int, list[int]]]:
        reaching = (pair for pair in paths.items() if pair[1].distance(place) < math.inf)
        return [(stop, p.distances[place], p.path_back(place)[::-1]) for stop, p in reaching]

    operators, parts = [], []
    for act, steps in acts:
        before = dict(act.preconditions)
        if (place := before.get(variable)) is None:
            operators.append(act)
            parts.append(steps)
            continue
        after = dict(sorted(({variable: place} | dict(act.effects)).items()))
        moving, staying = tuple(after.items()), tuple(f for f in after.items() if f[0] != variable)
        for stop, cost, walk in walks_to(place):
            before[variable] = stop
            if effects := staying if stop == after[variable] else moving:
                operators.append(
                    Operator(act.action, tuple(before.items()), effects, cost + act.cost)
                )
                parts.append(walk + steps)
    return MacroTask(
        task.sizes, task.initial, task.goal, (*operators,), (), source=task, steps=parts
    )
