"""What is known of an optimal cost, and the search that narrows it."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.search.compliance import SearchTask
from solver_core.search.downward import QUICK, Search, Status
from solver_core.support.cancel import Cancel


@dataclass
class Bounds:
    """`plan` costs `upper`, in operators of the task."""

    lower: float = 0
    upper: float = math.inf
    plan: tuple[int, ...] | None = None

    @property
    def tight(self) -> bool:
        return self.lower >= self.upper


def optimal_cost(context: Context, goal: Facts | None) -> Bounds:
    """What is known of h*. Every trace shares it, and adds to it."""
    return context.kept(_optimal_costs).setdefault(goal, Bounds())


def _optimal_costs(context: Context) -> dict[Facts | None, Bounds]:
    return {None: Bounds(math.inf)}


class Narrower:
    """Narrows `bounds` a slice of time at a time. `stuck` is the time since it last did."""

    def __init__(self, bounds: Bounds, task: Callable[[], SearchTask]) -> None:
        self.bounds = bounds
        self.stuck = 0.0
        self._task = task
        self._search: Search | None = None
        self._tried_quick = False

    @property
    def can_go_on(self) -> bool:
        is_open = self._search is None or self._search.status is Status.OPEN
        return is_open and not self.bounds.tight

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        self._search = search = self._search or Search(self._task())
        started, bounds = time.monotonic(), self.bounds
        search.advance(deadline, cancel, min(beyond, bounds.upper - 1))

        self.stuck = 0 if search.lower > bounds.lower else self.stuck + time.monotonic() - started
        bounds.lower = max(bounds.lower, search.lower)
        self._take_plan(search)
        if bounds.tight:
            self.close()

    def guess(self, deadline: float, cancel: Cancel) -> None:
        """Look once for any plan at all, since an upper bound can rule goals out."""
        if self.bounds.plan is None and not self._tried_quick:
            self._tried_quick = True
            quick = Search(self._task(), QUICK)
            try:
                quick.advance(deadline, cancel)
            finally:
                quick.close()
            self._take_plan(quick)
            if quick.status is Status.UNSOLVABLE:
                self.bounds.lower = math.inf

    def memory(self) -> int:
        return self._search.memory() if self._search and self.can_go_on else 0

    def close(self) -> None:
        if self._search:
            self._search.close()

    def _take_plan(self, search: Search) -> None:
        if search.status is Status.SOLVED and search.cost < self.bounds.upper:
            self.bounds.upper, self.bounds.plan = search.cost, search.plan
