"""How long the event loop goes without a turn."""

import gc
import sys
import threading
import time
import traceback
from collections import Counter

from PySide6.QtCore import Qt, QTimer

from lpgr_gui.shell.startup import tame_garbage_collection
from tests.lpgr_gui.driver import Driver

FRAME = 1 / 60


class Stalls:
    """To `explain` them, another thread notes where the Qt thread is whenever it is late."""

    def __init__(self, explain=False):
        self._places = Counter()
        self._timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self.reset()
        if explain:
            threading.Thread(target=self._watch, daemon=True).start()

    def reset(self):
        self.longest, self._last = 0, time.perf_counter()

    def _tick(self):
        now = time.perf_counter()
        if self._places and now - self._last > 2 * FRAME:
            print(f"  {1000 * (now - self._last):.0f} ms")
            print(*(f"    {n} {place}" for place, n in self._places.most_common(4)), sep="\n")
        self._places.clear()
        self.longest, self._last = max(self.longest, now - self._last), now

    def _watch(self):
        while True:
            time.sleep(0.002)
            if time.perf_counter() - self._last > 0.004:
                frame = sys._current_frames()[threading.main_thread().ident]
                calls = [f.f_code.co_qualname for f, _ in traceback.walk_stack(frame)]
                self._places[" < ".join(calls[:7])] += 1


def open_window():
    app = Driver().settle().rest()
    gc.collect()
    app.collector = tame_garbage_collection()
    return app
