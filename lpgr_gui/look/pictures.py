"""Turning anything that can be painted into PNG, SVG or GIF bytes."""

import io
from collections.abc import Callable, Iterable

from PySide6.QtCore import QBuffer, QRect, QSize, Qt
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from lpgr_gui.look.drawing import smooth_painter

Paint = Callable[[QPainter], object]
Shot = tuple[QImage, int]
"""A frame of an animation, and how long it shows, in milliseconds."""
_MOST_PIXELS = 8_000


def render(size: QSize, paint: Paint, scale: float = 1) -> QImage:
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(Qt.GlobalColor.white)
    with smooth_painter(image) as painter:
        paint(painter)
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def svg_bytes(size: QSize, paint: Paint) -> bytes:
    buffer = QBuffer()
    generator = QSvgGenerator()
    generator.setOutputDevice(buffer)
    generator.setSize(size)
    generator.setViewBox(QRect(0, 0, size.width(), size.height()))
    generator.setResolution(96)
    generator.setTitle("LPGR")
    generator.setDescription("")
    with QPainter(generator) as painter:
        paint(painter)
    return bytes(buffer.data().data())


def gif_bytes(frames: Iterable[Shot]) -> bytes:
    from PIL import Image

    images, durations = [], []
    for frame, duration in frames:
        rgb = frame.convertToFormat(QImage.Format.Format_RGB888)
        size, pixels = (rgb.width(), rgb.height()), bytes(rgb.constBits())
        image = Image.frombytes("RGB", size, pixels, "raw", "RGB", rgb.bytesPerLine())
        images.append(image.quantize(255, Image.Quantize.MEDIANCUT, dither=Image.Dither.NONE))
        durations.append(duration)
    stream = io.BytesIO()
    images[0].save(
        stream, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
    )
    return stream.getvalue()


def picture_makers(size: QSize, paint: Paint) -> dict[str, Callable[[], bytes]]:
    scale = min(2, _MOST_PIXELS / max(size.width(), size.height()))
    return {
        ".png": lambda: png_bytes(render(size, paint, scale)),
        ".svg": lambda: svg_bytes(size, paint),
    }
