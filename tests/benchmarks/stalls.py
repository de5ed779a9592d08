"""How long the event loop goes without a turn."""

import gc
import sys
import threading
import time
import traceback
from collections import Counter

from PySide6.QtCore import QLoggingCategory, Qt, QTimer
from PySide6.QtWidgets import QApplication

from lpgr_gui.shell.garbage import Collector
from tests.lpgr_gui.driver import Driver

FRAME = 1 / 60


class Stalls:
    """`longest` is by the clock, and `busiest` by this process's processor time.

    To `explain` them, another thread notes where the Qt thread is whenever it is late.
    """

    def __init__(self, explain=False):
        self._places = Counter()
        self._timer = QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self._timer.start()
        self.reset()
        if explain:
            threading.Thread(target=self._watch, daemon=True).start()

    def reset(self):
        self.longest = self.busiest = 0
        self._last, self._used = time.perf_counter(), time.process_time()

    def _tick(self):
        places, self._places = self._places, Counter()
        busy = time.process_time() - self._used
        self.longest = max(self.longest, time.perf_counter() - self._last)
        self.busiest = max(self.busiest, busy)
        if places and busy > 2 * FRAME:
            print(f"  {1000 * busy:.0f} ms")
            print(*(f"    {n} {place}" for place, n in places.copy().most_common(3)), sep="\n")
        self._last, self._used = time.perf_counter(), time.process_time()

    def _watch(self):
        while frame := sys._current_frames().get(threading.main_thread().ident):
            if time.perf_counter() - self._last > 0.004:
                calls = [f.f_code.co_qualname for f, _ in traceback.walk_stack(frame)]
                self._places[" < ".join(calls[:9])] += 1
            del frame
            time.sleep(0.003)


def open_window():
    QLoggingCategory.setFilterRules("default.warning=false")  # Offscreen, Qt lists all it lacks.
    app = Driver().settle().rest()
    gc.collect()
    app.collector = Collector(QApplication.instance())
    return app
