"""The part of a grid that never changes: floor, walls and one-way passages."""

import contextlib
import itertools
from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme
from lpgr_gui.scenes.layer import in_batches
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid

CELL = 40
# Where a cell has fewer pixels than the first, its things grow to fit one of up to the second.
_SMALL_CELL, _LEGIBLE_CELL = 12, 24


def centre(cell: Cell) -> QPointF:
    return QPointF((cell[0] + 0.5) * CELL, (cell[1] + 0.5) * CELL)


def enlargement(scale: float) -> float:
    """How many times their size things are drawn, so that they show on a large map."""
    pixels = CELL * scale
    return max(1, min(_LEGIBLE_CELL / pixels, (_SMALL_CELL / pixels) ** 2))


@contextlib.contextmanager
def enlarged(painter: QPainter, about: QPointF, times: float) -> Iterator[None]:
    with draw.saved(painter):
        painter.translate(about * (1 - times))
        painter.scale(times, times)
        yield


class Floor:
    """Works out its shapes once, so that each frame is a few calls however large the grid."""

    def __init__(self, grid: Grid) -> None:
        width, height = grid.width * CELL, grid.height * CELL
        self._area = QRectF(0, 0, width, height)
        self._rules = [QLineF(x, 0, x, height) for x in range(CELL, width, CELL)]
        self._rules += [QLineF(0, y, width, y) for y in range(CELL, height, CELL)]
        self._walls: list[QRectF] = []
        self._fences: list[QLineF] = []
        self._one_way: list[tuple[QPointF, QPointF]] = []
        self._grid = grid
        self._rows_left = iter(range(grid.height))

    def preparation(self) -> Iterator[None]:
        for y in self._rows_left:
            self._add_row(y)
            yield

    def paint(self, painter: QPainter, theme: Theme, ruled: bool) -> Iterator[None]:
        yield from self.preparation()
        painter.fillRect(self._area, QColor(theme.floor))
        with _unsmoothed(painter):
            painter.setPen(draw.pen(theme.line, 0))
            painter.drawLines(self._rules * ruled)
        for walls in in_batches(self._walls, 500):
            with _unsmoothed(painter):
                painter.setPen(draw.pen(theme.wall, 0))
                painter.setBrush(QColor(theme.wall))
                painter.drawRects(walls)
            yield
        draw.box(painter, self._area, None, draw.pen(theme.wall, 3), radius=1)
        for fences in in_batches(self._fences):
            painter.setPen(draw.pen(theme.wall, 4.5))
            painter.drawLines(fences)
            yield
        for middle, heading in self._one_way:
            painter.setPen(draw.pen(theme.muted, 1.5))
            for side in (-13, 13):
                tip = middle + heading * 2 + QPointF(heading.y(), heading.x()) * side
                draw.chevron(painter, tip, heading, 4)
            yield

    def _add_row(self, y: int) -> None:
        grid = self._grid
        for is_floor, run in itertools.groupby(range(grid.width), lambda x: (x, y) in grid.floor):
            xs = list(run)
            if not is_floor:
                self._walls.append(QRectF(xs[0] * CELL, y * CELL, len(xs) * CELL, CELL))
                continue
            for x, (dx, dy) in itertools.product(xs, ((1, 0), (0, 1))):
                if (other := (x + dx, y + dy)) in grid.floor:
                    there, back = ((x, y), other) in grid.links, (other, (x, y)) in grid.links
                    if not there and not back:
                        corner = QPointF((x + dx) * CELL, (y + dy) * CELL)
                        self._fences.append(QLineF(corner, corner + QPointF(dy, dx) * CELL))
                    elif there != back:
                        heading = QPointF(dx, dy) * (1 if there else -1)
                        self._one_way.append(((centre((x, y)) + centre(other)) / 2, heading))


@contextlib.contextmanager
def _unsmoothed(painter: QPainter) -> Iterator[None]:
    """Smoothing would blur the rules, and leave seams between the walls."""
    with draw.saved(painter):
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        yield
