"""Bars in the goals' colours. pyqtgraph's own are slow to change."""

from collections.abc import Iterable
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look.theme import faded, goal_colour


class Bar(NamedTuple):
    """`mark` gives its colour, and `area` is in the chart's units."""

    mark: int
    area: QRectF
    opacity: float = 1


class Bars(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.shown: list[Bar] = []
        self._bounds = QRectF()

    def show_bars(self, bars: Iterable[Bar]) -> None:
        self.prepareGeometryChange()
        self.shown, self._bounds = list(bars), QRectF()
        for bar in self.shown:
            self._bounds |= bar.area
        self.update()

    def boundingRect(self) -> QRectF:
        return self._bounds

    def paint(self, painter: QPainter, *_: object) -> None:
        for bar in self.shown:
            painter.fillRect(bar.area, faded(goal_colour(bar.mark), bar.opacity))
