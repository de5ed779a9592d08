"""Landmarks by LM-cut (Helmert and Domshlak 2009).

Conditional effects share their operator's cost, and a cut holds operators (Röger, Pommerening and
Helmert 2014).
"""

import heapq
from collections.abc import Container, Iterable, Iterator

from solver_core.planning.landmarks.hmax import Hmax
from solver_core.planning.landmarks.ties import as_targets
from solver_core.planning.relaxation import NONE, Relaxation
from solver_core.planning.sas import Fact

Landmark = tuple[int, ...]
"""Operators of which every plan uses at least one."""


class LandmarkCut:
    """Ties break by the task's structure, and only between facts that look alike by number."""

    def __init__(self, graph: Relaxation, free: Container[int] = ()) -> None:
        """The `free` operators cost nothing, so no landmark holds one."""
        self.graph = graph
        costs = [0 if o in free else c for o, c in zip(graph.operators, graph.costs, strict=True)]
        self._from_initial = Hmax.of(graph, costs)

    def landmarks(self, goal: Iterable[Fact]) -> list[Landmark]:
        """A goal that can't be reached has the empty landmark."""
        targets = as_targets(self.graph, self.graph.numbers(goal)) or [self.graph.true]
        if not all(map(self._from_initial.reaches, targets)):
            return [()]
        return list(self._cuts(self._from_initial.copy(), targets))

    def _cuts(self, hmax: Hmax, targets: list[int]) -> Iterator[Landmark]:
        """Cut off the dearest goal fact, and make the cut cheaper, until the goal is free."""
        while hmax.values[dearest := max(targets, key=hmax.values.__getitem__)]:
            cut = _next_cut(hmax, dearest)
            yield (landmark := self._landmark(cut))
            hmax.update(self._discount(hmax, landmark, min(map(hmax.costs.__getitem__, cut))))

    def _landmark(self, cut: list[int]) -> Landmark:
        operators = self.graph.operators
        return tuple(sorted({operators[rule] for rule in cut} if self.graph.shared else cut))

    def _discount(self, hmax: Hmax, landmark: Landmark, cost: int) -> Iterable[int]:
        """Take the cost off the landmark's rules, and return them."""
        costs, shared = hmax.costs, self.graph.shared
        rules = [r for o in landmark for r in shared.get(o, (o,))] if shared else landmark
        for rule in rules:
            costs[rule] = costs[rule] - cost if costs[rule] > cost else 0
        return rules


def _next_cut(hmax: Hmax, goal: int) -> list[int]:
    """A cut of the justification graph, whose arcs lead from a rule's supporter to what it adds.

    The goal zone is the facts from which free arcs lead to the goal. The cut is the rules that
    enter it from the part of the graph that the start reaches without passing through it.
    """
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
    # The cheapest fact is tried first, and all that lie on the way from it are remembered.
    seen = {fact: NONE}
    queue = [(0, fact)]
    while queue:
        for rule in added_by[after := heapq.heappop(queue)[1]]:
            before = supporters[rule]
            if before < 0 or before in zone or before in seen or known.get(before) is False:
                continue
            if values[before] < level or known.get(before):
                while after != NONE:
                    known[after], after = True, seen[after]
                return True
            seen[before] = after
            heapq.heappush(queue, (values[before], before))
    known.update(dict.fromkeys(seen, False))
    return False
