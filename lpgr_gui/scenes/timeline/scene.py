"""Any plan at all: a row for each fact that changes or is wanted, with a bar while it holds."""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, ink_on
from lpgr_gui.scenes import steps
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.gauges import widest_words
from lpgr_gui.scenes.marks import (
    KeyEntry,
    blend,
    box_symbol,
    ghost_pen,
    goal_entries,
    paint_diamond,
)
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.sightings import Mark
from lpgr_gui.scenes.timeline.lines import paint_line
from lpgr_gui.scenes.timeline.rows import FactRow, rows_of, seen_facts
from solver_core.planning.sas import Fact
from solver_core.tasks.model import Atom

_HEADER = 38
_LEAST_ROW, _LEAST_ROW_WITH_LINES, _MOST_ROW = 17, 24, 46
_LEAST_COLUMN, _MOST_COLUMN = 17, 110
_START, _GOAL = 34, 40
_WIDEST_NAME = 260
_MOST_MEASURED = 60


class _Axes(NamedTuple):
    """Time t is at `left + t * column`, where the column of the state after step t begins."""

    left: float
    column: float
    top: float
    row: float

    def x(self, time: float) -> float:
        if time >= 1:
            return self.left + time * self.column
        return self.left + self.column - max(_START, self.column) * (1 - time)


class TimelineScene(Scene):
    name = "Timeline"
    draws_counters = True
    shows_every_change = True
    shows_whole_plan = True

    def __init__(self) -> None:
        self._story: tuple[object, ...] = ()
        self._rows: list[FactRow] = []
        self._drops: list[int] = []
        self._seen: dict[Fact, list[Mark]] = {}
        self._names = 0.0

    def least_size(self, frame: Frame) -> QSizeF:
        self._prepare(frame)
        width = self._names + _START + frame.length * _LEAST_COLUMN + _GOAL
        row = _LEAST_ROW_WITH_LINES if frame.world.counters else _LEAST_ROW
        return QSizeF(width, _HEADER + len(self._rows) * row + 4)

    def key(self, frame: Frame) -> list[KeyEntry]:
        holds = KeyEntry("holds", box_symbol(17, 8, _bar_colour(frame), radius=4))
        return [*goal_entries(frame), holds]

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        axes = self._axes(frame, area)
        begun = (
            i for i, row in enumerate(self._rows) if any(a == frame.step for a, _ in row.spans)
        )
        return QPointF(axes.x(frame.time + 0.5), axes.top + next(begun, math.nan) * axes.row)

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        row, objects = self._row_at(frame, area, point), frame.world.vocabulary.objects
        return [word for word in row.words.split()[1:] if word in objects] if row else []

    def facts_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[Atom]:
        """A row's own, and beside the rows any fact."""
        row = self._row_at(frame, area, point)
        return [atom for atom, fact in frame.world.facts.items() if not row or fact == row.fact]

    def _row_at(self, frame: Frame, area: QRectF, point: QPointF) -> FactRow | None:
        axes = self._axes(frame, area)
        index = int((point.y() - axes.top) // axes.row)
        return self._rows[index] if 0 <= index < len(self._rows) else None

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        axes, theme = self._axes(frame, area), frame.theme
        edge, end = visible.left() + self._names, axes.x(frame.length + 1) + _GOAL - 2
        bands = []
        for index, row in enumerate(self._rows):
            if visible.top() - axes.row < (top := axes.top + index * axes.row) < visible.bottom():
                bands.append((row, QRectF(visible.left(), top, end - visible.left(), axes.row)))
                if index % 2 == 0:
                    painter.fillRect(bands[-1][1], QColor(theme.floor))
        with draw.saved(painter, 0.4 if frame.stale else 1):
            painter.setClipRect(QRectF(QPointF(edge, visible.top()), visible.bottomRight()))
            for row, band in bands:
                if row.fact[0] in frame.world.counters:
                    paint_line(painter, frame, row.fact[0], band, axes.x)
                else:
                    _paint_bars(painter, frame, axes, row, band)
                    _paint_seen(painter, frame, axes, self._seen.get(row.fact, ()), band, visible)
            # The header and the names stay put while the rest scrolls beneath them.
            header = QRectF(edge, max(visible.top(), axes.top - _HEADER), visible.width(), _HEADER)
            painter.fillRect(header, QColor(theme.card))
            _paint_header(painter, frame, axes, header)
            foot = min(visible.bottom(), axes.top + len(self._rows) * axes.row)
            for x in (axes.x(time + 1) for time in dict.fromkeys(self._drops)):
                if edge <= x <= visible.right():
                    _paint_drop(painter, frame, QLineF(x, header.bottom() + 2, x, foot))
            cursor = QRectF(
                QPointF(axes.x(frame.time), header.top() + 1),
                QPointF(axes.x(frame.time + 1), axes.top + len(self._rows) * axes.row + 1),
            )
            draw.box(painter, cursor, faded(theme.ink, 0.04), draw.pen(theme.ink, 1.3), 5)
        for row, band in bands:
            if band.center().y() > visible.top() + _HEADER:
                box = QRectF(band.left() + 4, band.top(), self._names - 12, band.height())
                ink = theme.ink if row.holds_at(frame.step) or row.is_goal else theme.muted
                words = row.words
                if counter := frame.world.counters.get(row.fact[0]):
                    words, ink = counter.words(frame.states[frame.step][row.fact[0]]), theme.ink
                draw.label(painter, box, words, ink, 12, draw.RIGHT, bold=row.is_goal)

    def _axes(self, frame: Frame, area: QRectF) -> _Axes:
        self._prepare(frame)
        room = area.width() - self._names - _GOAL
        column = min(
            _MOST_COLUMN, room / (frame.length + 1), (room - _START) / max(1, frame.length)
        )
        row = min(_MOST_ROW, (area.height() - _HEADER - 4) / max(1, len(self._rows)))
        left = area.left() + self._names + max(0, _START - column)
        return _Axes(left, max(1, column), area.top() + _HEADER, max(1, row))

    def _prepare(self, frame: Frame) -> None:
        if (story := (frame.story, frame.stale)) != self._story:
            self._story, self._rows = story, rows_of(frame)
            self._seen = seen_facts(frame)
            longest = heapq.nlargest(_MOST_MEASURED, self._rows, key=lambda row: len(row.words))
            told = steps.rows_of(frame) if frame.crossed else []
            self._drops = [row.time for row in told if row.dropped]
            widths = [draw.text_width(row.words, 12, row.is_goal) for row in longest]
            counters = (frame.world.counters.get(row.fact[0]) for row in longest)
            widths += (widest_words(counter, 12) for counter in counters if counter)
            self._names = min(_WIDEST_NAME, max(widths, default=0) + 16)


def _bar_colour(frame: Frame) -> QColor:
    return blend(frame.theme.wall, frame.theme.ink, 0.1)


def _paint_bars(painter: QPainter, frame: Frame, axes: _Axes, row: FactRow, band: QRectF) -> None:
    """Solid as far as the plan has come, and pale beyond."""
    goal, now = frame.colour, axes.x(frame.time + 1)
    colour, height = goal if row.is_goal else _bar_colour(frame), min(20, band.height() - 6)
    for first, last in row.spans:
        bar = QRectF(axes.x(first) + 2, band.center().y() - height / 2, 0, height)
        bar.setRight(axes.x(last) - 2)
        draw.box(painter, bar, blend(frame.theme.card, colour, 0.28))
        if now - 2 > bar.left():
            bar.setRight(min(bar.right(), now - 2))
            draw.box(painter, bar, colour)
    if row.is_goal:
        mark = draw.around(QPointF(band.right() - _GOAL / 2 + 2, band.center().y()), 24, height + 2)
        if row.holds_at(frame.step):
            draw.box(painter, mark, goal)
            draw.label(painter, mark, "✓", ink_on(goal), 11, bold=True)
        else:
            draw.box(painter, mark, faded(goal, 0.13), ghost_pen(goal, frame.theme))


def _paint_seen(
    painter: QPainter, frame: Frame, axes: _Axes, marks: Sequence[Mark], band: QRectF, view: QRectF
) -> None:
    """In the column of the state in which it was seen, with its number if that fits."""
    for time, mark in {mark.time: mark for mark in reversed(marks)}.items():
        left, right, text = axes.x(time), axes.x(time + 1), f"{mark.sign}{mark.number}"
        if right > view.left() and left < view.right():
            at = QPointF((left + right) / 2, band.center().y())
            if draw.text_width(text, 10, True) + 7 <= right - left:
                draw.badge(painter, at, text, frame.theme.good, 10)
            else:
                paint_diamond(painter, at, 7, frame.theme, mark.atom.negated)


def _paint_drop(painter: QPainter, frame: Frame, line: QLineF) -> None:
    painter.setPen(draw.pen(frame.theme.alarm, 1.5, dotted=True))
    painter.drawLine(line)
    draw.cross(painter, line.p1(), 9, draw.pen(frame.theme.card, 6))
    draw.cross(painter, line.p1(), 9, draw.pen(frame.theme.alarm, 2.8))


def _paint_header(painter: QPainter, frame: Frame, axes: _Axes, header: QRectF) -> None:
    theme, y = frame.theme, header.top() + 28
    first, last = (int((x - axes.left) / axes.column) for x in (header.left(), header.right()))
    in_view = range(max(0, first - 1), min(last + 1, frame.length) + 1)
    # Numbers that are wider than a column go on only every few steps.
    widest = draw.text_width(str(frame.kept[-1].number if frame.kept else 0), 9, True) + 5
    stride = 1 if widest <= axes.column else 1 + math.ceil(widest / axes.column)
    for time in in_view:
        box = QRectF(axes.x(time), header.top() + 3, axes.x(time + 1) - axes.x(time), 15)
        if not box.intersects(header):
            continue
        text = str(time) if time else "start"
        if draw.text_width(str(frame.length), 10) + 4 <= axes.column or time % 5 == 0:
            draw.label(painter, box.adjusted(-9, 0, 9, 0), text, theme.muted, 10)
        if time and (number := frame.number_of(time - 1)):
            if time % stride:
                draw.box(painter, draw.around(QPointF(box.center().x(), y), 5), theme.ink, radius=3)
            else:
                draw.badge(painter, QPointF(box.center().x(), y), str(number), theme.ink, 9)
        elif time:
            painter.setPen(draw.pen(frame.colour, 2.6, dotted=True))
            painter.drawLine(QLineF(box.center().x() - 4, y, box.center().x() + 5, y))
    end = QRectF(axes.x(frame.length + 1), header.top() + 3, _GOAL, 15)
    draw.label(painter, end, "goal", theme.ink, 10, bold=True)
