"""The playback controls, with a slider that shows which steps were seen, inferred and dropped."""

import functools
import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.look.widgets import Slider, row
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import paint_diamond
from lpgr_gui.scenes.steps import StepRow, rows_of
from lpgr_gui.state.percepts import PerceptKind, kind_of
from lpgr_gui.state.playback import Playback
from solver_core.support.grouping import grouped

SPEEDS = (0.5, 1, 2, 4)
_TICKS_A_STEP = 20
_SLACK = 2  # A click this many ticks past a step's end is meant for the diamond there.
_MARGIN = 8
_ROOMY = 76
_NARROW = 6
_TIP = (
    "The plan. A numbered step was seen, and a dotted one is inferred. ◆ is where a fact was seen, "
    "◇ a false one, and ✕ a dropped observation."
)


class StepSlider(Slider):
    """Each step has a stretch of the track, as a clip has in a video editor."""

    def __init__(self, playback: Playback, themes: Themes) -> None:
        super().__init__(
            "Position in the plan", 0, lambda t: playback.seek(t / _TICKS_A_STEP), _TIP
        )
        self.rows: list[StepRow] = []
        self._has_facts = False
        self._themes = themes
        self._frame: Frame | None = None
        self._marks: tuple[int, list[list[StepRow]]] = (0, [])
        self.setSingleStep(_TICKS_A_STEP)
        self.setPageStep(5 * _TICKS_A_STEP)
        self.setFixedHeight(26)

    def show_frame(self, frame: Frame | None) -> None:
        old, self._frame = self._frame, frame
        if not (frame and old and (frame.story, frame.stale) == (old.story, old.stale)):
            self.rows, self._marks = rows_of(frame) if frame else [], (0, [])
            self._has_facts = any(not (row.is_step or row.dropped) for row in self.rows)
            self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            share = (event.position().x() - _MARGIN) / (self.width() - 2 * _MARGIN)
            self.setValue(round(share * self.maximum()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """It comes to rest at the end of a step, where the scene shows that step's effect."""
        if event.button() == Qt.MouseButton.LeftButton:
            self.setValue(math.ceil((self.value() - _SLACK) / _TICKS_A_STEP) * _TICKS_A_STEP)

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, frame, y = self._themes.current, self._frame, self.height() / 2
        track = y - 4 * self._has_facts  # That leaves the lower edge to the diamonds.
        span = self.width() - 2 * _MARGIN
        now = _MARGIN + span * self.value() / max(1, self.maximum())
        with draw.smooth_painter(self) as painter:
            draw.box(painter, QRectF(_MARGIN - 4, y - 10, span + 8, 20), theme.window, radius=6)
            if not (frame and frame.length):
                return
            painter.setOpacity(0.4 if frame.stale else 1)
            done = QRectF(_MARGIN - 4, y - 10, now - _MARGIN + 4, 20)
            draw.box(painter, done, faded(frame.colour, 0.2))
            painter.setPen(draw.pen(frame.colour, 2.6, dotted=True))
            painter.drawLine(QLineF(_MARGIN, track, _MARGIN + span, track))
            for marks in self._marked(span, frame.length):
                self._paint_mark(painter, marks, span / frame.length, track)
            head = theme.accent if self.hasFocus() else theme.ink
            draw.box(painter, QRectF(now - 1.5, 0, 3, self.height()), head, radius=1.5)

    def _marked(self, span: int, length: int) -> list[list[StepRow]]:
        """The observations of each fate that share a pixel. The dropped ones come on top."""
        if self._marks[0] != span:
            seen = (row for row in self.rows if row.observation)
            found = grouped(((r.dropped, not r.is_step, r.time * span // length), r) for r in seen)
            self._marks = span, [found[key] for key in sorted(found)]
        return self._marks[1]

    def _paint_mark(self, painter: QPainter, marks: list[StepRow], width: float, y: float) -> None:
        theme, number = self._themes.current, str(marks[0].observation)
        end = _MARGIN + marks[0].time * width
        if marks[0].dropped:
            numbers = ",".join(str(mark.observation) for mark in marks[:2]) + "…" * bool(marks[2:])
            centre = QPointF(min(max(end, 20), self.width() - 20), y)
            # Between narrow steps it sits on the edge, and leaves their numbers in view.
            if width > _ROOMY:
                draw.badge(painter, centre, f"✕{numbers}", theme.alarm, 10)
            else:
                draw.badge(painter, QPointF(end, 6), "✕", theme.alarm, 8)
            return
        if not marks[0].is_step:
            if width < _NARROW:
                painter.fillRect(QRectF(end - 1, self.height() - 5, 2, 4), theme.good)
                return
            # Where true and false facts were seen at one moment, the two diamonds lie side by side.
            kinds = sorted({kind_of(mark.what) is PerceptKind.FALSE_FACT for mark in marks})
            reach = min(5, width / 2 / len(kinds))
            for place, hollow in enumerate(kinds):
                x = end + reach * (2 * place + 1 - len(kinds))
                paint_diamond(painter, QPointF(x, self.height() - 6), reach, theme, hollow)
            return
        height = 13 if self._has_facts else 16
        area = QRectF(end - width, y - height / 2, max(1.5, width - min(2, width / 6)), height)
        if width < _NARROW:
            painter.fillRect(area, theme.ink)
            return
        draw.box(painter, area, theme.ink, radius=min(4, width / 4))
        for text in (f"seen {number}", number):
            if draw.text_width(text, 10, True) + 2 < area.width():
                draw.label(painter, area, text, theme.card, 10, bold=True)
                break


class Transport(QWidget):
    def __init__(self, playback: Playback, themes: Themes, commands: Commands) -> None:
        super().__init__()
        self._playback = playback
        self._commands = commands
        add = functools.partial(commands.add, enabled=lambda: playback.length)
        add("to-start", "Go to the s&tart", lambda: playback.seek(0), "<")
        add("step-back", "Step &back", lambda: playback.step(-1), ",", symbol="back")
        add("play", "&Play or pause", playback.toggle, "K", symbol="play")
        add("step-forward", "Step &forward", lambda: playback.step(1), ".", symbol="forward")
        add("to-end", "Go to the &end", lambda: playback.seek(playback.length), ">")
        choose = functools.partial(setattr, playback, "speed")
        commands.add_choices("speed", {s: f"{s}×" for s in SPEEDS}, lambda: playback.speed, choose)
        self.scrubber = StepSlider(playback, themes)
        buttons = map(commands.button, ("step-back", "play", "step-forward"))
        self.setLayout(row(*buttons, self.scrubber, grow=self.scrubber))
        playback.changed.connect(self._refresh)

    def _refresh(self) -> None:
        playback = self._playback
        self.scrubber.show_value(
            round(playback.time * _TICKS_A_STEP), playback.length * _TICKS_A_STEP
        )
        self._commands.set_symbol("play", "pause" if playback.playing else "play")
