"""Jobs on local processes. One that crashes or overruns costs only itself.

The usual pools stop a worker but not the solver or planner that it started, outlive a parent that
is killed, and hand jobs out in turn, which would translate each problem in every process.
"""

import gc
import pkgutil
import time
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from typing import Any, Generic, TypeVar

from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores as cores
from solver_core.support.cores import keep_to_one_core
from solver_core.support.processes import Child

J = TypeVar("J")

_POLL_SECONDS = 0.1
# One job waits in the pipe, so that a worker never idles while its result is being handled.
_IN_FLIGHT = 2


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
    crew = [_Worker(function, share) for share in shares]
    try:
        while True:
            for worker in crew:
                if not worker.queue and not worker.sent:
                    worker.take_from(max(crew, key=lambda other: len(other.queue)))
                worker.feed()
            busy = {
                worker.child.connection: worker for worker in crew if worker.sent and worker.child
            }
            if not busy:
                return
            ready = wait(list(busy), _POLL_SECONDS)
            cancel.check()
            for connection, worker in busy.items():
                if connection in ready:
                    yield worker.collect(connection)
                elif time.monotonic() - worker.since > timeout:
                    yield worker.give_up(f"it was stopped after the timeout of {timeout:g} s.")
    finally:
        for worker in crew:
            worker.stop()


class _Worker(Generic[J]):
    def __init__(self, function: str, jobs: Sequence[J]) -> None:
        self._function = function
        self.queue = deque(jobs)
        self.sent: deque[J] = deque()
        self.since = 0.0
        self.child: Child | None = None

    def take_from(self, other: "_Worker[J]") -> None:
        self.queue.extendleft([other.queue.pop() for _ in range((len(other.queue) + 1) // 2)])

    def feed(self) -> None:
        while self.queue and len(self.sent) < _IN_FLIGHT:
            self.child = self.child or Child(f"{__name__}:_serve")
            if not self.sent:
                self.since = time.monotonic()
            self.sent.append(self.queue.popleft())
            try:
                self.child.connection.send((self._function, self.sent[-1]))
            except OSError:
                return  # It has died, which the next read reports.

    def collect(self, connection: Connection) -> tuple[J, Any]:
        try:
            result = connection.recv()
        except (EOFError, OSError):
            return self.give_up("its process died, perhaps for lack of memory.")
        self.since = time.monotonic()
        return self.sent.popleft(), result

    def give_up(self, cause: str) -> tuple[J, Lost]:
        self.stop()
        job = self.sent.popleft()
        self.queue.extendleft(reversed(self.sent))
        self.sent.clear()
        return job, Lost(cause)

    def stop(self) -> None:
        if self.child:
            self.child.stop()
            self.child.connection.close()
            self.child = None


def _serve(connection: Connection) -> None:
    keep_to_one_core()
    gc.set_threshold(20_000)  # Jobs make many small objects, and few cycles.
    while True:
        function, job = connection.recv()
        connection.send(pkgutil.resolve_name(function)(job))
