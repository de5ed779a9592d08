"""A plan as a list of steps, with the dropped observations in their places."""

import bisect
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.state.answer import Sighting
from solver_core.tasks.model import Atom

ROW, LINE = 32, 19
_NUMBER = 27


class StepRow(NamedTuple):
    """A step has the `time` at which it ends. A dropped observation has that of the step before."""

    time: int
    action: Atom
    observation: int | None
    dropped: bool = False

    def fate(self, frame: Frame) -> str:
        if self.observation is None:
            return "…" if frame.stale else frame.unobserved  # Which were seen may have changed.
        return f"{'dropped' if self.dropped else 'seen'} {self.observation}"


def rows_of(frame: Frame) -> list[StepRow]:
    if frame.plan is None:
        return []
    rows = [
        StepRow(i + 1, step.action, frame.number_of(i)) for i, step in enumerate(frame.plan.steps)
    ]
    made = [(row.observation, row.time) for row in rows if row.observation]
    for seen in () if frame.stale else frame.crossed:
        before = bisect.bisect(made, (seen.number, 0))
        time = made[before - 1][1] if before else 0
        rows.append(StepRow(time, seen.action, seen.number, dropped=True))
    return sorted(rows, key=lambda row: (row.time, row.dropped, row.observation or 0))


def sightings_shown(frame: Frame) -> tuple[Sequence[Sighting], Sequence[Sighting]]:
    """The kept and the dropped observations to mark in a scene."""
    if not frame.still:
        return frame.kept, frame.crossed
    first = frame.latest.start if frame.step else -1
    numbers = {row.observation for row in rows_of(frame) if first < row.time <= frame.step}
    kept = [seen for seen in frame.kept if seen.number in numbers]
    return kept, [seen for seen in frame.crossed if seen.number in numbers]


def line_width(row: StepRow, frame: Frame) -> float:
    """The width at which a row fits on one line."""
    words = draw.text_width(row.action.words, 12, True) + draw.text_width(row.fate(frame), 10, True)
    return _NUMBER + words + 30


def paint_row(painter: QPainter, box: QRectF, row: StepRow, frame: Frame, current: bool) -> None:
    """In a box that is tall enough, the action's arguments get a line of their own."""
    theme, colour = frame.theme, frame.colour
    if current:
        draw.box(painter, box, theme.selection, radius=5)
        draw.box(painter, QRectF(box.left(), box.top() + 2, 3, box.height() - 4), theme.accent)
    two_lines = box.height() >= ROW and bool(row.action.args)
    first = QRectF(box.left(), box.top() + 1, box.width(), 17) if two_lines else box
    number = QRectF(first.left(), first.top(), _NUMBER - 4, first.height())
    if row.dropped:
        draw.cross(painter, number.center() + QPointF(7, 0), 7, draw.pen(theme.alarm, 2))
    else:
        draw.label(painter, number, str(row.time), theme.muted, 11, draw.RIGHT)
    fate = row.fate(frame)
    width = draw.text_width(fate, 10, True) + 6
    mark = QRectF(first.right() - width - 4, first.top(), width, first.height())
    if row.observation:
        draw.badge(painter, mark.center(), fate, theme.alarm if row.dropped else theme.ink, 10)
    else:
        draw.label(painter, mark, fate, theme.muted, 10, draw.RIGHT)
    if not (row.observation or frame.stale):
        painter.setPen(draw.pen(colour, 2.4, dotted=True))
        y, end = mark.center().y() + 0.5, mark.right() - draw.text_width(fate, 10) - 3
        painter.drawLine(QLineF(end - 8, y, end, y))
    ink = theme.muted if row.dropped else theme.ink
    name = QRectF(first.left() + _NUMBER + 2, first.top(), 0, first.height())
    name.setRight(mark.left() - 4)
    draw.label(painter, name, row.action.name, ink, 12, draw.LEFT, bold=not row.dropped)
    if two_lines:
        rest = QRectF(name.left(), first.bottom() - 2, box.right() - name.left() - 2, 15)
    else:
        rest = name.adjusted(draw.text_width(row.action.name, 12, not row.dropped) + 4, 0, 0, 0)
    if rest.width() > 12:
        draw.label(painter, rest, " ".join(row.action.args), ink, 11, draw.LEFT)


def paint_list(painter: QPainter, area: QRectF, rows: Sequence[StepRow], frame: Frame) -> None:
    """As many rows as fit, around the current one."""
    roomy = len(rows) * ROW <= area.height()
    fits = all(line_width(row, frame) <= area.width() for row in rows)
    height = LINE + 2 if fits and not roomy else ROW
    room = max(1, int(area.height() // height))
    current = next((i for i, row in enumerate(rows) if row.time >= frame.step), 0)
    first = max(0, min(current - room // 2, len(rows) - room))
    for slot, row in enumerate(rows[first : first + room]):
        box = QRectF(area.left(), area.top() + slot * height, area.width(), height)
        paint_row(painter, box, row, frame, row.time == frame.step and not row.dropped)
