"""The task as seen through one variable: its values are places, and operators are steps."""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.planning.sas import Facts, SasTask, holds
from solver_core.support.cache import Recent
from solver_core.tasks.model import Atom

_ANYWHERE = -1
_KEPT_PLACES = 2_000_000


class Step(NamedTuple):
    origin: int
    target: int
    cost: int
    operator: int


class Walk:
    """Every plan holds a walk, so the cheapest walk bounds the cost of the variable's changers.

    The variable `decides` if no operator reads another. Then every walk is a plan, too.
    """

    def __init__(self, sas: SasTask, variable: int) -> None:
        self.sas = sas
        self.variable = variable
        self.start = sas.initial[variable]
        self.decides = not sas.has_conditional_effects and all(
            v == variable for operator in sas.operators for v, _ in operator.preconditions
        )
        self.changers = frozenset(sas.changers[variable])
        self._steps_to: list[list[Step]] = [[] for _ in range(sas.sizes[variable])]
        for index in sas.changers[variable]:
            operator = sas.operators[index]
            origin = dict(operator.preconditions).get(variable, _ANYWHERE)
            for conditions, (v, target) in (
                *(((), f) for f in operator.effects),
                *operator.conditional,
            ):
                if v == variable:
                    where = dict(conditions).get(variable, origin) if conditions else origin
                    self._steps_to[target].append(Step(where, target, operator.cost, index))
        # No cheapest walk costs more, even with one further operator.
        self.longest = len(self._steps_to) * max((o.cost for o in sas.operators), default=0)
        self._searches: Recent[int, _Search] = Recent(4 + _KEPT_PLACES // len(self._steps_to))
        self._paths: Recent[tuple[int, int], list[int]] = Recent(4_000)
        self._waypoints: dict[Atom, Step | None] = {}

    @property
    def depth(self) -> int:
        """The most steps that any place is from the start, taking steps either way."""
        neighbours: defaultdict[int, set[int]] = defaultdict(set)
        for step in itertools.chain.from_iterable(self._steps_to):
            neighbours[step.origin].add(step.target)
            neighbours[step.target].add(step.origin)
        seen, ring, depth = {self.start}, {self.start}, 0
        while ring := {there for here in ring for there in neighbours[here]} - seen:
            seen |= ring
            depth += 1
        return depth

    def distances(self, origins: Sequence[int], target: int) -> list[float]:
        return [0] if origins == [target] else list(map(self._search(target).distance, origins))

    def path(self, origin: int, target: int) -> list[int]:
        """The operators of a cheapest walk, of which there must be one."""
        if origin == target:
            return []
        return self._paths.obtain((origin, target), lambda: self._search(target).path(origin))

    def is_plan(self, operators: Sequence[int], goal: Facts) -> bool:
        """The operators are a walk from the start, to the goal's value if it has one."""
        sas = self.sas
        if self.decides and all(variable == self.variable for variable, _ in goal):
            return True
        state = sas.initial
        for operator in map(sas.operators.__getitem__, operators):
            if not operator.applies(state):
                return False
            state = sas.successor(state, operator)
        return holds(goal, state)

    def waypoint(self, action: Atom) -> Step | None:
        """The action as a step, if it shows where the walk is both before and after it."""
        if action not in self._waypoints:
            sas = self.sas
            origin, target = (
                dict(f).get(self.variable) for f in (sas.before(action), sas.after(action))
            )
            cost, operator = min((sas.operators[i].cost, i) for i in sas.by_action[action])
            self._waypoints[action] = (
                Step(origin, target, cost, operator)
                if origin is not None and target is not None
                else None
            )
        return self._waypoints[action]

    def _search(self, target: int) -> "_Search":
        return self._searches.obtain(target, lambda: _Search(self._steps_to, target))


class _Search:
    """Dijkstra's search backward from a target. It goes only as far as it has been asked to."""

    def __init__(self, steps_to: list[list[Step]], target: int) -> None:
        self._steps_to = steps_to
        self._distances: list[float] = [math.inf] * len(steps_to)
        self._distances[target] = 0
        self._next: list[Step | None] = [None] * len(steps_to)
        self._queue: list[tuple[float, int]] = [(0, target)]
        self._from_anywhere = math.inf

    def distance(self, origin: int) -> float:
        distances, queue, following = self._distances, self._queue, self._next
        while queue and queue[0][0] < distances[origin]:
            distance, place = heapq.heappop(queue)
            if distance > distances[place]:
                continue
            for step in self._steps_to[place]:
                further = distance + step.cost
                if step.origin == _ANYWHERE:
                    self._reach_all(step, further)
                elif further < distances[step.origin]:
                    distances[step.origin], following[step.origin] = further, step
                    heapq.heappush(queue, (further, step.origin))
        return distances[origin]

    def path(self, origin: int) -> list[int]:
        self.distance(origin)
        operators = []
        while step := self._next[origin]:
            operators.append(step.operator)
            origin = step.target
        return operators

    def _reach_all(self, step: Step, distance: float) -> None:
        if distance < self._from_anywhere:
            self._from_anywhere = distance
            for place, known in enumerate(self._distances):
                if distance < known:
                    self._distances[place], self._next[place] = distance, step
                    heapq.heappush(self._queue, (distance, place))
