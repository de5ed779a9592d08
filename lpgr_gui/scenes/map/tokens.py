"""How each kind of item looks."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme, ink_on
from lpgr_gui.scenes.map.cards import Sprite, lettering
from lpgr_gui.scenes.map.contents import Item, Kind, Mood
from lpgr_gui.scenes.marks import blend, ghost_pen, paint_ring

_RADII = {Kind.CARRIER: 11, Kind.BADGE: 9, Kind.FOLD: 9, Kind.BASE: 2}


def paint_sprite(
    painter: QPainter, sprite: Sprite, theme: Theme, goal: QColor, ringed: bool = False
) -> None:
    """A ring says that the step changed it."""
    item, box = sprite.item, QRectF(*sprite.box)
    radius = _RADII.get(item.kind, 4)
    fill, outline, ink = _colours(item, theme, goal)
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


def _colours(item: Item, theme: Theme, goal: QColor) -> tuple[QColor, QPen | None, QColor]:
    card, ink, muted = QColor(theme.card), QColor(theme.ink), QColor(theme.muted)
    if item.mood is Mood.GHOST:
        return blend(card, goal, 0.13), ghost_pen(goal, theme), ink
    if item.mood is Mood.MET:
        return goal, draw.pen(card, 1), ink_on(goal)
    if item.kind is Kind.FOLD or item.mood is Mood.GONE:
        return QColor(theme.floor), QPen(QColor(theme.line), 1, Qt.PenStyle.DotLine), muted
    fill = {
        Kind.CARRIER: blend(theme.wall, "#1b2740", 0.75 if card.lightness() > 128 else 0.05),
        Kind.THING: QColor(theme.wood),
        Kind.BASE: blend(theme.card, theme.wall, 0.55),
        Kind.BADGE: QColor(theme.selection),
    }.get(item.kind, card)
    if item.mood is Mood.MUTED:
        return (
            blend(theme.floor, fill, 0.12 if item.kind is Kind.CARRIER else 0.3),
            draw.pen(theme.line, 1),
            muted,
        )
    outline = {
        Kind.CARRIER: draw.pen(card, 1),
        Kind.THING: draw.pen(fill.darker(140), 1),
        Kind.FIXTURE: draw.pen(theme.wall, 1),
        Kind.GAUGE: draw.pen(theme.line, 1),
    }.get(item.kind)
    return fill, outline, ink_on(fill) if item.kind in (Kind.CARRIER, Kind.THING) else ink
