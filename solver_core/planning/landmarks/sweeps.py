"""LM-cut for tasks that are both large and deep, where renewing h^max after each cut is quadratic.

A sweep finds many cuts of one justification graph, and h^max is renewed only after the sweep.
"""

import bisect
import functools
import heapq
from collections.abc import Iterator

from solver_core.planning.landmarks.hmax import Hmax
from solver_core.planning.landmarks.lmcut import Landmark, LandmarkCut
from solver_core.planning.relaxation import NONE

_MANY_RULES = 4_000
_MANY_STEPS = 24


class SweepingLandmarkCut(LandmarkCut):
    def _cuts(self, hmax: Hmax, targets: list[int]) -> Iterator[Landmark]:
        if not ((len(targets) == 1 and self._is_settled) or self._is_deep(targets)):
            yield from super()._cuts(hmax, targets)
            return
        values = hmax.values
        while level := values[dearest := max(targets, key=values.__getitem__)]:
            others = max((values[target] for target in targets if target != dearest), default=0)
            cheaper: list[int] = []
            for cut, cost in _sweep(hmax, dearest, level - min(others, level // 2)):
                yield (landmark := self._landmark(cut))
                cheaper += self._discount(hmax, landmark, cost)
            if not others and self._is_settled:
                return
            hmax.update(cheaper)

    def _is_deep(self, targets: list[int]) -> bool:
        return (
            len(self.graph.costs) > _MANY_RULES
            and max(map(self._steps.__getitem__, targets)) > _MANY_STEPS
        )

    @functools.cached_property
    def _steps(self) -> list[int]:
        """h^max with every rule at a cost of 1."""
        return Hmax.of(self.graph, [1] * len(self.graph.costs)).values

    @functools.cached_property
    def _is_settled(self) -> bool:
        """Whether no rule has a choice of supporter, so that one sweep is all of LM-cut."""
        values = self._from_initial.values
        return all(sum(values[fact] > 0 for fact in needs) < 2 for needs in self.graph.needs)


def _sweep(hmax: Hmax, goal: int, depth: int) -> list[tuple[list[int], int]]:
    """The cuts that take `depth` off the goal's value while the supporters stay, with their costs.

    The zone then grows by distance to the goal, so two passes over the graph find them all.
    """
    distances, entries = _distances(hmax, goal, depth)
    until = _reached_until(hmax, distances, depth)
    supporters = hmax.supporters
    spans = [(rule, first, until[supporters[rule]]) for rule, first in entries.items()]
    spans = [span for span in spans if span[1] < span[2]]
    # A cut changes only where the zone grows, which is where some rule's cost runs out.
    costs = hmax.costs
    times = sorted({0, depth, *(last for r, first, last in spans if last == first + costs[r])})
    cuts: list[list[int]] = [[] for _ in times[1:]]
    for rule, first, last in spans:
        index = bisect.bisect_left(times, first)
        while times[index] < last:
            cuts[index].append(rule)
            index += 1
    return [(cut, times[index + 1] - times[index]) for index, cut in enumerate(cuts)]


def _distances(hmax: Hmax, goal: int, depth: int) -> tuple[list[int], dict[int, int]]:
    """Each fact's distance to the goal, up to `depth`, and the least of those that a rule adds."""
    added_by, supporters, costs = hmax.graph.added_by, hmax.supporters, hmax.costs
    distances = [depth] * len(added_by)
    distances[goal] = 0
    entries: dict[int, int] = {}
    queue = [(0, goal)]
    while queue:
        distance, fact = heapq.heappop(queue)
        if distance > distances[fact]:
            continue
        for rule in added_by[fact]:
            if (supporter := supporters[rule]) != NONE and rule not in entries:
                entries[rule] = distance
                if (further := distance + costs[rule]) < distances[supporter]:
                    distances[supporter] = further
                    heapq.heappush(queue, (further, supporter))
    return distances, entries


def _reached_until(hmax: Hmax, distances: list[int], depth: int) -> list[int]:
    """For each fact, the radius at which the zone takes it in, or cuts it off from the start."""
    needed_by, adds, supporters = hmax.graph.needed_by, hmax.graph.adds, hmax.supporters
    until = [0] * len(distances)
    queue = [(-depth, fact) for fact in hmax.graph.start]
    while queue:
        radius, first = heapq.heappop(queue)
        if until[first]:
            continue
        until[first] = radius = -radius
        stack = [first]
        while stack:
            for rule in needed_by[fact := stack.pop()]:
                if supporters[rule] == fact:
                    for added in adds[rule]:
                        if until[added]:
                            continue
                        if distances[added] >= radius:
                            until[added] = radius
                            stack.append(added)
                        elif distances[added]:
                            heapq.heappush(queue, (-distances[added], added))
    return until
