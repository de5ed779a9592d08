"""Arrows for a step that moves nothing, such as sending a message: who acted, and on what."""

from itertools import pairwise
from operator import itemgetter

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.cards import Sprite
from lpgr_gui.scenes.map.contents import Kind
from lpgr_gui.scenes.map.staging import Staging
from lpgr_gui.scenes.marks import KeyEntry
from solver_core.worlds.maps.model import Map

# The colour of the ring, darkened so that a thin line shows in both themes.
_COLOUR = "#c28a00"
_GAP = 3
# An arrow between neighbours would be all head.
_SHORTEST = 14


def links(staging: Staging, frame: Frame, changed: list[Sprite]) -> list[QLineF]:
    """From the step's first carrier to its other objects, and to the facts that it changed."""
    if not frame.plan or len(frame.latest) != 1 or staging.moved(frame.step - 1, frame.step):
        return []
    sprites = staging.sprites(frame.step)
    named = [sprites[x] for x in frame.plan.steps[frame.step - 1].action.args if x in sprites]
    carrier = next((sprite for sprite in named if sprite.item.kind is Kind.CARRIER), None)
    if carrier is None:
        return []
    # Its own parts are drawn under the map, and are not what it acts on.
    details = sprites.get((carrier.item.key, "details"))
    own = {item.key for item in details.item.family()} if details else set()
    actor = QRectF(*carrier.box)
    others = (QRectF(*sprite.box) for sprite in (*named, *changed) if sprite.item.key not in own)
    lines = (
        QLineF(_edge(actor, other.center()), _edge(other, actor.center()))
        for other in others
        if not actor.intersects(other)
    )
    return [line for line in lines if line.length() >= _SHORTEST]


def may_have_links(layout: Map, frame: Frame) -> bool:
    """Whether some step names a carrier and moves nothing. It needs no staging."""
    positions = itemgetter(*{variable for variable, _ in layout.positions})
    steps = zip(frame.plan.steps if frame.plan else (), pairwise(frame.states), strict=True)
    return any(
        not layout.kinds.keys().isdisjoint(step.action.args) and positions(old) == positions(new)
        for step, (old, new) in steps
    )


def link_entry() -> KeyEntry:
    def paint(painter: QPainter, at: QPointF) -> None:
        paint_links(painter, [QLineF(at - QPointF(8, 0), at + QPointF(8, 0))])

    return KeyEntry("acts on", paint)


def paint_links(painter: QPainter, lines: list[QLineF]) -> None:
    painter.setPen(draw.pen(_COLOUR, 1.5))
    for line in lines:
        painter.drawLine(line)
        draw.chevron(painter, line.p2(), draw.direction(line), 4)


def _edge(box: QRectF, towards: QPointF) -> QPointF:
    """Just outside the box, on the way from its middle."""
    way = towards - box.center()
    share = max(abs(way.x()) / (box.width() / 2 + _GAP), abs(way.y()) / (box.height() / 2 + _GAP))
    return box.center() + way / max(share, 1)
