"""Slow work that isn't solving, such as reading files, kept off the Qt thread."""

import contextlib
import queue
import threading
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from solver_core.support import logs
from solver_core.support.cancel import Cancel, Cancelled

T = TypeVar("T")


class Background(QObject):
    """Runs one piece of work at a time. Starting another cancels it, and drops what it yields."""

    changed = Signal()
    _woken = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.busy = False
        self._cancel = Cancel()
        self._threads: list[threading.Thread] = []
        self._calls: queue.SimpleQueue[tuple[Cancel, Callable[[Any], object], Any]]
        self._calls = queue.SimpleQueue()
        self._woken.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        work: Callable[[Cancel], Iterable[T]],
        on_item: Callable[[T], object],
        on_error: Callable[[str], object],
    ) -> None:
        """The callbacks run on the Qt thread."""
        self._cancel.request()
        cancel = self._cancel = Cancel()

        def post(callback: Callable[[Any], object], value: object) -> None:
            cancel.check()
            self._calls.put((cancel, callback, value))
            self._woken.emit()

        def run() -> None:
            with contextlib.suppress(Cancelled):
                try:
                    for item in work(cancel):
                        post(on_item, item)
                except Cancelled:
                    raise
                except Exception as error:
                    post(on_error, logs.message_for(error))
                post(self._set_busy, False)

        thread = threading.Thread(target=run, daemon=True)
        self._threads = [*(t for t in self._threads if t.is_alive()), thread]
        thread.start()
        self._set_busy(True)

    def cancel(self) -> None:
        self._cancel.request()
        self._set_busy(False)

    def finish(self) -> None:
        """Wait for the work to end, and drop what it yields."""
        self.cancel()
        for thread in self._threads:
            thread.join()

    def close(self) -> None:
        self._cancel.request()
        for thread in self._threads:
            thread.join(timeout=5)

    def _set_busy(self, busy: bool) -> None:
        self.busy = busy
        self.changed.emit()

    def _deliver(self) -> None:
        cancel, callback, value = self._calls.get_nowait()
        if not cancel.requested:
            callback(value)
