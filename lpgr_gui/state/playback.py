"""Where a plan's animation stands. It knows nothing of drawing."""

import math

from PySide6.QtCore import QElapsedTimer, QObject, Qt, QTimer, Signal

STEPS_A_SECOND = 2.5
_FRAME_MS = 16


class Playback(QObject):
    """At `time` 2.5, the third step is half done."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.time = 0.0
        self.length = 0
        self.speed = 1.0
        self.playing = False
        self._target = 0.0
        self._clock = QElapsedTimer()
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)

    def load(self, length: int) -> None:
        self.length = length
        self.seek(0)

    def seek(self, time: float) -> None:
        self._timer.stop()
        self.playing = False
        self.time = self._target = max(0, min(time, self.length))
        self.changed.emit()

    def toggle(self) -> None:
        if self.playing:
            self.seek(self.time)
        elif self.length:
            self.time = 0 if self.time == self.length else self.time
            self._glide(self.length, playing=True)

    def step(self, direction: int) -> None:
        origin = self.time if self.playing else self._target
        self._glide(
            math.floor(origin) + 1 if direction > 0 else math.ceil(origin) - 1, playing=False
        )

    def _glide(self, target: float, playing: bool) -> None:
        self._target, self.playing = max(0, min(target, self.length)), playing
        self._clock.start()
        self._timer.start()
        self.changed.emit()

    def _tick(self) -> None:
        gap = self._target - self.time
        # Single steps hurry, the more so when several are asked for in a row.
        pace = self.speed if self.playing else 2 * max(1, abs(gap))
        distance = self._clock.restart() / 1000 * STEPS_A_SECOND * pace
        if distance >= abs(gap):
            self.seek(self._target)
        else:
            self.time += math.copysign(distance, gap)
            self.changed.emit()
