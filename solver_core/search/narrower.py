"""The searches that can narrow one pair of bounds."""

from collections.abc import Callable
from dataclasses import dataclass, field

from solver_core.search import configurations
from solver_core.search.base import Search, Status
from solver_core.search.bounds import Bounds
from solver_core.search.compliance import compile_task
from solver_core.search.configurations import Configuration
from solver_core.search.costs import Costs, fitted
from solver_core.search.downward import Downward
from solver_core.search.task import SearchTask
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel


@dataclass(eq=False)
class Effort:
    """One search, which is started when it is first wanted. It has run for `spent` seconds.

    `lowers` and `uppers` say how much it does for either bound, from 0 to 1. It gets its first turn
    as if it had already run for `delay` seconds.
    """

    start: Callable[[], Search]
    lowers: float = 0
    uppers: float = 0
    delay: float = 0
    spent: float = 0
    search: Search | None = field(default=None, init=False)

    @property
    def ended(self) -> bool:
        return self.search is not None and self.search.status is not Status.OPEN

    def close(self) -> None:
        if self.search:
            self.search.close()


class Narrower:
    """Close it, to stop the searches that are paused."""

    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.costs_fit = True
        self._compiled: tuple[SearchTask, list[Costs]] | None = None
        self._quick = self._effort(configurations.QUICK, uppers=1, delay=0.15)
        self._efforts = [
            self._effort(configurations.OPTIMAL, lowers=1, uppers=0.3),
            self._effort(configurations.GOOD, uppers=1, delay=0.05),
            self._effort(configurations.CLOSE, uppers=1, delay=0.06),
            self._quick,
        ]

    @property
    def efforts(self) -> list[Effort]:
        """Those that may yet narrow the bounds."""
        if self.bounds.tight:
            return []
        planned = self.bounds.plan is not None
        return [e for e in self._efforts if not e.ended and not (planned and e is self._quick)]

    def prepare(self, effort: Effort, cancel: Cancel) -> Search:
        if self._compiled is None:
            query = self.bounds.query
            task = compile_task(query.sas, query.goal, query.actions, query.required, cancel)
            self._compiled = task, (costs := fitted(task))
            if not costs[0].exact:
                self.costs_fit = False
                self._efforts += [
                    Effort(lambda: UniformCost(task), lowers=1, uppers=0.3),
                    self._effort(configurations.OPTIMAL, costs=1, lowers=1, uppers=0.3),
                ]
        effort.search = effort.search or effort.start()
        return effort.search

    def absorb(self, search: Search) -> None:
        """Take what one of its searches has found so far."""
        if search.status is Status.SOLVED:
            self.bounds.take(search.plan)
        self.bounds.raise_to(search.lower)

    def close(self) -> None:
        for effort in self._efforts:
            effort.close()

    def _effort(self, configuration: Configuration, costs: int = 0, **use: float) -> Effort:
        def start() -> Search:
            assert self._compiled
            return Downward(self._compiled[0], configuration, self._compiled[1][costs])

        return Effort(start, **use)
