"""The playback controls."""

import functools

from PySide6.QtWidgets import QComboBox, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.widgets import Slider, named, row
from lpgr_gui.state.playback import Playback

_SPEEDS = (0.5, 1, 2, 4)
_TICKS_A_STEP = 20


class Transport(QWidget):
    def __init__(self, playback: Playback, commands: Commands) -> None:
        super().__init__()
        self._playback = playback
        self._commands = commands
        add = functools.partial(commands.add, enabled=lambda: playback.length)
        add("to-start", "Go to the s&tart", lambda: playback.seek(0), "<", symbol="first")
        add("step-back", "Step &back", lambda: playback.step(-1), ",", symbol="back")
        add("play", "&Play or pause", playback.toggle, "K", symbol="play")
        add("step-forward", "Step &forward", lambda: playback.step(1), ".", symbol="forward")
        add("to-end", "Go to the &end", lambda: playback.seek(playback.length), ">", symbol="last")
        self.scrubber = Slider(
            "Position in the plan", 0, lambda ticks: playback.seek(ticks / _TICKS_A_STEP)
        )
        self.scrubber.setSingleStep(_TICKS_A_STEP)
        self.scrubber.setPageStep(5 * _TICKS_A_STEP)
        self.speed = named(QComboBox(), "Playback speed", "Playback speed")
        self.speed.addItems([f"{speed:g}×" for speed in _SPEEDS])
        self.speed.setCurrentIndex(_SPEEDS.index(1))
        self.speed.currentIndexChanged.connect(self._set_speed)
        buttons = [
            commands.button(n) for n in ("to-start", "step-back", "play", "step-forward", "to-end")
        ]
        self.setLayout(row(*buttons, self.scrubber, self.speed, grow=self.scrubber))
        playback.changed.connect(self._refresh)

    def _set_speed(self, index: int) -> None:
        self._playback.speed = _SPEEDS[index]

    def _refresh(self) -> None:
        playback = self._playback
        self.scrubber.show_value(
            round(playback.time * _TICKS_A_STEP), playback.length * _TICKS_A_STEP
        )
        self._commands.set_symbol("play", "pause" if playback.playing else "play")
