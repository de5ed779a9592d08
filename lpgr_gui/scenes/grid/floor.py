"""The part of a grid that never changes: floor, walls and one-way passages."""

import itertools

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid

CELL = 40


def centre(cell: Cell) -> QPointF:
    return QPointF((cell[0] + 0.5) * CELL, (cell[1] + 0.5) * CELL)


class Floor:
    """Works out its shapes once, so that each frame is a few calls however large the grid."""

    def __init__(self, grid: Grid) -> None:
        width, height = grid.width * CELL, grid.height * CELL
        self._area = QRectF(0, 0, width, height)
        self._rules = [QLineF(x, 0, x, height) for x in range(CELL, width, CELL)]
        self._rules += [QLineF(0, y, width, y) for y in range(CELL, height, CELL)]
        cells = itertools.product(range(grid.width), range(grid.height))
        self._walls = [
            QRectF(x * CELL, y * CELL, CELL, CELL) for x, y in cells if (x, y) not in grid.floor
        ]
        self._fences: list[QLineF] = []
        self._one_way: list[tuple[QPointF, QPointF]] = []
        for (x, y), (dx, dy) in itertools.product(grid.floor, ((1, 0), (0, 1))):
            if (other := (x + dx, y + dy)) in grid.floor:
                there, back = ((x, y), other) in grid.links, (other, (x, y)) in grid.links
                if not there and not back:
                    corner = QPointF((x + dx) * CELL, (y + dy) * CELL)
                    self._fences.append(QLineF(corner, corner + QPointF(dy, dx) * CELL))
                elif there != back:
                    heading = QPointF(dx, dy) * (1 if there else -1)
                    self._one_way.append(((centre((x, y)) + centre(other)) / 2, heading))

    def paint(self, painter: QPainter, theme: Theme) -> None:
        painter.fillRect(self._area, QColor(theme.floor))
        with draw.saved(painter):
            # Smoothing would blur the rules, and leave seams between the walls.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(draw.pen(theme.line, 0))
            painter.drawLines(self._rules)
            painter.setPen(draw.pen(theme.wall, 0))
            painter.setBrush(QColor(theme.wall))
            painter.drawRects(self._walls)
        draw.box(painter, self._area, None, draw.pen(theme.wall, 3), radius=1)
        painter.setPen(draw.pen(theme.wall, 4.5))
        painter.drawLines(self._fences)
        painter.setPen(draw.pen(theme.muted, 1.5))
        for middle, heading in self._one_way:
            for side in (-13, 13):
                draw.chevron(
                    painter,
                    middle + heading * 2 + QPointF(heading.y(), heading.x()) * side,
                    heading,
                    4,
                )
