"""Panes redraw one after another, so that a new answer never holds up the event loop."""

import functools
import time
from collections.abc import Callable, Iterator

from PySide6.QtCore import QObject, QTimer
from shiboken6 import isValid

_SLICE_SECONDS = 0.008


class Redraw(QObject):
    """Does `work` in a turn of its own, once for all the requests that come before that turn.

    Work that yields is spread over several turns, and a new request starts it again.
    """

    def __init__(self, owner: QObject, work: Callable[[], Iterator[None] | None]) -> None:
        super().__init__(owner)
        self._work = work
        self._steps: Iterator[None] | None = None

    def request(self) -> None:
        self._steps = None
        _queue().add(self)

    def finish(self) -> None:
        """Do at once whatever is waiting."""
        while self in _queue().waiting:
            self.take_turn()

    def take_turn(self) -> None:
        deadline = time.perf_counter() + _SLICE_SECONDS
        del _queue().waiting[self]
        if not isValid(self):
            return
        steps, self._steps = self._steps or self._work() or iter(()), None
        for _ in steps:
            if self in _queue().waiting:
                return
            if time.perf_counter() > deadline:
                self._steps = steps
                _queue().add(self)
                return


def redraws_waiting() -> bool:
    return bool(_queue().waiting)


def finish_redraws() -> None:
    """For a picture of the window as it will be."""
    while redraws_waiting():
        next(iter(_queue().waiting)).take_turn()


class _Queue:
    def __init__(self) -> None:
        self.waiting: dict[Redraw, None] = {}
        self._painted = False
        self._timer = QTimer(interval=0)
        self._timer.timeout.connect(self._turn)

    def add(self, redraw: Redraw) -> None:
        self.waiting[redraw] = None
        if not self._timer.isActive():
            self._painted = False
            self._timer.start()

    def _turn(self) -> None:
        # Every other turn is left to Qt, which paints what the one before has changed.
        painted, self._painted = self._painted, not self._painted
        if not self.waiting:
            self._timer.stop()
        elif painted:
            next(iter(self.waiting)).take_turn()


_queue = functools.cache(_Queue)
