"""Small shapes and labels that the scenes share."""

import contextlib
import functools
import math
import re
import threading
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintDevice, QPainter, QPen, QTransform

from lpgr_gui.look.theme import ink_on

T = TypeVar("T", bound=Any)
_SCALE_STEP = 1.04
Colour = QColor | str
CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def smooth_painter(device: QPaintDevice, scale: float = 1) -> QPainter:
    painter = QPainter(device)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(scale, scale)
    return painter


@contextlib.contextmanager
def saved(painter: QPainter, opacity: float = 1) -> Iterator[None]:
    painter.save()
    painter.setOpacity(painter.opacity() * opacity)
    try:
        yield
    finally:
        painter.restore()


def fit(size: QSizeF, area: QRectF, most: float) -> QTransform:
    """Centre a picture of this size in the area, as large as fits, up to `most` times."""
    scale = max(1e-3, min(area.width() / size.width(), area.height() / size.height(), most))
    # Qt keeps the glyphs of every scale that it has drawn text at, so the scales are few.
    scale = _SCALE_STEP ** math.floor(math.log(scale, _SCALE_STEP))
    corner = area.center() - QPointF(size.width(), size.height()) * scale / 2
    return QTransform.fromTranslate(corner.x(), corner.y()).scale(scale, scale)


def pen(colour: Colour, width: float = 1, dotted: bool = False) -> QPen:
    result = QPen(QColor(colour), width, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    if dotted:
        result.setDashPattern([0.6, 2])
    return result


def font(pixels: int, bold: bool = False) -> QFont:
    # Animations are painted on another thread, and a QFont is reentrant but not thread-safe.
    return _font(pixels, bold, threading.get_ident())


@functools.lru_cache(maxsize=64)
def _font(pixels: int, bold: bool, thread: int) -> QFont:
    result = QFont()
    result.setPixelSize(pixels)
    result.setBold(bold)
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return result


@functools.lru_cache(maxsize=1024)
def text_width(text: str, pixels: int, bold: bool = False) -> float:
    return QFontMetricsF(font(pixels, bold)).horizontalAdvance(text) + 1


def label(
    painter: QPainter,
    box: QRectF,
    text: str,
    colour: Colour,
    pixels: int = 12,
    align: Qt.AlignmentFlag = CENTRE,
    bold: bool = False,
) -> None:
    """Text that is too long for the box ends in an ellipsis."""
    if text_width(text, pixels, bold) > box.width():
        text = QFontMetricsF(font(pixels, bold)).elidedText(
            text, Qt.TextElideMode.ElideRight, box.width()
        )
    painter.setFont(font(pixels, bold))
    painter.setPen(QColor(colour))
    painter.drawText(box, int(align) | int(Qt.TextFlag.TextDontClip), text)


def box(
    painter: QPainter,
    area: QRectF,
    fill: Colour | None,
    outline: QPen | None = None,
    radius: float = 4,
) -> None:
    painter.setPen(outline or Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else QColor(fill))
    painter.drawRoundedRect(area, radius, radius)


def around(centre: QPointF, width: float, height: float | None = None) -> QRectF:
    height = width if height is None else height
    return QRectF(centre.x() - width / 2, centre.y() - height / 2, width, height)


def badge(painter: QPainter, centre: QPointF, text: str, fill: Colour, pixels: int = 10) -> None:
    height = pixels * 1.5
    area = around(centre, max(height, text_width(text, pixels, True) + pixels / 2), height)
    box(painter, area, fill, radius=height / 2)
    label(painter, area, text, ink_on(QColor(fill)), pixels, bold=True)


def cross(painter: QPainter, centre: QPointF, size: float, stroke: QPen) -> None:
    area = around(centre, size)
    painter.setPen(stroke)
    painter.drawLines(
        [QLineF(area.topLeft(), area.bottomRight()), QLineF(area.topRight(), area.bottomLeft())]
    )


def direction(line: QLineF) -> QPointF:
    """Of length 1, unless the line has no length."""
    return QPointF(line.dx(), line.dy()) / (line.length() or 1)


def right_of(heading: QPointF) -> QPointF:
    return QPointF(-heading.y(), heading.x())


def chevron(painter: QPainter, tip: QPointF, heading: QPointF, size: float) -> None:
    """`heading` has length 1."""
    back, side = tip - heading * size, right_of(heading) * size * 0.8
    painter.drawPolyline([back + side, tip, back - side])


def wrapped(items: Iterable[T], width: float, gap: float) -> list[list[T]]:
    """In rows of at most this width, as words are set in lines."""
    rows: list[list[T]] = []
    x = 0.0
    for item in items:
        if not rows or x + item.width > width:
            rows.append([])
            x = 0
        rows[-1].append(item)
        x += item.width + gap
    return rows


def ease(progress: float) -> float:
    return progress * progress * (3 - 2 * progress)


def short_names(names: list[str]) -> dict[str, str]:
    """Tags that tell the names apart: their numbers, or else their first letters."""
    numbers = ["".join(re.findall(r"\d+", name)[-1:]).lstrip("0") or name[-1:] for name in names]
    if len(set(numbers)) == len(names) and all(number.isdigit() for number in numbers):
        return dict(zip(names, numbers, strict=True))
    length = next((n for n in range(1, 4) if len({name[:n] for name in names}) == len(names)), None)
    return {name: name[:length] for name in names}


def amount(count: float) -> str:
    return f"{round(count, 2):g}"
