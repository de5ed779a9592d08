"""Stopping work from another thread."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator

_LONGEST_WAIT = threading.TIMEOUT_MAX / 2


class Cancelled(Exception):
    """Raised inside work that was cancelled."""


class Cancel:
    """Work polls `check`, and wraps each wait on something else in `stopping`."""

    def __init__(self) -> None:
        self.requested = False
        self._lock = threading.Lock()
        self._stops: list[Callable[[], object]] = []

    def request(self) -> None:
        with self._lock:
            self.requested = True
            for stop in self._stops:
                stop()

    def check(self) -> None:
        if self.requested:
            raise Cancelled

    @contextlib.contextmanager
    def stopping(self, stop: Callable[[], object]) -> Iterator[None]:
        """Call `stop` if the block is cancelled, and raise `Cancelled` once it ends."""
        with self._lock:
            self._stops.append(stop)
            if self.requested:
                stop()
        try:
            yield
        finally:
            with self._lock:
                self._stops.remove(stop)
        self.check()

    @contextlib.contextmanager
    def until(self, deadline: float) -> Iterator["Cancel"]:
        """A cancel that also ends the block, quietly, at a deadline by `time.monotonic`."""
        timed = Cancel()
        timer = threading.Timer(min(deadline - time.monotonic(), _LONGEST_WAIT), timed.request)
        timer.daemon = True
        timer.start()
        try:
            with self.stopping(timed.request), contextlib.suppress(Cancelled):
                yield timed
        finally:
            timer.cancel()
