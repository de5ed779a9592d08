"""Sharing time, cores and memory between searches."""

import contextlib
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from solver_core.search.interface import Search
from solver_core.search.portfolio.runs import Portfolio, SearchRun
from solver_core.search.portfolio.strategies import STRATEGIES
from solver_core.support import limits
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.cores import cores

_LONGEST_TURN = 0.25
_HOPE_SECONDS = 0.2
# While the first strategy settles each query in one turn, the others get this share of their time.
_SHARE_WHILE_EASY = 0.03
# Each paused planner holds two processes and three pipes.
_MOST_PAUSED = 48
_MEMORY_CHECK_SECONDS = 0.2


class Demand(NamedTuple):
    """A request for search time on one query, with weights for its `lower` and `upper` bound.

    Time is shared in proportion to the weights. A turn ends early once the lower bound is above
    `beyond`.
    """

    portfolio: Portfolio
    lower: float
    upper: float
    beyond: float = float("inf")


class _Turn(NamedTuple):
    demand: Demand
    run: SearchRun
    search: Search


class Scheduler:
    """Close it, to stop the searches that are paused."""

    def __init__(self) -> None:
        self._cores = cores()
        # Whether all has been easy so far: for h*, and for h*_Ω.
        self._easy = [True, True]
        # The one that ran last comes last.
        self._open: dict[SearchRun, Portfolio] = {}
        self._memory_checked = time.monotonic()

    def work(
        self, demands: Callable[[], Iterable[Demand]], deadline: float, cancel: Cancel
    ) -> Generator[Portfolio, None, None]:
        """Yield the portfolio of each turn that ends, until there is no demand or no time.

        Of equal demands, the earlier is served first.
        """
        running: dict[Future[float], _Turn] = {}
        with ThreadPoolExecutor(self._cores) as pool, cancel.until(deadline) as timed:
            try:
                while True:
                    cancel.check()
                    while len(running) < self._cores and time.monotonic() < deadline:
                        busy = {turn.run for turn in running.values()}
                        if (turn := self._next(list(demands()), busy, timed)) is None:
                            break
                        running[pool.submit(_run, turn, deadline, timed)] = turn
                    if not running:
                        return
                    future = wait(running, return_when=FIRST_COMPLETED).done.pop()
                    turn = running.pop(future)
                    self._absorb(turn, future.result())
                    yield turn.demand.portfolio
                    self._make_room({turn.run for turn in running.values()})
            finally:
                timed.request()

    def close(self) -> None:
        while self._open:
            run, portfolio = self._open.popitem()
            portfolio.stop(run)

    def _next(self, demands: list[Demand], busy: set[SearchRun], cancel: Cancel) -> _Turn | None:
        while options := [
            o for demand in demands for o in self._options(demand) if o[2] not in busy
        ]:
            cancel.check()
            _, demand, run = min(options, key=lambda option: option[0])
            self._open.pop(run, None)
            self._open[run] = demand.portfolio
            if search := demand.portfolio.prepare(run, cancel):
                return _Turn(demand, run, search)
        return None

    def _options(self, demand: Demand) -> Iterator[tuple[float, Demand, SearchRun]]:
        """Each run, with its time so far over its weight. The lowest gets the next turn."""
        bounds, runs = demand.portfolio.bounds, demand.portfolio.runs
        others = _SHARE_WHILE_EASY if self._easy[bool(bounds.query.evidence.required)] else 1
        shares = {run: 1 if run.strategy is STRATEGIES[0] else others for run in runs}
        # Where the best way to a lower bound has ended, the next best takes its place.
        best = max((share * run.strategy.lowers for run, share in shares.items()), default=0) or 1
        room = bounds.room
        for run, share in shares.items():
            strategy = run.strategy
            lowers, uppers = share * strategy.lowers, share * strategy.uppers
            if bounds.plan is not None:
                # The longer no cheaper plan turns up, the likelier that there is none.
                uppers *= room / (1 + run.idle / (room * _HOPE_SECONDS))
            if worth := max(demand.lower * lowers / best, demand.upper * uppers):
                had = run.idle + run.spent / 3 + strategy.delay + strategy.turn / 2
                yield had / worth, demand, run

    def _absorb(self, turn: _Turn, seconds: float) -> None:
        demand, run, _ = turn
        portfolio, bounds = demand.portfolio, demand.portfolio.bounds
        lower, upper = bounds.lower, bounds.upper
        portfolio.absorb(run, seconds)
        helped = bounds.upper < upper or (bounds.lower > lower and demand.lower >= demand.upper)
        run.idle = 0 if helped else run.idle + seconds
        self._easy[bool(bounds.query.evidence.required)] &= bounds.tight

    def _make_room(self, running: set[SearchRun]) -> None:
        """The limits are for all searches together. Those that have waited longest give way."""
        if weigh := time.monotonic() > self._memory_checked + _MEMORY_CHECK_SECONDS:
            self._memory_checked = time.monotonic()
        kept = memory = 0
        for run, portfolio in reversed(list(self._open.items())):
            size = run.search.memory() if weigh and run.search else 0
            if run not in running:
                run.ended |= memory + size > limits.SEARCH_BYTES
                if kept >= _MOST_PAUSED or run not in portfolio.runs:
                    self._open.pop(run).stop(run)
                    continue
            kept, memory = kept + 1, memory + size


def _run(turn: _Turn, deadline: float, cancel: Cancel) -> float:
    """The seconds that the turn took."""
    demand, run, search = turn
    started = time.monotonic()
    # A search that starts again must get further than before, or it might never end.
    seconds = run.lost + min(max(run.strategy.turn, run.spent / 2), _LONGEST_TURN)
    beyond = min(demand.beyond, demand.portfolio.bounds.upper - 1)
    with contextlib.suppress(Cancelled):
        search.advance(min(deadline, started + seconds), cancel, beyond)
    return time.monotonic() - started
