"""The searches that can narrow one pair of bounds."""

from dataclasses import dataclass

from solver_core.search.base import Search, Status
from solver_core.search.bounds import Bounds
from solver_core.search.portfolio import FOR_HUGE_COSTS, KINDS, Kind, Posed
from solver_core.support.cancel import Cancel


@dataclass(eq=False)
class Effort:
    """One search, which is started when it is first wanted.

    It has run for `spent` seconds, of which the last `idle` ones narrowed nothing.
    """

    kind: Kind
    spent: float = 0
    idle: float = 0
    search: Search | None = None

    @property
    def lower(self) -> float:
        return self.search.lower if self.search else 0

    def close(self) -> None:
        if self.search:
            self.search.close()


class Narrower:
    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self._posed: Posed | None = None
        self._efforts = list(map(Effort, KINDS))

    @property
    def costs_fit(self) -> bool:
        return self._posed is None or self._posed.costs[0].exact

    @property
    def efforts(self) -> list[Effort]:
        """Those that may yet narrow the bounds."""
        planned = self.bounds.plan is not None
        return [
            effort
            for effort in ([] if self.bounds.tight else self._efforts)
            if (effort.search is None or effort.search.status is Status.OPEN)
            and effort.kind.planned in (None, planned)
        ]

    @property
    def provers(self) -> list[Effort]:
        """Those that give lower bounds, and have had a turn."""
        return [effort for effort in self._efforts if effort.kind.lowers and effort.spent]

    def prepare(self, effort: Effort, cancel: Cancel) -> Search | None:
        """The effort's search. One that doesn't apply to the task is struck off."""
        if self._posed is None:
            self._posed = Posed(self.bounds, cancel)
            if not self.costs_fit:
                self._efforts += map(Effort, FOR_HUGE_COSTS)
        effort.search = effort.search or effort.kind.start(self._posed)
        if effort.search is None:
            self._efforts.remove(effort)
        return effort.search

    def absorb(self, search: Search) -> None:
        """Take what one of its searches has found so far."""
        if search.plan is not None:
            self.bounds.take(search.plan)
        self.bounds.raise_to(search.lower)
