"""The cheapest walks that take observed steps in their order, with some of them left out."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from solver_core.recognizers.lp.large_maps.transition_graph import Transition, TransitionGraph
from solver_core.support.cancel import Cancel


class CheapestWalk(NamedTuple):
    """Of the cheapest walks, one that takes the most waypoints.

    `kept` are their positions, and `ever_kept` those that any equally good walk takes.
    """

    operators: list[int]
    kept: Sequence[int]
    ever_kept: Sequence[int]


class Itinerary:
    """Up to `slack` of the waypoints may be skipped. That takes len(waypoints)·slack² sums.

    Stop 0 is the start, and stop i is waypoint i − 1. A state is the number of stops that were made
    after the start, with the number that were skipped before the last of them.
    """

    def __init__(
        self, graph: TransitionGraph, waypoints: Sequence[Transition], slack: int, cancel: Cancel
    ) -> None:
        self.graph = graph
        self._slack = slack
        self._stops = [Transition(graph.start, 0, graph.start, -1), *waypoints]
        exact_in_floats = graph.longest * (len(waypoints) + 1) < 2**53
        shape = (len(self._stops) + slack, slack + 1)
        # The cost of making each stop from each of the few before it, nearest first.
        self._gaps = np.full(shape, math.inf, float if exact_in_floats else object)
        self._costs = self._gaps.copy()
        places = [stop.target for stop in self._stops]
        for index, stop in enumerate(waypoints, 1):
            cancel.check()
            origins = places[max(0, index - 1 - slack) : index][::-1]
            distances = graph.distances(origins, stop.origin)
            self._gaps[index, : len(origins)] = [distance + stop.cost for distance in distances]
        self._costs[0, 0] = 0
        if not slack:
            self._costs[1:] = self._gaps[1:].cumsum(axis=0)
        for made in range(1, len(self._stops)) if slack else ():
            cancel.check()
            self._costs[made] = self._arrivals(made, slice(slack + 1)).min(axis=1)

    def cost(self, target: int | None) -> float:
        """With no target, the walk may end anywhere."""
        least = self._ends(target).min()
        return math.inf if least == math.inf else int(least)

    def walk(self, target: int | None) -> CheapestWalk:
        """The cost must be finite."""
        last = len(self._stops) - 1
        if not self._slack:
            return CheapestWalk(self._operators(range(last), target), range(last), range(last))
        ends = self._ends(target)
        dropped = int(ends.min(axis=1).argmin())
        states = np.flatnonzero(ends[dropped] == ends.min())
        skipped, kept, ever_kept = int(states[0]), [], np.zeros(last, bool)
        for made in range(last - dropped, 0, -1):
            kept.append(made + skipped - 1)
            ever_kept[made + states - 1] = True
            which, between = (
                self._arrivals(made, states) == self._costs[made, states, None]
            ).nonzero()
            skipped -= int(between[states[which] == skipped].max())
            states = np.unique(states[which] - between)
        kept.reverse()
        return CheapestWalk(self._operators(kept, target), kept, np.flatnonzero(ever_kept).tolist())

    def _arrivals(self, made: int, skipped: slice | NDArray[np.intp]) -> NDArray[Any]:
        """The cost of reaching these states from each one before, by the skips in between."""
        earlier = self._costs[made - 1]
        padded = np.concatenate((earlier[::-1], np.full(self._slack, math.inf, earlier.dtype)))
        before = sliding_window_view(padded, self._slack + 1)[::-1]
        arrivals: NDArray[Any] = before[skipped] + self._gaps[made:][skipped]
        return arrivals

    def _ends(self, target: int | None) -> NDArray[Any]:
        """The whole cost, by the waypoints dropped in all and by those skipped before the last."""
        last, slack = len(self._stops) - 1, self._slack
        places = [stop.target for stop in self._stops[last - slack :]]
        onward = [0] * len(places) if target is None else self.graph.distances(places, target)
        padded = np.array([*onward, *[math.inf] * slack], self._costs.dtype)
        after = sliding_window_view(padded, slack + 1)
        ends: NDArray[Any] = (self._costs[last - slack : last + 1] + after)[::-1]
        return ends

    def _operators(self, kept: Sequence[int], target: int | None) -> list[int]:
        operators, place = [], self.graph.start
        for position in kept:
            stop = self._stops[position + 1]
            if place != stop.origin:
                operators += self.graph.path(place, stop.origin)
            operators.append(stop.operator)
            place = stop.target
        return operators if target is None else operators + self.graph.path(place, target)
