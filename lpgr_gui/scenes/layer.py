"""Parts of a scene that stay the same from frame to frame, painted once."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPaintEngine, QPainter


class Layer:
    """It is kept as pixels, so a vector file gets the shapes themselves."""

    def __init__(self) -> None:
        self._key: tuple[object, ...] = ()
        self._image: QImage | None = None

    def paint(
        self, painter: QPainter, bounds: QRectF, key: object, paint: Callable[[QPainter], None]
    ) -> None:
        """`key` is all that the painting depends on. What changes every time is never stored."""
        to_pixels = painter.deviceTransform()
        if painter.hasClipping():
            bounds = bounds & painter.clipBoundingRect()
        pixels = to_pixels.mapRect(bounds).toAlignedRect()
        if painter.paintEngine().type() != QPaintEngine.Type.Raster or pixels.isEmpty():
            paint(painter)
        elif (key, to_pixels, pixels) != self._key:
            self._key, self._image = (key, to_pixels, pixels), None
            paint(painter)
        else:
            if self._image is None:
                self._image = QImage(pixels.size(), QImage.Format.Format_ARGB32_Premultiplied)
                self._image.fill(Qt.GlobalColor.transparent)
                with QPainter(self._image) as own:
                    own.setRenderHints(painter.renderHints())
                    own.translate(-pixels.topLeft())
                    own.setTransform(to_pixels, combine=True)
                    paint(own)
            painter.drawImage(to_pixels.inverted()[0].mapRect(QRectF(pixels)), self._image)
