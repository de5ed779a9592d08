"""The searches that can narrow one pair of bounds."""

from dataclasses import dataclass

from solver_core.search.base import Search, Status
from solver_core.search.bounds import Bounds
from solver_core.search.portfolio.kinds import FOR_HUGE_COSTS, KINDS, Kind, Posed
from solver_core.support.cancel import Cancel


@dataclass(eq=False)
class Effort:
    """One search, which is started when it is first wanted, and has shown the bound `lower`.

    It has run for `spent` seconds, of which the last `idle` ones did not help. If it was
    stopped since its last turn, all those seconds are `lost`.
    """

    kind: Kind
    search: Search | None = None
    lower: float = 0
    turns: int = 0
    spent: float = 0
    idle: float = 0
    lost: float = 0
    ended: bool = False


class Narrower:
    """`costs_fit` turns false if the planner can't be shown the task's costs exactly."""

    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.costs_fit = True
        self._posed: Posed | None = None
        self._efforts = list(map(Effort, KINDS))

    @property
    def efforts(self) -> list[Effort]:
        """Those that may yet narrow the bounds."""
        if self.bounds.tight:
            return []
        planned = self.bounds.plan is not None
        return [e for e in self._efforts if not e.ended and e.kind.planned in (None, planned)]

    @property
    def provers(self) -> list[Effort]:
        """Those that give lower bounds, and have had a turn."""
        return [effort for effort in self._efforts if effort.kind.lowers and effort.spent]

    def prepare(self, effort: Effort, cancel: Cancel) -> Search | None:
        """The effort's search, unless it doesn't apply to the task."""
        self._posed = self._posed or Posed(self.bounds, cancel)
        if self.costs_fit and not self._posed.costs[0].exact:
            self.costs_fit = False
            self._efforts += map(Effort, FOR_HUGE_COSTS)
        effort.search = effort.search or self._posed.start(effort.kind)
        effort.ended = effort.search is None
        return effort.search

    def absorb(self, effort: Effort, seconds: float) -> None:
        """Take what a turn of this length has found."""
        bounds, search = self.bounds, effort.search
        assert search
        if search.plan is not None:
            bounds.take(search.plan)
        bounds.raise_to(search.lower)
        effort.lower = max(effort.lower, search.lower)
        effort.spent += seconds
        effort.turns, effort.lost = effort.turns + 1, 0
        effort.ended = search.status is not Status.OPEN

    def stop(self, effort: Effort) -> None:
        """Free what the effort holds. Unless it has ended, it may start again."""
        if effort.search:
            effort.search.close()
        effort.search, effort.lost = None, effort.spent
        if not any(other.search for other in self._efforts):
            self._posed = None
