"""All of LM-cut in one sweep, where the justification graph can't change, as on a bare map.

The landmarks are the same. It spares renewing h^max after each cut, for each of a long trace's
observations.
"""

import bisect
import functools
import heapq
from collections.abc import Iterator

from solver_core.planning.landmarks.hmax import Hmax
from solver_core.planning.landmarks.lmcut import Landmark, LandmarkCut
from solver_core.planning.relaxation import NONE


class SweepingLandmarkCut(LandmarkCut):
    def _cuts(self, hmax: Hmax, targets: list[int]) -> Iterator[Landmark]:
        if len(targets) > 1 or not self._is_settled:
            return super()._cuts(hmax, targets)
        depth = hmax.values[targets[0]]
        return map(self._landmark, _sweep(hmax, targets[0], depth) if depth else ())

    @functools.cached_property
    def _is_settled(self) -> bool:
        """Whether no rule has a choice of supporter, so that one sweep is all of LM-cut."""
        values = self._from_initial.values
        return all(sum(values[fact] > 0 for fact in needs) < 2 for needs in self.graph.needs)


def _sweep(hmax: Hmax, goal: int, depth: int) -> list[list[int]]:
    """The cuts that take its value, `depth`, off the goal.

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
    return cuts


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
