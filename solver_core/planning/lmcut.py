"""Landmarks by LM-cut (Helmert and Domshlak 2009), with h^max updated incrementally."""

import functools
import heapq
import itertools
from collections.abc import Container, Iterable

from solver_core.planning.sas import Fact, SasTask

Landmark = tuple[int, ...]
"""Operators of which every plan uses at least one."""

_UNREACHED = 1 << 60


class LandmarkCut:
    """The delete relaxation of a task. Ties break by fact number, the same in every run.

    The `free` operators cost nothing, so no landmark holds one.
    """

    def __init__(self, sas: SasTask, free: Container[int] = ()) -> None:
        self._offsets = [0, *itertools.accumulate(sas.sizes)]
        self.true = self._offsets[-1]
        self.costs = [0 if i in free else o.cost for i, o in enumerate(sas.operators)]
        self.needs = [self._numbers(o.preconditions) or [self.true] for o in sas.operators]
        self.adds = [self._numbers(operator.effects) for operator in sas.operators]
        self.needed_by: list[list[int]] = [[] for _ in range(self.true + 1)]
        self.added_by: list[list[int]] = [[] for _ in range(self.true + 1)]
        for index in range(len(sas.operators)):
            for fact in self.needs[index]:
                self.needed_by[fact].append(index)
            for fact in self.adds[index]:
                self.added_by[fact].append(index)
        self._from_initial = self._explore(enumerate(sas.initial))

    def landmarks(self, goal: Iterable[Fact]) -> list[Landmark]:
        """A goal that can't be reached has the empty landmark."""
        run = self._from_initial.copy()
        targets = self._numbers(sorted(goal, reverse=True)) or [self.true]
        found = []
        while run.values[hardest := max(targets, key=run.values.__getitem__)] > 0:
            if run.values[hardest] == _UNREACHED:
                return [()]
            cut = run.cut(hardest)
            run.discount(cut)
            found.append(tuple(sorted(cut)))
        return found

    def _numbers(self, facts: Iterable[Fact]) -> list[int]:
        return [self._offsets[variable] + value for variable, value in facts]

    def _explore(self, start: Iterable[Fact]) -> "_Run":
        """h^max from scratch. An operator's supporter is the precondition that is reached last."""
        values = [_UNREACHED] * (self.true + 1)
        supporters = [-1] * len(self.costs)
        waiting = [len(needs) for needs in self.needs]
        queue = [(0, fact) for fact in sorted([*self._numbers(start), self.true])]
        for _, fact in queue:
            values[fact] = 0
        while queue:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            for operator in self.needed_by[fact]:
                waiting[operator] -= 1
                if not waiting[operator]:
                    supporters[operator] = fact
                    reached = value + self.costs[operator]
                    for added in self.adds[operator]:
                        if reached < values[added]:
                            values[added] = reached
                            heapq.heappush(queue, (reached, added))
        return _Run(self, values, supporters, list(self.costs))


@functools.lru_cache(maxsize=1)
def relaxation(sas: SasTask) -> LandmarkCut:
    """Shared by the sources that are built for one task, one after another."""
    return LandmarkCut(sas)


class _Run:
    """h^max under the costs that the cuts so far have left."""

    def __init__(
        self, task: LandmarkCut, values: list[int], supporters: list[int], costs: list[int]
    ) -> None:
        self._task = task
        self.values = values
        self._supporters = supporters
        self._costs = costs

    def copy(self) -> "_Run":
        return _Run(self._task, list(self.values), list(self._supporters), list(self._costs))

    def cut(self, goal: int) -> list[int]:
        """The operators that enter the goal zone from the part that the start reaches."""
        added_by, supporters, costs = self._task.added_by, self._supporters, self._costs
        zone = {goal}
        entering = set()
        stack = [goal]
        while stack:
            for operator in added_by[stack.pop()]:
                if (supporter := supporters[operator]) < 0 or supporter in zone:
                    continue
                if costs[operator]:
                    entering.add(operator)
                else:
                    zone.add(supporter)
                    stack.append(supporter)
        outside: dict[int, bool] = {}
        return [
            operator
            for operator in entering
            if supporters[operator] not in zone
            and self._reached_outside(supporters[operator], zone, self.values[goal], outside)
        ]

    def _reached_outside(
        self, fact: int, zone: set[int], level: int, known: dict[int, bool]
    ) -> bool:
        """Whether the start reaches `fact` without passing the zone.

        Every fact cheaper than the goal is so reached, which spares a search of the whole graph.
        """
        if self.values[fact] < level:
            return True
        if fact in known:
            return known[fact]
        seen = {fact}
        stack = [fact]
        while stack:
            for operator in self._task.added_by[stack.pop()]:
                before = self._supporters[operator]
                if before < 0 or before in zone or before in seen or known.get(before) is False:
                    continue
                if self.values[before] < level or known.get(before):
                    known[fact] = True
                    return True
                seen.add(before)
                stack.append(before)
        known.update(dict.fromkeys(seen, False))
        return False

    def discount(self, cut: list[int]) -> None:
        """Take the cut's cost off its operators, and lower the values that follow from them."""
        values, supporters, costs = self.values, self._supporters, self._costs
        needs, adds, needed_by = self._task.needs, self._task.adds, self._task.needed_by
        saving = min(costs[operator] for operator in cut)
        queue: list[tuple[int, int]] = []
        for operator in cut:
            costs[operator] -= saving
        for operator, reached in [(o, values[supporters[o]] + costs[o]) for o in cut]:
            for added in adds[operator]:
                if reached < values[added]:
                    values[added] = reached
                    heapq.heappush(queue, (reached, added))
        while queue:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            for operator in needed_by[fact]:
                if supporters[operator] != fact:
                    continue
                hardest = value
                for need in needs[operator]:
                    if values[need] > hardest:
                        hardest = values[need]
                        supporters[operator] = need
                reached = hardest + costs[operator]
                for added in adds[operator]:
                    if reached < values[added]:
                        values[added] = reached
                        heapq.heappush(queue, (reached, added))
