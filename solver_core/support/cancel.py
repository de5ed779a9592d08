"""Stopping work from another thread."""

import contextlib
import threading
from collections.abc import Callable, Iterator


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
