"""The runs of all strategies on one query."""

from dataclasses import dataclass

from solver_core.planning.contraction.task import Purpose
from solver_core.planning.replay import trajectory
from solver_core.planning.sas import holds
from solver_core.search.bounds import Bounds
from solver_core.search.interface import Search, SearchStatus
from solver_core.search.portfolio.strategies import (
    FOR_CONTRACTIONS,
    FOR_COUNTERS,
    FOR_HUGE_COSTS,
    FOR_INEXACT_CONTRACTIONS,
    STRATEGIES,
    CompiledQuery,
    Strategy,
)
from solver_core.support.cancel import Cancel


@dataclass(eq=False)
class SearchRun:
    """One strategy's search, which starts when it is first wanted.

    It has run for `spent` seconds, of which the last `idle` ones improved no bound. If it was
    stopped to free memory, it must redo `lost` seconds of that.
    """

    strategy: Strategy
    search: Search | None = None
    spent: float = 0
    idle: float = 0
    lost: float = 0
    ended: bool = False


class Portfolio:
    """A run of each strategy, all narrowing the `bounds` on one query's optimal cost.

    `costs_fit` turns false if the task's costs are too large for the planner's arithmetic.
    """

    def __init__(self, bounds: Bounds) -> None:
        self.bounds = bounds
        self.costs_fit = True
        self._exact = True
        self._compiled: dict[Purpose, CompiledQuery] = {}
        self._runs = list(map(SearchRun, FOR_COUNTERS if bounds.query.sas.counters else STRATEGIES))

    @property
    def runs(self) -> list[SearchRun]:
        """The runs that may yet narrow the bounds."""
        if self.bounds.tight:
            return []
        planned = self.bounds.plan is not None
        return [e for e in self._runs if not e.ended and e.strategy.planned in (None, planned)]

    def prepare(self, run: SearchRun, cancel: Cancel) -> Search | None:
        """The run's search, unless it doesn't apply to the task."""
        if (purpose := run.strategy.purpose) not in self._compiled:
            self._compiled[purpose] = CompiledQuery(self.bounds, cancel, purpose)
        compiled = self._compiled[purpose]
        self._exact &= compiled.exact
        self.costs_fit &= compiled.costs[0].exact
        for strategies, wanted in (
            (FOR_CONTRACTIONS, compiled.task.contraction),
            (FOR_INEXACT_CONTRACTIONS, not self._exact),
            (FOR_HUGE_COSTS, not self.costs_fit),
        ):
            if wanted and all(other.strategy is not strategies[0] for other in self._runs):
                self._runs += map(SearchRun, strategies)
        run.search = run.search or compiled.start(run.strategy)
        run.ended = run.search is None
        return run.search

    def absorb(self, run: SearchRun, seconds: float) -> None:
        """Update the bounds with what the run's last turn, of this length, has found."""
        bounds, search, purpose = self.bounds, run.search, run.strategy.purpose
        assert search
        if search.plan is not None:
            if self._exact or self._works(search.plan):
                bounds.take(search.plan)
            if search.lower >= bounds.query.sas.cost(search.plan):
                # That task is solved, even if the query isn't.
                for other in self._runs:
                    other.ended |= other.strategy.purpose is purpose
        if purpose is not Purpose.PLANS:
            bounds.raise_to(search.lower)
        run.spent += seconds
        run.lost = 0
        run.ended |= search.status is not SearchStatus.OPEN

    def stop(self, run: SearchRun) -> None:
        """Free what the run holds. Unless it has ended, it may start again."""
        if run.search:
            run.search.close()
        run.search, run.lost = None, run.spent
        if not any(other.search for other in self._runs):
            self._compiled = {}

    def _works(self, plan: tuple[int, ...]) -> bool:
        query = self.bounds.query
        states = trajectory(query.sas, plan)
        is_plan = len(states) > len(plan) and holds(query.goal, states[-1])
        return is_plan and query.evidence.complies(query.sas, plan)
