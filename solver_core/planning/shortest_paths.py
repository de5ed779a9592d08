"""Dijkstra's algorithm, run only as far as its caller needs."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, Generic, TypeVar

N = TypeVar("N", int, tuple[int, ...])

Arc = tuple[N, int, N, int]
"""The node that it leads to, its cost, the node that it leaves, and its operator."""


class ShortestPaths(Generic[N]):
    """From one source, along the `arcs` that leave each node. Ties go to the lower node.

    Where the nodes are the numbers below `size`, saying so saves time and memory.
    """

    def __init__(self, source: N, arcs: Callable[[N], Iterable[Arc[N]]], size: int = 0) -> None:
        self._arcs: Callable[[N], Iterable[Arc[N]]] = arcs
        self.distances: Any = [math.inf] * size if size else defaultdict(lambda: math.inf)
        self._reached_by: Any = [None] * size if size else defaultdict(lambda: None)
        self.distances[source] = 0
        self._queue: list[tuple[int, N]] = [(0, source)]

    def expand(self) -> N | None:
        """The next nearest node, whose distance is now final. None once there is no other."""
        distances, reached_by, queue = self.distances, self._reached_by, self._queue
        while queue:
            distance, node = heapq.heappop(queue)
            if distance == distances[node]:
                for arc in self._arcs(node):
                    if (further := distance + arc[1]) < distances[head := arc[0]]:
                        distances[head], reached_by[head] = further, arc
                        heapq.heappush(queue, (further, head))
                return node
        return None

    def distance(self, node: N) -> float:
        while self._queue and self._queue[0][0] < self.distances[node]:
            self.expand()
        distance: float = self.distances[node]
        return distance

    def path_back(self, node: N) -> list[int]:
        """The operators of a shortest path, from this node back to the source."""
        self.distance(node)
        operators = []
        while arc := self._reached_by[node]:
            _, _, node, operator = arc
            operators.append(operator)
        return operators
