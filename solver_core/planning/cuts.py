"""Cuts of the justification graph, whose arcs lead from a rule's supporter to what it adds.

The goal zone is the facts from which free arcs lead to the goal. A cut is the rules that enter it
from the part of the graph that the start reaches without passing it.
"""

import bisect
import heapq

from solver_core.planning.hmax import UNSUPPORTED, Hmax


def next_cut(hmax: Hmax, goal: int) -> list[int]:
    added_by, supporters, costs = hmax.graph.added_by, hmax.supporters, hmax.costs
    zone = {goal}
    entering = set()
    stack = [goal]
    while stack:
        for rule in added_by[stack.pop()]:
            if (supporter := supporters[rule]) < 0 or supporter in zone:
                continue
            if costs[rule]:
                entering.add(rule)
            else:
                zone.add(supporter)
                stack.append(supporter)
    values, level = hmax.values, hmax.values[goal]
    outside: dict[int, bool] = {}
    # Every fact cheaper than the goal is reached outside, which spares most searches.
    return [
        rule
        for rule in entering
        if values[supporter := supporters[rule]] < level
        or (supporter not in zone and _reached_outside(hmax, supporter, zone, level, outside))
    ]


def _reached_outside(
    hmax: Hmax, fact: int, zone: set[int], level: int, known: dict[int, bool]
) -> bool:
    if fact in known:
        return known[fact]
    added_by, supporters, values = hmax.graph.added_by, hmax.supporters, hmax.values
    seen = {fact}
    stack = [fact]
    while stack:
        for rule in added_by[stack.pop()]:
            before = supporters[rule]
            if before < 0 or before in zone or before in seen or known.get(before) is False:
                continue
            if values[before] < level or known.get(before):
                known[fact] = True
                return True
            seen.add(before)
            stack.append(before)
    known.update(dict.fromkeys(seen, False))
    return False


def sweep(hmax: Hmax, goal: int, depth: int) -> list[tuple[list[int], int]]:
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
            if (supporter := supporters[rule]) != UNSUPPORTED and rule not in entries:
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
