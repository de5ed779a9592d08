"""A bar for each goal, in its colour. pyqtgraph's own take a twentieth of a second a thousand."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look.theme import faded, goal_colour

_WIDTH = 0.7


class Bar(NamedTuple):
    goal: int
    bottom: float
    height: float
    opacity: float = 1


class Bars(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Bar] = []
        self._bounds = QRectF()
        self._by_colour: defaultdict[int, list[QRectF]] = defaultdict(list)

    def show_bars(self, bars: Iterable[Bar]) -> None:
        self.prepareGeometryChange()
        self.shown = list(bars)
        self._by_colour.clear()
        for goal, bottom, height, opacity in self.shown:
            rectangle = QRectF(goal - _WIDTH / 2, bottom, _WIDTH, height)
            self._by_colour[faded(goal_colour(goal), opacity).rgba()].append(rectangle)
        right = max((bar.goal for bar in self.shown), default=0) + 1
        top = max((bar.bottom + bar.height for bar in self.shown), default=0)
        self._bounds = QRectF(-1, 0, right + 1, top)
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.setPen(Qt.PenStyle.NoPen)
        for colour, rectangles in self._by_colour.items():
            painter.setBrush(QColor.fromRgba(colour))
            painter.drawRects(rectangles)
