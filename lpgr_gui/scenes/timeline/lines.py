"""A counter's row of the timeline: a line that steps up and down, with its numbers."""

import itertools
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import blend


def paint_line(
    painter: QPainter, frame: Frame, variable: int, band: QRectF, x_at: Callable[[float], float]
) -> None:
    """Its height spans the numbers that this plan passes through, and 0."""
    counter, theme = frame.world.counters[variable], frame.theme
    values = [state[variable] for state in frame.states]
    numbers = [0, *(counter.numbers[value] or 0 for value in set(values))]
    low, span = min(numbers), max(numbers) - min(numbers) or 1
    foot, height = band.bottom() - 2, band.height() - 5
    points: list[QPointF] = []
    labels, time = [], 0
    for value, run in itertools.groupby(values):
        begun, time = time, time + len(list(run))
        y = foot - height * float(((counter.numbers[value] or 0) - low) / span)
        points += (QPointF(x_at(begun), y), QPointF(x_at(time), y))
        first = QRectF(x_at(begun), band.top(), x_at(begun + 1) - x_at(begun), band.height())
        labels.append((first, points[-1], value))
        area = QRectF(points[-2], QPointF(points[-1].x(), foot))
        painter.fillRect(area, blend(theme.card, theme.accent, 0.16))
    painter.setPen(draw.pen(blend(theme.card, theme.accent, 0.45), 1.6))
    painter.drawPolyline(points)
    # Solid as far as the plan has come.
    with draw.saved(painter):
        reached = QRectF(band.topLeft(), QPointF(x_at(frame.time + 1), band.bottom()))
        painter.setClipRect(reached.intersected(painter.clipBoundingRect()))
        painter.setPen(draw.pen(theme.accent, 2))
        painter.drawPolyline(points)
    for box, end, value in labels:
        width = draw.text_width(text := counter.amount(value), 11)
        if box.left() + width <= end.x():
            box.setWidth(max(box.width(), width))
            # On the side of the line that has more room.
            (box.setTop if end.y() < band.center().y() else box.setBottom)(end.y())
            draw.label(painter, box, text, theme.ink, 11)
