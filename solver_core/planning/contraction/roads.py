"""The shortest ways through one map."""

import functools
import statistics
import threading
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from solver_core.planning.contraction.structure import Move
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel

# Searches are kept until they hold this many places in all, and run together up to that many.
_KEPT_PLACES = 6_000_000
_PLACES_AT_ONCE = 500_000
_FAR = 2**61
"""The distance of a place that can't be reached. Two of them still add up in 64 bits."""

_Tree = tuple[NDArray[np.int64], NDArray[np.int32]]
"""Each place's distance from a source, and the number of the last move on the way there."""


class Roads:
    """`direct` has the cheapest move from one place to another. The costs must `fit` 64 bits."""

    def __init__(self, moves: Iterable[Move], places: int) -> None:
        self.direct = {move[:2]: move for move in sorted(moves, key=lambda move: -move[2])}
        self._moves = sorted(self.direct.values())
        self._places = places
        self._trees: Recent[int, _Tree] = Recent(1 + _KEPT_PLACES // places)
        self._lock = threading.Lock()  # Searches for plans run on several threads.
        self.fit = sum(cost for _, _, cost, _ in self._moves) < _FAR // 4

    def ways(self, places: Sequence[int], cancel: Cancel) -> Iterator[tuple[int, int, int]]:
        """The origin, target and cost of each shortest way between these that passes no third.

        A way is left out only for two that are both cheaper, so the rest still add up to it.
        """
        among, count = np.array(places), 1 + _PLACES_AT_ONCE // self._places
        batches = (places[first : first + count] for first in range(0, len(places), count))
        trees = (tree for batch in batches for tree in self._from(batch, cancel))
        distances = np.array([tree[0][among] for tree in trees])
        onward = np.where(distances > 0, distances, _FAR)
        for origin, row in enumerate(distances):
            cancel.check()
            waiting = row.copy()
            waiting[origin] = _FAR
            while (cost := waiting[nearest := waiting.argmin()]) < _FAR:
                yield places[origin], places[nearest], int(cost)
                waiting[nearest] = _FAR
                if cost:
                    waiting[cost + onward[nearest] == row] = _FAR

    def path(self, origin: int, target: int) -> list[int]:
        """The operators of a shortest way, of which there must be one."""
        ((_, last_moves),) = self._from([origin], Cancel())
        operators = []
        while target != origin:
            target, _, _, operator = self._moves[last_moves[target]]
            operators.append(operator)
        return operators[::-1]

    def _from(self, sources: Sequence[int], cancel: Cancel) -> list[_Tree]:
        with self._lock:
            found = {source: tree for source in sources if (tree := self._trees.get(source))}
            if new := [source for source in sources if source not in found]:
                for source, tree in zip(new, self._search(new, cancel), strict=True):
                    found[source] = self._trees.put(source, tree)
        return [found[source] for source in sources]

    @functools.cached_property
    def _arrays(self) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64], int]:
        """Where each place's moves begin, each move's stride and cost, and a bucket's width."""
        origins, targets, costs = (
            np.array([move[field] for move in self._moves], np.int64) for field in range(3)
        )
        width = 2 * statistics.median_low(costs[costs > 0].tolist() or [1])
        return origins.searchsorted(range(self._places + 1)), targets - origins, costs, width

    def _search(self, sources: Sequence[int], cancel: Cancel) -> list[_Tree]:
        """Δ-stepping (Meyer and Sanders 2003), on a copy of the map for each source.

        The buckets are fixed, so no source's tree depends on which others are searched with it.
        """
        firsts, strides, costs, width = self._arrays
        shape = len(sources), self._places
        distances = np.full(shape, _FAR, np.int64).ravel()
        last_moves = np.zeros(shape, np.int32).ravel()
        waiting = np.arange(len(sources)) * self._places + sources
        distances[waiting] = values = np.zeros(len(sources), np.int64)
        while len(waiting):
            cancel.check()
            near = values < (values.min() // width + 1) * width
            nodes = waiting[near & (distances[waiting] == values)]
            places = nodes % self._places
            degrees = firsts[places + 1] - firsts[places]
            tails = nodes.repeat(degrees)
            moves = np.arange(len(tails)) + (firsts[places + 1] - degrees.cumsum()).repeat(degrees)
            heads, reached = tails + strides[moves], distances[tails] + costs[moves]
            better = np.flatnonzero(reached < distances[heads])
            heads, reached, moves = heads[better], reached[better], moves[better]
            np.minimum.at(distances, heads, reached)
            best = reached == distances[heads]
            last_moves[heads[best]] = moves[best]
            best &= last_moves[heads] == moves
            waiting = np.concatenate((waiting[~near], heads[best]))
            values = np.concatenate((values[~near], reached[best]))
        rows = zip(distances.reshape(shape), last_moves.reshape(shape), strict=True)
        return [(row.copy(), last.copy()) for row, last in rows]
