"""Collecting cyclic garbage on the Qt thread alone, and never for long while the user looks on."""

import gc
import itertools
import sys

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QGuiApplication

_POLL_MS = 100
_SWITCH_SECONDS = 0.0005
_MOST_SCANNED = 25_000


class Collector(QObject):
    """A generation that is too large to scan in a few milliseconds is frozen.

    Such objects are a solver's replies, which have no cycles and are freed all the same. Any cycle
    that was frozen with them is collected once the user turns to another program.
    """

    def __init__(self, application: QGuiApplication) -> None:
        super().__init__()
        self._has_frozen = False
        self.timer = QTimer(self, interval=_POLL_MS)
        self.timer.timeout.connect(self._collect)
        self.timer.start()
        application.applicationStateChanged.connect(self._on_state)
        gc.disable()
        gc.freeze()
        # While a large reply is unpickled, the Qt thread waits this long after each call into Qt.
        sys.setswitchinterval(_SWITCH_SECONDS)

    def _collect(self) -> None:
        due = zip(gc.get_count(), gc.get_threshold(), strict=True)
        generations = len(list(itertools.takewhile(lambda pair: pair[0] > pair[1], due)))
        if not generations:
            return
        if gc.get_count()[0] > _MOST_SCANNED or _size(generations) > _MOST_SCANNED:
            gc.freeze()
            self._has_frozen = True
        else:
            gc.collect(generations - 1)

    def _on_state(self, state: Qt.ApplicationState) -> None:
        if self._has_frozen and state != Qt.ApplicationState.ApplicationActive:
            self._has_frozen = False
            gc.unfreeze()
            gc.collect()
            gc.freeze()


def _size(generations: int) -> int:
    return sum(len(gc.get_objects(generation)) for generation in range(generations))
