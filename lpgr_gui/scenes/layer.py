"""Parts of a scene that stay the same from frame to frame, painted once."""

import time
from collections.abc import Callable, Iterator
from typing import TypeVar

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter
from PySide6.QtWidgets import QWidget

Painting = Callable[[QPainter], Iterator[None]]
"""It yields every millisecond or so. The painter's pen and brush don't last over a yield.

It is kept meanwhile, so one that holds the owner of the `Layers` would make a cycle.
"""

T = TypeVar("T")
_SLICE_SECONDS = 0.004
_SLICES_A_FRAME = 1.5


class Layers:
    """The layers of one scene, by name. They are kept as pixels, but a vector file gets the shapes.

    On screen, a slow one is painted over several frames. Meanwhile it is among the `unfinished`,
    and shows its last picture. It also sits out one frame whose time the others have `spent`.
    """

    def __init__(self, bounds: QRectF) -> None:
        self.unfinished: set[str] = set()
        self.spent = 0.0
        self._bounds = bounds
        self._shown: dict[str, _Sheet] = {}
        self._coming: dict[str, _Sheet] = {}

    def clear(self, name: str) -> None:
        self.unfinished.discard(name)
        self._shown.pop(name, None)
        self._coming.pop(name, None)

    def paint(self, painter: QPainter, name: str, key: object, paint: Painting) -> None:
        """`key` is all that the painting depends on."""
        if painter.paintEngine().type() != QPaintEngine.Type.Raster:
            list(paint(painter))
            return
        shown, coming, bounds = self._shown, self._coming, self._bounds
        if painter.hasClipping():
            bounds = bounds & painter.clipBoundingRect()
        view, on_screen = (painter.deviceTransform(), bounds), isinstance(painter.device(), QWidget)

        def is_current() -> bool:
            return bounds.isEmpty() or (name in shown and shown[name].holds(key, view))

        has_time = self.spent < _SLICES_A_FRAME * _SLICE_SECONDS
        if is_current():
            coming.pop(name, None)
        elif not on_screen or name in self.unfinished or has_time:
            started = time.perf_counter()
            # One for another view is finished first, or a scrolling picture would never get one.
            if not (on_screen and name in coming and coming[name].key == key):
                coming[name] = _Sheet(painter, bounds, key, paint)
            if coming[name].work(_SLICE_SECONDS if on_screen else None):
                shown[name] = coming.pop(name)
            self.spent += time.perf_counter() - started
        (self.unfinished.discard if is_current() else self.unfinished.add)(name)
        if sheet := shown.get(name) or coming.get(name):
            painter.drawImage(sheet.area, sheet.image)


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
