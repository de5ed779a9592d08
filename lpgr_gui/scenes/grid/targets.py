"""The cells that the goals are about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from PySide6.QtGui import QPainter

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import centre
from lpgr_gui.scenes.grid.things import paint_target
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid, Piece

Wants = Sequence[Sequence[tuple[Cell, Piece | None]]]
"""Each goal's cells, each with the piece that belongs there."""


class Targets:
    def __init__(self, grid: Grid, wants: Wants) -> None:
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
        return self._goals.get(cell, [])

    def another(self, goal: int) -> int | None:
        """The first other goal that is drawn."""
        return next(
            (other for other, cells in self._wants.items() if cells and other != goal), None
        )

    def paint_selected(self, painter: QPainter, frame: Frame) -> None:
        for cell in self.of(frame.goal):
            self._paint(painter, frame, cell)

    def paint_others(self, painter: QPainter, frame: Frame) -> Iterator[None]:
        for cell, goals in self._goals.items():
            if frame.goal not in goals:
                self._paint(painter, frame, cell)
                yield

    def _paint(self, painter: QPainter, frame: Frame, cell: Cell) -> None:
        goals = [frame.goal] if frame.still else self._goals[cell]
        paint_target(painter, centre(cell), goals, frame.goal, frame.theme, cell in self._crowded)
