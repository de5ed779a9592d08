"""Any plan at all: its state variables by step, with the changes marked."""

import itertools
import math
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, goal_colour
from lpgr_gui.scenes.scene import Frame
from solver_core.planning.sas import variable_name
from solver_core.tasks.model import Atom

_HEADER = 36
_LEAST_ROW, _MOST_ROW = 20, 34
_LEAST_COLUMN = 58
_WIDEST_NAME = 150


class _Run(NamedTuple):
    """A variable keeps one value from state `first` to just before state `end`."""

    first: int
    end: int
    text: str
    is_goal: bool
    is_false: bool


class TimelineScene:
    """Column i is the state after step i. Rows are the goal's variables, and those that change."""

    name = "Timeline"
    draws_counts = False

    def __init__(self) -> None:
        self._key: tuple[object, ...] = ()
        self._rows: list[tuple[str, list[_Run]]] = []
        self._names = 0.0

    def least_size(self, frame: Frame) -> QSizeF:
        self._prepare(frame)
        width = self._names + (frame.length + 1) * _LEAST_COLUMN
        return QSizeF(width, _HEADER + len(self._rows) * _LEAST_ROW)

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        return QPointF(
            area.left() + self._names + (frame.time + 0.5) * self._column(frame, area), math.nan
        )

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        return []

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        self._prepare(frame)
        theme, colour = frame.theme, goal_colour(frame.goal)
        column = self._column(frame, area)
        height = min(_MOST_ROW, (area.height() - _HEADER) / max(1, len(self._rows)))
        left, edge = area.left() + self._names, visible.left() + self._names
        tops = [area.top() + _HEADER + i * height for i in range(len(self._rows) + 1)]
        rows = [
            (t, r)
            for t, r in zip(tops, self._rows, strict=False)
            if visible.top() < t + height and t < visible.bottom()
        ]
        with draw.saved(painter, 0.4 if frame.stale else 1):
            for top, (_, runs) in rows:
                for run in runs:
                    bar = QRectF(
                        left + run.first * column + 1,
                        top + 1.5,
                        (run.end - run.first) * column - 2,
                        height - 3,
                    )
                    if bar.right() > edge and bar.left() < visible.right():
                        _paint_run(painter, frame, run, bar, edge)
            cursor = QRectF(
                left + frame.time * column, visible.top(), column, tops[-1] - visible.top()
            )
            # The header and the names stay put while the rest scrolls beneath them.
            painter.fillRect(
                QRectF(visible.left(), visible.top(), visible.width(), _HEADER), QColor(theme.card)
            )
            for index in range(max(0, int((edge - left) // column)), frame.length + 1):
                if (x := left + index * column) < visible.right():
                    _paint_heading(painter, frame, index, QRectF(x, visible.top(), column, _HEADER))
            draw.box(
                painter, cursor.adjusted(0, 1, 0, 1), faded(colour, 0.08), draw.pen(colour, 1.5)
            )
        painter.fillRect(
            QRectF(visible.left(), visible.top(), self._names, visible.height()), QColor(theme.card)
        )
        for top, (name, _) in rows:
            if top > visible.top() + _HEADER - height / 2:
                box = QRectF(visible.left() + 2, top, self._names - 10, height)
                draw.label(painter, box, name, theme.ink, 11, draw.RIGHT)

    def _column(self, frame: Frame, area: QRectF) -> float:
        return min(160, (area.width() - self._names - 2) / (frame.length + 1))

    def _prepare(self, frame: Frame) -> None:
        if (key := (frame.world, frame.goal, frame.plan)) == self._key:
            return
        self._key = key
        states = frame.plan.states if frame.plan else (frame.world.initial,)
        goal = dict(frame.world.goal_facts[frame.goal] or ())
        rows = []
        for variable, atoms in enumerate(frame.world.variables):
            values = [state[variable] for state in states]
            if variable in goal or len(set(values)) > 1:
                runs: list[_Run] = []
                for value, group in itertools.groupby(values):
                    first = runs[-1].end if runs else 0
                    text, is_false = _value_name(atoms, value), value == len(atoms)
                    runs.append(
                        _Run(
                            first,
                            first + len(list(group)),
                            text,
                            goal.get(variable) == value,
                            is_false,
                        )
                    )
                name = variable_name(atoms).replace("(", "").replace(")", "")
                rows.append((variable not in goal, runs[0].end, name, runs))
        self._rows = [(name, runs) for _, _, name, runs in sorted(rows)]
        self._names = min(
            _WIDEST_NAME, max((draw.text_width(n, 11) for n, _ in self._rows), default=0) + 14
        )


def _value_name(atoms: tuple[Atom, ...], value: int) -> str:
    """Only what the row's name leaves open."""
    if value == len(atoms):
        return "no" if len(atoms) == 1 else "none"
    atom = atoms[value]
    alike = [other for other in atoms if other.name == atom.name]
    open_args = [arg for i, arg in enumerate(atom.args) if any(o.args[i] != arg for o in alike)]
    return " ".join([atom.name] * (len(alike) < len(atoms)) + open_args) or "yes"


def _paint_run(painter: QPainter, frame: Frame, run: _Run, bar: QRectF, edge: float) -> None:
    theme = frame.theme
    fill = (
        faded(goal_colour(frame.goal), 0.35)
        if run.is_goal
        else theme.floor
        if run.is_false
        else theme.selection
    )
    draw.box(painter, bar, fill, radius=3)
    if run.first:
        painter.setPen(draw.pen(theme.ink, 2))
        painter.drawLine(QLineF(bar.left() + 1, bar.top() + 1, bar.left() + 1, bar.bottom() - 1))
    room = bar.adjusted(max(0, edge - bar.left()) + 5, 0, -1, 0)
    text = f"✓ {run.text}" if run.is_goal else run.text
    draw.label(painter, room, text, theme.muted if run.is_false else theme.ink, 10, draw.LEFT)


def _paint_heading(painter: QPainter, frame: Frame, index: int, box: QRectF) -> None:
    theme = frame.theme
    upper, lower = box.adjusted(1, 3, -1, -17), box.adjusted(2, 19, -2, -1)
    step = frame.plan.steps[index - 1] if frame.plan and index else None
    if step and (number := frame.number_of(index - 1)):
        draw.badge(painter, upper.center(), f"seen {number}", theme.ink, 9)
    else:
        draw.label(painter, upper, f"step {index}" if step else "start", theme.muted, 10)
    if step:
        draw.label(painter, lower, step.action.name, theme.ink, 10)
