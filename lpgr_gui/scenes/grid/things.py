"""The things on a grid, each drawn to fit one cell."""

import math

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme, ink_on

_DARK = "#2a2113"
_WIDEST_TAGS = 28


def paint_agent(painter: QPainter, at: QPointF, theme: Theme) -> None:
    draw.box(painter, draw.around(at, 23), theme.ink, draw.pen(theme.card, 1.5), 11.5)
    for side in (-4, 4):
        draw.box(painter, draw.around(at + QPointF(side, -1.5), 3.4, 6), theme.card, radius=1.7)


def paint_box(painter: QPainter, at: QPointF, tag: str, fill: QColor) -> None:
    area = draw.around(at, 26)
    draw.box(painter, area, fill, draw.pen(fill.darker(170), 1.5), 3)
    draw.label(painter, area, tag, ink_on(fill), 13, bold=True)


def key_rows(at: QPointF, tags: list[str], rows: int) -> list[tuple[QRectF, str]]:
    """The keys of one cell, in up to so many rows. Where their tags don't fit they are counted."""
    each = math.ceil(len(tags) / rows)
    texts = [",".join(tags[first : first + each]) for first in range(0, len(tags), each)]
    if each > 1 and max(draw.text_width(text, 9, True) for text in texts) > _WIDEST_TAGS:
        texts = [f"×{len(tags)}"]
    top = at - QPointF(0, 14 if rows == 1 else 12)
    return [
        (draw.around(top + QPointF(0, 12 * row), draw.text_width(text, 9, True) + 21, 12), text)
        for row, text in enumerate(texts)
    ]


def paint_key(painter: QPainter, area: QRectF, tag: str, theme: Theme) -> None:
    draw.box(painter, area, theme.wood, radius=6)
    bow = QPointF(area.left() + 6, area.center().y())
    draw.box(painter, draw.around(bow, 5), None, draw.pen(_DARK, 1.3), 2.5)
    ends = (((2.5, 0), (10, 0)), ((10, 0), (10, 2.8)), ((7.2, 0), (7.2, 2.2)))
    painter.drawLines([QLineF(bow + QPointF(*a), bow + QPointF(*b)) for a, b in ends])
    draw.label(painter, area.adjusted(18, 0, 0, 0), tag, _DARK, 9, draw.LEFT, bold=True)


def paint_lock(painter: QPainter, at: QPointF, tag: str, is_open: bool, theme: Theme) -> None:
    with draw.saved(painter, 0.3 if is_open else 1):
        painter.setPen(draw.pen(theme.muted, 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawArc(QRectF(at.x() + (4 if is_open else -6), at.y() - 13, 12, 18), 0, 180 * 16)
        body = draw.around(at + QPointF(0, 4), 22, 16)
        draw.box(painter, body, theme.wood, draw.pen(theme.muted, 1.2), 3)
        draw.label(painter, body, tag, _DARK, 10, bold=True)
