"""Landmarks by LM-cut (Helmert and Domshlak 2009).

Conditional effects share their operator's cost, and a cut holds operators (Röger, Pommerening and
Helmert 2014).
"""

import functools
from collections.abc import Container, Iterable

from solver_core.planning.cuts import next_cut, sweep
from solver_core.planning.hmax import Graph, Hmax
from solver_core.planning.sas import Fact, SasTask

Landmark = tuple[int, ...]
"""Operators of which every plan uses at least one."""

# Renewing h^max after each cut is quadratic where a task is both large and deep.
_MANY_RULES = 4_000
_MANY_STEPS = 24


class LandmarkCut:
    """Ties break by fact number, the same in every run."""

    def __init__(self, graph: Graph, free: Container[int] = ()) -> None:
        """The `free` operators cost nothing, so no landmark holds one."""
        self.graph = graph
        costs = [0 if o in free else c for o, c in zip(graph.operators, graph.costs, strict=True)]
        self._from_initial = Hmax.of(graph, costs)

    def landmarks(self, goal: Iterable[Fact]) -> list[Landmark]:
        """A goal that can't be reached has the empty landmark."""
        graph, hmax = self.graph, self._from_initial.copy()
        values = hmax.values
        targets = graph.numbers(sorted(goal, reverse=True)) or [graph.true]
        if any(values[target] == graph.unreached for target in targets):
            return [()]
        found: list[Landmark] = []
        deep = (len(targets) == 1 and self._is_settled) or self._is_deep(targets)
        while level := values[hardest := max(targets, key=values.__getitem__)]:
            if deep:
                others = max((values[t] for t in targets if t != hardest), default=0)
                cuts = sweep(hmax, hardest, level - min(others, level // 2))
            else:
                cut = next_cut(hmax, hardest)
                cuts = [(cut, min(map(hmax.costs.__getitem__, cut)))]
            cheaper: list[int] = []
            for cut, cost in cuts:
                found.append(self._landmark(cut))
                cheaper += self._discount(hmax, found[-1], cost)
            if deep and not others and self._is_settled:
                break
            hmax.update(cheaper)
        return found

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


@functools.lru_cache(maxsize=1)
def relaxation(sas: SasTask) -> LandmarkCut:
    """Shared by the sources that are built for one task, one after another."""
    return LandmarkCut(Graph(sas))
