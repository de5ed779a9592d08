"""How long the event loop goes without a turn."""

import gc
import time

from PySide6.QtCore import Qt, QTimer

from lpgr_gui.shell.startup import tame_garbage_collection
from tests.lpgr_gui.driver import Driver


class Stalls:
    def __init__(self):
        self._timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self.reset()

    def reset(self):
        self.longest, self._last = 0, time.perf_counter()

    def _tick(self):
        now = time.perf_counter()
        self.longest, self._last = max(self.longest, now - self._last), now


def open_window():
    app = Driver().settle().rest()
    gc.collect()
    app.collector = tame_garbage_collection()
    return app
