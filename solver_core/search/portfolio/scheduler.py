"""Sharing time, cores and memory between searches."""

import contextlib
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from solver_core.search.base import Search
from solver_core.search.portfolio.narrower import Effort, Narrower
from solver_core.search.portfolio.record import Record
from solver_core.support import limits
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.cores import cores

_LONGEST_TURN = 0.25
_HOPE_SECONDS = 0.2
# Each paused planner holds two processes and three pipes.
_MOST_PAUSED = 48
_MEMORY_CHECK_SECONDS = 0.2


class Wish(NamedTuple):
    """How much a higher lower bound is worth, and a cheaper plan. Time is shared in proportion.

    A turn ends early once the lower bound is above `beyond`.
    """

    narrower: Narrower
    lower: float
    upper: float
    beyond: float = float("inf")


class _Turn(NamedTuple):
    wish: Wish
    effort: Effort
    search: Search


class Scheduler:
    """Close it, to stop the searches that are paused."""

    def __init__(self) -> None:
        self._cores = cores()
        # Searches without and with observations behave differently, so they are judged apart.
        self._records = Record(), Record()
        # The one that ran last comes last.
        self._open: dict[Effort, Narrower] = {}
        self._memory_checked = time.monotonic()

    def work(
        self, wishes: Callable[[], Iterable[Wish]], deadline: float, cancel: Cancel
    ) -> Generator[Narrower, None, None]:
        """Yield each narrower that has had a turn, until nothing is wished or the time is up.

        Of equal wishes, the earlier is served first.
        """
        running: dict[Future[float], _Turn] = {}
        with ThreadPoolExecutor(self._cores) as pool, cancel.until(deadline) as timed:
            try:
                while True:
                    cancel.check()
                    while len(running) < self._cores and time.monotonic() < deadline:
                        busy = {turn.effort for turn in running.values()}
                        if (turn := self._next(list(wishes()), busy, timed)) is None:
                            break
                        running[pool.submit(_run, turn, deadline, timed)] = turn
                    if not running:
                        return
                    future = wait(running, return_when=FIRST_COMPLETED).done.pop()
                    turn = running.pop(future)
                    self._absorb(turn, future.result())
                    yield turn.wish.narrower
                    self._make_room({turn.effort for turn in running.values()})
            finally:
                timed.request()

    def close(self) -> None:
        while self._open:
            effort, narrower = self._open.popitem()
            narrower.stop(effort)

    def _next(self, wishes: list[Wish], busy: set[Effort], cancel: Cancel) -> _Turn | None:
        while options := [o for wish in wishes for o in self._options(wish) if o[2] not in busy]:
            cancel.check()
            _, wish, effort = min(options, key=lambda option: option[0])
            self._open.pop(effort, None)
            self._open[effort] = wish.narrower
            if search := wish.narrower.prepare(effort, cancel):
                return _Turn(wish, effort, search)
            # Finding that out can be slow, and the other goals are likely to fare the same.
            self._record(wish.narrower).note_misfit(effort.kind)
        return None

    def _record(self, narrower: Narrower) -> Record:
        return self._records[bool(narrower.bounds.query.evidence.required)]

    def _options(self, wish: Wish) -> Iterator[tuple[float, Wish, Effort]]:
        """Each effort, with the time that it has had in relation to its worth."""
        record, bounds = self._record(wish.narrower), wish.narrower.bounds
        room, planned = bounds.room, bounds.plan is not None
        shares = {effort: record.shares(effort.kind, planned) for effort in wish.narrower.efforts}
        # Where the best way to a lower bound has ended, the next best takes its place.
        best = min(1, max((lowers for lowers, _ in shares.values()), default=0)) or 1
        for effort, (lowers, uppers) in shares.items():
            kind = effort.kind
            if planned:
                # The longer no cheaper plan turns up, the likelier that there is none.
                uppers *= room / (1 + effort.idle / (room * _HOPE_SECONDS))
            if worth := max(wish.lower * lowers / best, wish.upper * uppers):
                had = effort.idle + effort.spent / 3 + kind.delay + kind.turn / 2
                yield had / worth, wish, effort

    def _absorb(self, turn: _Turn, seconds: float) -> None:
        wish, effort, _ = turn
        narrower, bounds = wish.narrower, wish.narrower.bounds
        lower, upper, room = bounds.lower, bounds.upper, bounds.room
        narrower.absorb(effort, seconds)
        helped = bounds.upper < upper or (bounds.lower > lower and wish.lower >= wish.upper)
        effort.idle = 0 if helped else effort.idle + seconds
        self._record(narrower).note(narrower, effort, upper, seconds * room)

    def _make_room(self, running: set[Effort]) -> None:
        """The limits are for all searches together. Those that have waited longest give way."""
        if weigh := time.monotonic() > self._memory_checked + _MEMORY_CHECK_SECONDS:
            self._memory_checked = time.monotonic()
        kept = memory = 0
        for effort, narrower in reversed(list(self._open.items())):
            size = effort.search.memory() if weigh and effort.search else 0
            if effort not in running:
                effort.ended |= memory + size > limits.SEARCH_BYTES
                if kept >= _MOST_PAUSED or effort not in narrower.efforts:
                    self._open.pop(effort).stop(effort)
                    continue
            kept, memory = kept + 1, memory + size


def _run(turn: _Turn, deadline: float, cancel: Cancel) -> float:
    """The seconds that the turn took."""
    wish, effort, search = turn
    started = time.monotonic()
    # A search that starts again must get further than before, or it might never end.
    seconds = effort.lost + min(max(effort.kind.turn, effort.spent / 2), _LONGEST_TURN)
    beyond = min(wish.beyond, wish.narrower.bounds.upper - 1)
    with contextlib.suppress(Cancelled):
        search.advance(min(deadline, started + seconds), cancel, beyond)
    return time.monotonic() - started
