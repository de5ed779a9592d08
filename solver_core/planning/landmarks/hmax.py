"""h^max, kept up to date while LM-cut makes the rules cheaper."""

import functools
import heapq
from collections.abc import Iterable
from dataclasses import dataclass

from solver_core.planning.landmarks.ties import needs_as_supporters
from solver_core.planning.relaxation import NONE, Relaxation


@dataclass
class Hmax:
    """Each fact's value under the rules' `costs`, and each rule's supporter: its dearest need.

    Of equally dear needs it is the one that it was, or else the first in `needs_as_supporters`.
    """

    graph: Relaxation
    costs: list[int]
    values: list[int]
    supporters: list[int]

    @staticmethod
    def of(graph: Relaxation, costs: list[int]) -> "Hmax":
        def evaluate(rule: int, values: list[int]) -> int:
            return costs[rule] + max(map(values.__getitem__, graph.needs[rule]))

        # Above every true value, and quicker to compare than infinity.
        unreached = sum(costs) + 1
        values, _, supporters = graph.explore(graph.start, 0, unreached, evaluate)
        for rule, needs in enumerate(needs_as_supporters(graph)):
            if len(needs) > 1 and supporters[rule] != NONE:
                supporters[rule] = max(needs, key=values.__getitem__)
        return Hmax(graph, costs, values, supporters)

    def reaches(self, fact: int) -> bool:
        achievers = self.graph.added_by[fact]
        return fact in self.graph.start or any(self.supporters[r] != NONE for r in achievers)

    def copy(self) -> "Hmax":
        return Hmax(self.graph, list(self.costs), list(self.values), list(self.supporters))

    def update(self, cheaper: Iterable[int]) -> None:
        """Lower the values that follow from these rules, whose costs have fallen."""
        values, supporters, costs = self.values, self.supporters, self.costs
        needs, adds, readers = (
            needs_as_supporters(self.graph),
            self.graph.adds,
            _readers(self.graph),
        )
        queue: list[tuple[int, int]] = []
        former: dict[int, int] = {}
        supported = [rule for rule in cheaper if supporters[rule] != NONE]
        for rule, reached in [(r, values[supporters[r]] + costs[r]) for r in supported]:
            for added in adds[rule]:
                if reached < values[added]:
                    values[added] = reached
                    heapq.heappush(queue, (reached, added))
        while queue:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            for rule, added in readers[fact]:
                if added != NONE:
                    if (reached := value + costs[rule]) < values[added]:
                        values[added] = reached
                        heapq.heappush(queue, (reached, added))
                    continue
                if supporters[rule] != fact:
                    continue
                hardest = value
                for need in needs[rule]:
                    if values[need] > hardest:
                        hardest = values[need]
                        supporters[rule] = need
                        former.setdefault(rule, fact)
                reached = hardest + costs[rule]
                for added in adds[rule]:
                    if reached < values[added]:
                        values[added] = reached
                        heapq.heappush(queue, (reached, added))
        # The order in which equal values fell must not decide a tie.
        for rule, old in former.items():
            supporters[rule] = max(old, *needs[rule], key=values.__getitem__)


@functools.lru_cache(maxsize=1)
def _readers(graph: Relaxation) -> list[list[tuple[int, int]]]:
    """The rules that need each fact. One that needs no other and adds one fact comes with it."""
    pairs = zip(graph.needs, graph.adds, strict=True)
    only = [adds[0] if len(needs) == len(adds) == 1 else NONE for needs, adds in pairs]
    return [[(rule, only[rule]) for rule in rules] for rules in graph.needed_by]
