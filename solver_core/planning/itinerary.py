"""The cheapest walks that take observed steps in their order, with some of them left out."""

import math
import operator
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.planning.walks import Step, Walk
from solver_core.support.cancel import Cancel


class Route(NamedTuple):
    """Of the cheapest walks, one that takes the most waypoints.

    `kept` are their positions, and `ever_kept` those that any equally good walk takes.
    """

    operators: list[int]
    kept: list[int]
    ever_kept: set[int]


class Itinerary:
    """Up to `slack` of the waypoints may be skipped.

    Stop 0 is the start, and stop i is waypoint i − 1. A state is a stop that is made, with the
    number of skips before it.
    """

    def __init__(self, walk: Walk, waypoints: Sequence[Step], slack: int, cancel: Cancel) -> None:
        self.walk = walk
        self._slack = slack
        self._stops = [Step(walk.start, walk.start, 0, -1), *waypoints]
        # The walk into each stop from each of the few before it, nearest first.
        self._gaps: list[list[float]] = [[]]
        # By the number of stops made, then by skips: the least cost of a state.
        self._costs: list[list[float]] = [[0]]
        for index, stop in enumerate(waypoints, 1):
            cancel.check()
            earlier = reversed(self._stops[max(0, index - 1 - slack) : index])
            self._gaps.append([walk.distance(e.target, stop.origin) + stop.cost for e in earlier])
        for made in range(1, len(waypoints) + 1):
            cancel.check()
            skips = range(min(slack, len(waypoints) - made) + 1)
            self._costs.append([min(self._arrivals(made, skipped)) for skipped in skips])

    def cost(self, target: int | None) -> float:
        """With no target, the walk may end anywhere."""
        return self._ends(target)[0]

    def route(self, target: int | None) -> Route:
        """The cost must be finite."""
        _, made, choices = self._ends(target)
        if not self._slack:
            kept = list(range(made))
            return Route(self._operators(kept, target), kept, set(kept))
        kept, ever_kept = [], set[int]()
        skipped, states = choices[0], set(choices)
        for count in range(made, 0, -1):
            kept.append(count + skipped - 1)
            ever_kept.update(count + state - 1 for state in states)
            before = {state: self._best_before(count, state) for state in states}
            skipped, states = before[skipped][0], set().union(*before.values())
        kept.reverse()
        return Route(self._operators(kept, target), kept, ever_kept)

    def _arrivals(self, made: int, skipped: int) -> list[float]:
        """The cost of reaching a state from each one before it, by the skips in between."""
        earlier, gaps = self._costs[made - 1], self._gaps[made + skipped]
        if made == 1:
            return [*[math.inf] * skipped, gaps[skipped]]
        return list(map(operator.add, earlier[skipped::-1], gaps))

    def _best_before(self, made: int, skipped: int) -> list[int]:
        least = self._costs[made][skipped]
        arrivals = enumerate(self._arrivals(made, skipped))
        return sorted(skipped - between for between, cost in arrivals if cost == least)

    def _ends(self, target: int | None) -> tuple[float, int, list[int]]:
        """The least cost, the most stops made at that cost, and the skips of each such state."""
        last = len(self._stops) - 1
        first = max(0, last - self._slack)
        onward = [
            0 if target is None else self.walk.distance(stop.target, target)
            for stop in self._stops[first:]
        ]
        totals = {
            made: list(map(operator.add, self._costs[made], onward[made - first :]))
            for made in range(last, first - 1, -1)
        }
        made = min(totals, key=lambda count: min(totals[count]))
        least = min(totals[made])
        return least, made, [skipped for skipped, cost in enumerate(totals[made]) if cost == least]

    def _operators(self, kept: list[int], target: int | None) -> list[int]:
        operators, place = [], self.walk.start
        for position in kept:
            stop = self._stops[position + 1]
            if place != stop.origin:
                operators += self.walk.path(place, stop.origin)
            operators.append(stop.operator)
            place = stop.target
        return operators if target is None else operators + self.walk.path(place, target)
