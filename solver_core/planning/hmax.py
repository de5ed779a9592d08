"""h^max over numbered facts and rules, kept up to date while the rules get cheaper."""

import heapq
import itertools
from collections.abc import Iterable

from solver_core.planning.relaxation import NO_OPERATOR, given, rules
from solver_core.planning.sas import Fact, SasTask

UNSUPPORTED = -1


class Graph:
    """The relaxation's rules. `true` is a further fact, which a rule needs if it needs nothing."""

    def __init__(self, sas: SasTask) -> None:
        self._offsets = [0, *itertools.accumulate(sas.sizes)]
        self.true = self._offsets[-1]
        self.start = sorted([*self.numbers(given(sas)), self.true])
        relaxed = rules(sas)
        self.operators = [rule.operator for rule in relaxed]
        self.costs = [rule.cost for rule in relaxed]
        self.needs = [self.numbers(rule.needs) or [self.true] for rule in relaxed]
        self.adds = [self.numbers(rule.adds) for rule in relaxed]
        self.needed_by: list[list[int]] = [[] for _ in range(self.true + 1)]
        self.added_by: list[list[int]] = [[] for _ in range(self.true + 1)]
        # The rules of each operator that has several. They share its cost.
        self.shared: dict[int, list[int]] = {}
        for index, operator in enumerate(self.operators):
            for fact in self.needs[index]:
                self.needed_by[fact].append(index)
            for fact in self.adds[index]:
                self.added_by[fact].append(index)
            if operator not in (index, NO_OPERATOR):
                self.shared.setdefault(operator, [operator]).append(index)
        # Above every true value, and quicker to compare than a float.
        self.unreached = sum(self.costs) + len(self.costs) + 1

    def numbers(self, facts: Iterable[Fact]) -> list[int]:
        offsets = self._offsets
        return [offsets[variable] + value for variable, value in facts]


class Hmax:
    """Each fact's value, and each rule's supporter: the need that is reached last."""

    def __init__(
        self, graph: Graph, costs: list[int], values: list[int], supporters: list[int]
    ) -> None:
        self.graph = graph
        self.costs = costs
        self.values = values
        self.supporters = supporters

    @staticmethod
    def of(graph: Graph, costs: list[int]) -> "Hmax":
        values = [graph.unreached] * (graph.true + 1)
        supporters = [UNSUPPORTED] * len(costs)
        waiting = [len(needs) for needs in graph.needs]
        queue = [(0, fact) for fact in graph.start]
        for fact in graph.start:
            values[fact] = 0
        while queue:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            for rule in graph.needed_by[fact]:
                waiting[rule] -= 1
                if not waiting[rule]:
                    supporters[rule] = fact
                    reached = value + costs[rule]
                    for added in graph.adds[rule]:
                        if reached < values[added]:
                            values[added] = reached
                            heapq.heappush(queue, (reached, added))
        return Hmax(graph, costs, values, supporters)

    def copy(self) -> "Hmax":
        return Hmax(self.graph, list(self.costs), list(self.values), list(self.supporters))

    def update(self, cheaper: Iterable[int]) -> None:
        """Lower the values that follow from these rules, whose costs have fallen."""
        values, supporters, costs = self.values, self.supporters, self.costs
        needs, adds, needed_by = self.graph.needs, self.graph.adds, self.graph.needed_by
        queue: list[tuple[int, int]] = []
        supported = [rule for rule in cheaper if supporters[rule] != UNSUPPORTED]
        for rule, reached in [(r, values[supporters[r]] + costs[r]) for r in supported]:
            for added in adds[rule]:
                if reached < values[added]:
                    values[added] = reached
                    heapq.heappush(queue, (reached, added))
        while queue:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            for rule in needed_by[fact]:
                if supporters[rule] != fact:
                    continue
                hardest = value
                for need in needs[rule]:
                    if values[need] > hardest:
                        hardest = values[need]
                        supporters[rule] = need
                reached = hardest + costs[rule]
                for added in adds[rule]:
                    if reached < values[added]:
                        values[added] = reached
                        heapq.heappush(queue, (reached, added))
