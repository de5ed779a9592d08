"""How each kind of item looks."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme, ink_on
from lpgr_gui.scenes.map.cards import PROW, Sprite, lettering
from lpgr_gui.scenes.map.contents import Item, Kind, Mood
from lpgr_gui.scenes.marks import blend, ghost_pen, paint_ring, ring_pens

_RADII = {Kind.CARRIER: 11, Kind.BADGE: 9, Kind.FOLD: 9, Kind.BASE: 2}
# The first kind of carrier is round. For each other, how far in its left side and its right side
# lie at the top, the middle and the bottom: pointed, a hull, slanted, and an arrow.
_SIDES = (
    ((1, 0, 1), (1, 0, 1)),
    ((0, 0, 1), (0, 0, 1)),
    ((1, 0.5, 0), (0, 0.5, 1)),
    ((0, 1, 0), (1, 0, 1)),
)
_HULLS = ("#1b2740", "#0d4a4a", "#46264f", "#4d3319", "#2e4216")


def paint_sprite(
    painter: QPainter, sprite: Sprite, theme: Theme, goal: QColor, ringed: bool = False
) -> None:
    """A ring says that the step changed it."""
    with draw.saved(painter):
        painter.scale(sprite.scale, sprite.scale)
        _paint(painter, sprite.scaled(1 / sprite.scale), theme, goal, ringed)


def _paint(painter: QPainter, sprite: Sprite, theme: Theme, goal: QColor, ringed: bool) -> None:
    item, box = sprite.item, QRectF(*sprite.box)
    radius = _RADII.get(item.kind, 4)
    fill, outline, ink = _colours(item, theme, goal)
    if item.shape:
        corners = _corners(box, item.shape)
        painter.setBrush(fill)
        for stroke in (*(ring_pens() if ringed else ()), outline):
            painter.setPen(stroke or Qt.PenStyle.NoPen)
            painter.drawPolygon(corners)
    else:
        if ringed:
            paint_ring(painter, box, radius)
        draw.box(painter, box, fill, outline, radius)
    if item.kind is Kind.GAUGE:
        bar = QRectF(box.left() + 5, box.bottom() - 6.5, box.width() - 10, 4)
        draw.box(painter, bar, blend(fill, ink, 0.2), radius=2)
        bar.setWidth(bar.width() * item.share)
        draw.box(painter, bar, theme.accent if item.mood is Mood.PLAIN else ink, radius=2)
    text, pixels, bold = lettering(item)
    draw.label(painter, QRectF(*sprite.label), text, ink, pixels, bold=bold)
    if item.mood is Mood.GONE:
        painter.setPen(draw.pen(ink, 1))
        painter.drawLine(
            QLineF(box.left() + 5, box.center().y(), box.right() - 5, box.center().y())
        )


def _corners(box: QRectF, shape: int) -> list[QPointF]:
    left, right = _SIDES[(shape - 1) % len(_SIDES)]
    ys, depth = (box.top(), box.center().y(), box.bottom()), PROW + 4
    down = [QPointF(box.right() - depth * share, y) for share, y in zip(right, ys, strict=True)]
    up = [QPointF(box.left() + depth * share, y) for share, y in zip(left, ys, strict=True)]
    return down + up[::-1]


def _colours(item: Item, theme: Theme, goal: QColor) -> tuple[QColor, QPen | None, QColor]:
    card, ink, muted = QColor(theme.card), QColor(theme.ink), QColor(theme.muted)
    if item.mood is Mood.GHOST:
        return blend(card, goal, 0.13), ghost_pen(goal, theme), ink
    if item.mood is Mood.MET:
        return goal, draw.pen(card, 1), ink_on(goal)
    if item.kind is Kind.FOLD or item.mood is Mood.GONE:
        return QColor(theme.floor), QPen(QColor(theme.line), 1, Qt.PenStyle.DotLine), muted
    hull = _HULLS[item.shape % len(_HULLS)]
    fill = {
        Kind.CARRIER: blend(theme.wall, hull, 0.75)
        if card.lightness() > 128
        else blend(QColor(hull).lighter(190), theme.wall, 0.5),
        Kind.THING: QColor(theme.wood),
        Kind.BASE: blend(theme.card, theme.wall, 0.55),
        Kind.BADGE: QColor(theme.selection),
    }.get(item.kind, card)
    if item.mood is Mood.MUTED:
        pale = blend(theme.floor, fill, 0.12 if item.kind is Kind.CARRIER else 0.3)
        return pale, draw.pen(theme.line, 1), muted
    outline = {
        Kind.CARRIER: draw.pen(card, 1),
        Kind.THING: draw.pen(fill.darker(140), 1),
        Kind.FIXTURE: draw.pen(theme.wall, 1),
        Kind.GAUGE: draw.pen(theme.line, 1),
    }.get(item.kind)
    return fill, outline, ink_on(fill) if item.kind in (Kind.CARRIER, Kind.THING) else ink
