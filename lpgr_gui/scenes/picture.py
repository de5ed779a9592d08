"""A whole picture: a title, a scene, the operator counts, the current step and a key."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes import marks
from lpgr_gui.scenes.facts import changes
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.gauges import gauges_height, paint_gauges
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.steps import rows_at
from solver_core.reports.wording import count

TITLE = 28
_CAPTION = 18
# The footer always has room for these, so that the scene keeps its size as the key changes.
_KEY_LINES = 2
_COUNTS = 165
_LINE = 16
_MOST_FACTS = 3


@dataclass(frozen=True)
class Picture:
    """A `sentence` takes the place of the scene."""

    scene: Scene
    frame: Frame
    sentence: str = ""

    def with_frame(self, **changes: Any) -> "Picture":
        return replace(self, frame=replace(self.frame, **changes))

    def at(self, time: float) -> "Picture":
        """A plan that has ended by then stays at its end."""
        return self.with_frame(time=min(time, self.frame.length))

    @cached_property
    def key(self) -> list[marks.KeyEntry]:
        """Two pictures side by side have the same, and room only for the scene's first entry."""
        entries = {e.words: e for own in self.frame.pair for e in marks.step_entries(own)}
        own = self.scene.key(self.frame)
        shared = sorted(entries.values(), key=lambda entry: marks.STEP_WORDS.index(entry.words))
        dropped = [entry for each in self.frame.pair for entry in marks.dropped_entries(each)]
        return [*dropped, *shared, *(own[:1] if self.frame.beside else own)]

    @property
    def least_size(self) -> QSizeF:
        """In less room than this the scene scrolls."""
        return QSizeF(0, 0) if self.sentence else self.scene.least_size(self.frame)

    def scene_area(self, whole: QRectF) -> QRectF:
        return whole.adjusted(0, self._header, -self._counts_width, -self._footer(whole.width()))

    def full_size(self, at_least: QSizeF) -> QSizeF:
        """Large enough that nothing has to scroll, and all can be read."""
        margins = QSizeF(self._counts_width, self._header + self._footer(at_least.width()))
        return self.scene.best_size(self.frame, at_least - margins) + margins

    def paint(
        self,
        painter: QPainter,
        whole: QRectF,
        canvas: QRectF | None = None,
        zoom: float = 1,
        title_inset: float = 0,
    ) -> None:
        """`canvas` is where the whole scene lies once zoomed and scrolled."""
        frame, window, theme = self.frame, self.scene_area(whole), self.frame.theme
        painter.fillRect(whole, QColor(theme.card))
        title = QRectF(whole.left() + 4, whole.top(), whole.width() - 10 - title_inset, TITLE)
        paint_title(painter, title, frame)
        if self.sentence:
            painter.setFont(draw.font(14))
            painter.setPen(QColor(theme.muted))
            flags = int(draw.CENTRE) | int(Qt.TextFlag.TextWordWrap)
            painter.drawText(whole.adjusted(30, TITLE, -30, 0), flags, self.sentence)
            return
        with draw.saved(painter):
            painter.setClipRect(window)
            painter.scale(zoom, zoom)
            self.scene.paint(
                painter, frame, unzoomed(canvas or window, zoom), unzoomed(window, zoom)
            )
        if gauges_height(self.scene, frame):
            paint_gauges(painter, frame, whole.adjusted(0, TITLE, 0, 0))
        if self._counts_width:
            side = QRectF(window.right() + 8, window.top(), _COUNTS - 10, window.height())
            _paint_counts(painter, frame, side)
        line = QRectF(whole.left() + 6, window.bottom(), whole.width() - 12, _CAPTION)
        lines = len(marks.key_lines(self.key, line.width()))
        below = QRectF(line.left(), line.bottom(), line.width(), marks.KEY_LINE)
        if lines < _KEY_LINES and self.scene.shows_every_change:
            line.translate(0, marks.KEY_LINE / 2)
        elif lines < _KEY_LINES:
            draw.label(painter, below, changes(frame.world, *frame.motion()[:2]), theme.muted, 11)
        draw.label(painter, line, caption(frame), theme.ink, 13)
        below.translate(0, marks.KEY_LINE * max(0, _KEY_LINES - lines) - 1)
        # The other picture's drops only keep their room here, so that both scenes have one size.
        theirs = len(marks.dropped_entries(frame.beside)) if frame.beside else 0
        marks.paint_key(painter, self.key[theirs:], below, theme.muted)

    @property
    def _header(self) -> int:
        return TITLE + gauges_height(self.scene, self.frame)

    def _footer(self, width: float) -> float:
        lines = max(_KEY_LINES, len(marks.key_lines(self.key, width - 12)))
        return _CAPTION + lines * marks.KEY_LINE + 1

    @property
    def _counts_width(self) -> int:
        return _COUNTS if self.frame.counts and not self.scene.draws_counts else 0


def unzoomed(area: QRectF, zoom: float) -> QRectF:
    return QRectF(area.topLeft() / zoom, area.size() / zoom)


def paint_title(painter: QPainter, area: QRectF, frame: Frame) -> None:
    """The goal's letter and label, and then what kind of plan it is."""
    width = max(21, draw.text_width(frame.letter, 14, True) + 7)
    centre = QPointF(area.left() + 3 + width / 2, area.center().y())
    draw.badge(painter, centre, frame.letter, frame.colour, 14)
    rest = area.adjusted(width + 10, 0, 0, 0)
    title = min(rest.width(), draw.text_width(frame.title, 12))
    label = min(draw.text_width(frame.label, 15, True), rest.width() - title - 14)
    if label > min(20, draw.text_width(frame.label, 15, True) - 1):
        box = QRectF(rest.left(), rest.top(), label, rest.height())
        draw.label(painter, box, frame.label, frame.theme.ink, 15, draw.LEFT, bold=True)
        rest.setLeft(box.right() + 13)
    draw.label(painter, rest.translated(0, 1), frame.title, frame.theme.muted, 12, draw.LEFT)


def caption(frame: Frame) -> str:
    if frame.plan is None or frame.stale:
        return ""
    rows = rows_at(frame, frame.step)
    facts = [row for row in rows if not (row.is_step or row.dropped)]
    seen = "".join(f".  ◆ {row.fate(frame)}: {row.told}" for row in facts[:_MOST_FACTS])
    if not frame.length:
        return ("The start" if frame.acting else "The goal holds from the start") + seen
    if not frame.step:
        return f"The start of a plan of {count(frame.length, 'step')}{seen}"
    origin = f"observation {rows[0].observation}" if rows[0].observation else frame.unobserved
    return f"Step {frame.step} of {frame.length}, {origin}: {rows[0].told}{seen}"


def _paint_counts(painter: QPainter, frame: Frame, area: QRectF) -> None:
    draw.box(painter, area, frame.theme.floor, radius=6)
    lines = [f"{draw.amount(times)}× {action.words}" for action, times in frame.counts.items()]
    if len(lines) > (room := max(1, int(area.height() // _LINE) - 2)):
        lines[room - 1 :] = [f"and {len(lines) - room + 1} more"]
    for index, line in enumerate(["Operator counts", *lines]):
        box = QRectF(area.left() + 6, area.top() + 4 + index * _LINE, area.width() - 10, _LINE)
        draw.label(painter, box, line, frame.theme.ink, 10, draw.LEFT, bold=not index)
