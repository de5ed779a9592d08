"""The bounds that earlier searches of a problem have left, for other traces to start from."""

import functools
import math
from collections import defaultdict, deque

from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.search.bounds import Bounds, Query
from solver_core.support import limits

_TRACES_A_GOAL = 12
# Every goal asks about the same pairs of traces.
_implies = functools.lru_cache(maxsize=_TRACES_A_GOAL)(Evidence.implies)


class StoredBounds:
    """A plan serves all evidence that it complies with, and a lower bound all stricter evidence."""

    def __init__(self, context: Context) -> None:
        self._sas = context.sas
        self._plain: dict[Facts, Bounds] = {}
        self._observed: dict[Facts, deque[Bounds]] = defaultdict(
            lambda: deque(maxlen=_TRACES_A_GOAL)
        )

    def plain(self, goal: Facts | None) -> Bounds:
        """The bounds on h*. Every trace shares them, and adds to them."""
        if goal is None:
            bounds = Bounds(Query(self._sas, ()))
            bounds.raise_to(math.inf)
            return bounds
        if len(self._plain) > limits.GOALS:
            self.forget()
        return self._plain.setdefault(goal, Bounds(Query(self._sas, goal)))

    def observed(self, goal: Facts | None, evidence: Evidence) -> Bounds:
        """The bounds on h*_Ω."""
        if goal is None or not evidence.required:
            return self.plain(goal)
        query, earlier = Query(self._sas, goal, evidence), self._observed[goal]
        if same := next((other for other in earlier if other.query == query), None):
            return same
        bounds = Bounds(query)
        for other in earlier:
            bounds.offer(other.plan)
            if other.lower > bounds.lower and _implies(evidence, other.query.evidence):
                bounds.raise_to(other.lower)
        earlier.append(bounds)
        return bounds

    def forget(self) -> None:
        self._plain.clear()
        self._observed.clear()
