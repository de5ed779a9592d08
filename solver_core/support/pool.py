"""Jobs on local processes. One that crashes or overruns costs only itself.

The usual pools stop a worker but not the solver or planner that it started, outlive a parent that
is killed, and hand jobs out in turn, which would translate each problem in every process.
"""

import contextlib
import gc
import pkgutil
import queue
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from solver_core.support.cancel import Cancel
from solver_core.support.connection import Connection
from solver_core.support.cores import keep_to_one_core
from solver_core.support.processes import Child

J = TypeVar("J")

_POLL_SECONDS = 0.1
# A worker whose last job was this quick is sent a few ahead, so that it never waits for the next.
_QUICK_SECONDS, _AHEAD = 0.1, 3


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
    count = min(workers, len(jobs))
    shares = [jobs[i * len(jobs) // count : (i + 1) * len(jobs) // count] for i in range(count)]
    results: queue.SimpleQueue[tuple[Child, Any]] = queue.SimpleQueue()
    crew = [_Worker(function, share, results.put) for share in shares]
    try:
        while True:
            for worker in crew:
                if not worker.waiting and not worker.sent:
                    worker.take_from(max(crew, key=lambda other: len(other.waiting)))
                worker.feed()
            if not (busy := [worker for worker in crew if worker.sent]):
                return
            child = result = None
            with contextlib.suppress(queue.Empty):
                child, result = results.get(timeout=_POLL_SECONDS)
            cancel.check()
            for worker in busy:
                if worker.child is child:
                    yield worker.finish(result)
                elif results.empty() and time.monotonic() - worker.since > timeout:
                    yield worker.finish(Lost(f"it was stopped after the timeout of {timeout:g} s."))
    finally:
        for worker in crew:
            worker.stop()


class _Worker(Generic[J]):
    """`sent` holds the jobs that have no result yet. It has been at the first of them `since`."""

    def __init__(
        self, function: str, jobs: Sequence[J], post: Callable[[tuple[Child, Any]], None]
    ) -> None:
        self._function, self._post = function, post
        self.waiting = deque(jobs)
        self.sent: deque[J] = deque()
        self.since = 0.0
        self.child: Child | None = None
        self._ahead = 0

    def take_from(self, other: "_Worker[J]") -> None:
        self.waiting.extendleft([other.waiting.pop() for _ in range((len(other.waiting) + 1) // 2)])

    def feed(self) -> None:
        while self.waiting and len(self.sent) <= self._ahead:
            if self.child is None:
                self.child = Child(f"{__name__}:_serve")
                self._reader = threading.Thread(target=self._read, args=(self.child,), daemon=True)
                self._reader.start()
            if not self.sent:
                self.since = time.monotonic()
            self.sent.append(self.waiting.popleft())
            with contextlib.suppress(OSError):  # It has died, which the reader reports.
                self.child.connection.send((self._function, self.sent[-1]))

    def finish(self, result: Any) -> tuple[J, Any]:
        """The job that it was at, with this result."""
        job, now = self.sent.popleft(), time.monotonic()
        self._ahead, self.since = _AHEAD if now - self.since < _QUICK_SECONDS else 0, now
        if isinstance(result, Lost):
            self.stop()
        return job, result

    def stop(self) -> None:
        self.waiting.extendleft(reversed(self.sent))
        self.sent.clear()
        if self.child:
            self.child.stop()
            self._reader.join()
            self.child.close()
            self.child = None

    def _read(self, child: Child) -> None:
        try:
            with contextlib.suppress(EOFError, OSError):
                while True:
                    self._post((child, child.connection.recv()))
        finally:
            self._post((child, Lost("its process died, perhaps for lack of memory.")))


def _serve(connection: Connection) -> None:
    keep_to_one_core()
    gc.set_threshold(50_000, 20, 20)  # Else it keeps walking the caches, and finds few cycles.
    while True:
        function, job = connection.recv()
        connection.send(pkgutil.resolve_name(function)(job))
