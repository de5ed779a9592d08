"""Sharing time, cores and memory between searches."""

import time
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from typing import NamedTuple

from solver_core.search.base import Search
from solver_core.search.narrower import Effort, Narrower
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores

_SHORTEST_TURN, _LONGEST_TURN = 0.04, 0.25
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
        # The one that ran last comes last.
        self._open: dict[Effort, Narrower] = {}
        self._memory_checked = time.monotonic()

    def work(
        self, wishes: Callable[[], Iterable[Wish]], deadline: float, cancel: Cancel
    ) -> Generator[Narrower, None, None]:
        """Yield each narrower that has had a turn, until nothing is wished or the time is up.

        Of equal wishes, the earlier is served first.
        """
        running: dict[Future[None], _Turn] = {}
        with ThreadPoolExecutor(self._cores) as pool, cancel.until(deadline) as timed:
            try:
                while True:
                    while len(running) < self._cores and time.monotonic() < deadline:
                        if (turn := self._next(wishes(), running.values(), timed)) is None:
                            break
                        running[pool.submit(_run, turn, deadline, timed)] = turn
                    if not running:
                        return
                    future = wait(running, return_when=FIRST_COMPLETED).done.pop()
                    wish, _, search = running.pop(future)
                    wish.narrower.absorb(search)
                    yield wish.narrower
                    future.result()
                    self._make_room({turn.effort for turn in running.values()})
            finally:
                timed.request()

    def close(self) -> None:
        while self._open:
            self._open.popitem()[0].close()

    def _next(self, wishes: Iterable[Wish], busy: Iterable[_Turn], cancel: Cancel) -> _Turn | None:
        taken = {turn.effort for turn in busy}
        options = [
            ((effort.spent + effort.delay + _SHORTEST_TURN / 4) / worth, wish, effort)
            for wish in wishes
            for effort in wish.narrower.efforts
            if (worth := max(wish.lower * effort.lowers, wish.upper * effort.uppers))
            and effort not in taken
        ]
        if not options:
            return None
        _, wish, effort = min(options, key=lambda option: option[0])
        search = wish.narrower.prepare(effort, cancel)
        self._open.pop(effort, None)
        self._open[effort] = wish.narrower
        return _Turn(wish, effort, search)

    def _make_room(self, running: set[Effort]) -> None:
        """The limits are for all searches together. Those that have waited longest give way."""
        for effort, narrower in list(self._open.items()):
            if effort not in running and effort not in narrower.efforts:
                effort.close()
                del self._open[effort]
        paused = [effort for effort in self._open if effort not in running]
        for effort in paused[:-_MOST_PAUSED]:
            effort.close()
            effort.search = None  # It may start again.
            del self._open[effort]
        if time.monotonic() > self._memory_checked + _MEMORY_CHECK_SECONDS:
            self._memory_checked = time.monotonic()
            total = 0
            for effort in reversed(self._open):
                total += (size := effort.search.memory() if effort.search else 0)
                if total > limits.SEARCH_BYTES and effort not in running:
                    effort.close()
                    total -= size


def _run(turn: _Turn, deadline: float, cancel: Cancel) -> None:
    wish, effort, search = turn
    started = time.monotonic()
    seconds = min(max(_SHORTEST_TURN, effort.spent / 2), _LONGEST_TURN)
    beyond = min(wish.beyond, wish.narrower.bounds.upper - 1)
    search.advance(min(deadline, started + seconds), cancel, beyond)
    effort.spent += time.monotonic() - started
