"""Parts of a scene that stay the same from frame to frame, painted once."""

import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter
from PySide6.QtWidgets import QWidget

Painting = Callable[[QPainter], Iterator[None]]
"""It yields every millisecond or so. The painter's pen and brush don't last over a yield.

The layer keeps it meanwhile, so one that holds the layer's owner would make a cycle.
"""

T = TypeVar("T")
_SLICE_SECONDS = 0.004
_SLICES_A_FRAME = 1.5


class Allowance:
    """The time that the layers of one scene have spent on the present frame."""

    spent = 0.0


class Layer:
    """It is kept as pixels, so a vector file gets the shapes themselves.

    On screen, a slow one is painted over several frames. Meanwhile it is `unfinished`, and shows
    its last picture. It also sits out one frame whose `allowance` other layers have used up.
    """

    def __init__(self, allowance: Allowance) -> None:
        self.unfinished = False
        self._allowance = allowance
        self._shown: _Sheet | None = None
        self._coming: _Sheet | None = None

    def clear(self) -> None:
        self.unfinished, self._shown, self._coming = False, None, None

    def paint(self, painter: QPainter, bounds: QRectF, key: object, paint: Painting) -> None:
        """`key` is all that the painting depends on."""
        if painter.paintEngine().type() != QPaintEngine.Type.Raster:
            for _ in paint(painter):
                pass
            return
        if painter.hasClipping():
            bounds = bounds & painter.clipBoundingRect()
        view, on_screen = (painter.deviceTransform(), bounds), isinstance(painter.device(), QWidget)
        if bounds.isEmpty() or (self._shown and self._shown.holds(key, view)):
            self._coming = None
        elif not on_screen or self.unfinished or self._has_time():
            started = time.perf_counter()
            # One for another view is finished first, or a scrolling picture would never get one.
            if not (on_screen and self._coming and self._coming.key == key):
                self._coming = _Sheet(painter, bounds, key, paint)
            if self._coming.work(_SLICE_SECONDS if on_screen else None):
                self._shown, self._coming = self._coming, None
            self._allowance.spent += time.perf_counter() - started
        self.unfinished = not (bounds.isEmpty() or (self._shown and self._shown.holds(key, view)))
        if sheet := self._shown or self._coming:
            painter.drawImage(sheet.area, sheet.image)

    def _has_time(self) -> bool:
        return self._allowance.spent < _SLICES_A_FRAME * _SLICE_SECONDS


class _Sheet:
    def __init__(self, like: QPainter, bounds: QRectF, key: object, paint: Painting) -> None:
        to_pixels = like.deviceTransform()
        pixels = to_pixels.mapRect(bounds).toAlignedRect()
        self.key = key
        self.area = to_pixels.inverted()[0].mapRect(QRectF(pixels))
        self.image = QImage(pixels.size(), QImage.Format.Format_ARGB32_Premultiplied)
        self.image.fill(Qt.GlobalColor.transparent)
        self._view = to_pixels, bounds
        self._hints = like.renderHints()
        self._corner = pixels.topLeft()
        self._painter = QPainter()
        self._steps = paint(self._painter)

    def holds(self, key: object, view: tuple[object, ...]) -> bool:
        return (key, view) == (self.key, self._view)

    def work(self, seconds: float | None) -> bool:
        """Whether it is finished."""
        started, painter = time.perf_counter(), self._painter
        painter.begin(self.image)
        try:
            painter.setRenderHints(self._hints)
            painter.translate(-self._corner)
            painter.setTransform(self._view[0], combine=True)
            painter.setClipRect(self.area)
            return all(not seconds or time.perf_counter() - started < seconds for _ in self._steps)
        finally:
            painter.end()


def in_batches(items: list[T], size: int = 100) -> Iterator[list[T]]:
    return (items[start : start + size] for start in range(0, len(items), size))
