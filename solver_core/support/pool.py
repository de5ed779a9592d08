"""Jobs on local processes. One that crashes or overruns costs only itself.

The usual pools stop a worker but not the solver or planner that it started, outlive a parent that
is killed, and hand jobs out in turn, which would translate each problem in every process.
"""

import contextlib
import gc
import pkgutil
import sys
import threading
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

from solver_core.support.cancel import Cancel
from solver_core.support.cores import keep_to_one_core
from solver_core.support.processes import Child

J = TypeVar("J")

_POLL_SECONDS = 0.1
# Jobs travel in bundles, since a message costs as much as a tenth of a small task. A worker hands
# back what it hasn't started after this long.
_BUNDLE_SECONDS = 0.1
_LARGEST_BUNDLE = 32
# Windows waits on at most 63 handles, of which Python may need some itself.
_MOST_WINDOWS_WORKERS = 60


@dataclass(frozen=True)
class Lost:
    """Stands in for the result of a job that gave none."""

    cause: str


def run_locally(
    function: str, jobs: Sequence[J], workers: int, timeout: float, cancel: Cancel
) -> Iterator[tuple[J, Any]]:
    """Results, or `Lost`, as they come. `function` is named as `module:function`.

    Neighbouring jobs go to one process, whose caches then serve them.
    """
    count = min(workers, len(jobs), _MOST_WINDOWS_WORKERS if sys.platform == "win32" else workers)
    shares = [jobs[i * len(jobs) // count : (i + 1) * len(jobs) // count] for i in range(count)]
    crew = [_Worker(function, share) for share in shares]
    try:
        while True:
            for worker in crew:
                if not worker.queue and not worker.busy:
                    worker.take_from(max(crew, key=lambda other: len(other.queue)))
                worker.feed()
            busy = {
                worker.child.connection: worker for worker in crew if worker.busy and worker.child
            }
            if not busy:
                return
            ready = wait(list(busy), _POLL_SECONDS)
            cancel.check()
            for connection, worker in busy.items():
                if connection in ready:
                    results = worker.collect()
                    worker.feed()  # First, so that it doesn't idle while they are handled.
                    yield from results
                elif time.monotonic() - worker.since > timeout:
                    yield from worker.give_up(f"it was stopped after the timeout of {timeout:g} s.")
    finally:
        for worker in crew:
            worker.stop()


class _Worker(Generic[J]):
    """`sent` holds the jobs that have no result yet, and `since` is when it last gave one."""

    def __init__(self, function: str, jobs: Sequence[J]) -> None:
        self._function = function
        self.queue = deque(jobs)
        self.sent: deque[J] = deque()
        self.since = 0.0
        self.child: Child | None = None
        self.busy = False
        self._suspects = 0

    def take_from(self, other: "_Worker[J]") -> None:
        self.queue.extendleft([other.queue.pop() for _ in range((len(other.queue) + 1) // 2)])

    def feed(self) -> None:
        """Only an idle worker is sent jobs, so that neither end can block on a full pipe."""
        if self.queue and not self.busy:
            self.child = self.child or Child(f"{__name__}:_serve")
            self.since, self.busy = time.monotonic(), True
            # A share of what is left, so that there is some for the others to take.
            size = 1 if self._suspects else min(_LARGEST_BUNDLE, 1 + len(self.queue) // 4)
            self._suspects = max(0, self._suspects - 1)
            self.sent.extend(self.queue.popleft() for _ in range(size))
            with contextlib.suppress(OSError):  # It has died, which the next read reports.
                self.child.connection.send((self._function, list(self.sent)))

    def collect(self) -> list[tuple[J, Any]]:
        assert self.child
        try:
            results, idle = self.child.connection.recv()
        except (EOFError, OSError):
            if len(self.sent) == 1:
                return self.give_up("its process died, perhaps for lack of memory.")
            # Any of them may have killed it, so each gets a turn alone.
            self._suspects = len(self.sent)
            self.stop()
            return []
        self.since = time.monotonic()
        finished = [(self.sent.popleft(), result) for result in results]
        if idle:
            self._recall()
        return finished

    def give_up(self, cause: str) -> list[tuple[J, Lost]]:
        lost = [(self.sent.popleft(), Lost(cause))] if self.sent else []
        self.stop()
        return lost

    def stop(self) -> None:
        self._recall()
        if self.child:
            self.child.stop()
            self.child.connection.close()
            self.child = None

    def _recall(self) -> None:
        self.queue.extendleft(reversed(self.sent))
        self.sent.clear()
        self.busy = False


def _serve(connection: Connection) -> None:
    """Sends lists of results, each with whether it is now idle. Then the rest are handed back."""
    keep_to_one_core()
    gc.set_threshold(50_000, 20, 20)  # Else it keeps walking the caches, and finds few cycles.
    done: list[Any] = []
    sending = threading.Lock()

    def report(idle: bool) -> None:
        with sending:
            if (results := done[:]) or idle:
                connection.send((results, idle))
                del done[: len(results)]

    def report_regularly() -> None:
        """So that a slow job holds back no result, and it alone is blamed for a timeout."""
        with contextlib.suppress(OSError):
            while True:
                time.sleep(_BUNDLE_SECONDS)
                report(idle=False)

    threading.Thread(target=report_regularly, daemon=True).start()
    while True:
        function, jobs = connection.recv()
        until = time.monotonic() + _BUNDLE_SECONDS
        for job in jobs:
            done.append(pkgutil.resolve_name(function)(job))
            if time.monotonic() > until:
                break
        report(idle=True)
