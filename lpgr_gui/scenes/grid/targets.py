"""The cells that the goals are about."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import goal_colour
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import centre, enlarged
from lpgr_gui.scenes.marks import blend
from solver_core.reports.wording import letter
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid, Piece

Wants = Sequence[Sequence[tuple[Cell, Piece | None]]]
"""Each goal's cells, each with the piece that belongs there."""


class Targets:
    """They are drawn `larger` times their size."""

    def __init__(self, grid: Grid, wants: Wants) -> None:
        self.larger = 1.0
        self._wants = dict(enumerate(map(dict, wants)))
        self._goals: defaultdict[Cell, list[int]] = defaultdict(list)
        self._crowded = {lock.cell for lock in grid.locks}
        for goal, cells in self._wants.items():
            for cell, piece in cells.items():
                self._goals[cell].append(goal)
                if piece and piece is not grid.agent:
                    self._crowded.add(cell)

    def of(self, goal: int) -> dict[Cell, Piece | None]:
        return self._wants.get(goal, {})

    def goals_at(self, cell: Cell) -> list[int]:
        nearest = min(self._goals, key=lambda other: math.dist(cell, other), default=cell)
        return self._goals.get(nearest, []) if math.dist(cell, nearest) <= self.larger - 1 else []

    def drawn(self) -> list[int]:
        return [goal for goal, cells in self._wants.items() if cells]

    def letter_boxes(self) -> list[QRectF]:
        """The room that the goals' letters take."""
        return [
            QRectF(centre(cell) - QPointF(19, 19), QSizeF(13 * len(goals[:3]) - 1, 12))
            if self._at_edge(cell)
            else draw.around(centre(cell), 22)
            for cell, goals in self._goals.items()
        ]

    def paint_wanted(self, painter: QPainter, frame: Frame) -> None:
        fill, edge = blend(frame.theme.floor, frame.colour, 0.28), draw.pen(frame.colour, 2.5)
        for cell in self.of(frame.goal):
            with enlarged(painter, centre(cell), self.larger):
                draw.box(painter, draw.around(centre(cell), 36), fill, edge, 6)

    def paint_selected(self, painter: QPainter, frame: Frame, at_edge: bool) -> None:
        """Letters in a cell's middle go under the pieces, and those `at_edge` over them."""
        for cell in self.of(frame.goal):
            if self._at_edge(cell) == at_edge:
                self._paint(painter, frame, cell, at_edge)

    def paint_others(self, painter: QPainter, frame: Frame, at_edge: bool) -> Iterator[None]:
        for cell, goals in self._goals.items():
            if frame.goal not in goals and self._at_edge(cell) == at_edge:
                self._paint(painter, frame, cell, at_edge)
                yield

    def _at_edge(self, cell: Cell) -> bool:
        return cell in self._crowded or len(self._goals[cell]) > 1

    def _paint(self, painter: QPainter, frame: Frame, cell: Cell, at_edge: bool) -> None:
        goals = [frame.goal] if frame.still else self._goals[cell]
        marks = [frame.mark(goal) for goal in sorted(goals, key=lambda goal: goal != frame.goal)]
        for slot, mark in enumerate(marks[:3]):
            more = slot == 2 and len(marks) > 3
            text, fill = ("+", frame.theme.muted) if more else (letter(mark), goal_colour(mark))
            offset, pixels = (QPointF(13 * slot - 13, -13), 9) if at_edge else (QPointF(), 15)
            if self.larger >= 2:  # A corner would be several cells away.
                above = at_edge and frame.goal in goals
                offset, pixels = QPointF(slot - (len(marks[:3]) - 1) / 2, -above) * 22, 15
            with enlarged(painter, centre(cell), self.larger):
                draw.badge(painter, centre(cell) + offset, text, fill, pixels)
