"""A whole picture: a title, a scene, the operator counts, and a ribbon of the plan's steps."""

import bisect
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, goal_colour
from lpgr_gui.scenes.scene import Frame, Scene
from solver_core.reports.wording import letter

_TITLE = 24
_RIBBON = 58
_COUNTS = 165
_LINE = 16


@dataclass(frozen=True)
class Picture:
    """A `sentence` takes the place of the scene."""

    scene: Scene
    frame: Frame
    sentence: str = ""

    def scene_area(self, whole: QRectF) -> QRectF:
        return whole.adjusted(0, _TITLE, -self._counts_width, -_RIBBON)

    def full_size(self, at_least: QSizeF) -> QSizeF:
        """Large enough that nothing has to scroll."""
        margins = QSizeF(self._counts_width, _TITLE + _RIBBON)
        return (self.scene.least_size(self.frame) + margins).expandedTo(at_least)

    def paint(
        self, painter: QPainter, whole: QRectF, canvas: QRectF | None = None, zoom: float = 1
    ) -> None:
        """`canvas` is where the whole scene lies once zoomed and scrolled."""
        frame, window = self.frame, self.scene_area(whole)
        painter.fillRect(whole, QColor(frame.theme.card))
        draw.badge(
            painter,
            whole.topLeft() + QPointF(13, 11),
            letter(frame.goal),
            goal_colour(frame.goal),
            11,
        )
        title = QRectF(whole.left() + 29, whole.top(), whole.width() - 31, 22)
        draw.label(painter, title, frame.title, frame.theme.ink, 13, draw.LEFT)
        if self.sentence:
            painter.setFont(draw.font(14))
            painter.setPen(QColor(frame.theme.muted))
            flags = int(draw.CENTRE) | int(Qt.TextFlag.TextWordWrap)
            painter.drawText(whole.adjusted(30, _TITLE, -30, 0), flags, self.sentence)
            return
        with draw.saved(painter):
            painter.setClipRect(window)
            painter.scale(zoom, zoom)
            self.scene.paint(
                painter, frame, unzoomed(canvas or window, zoom), unzoomed(window, zoom)
            )
        if self._counts_width:
            _paint_counts(
                painter,
                frame,
                QRectF(window.right() + 8, window.top(), _COUNTS - 10, window.height()),
            )
        _paint_ribbon(
            painter,
            frame,
            QRectF(whole.left() + 8, window.bottom() + 2, whole.width() - 16, _RIBBON - 2),
        )

    @property
    def _counts_width(self) -> int:
        return _COUNTS if self.frame.counts and not self.scene.draws_counts else 0


def unzoomed(area: QRectF, zoom: float) -> QRectF:
    return QRectF(area.topLeft() / zoom, area.size() / zoom)


def _paint_counts(painter: QPainter, frame: Frame, area: QRectF) -> None:
    draw.box(painter, area, frame.theme.floor, radius=6)
    lines = [f"{draw.amount(count)}× {action.words}" for action, count in frame.counts.items()]
    if len(lines) > (room := max(1, int(area.height() // _LINE) - 2)):
        lines[room - 1 :] = [f"and {len(lines) - room + 1} more, under Why"]
    for index, line in enumerate(["Operator counts", *lines]):
        box = QRectF(area.left() + 6, area.top() + 4 + index * _LINE, area.width() - 10, _LINE)
        draw.label(painter, box, line, frame.theme.ink, 10, draw.LEFT, bold=not index)


def _paint_ribbon(painter: QPainter, frame: Frame, area: QRectF) -> None:
    theme, colour = frame.theme, goal_colour(frame.goal)
    _paint_key(painter, frame, QRectF(area.left(), area.bottom() - 15, area.width(), 14))
    if frame.plan is None or frame.stale:
        return
    # Each crossed-out observation goes after the step of the kept one before it.
    matched = [(number, i) for i in range(frame.length) if (number := frame.number_of(i))]
    slots: list[tuple[int, int | None]] = [(i, None) for i in range(frame.length)]
    for sighting in frame.crossed:
        before = bisect.bisect(matched, (sighting.number, 0))
        slots.append((matched[before - 1][1] if before else -1, sighting.number))
    slots.sort(key=lambda slot: (slot[0], slot[1] or 0))
    width = min(30, area.width() / max(1, len(slots)))
    left = area.center().x() - width * len(slots) / 2
    for index, (step, crossed) in enumerate(slots):
        cell = QRectF(
            left + index * width + min(1, width / 8), area.top() + 3, width - min(2, width / 4), 15
        )
        if crossed:
            draw.cross(painter, cell.center(), min(9, width), draw.pen(theme.alarm, 2.2))
        elif number := frame.number_of(step):
            draw.box(painter, cell, theme.ink, radius=3)
            if draw.text_width(str(number), 9, True) <= cell.width():
                draw.label(painter, cell, str(number), theme.card, 9, bold=True)
        else:
            draw.box(painter, cell, faded(colour, 0.75 if step < frame.step else 0.22), radius=3)
        if not crossed and step == frame.step - 1:
            draw.box(painter, cell.adjusted(-1.5, -1.5, 1.5, 1.5), None, draw.pen(theme.accent, 2))
    draw.label(
        painter,
        QRectF(area.left(), area.top() + 21, area.width(), 18),
        caption(frame),
        theme.ink,
        12,
    )


def caption(frame: Frame) -> str:
    if frame.plan is None or not frame.step:
        return "Play or step through the plan" if frame.length else "The goal holds from the start"
    number = frame.number_of(frame.step - 1)
    origin = f"observation {number}" if number else "inferred"
    action = frame.plan.steps[frame.step - 1].action
    return f"Step {frame.step} of {frame.length}, {origin}: {action.words}"


def _paint_key(painter: QPainter, frame: Frame, area: QRectF) -> None:
    theme = frame.theme
    words = ["observed"] * bool(frame.kept) + ["inferred"] + ["dropped"] * bool(frame.crossed)
    words += ["LP count"] * bool(frame.counts)
    x = area.center().x() - sum(draw.text_width(word, 10) + 34 for word in words) / 2 + 6
    for word in words:
        middle = QPointF(x + 8, area.center().y())
        if word == "dropped":
            draw.cross(painter, middle, 7, draw.pen(theme.alarm, 2))
        elif word == "LP count":
            draw.badge(painter, middle, "1×", theme.accent, 8)
        else:
            inferred = word == "inferred"
            painter.setPen(
                draw.pen(goal_colour(frame.goal) if inferred else theme.ink, 3, inferred)
            )
            painter.drawLine(QLineF(x, middle.y(), x + 17, middle.y()))
        draw.label(
            painter, QRectF(x + 22, area.top(), 80, area.height()), word, theme.muted, 10, draw.LEFT
        )
        x += draw.text_width(word, 10) + 34
