"""Towers and a hand."""

from collections.abc import Container, Iterable
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, ink_on
from lpgr_gui.scenes.blocks.strip import paint_strip
from lpgr_gui.scenes.blocks.table import PITCH, RAIL, SIDE, Tabletop
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import KeyEntry, ghost_pen, goal_entries, paint_ring, ring_entry
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.sightings import Mark
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.support.cache import Last
from solver_core.support.grouping import grouped
from solver_core.worlds.blocks import Blocks

_LEAST_SCALE = 0.55
_STRIP_SHARE, _LEAST_STRIP, _MOST_STRIP = 0.26, 80, 170


class BlocksScene(Scene):
    """The towers as they stand, and beside them those of the goal."""

    name = "Blocks"

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._last = Last[Tabletop]()

    def key(self, frame: Frame) -> list[KeyEntry]:
        return [*goal_entries(frame), ring_entry(frame)]

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        return at_least.expandedTo(self._table(frame).size * _LEAST_SCALE)

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        point = self._placement(frame, area).inverted()[0].map(point)
        places = self._table(frame).places(frame.step)
        return [name for name, at in places.items() if draw.around(at, SIDE).contains(point)]

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        theme, table, progress = frame.theme, self._table(frame), frame.motion()[2]
        origins, places = table.places(max(0, frame.step - 1)), table.places(frame.step)
        moved = next((name for name in places if origins.get(name) != places[name]), None)
        if moved in origins and moved:
            places[moved] = _carried(origins[moved], places[moved], progress)
        with draw.saved(painter):
            painter.setTransform(self._placement(frame, area), combine=True)
            draw.box(painter, QRectF(0, 0, table.width, table.ground + 7), theme.floor, radius=3)
            draw.box(painter, QRectF(0, table.ground, table.width, 7), theme.muted, radius=3)
            draw.box(painter, QRectF(0, 0, table.width, 4), theme.wall, radius=2)
            if table.wanted:
                _paint_goal(painter, frame, table)
            wood = QColor(theme.wood)
            edge = draw.pen(wood.darker(140), 1.2)
            for name, point in sorted(places.items(), key=lambda place: place[0] == moved):
                if name == moved:
                    paint_ring(painter, draw.around(point, SIDE - 1), 5)
                _paint_block(painter, point, table.tags[name], wood, edge, ink_on(wood))
            gripped = moved if progress < 1 else next(iter(table.held[frame.step]), None)
            rest = QPointF(places[moved].x() if moved else table.width / 2, RAIL)
            _paint_hand(painter, places[gripped] if gripped else rest, frame)
            _paint_marks(painter, frame, places, moved)
        if table.seen and (strip := self._strip(frame, area)).height():
            paint_strip(painter, strip, frame, table)

    def _strip(self, frame: Frame, area: QRectF) -> QRectF:
        """The observations' room, along the bottom. In a comparison both pictures keep it free."""
        height = min(_MOST_STRIP, area.height() * _STRIP_SHARE)
        seen = any(own.kept or own.crossed for own in frame.pair)
        height *= seen and not frame.still and height >= _LEAST_STRIP
        return QRectF(area.left() + 8, area.bottom() - height - 2, area.width() - 16, height)

    def _placement(self, frame: Frame, area: QRectF) -> QTransform:
        room = area.adjusted(8, 4, -8, -8 - self._strip(frame, area).height())
        return draw.fit(self._table(frame).size, room, most=4)

    def _table(self, frame: Frame) -> Tabletop:
        return self._last.obtain((frame.story, frame.stale), lambda: Tabletop(self._blocks, frame))


def _paint_goal(painter: QPainter, frame: Frame, table: Tabletop) -> None:
    """Each block of the goal's towers is a ghost until it stands on the right one."""
    colour, theme, towers = frame.colour, frame.theme, table.wanted
    top = table.ground - 36 - max(map(len, towers)) * SIDE
    area = QRectF(QPointF(table.width + 16, top), QPointF(table.size.width(), table.ground + 7))
    draw.box(painter, area, theme.card, draw.pen(colour, 1), 8)
    draw.badge(painter, QPointF(area.center().x(), top + 18), f"goal {frame.letter}", colour, 11)
    built = {pair for tower in table.towers[frame.step] for pair in pairwise((None, *tower))}
    met = colour, None, ink_on(colour)
    ghost = faded(colour, 0.13), ghost_pen(colour, theme), QColor(theme.ink)
    for column, tower in enumerate(towers):
        x = area.center().x() + (column - (len(towers) - 1) / 2) * PITCH
        for level, (below, name) in enumerate(zip((None, *tower), tower, strict=False)):
            at = QPointF(x, table.ground - (level + 0.5) * SIDE)
            _paint_block(painter, at, table.tags[name], *(met if (below, name) in built else ghost))


def _paint_block(
    painter: QPainter, at: QPointF, tag: str, fill: QColor, edge: QPen | None, ink: QColor
) -> None:
    area = draw.around(at, SIDE - 2)
    draw.box(painter, area, fill, edge, 5)
    draw.label(painter, area, tag, ink, 18 if len(tag) < 3 else 12, bold=True)


def _paint_marks(
    painter: QPainter, frame: Frame, places: dict[str, QPointF], moved: str | None
) -> None:
    """Whether the move was observed, and the blocks of facts seen now and of any dropped."""
    theme = frame.theme
    if moved and (number := frame.number_of(frame.step - 1)):
        draw.badge(painter, places[moved] + QPointF(18, 12), str(number), theme.ink, 10)
    kept, crossed = sightings_shown(frame)
    now = (m for m in kept if m.is_fact and (frame.still or m.time == frame.step))
    for name, marks in _by_block(now if frame.plan and not frame.stale else (), places).items():
        text = f"{marks[-1].sign}{marks[-1].number}"
        draw.badge(painter, places[name] + QPointF(-17, 12), text, theme.good, 9)
    for name, marks in _by_block(crossed, places).items():
        numbers = list(dict.fromkeys(str(mark.number) for mark in marks))
        text = f"✕ #{','.join(numbers)}" if len(numbers) < 3 else f"{len(numbers)} ✕"
        draw.badge(painter, places[name] + QPointF(-10, -14), text, theme.alarm, 8)


def _by_block(marks: Iterable[Mark], blocks: Container[str]) -> dict[str, list[Mark]]:
    """Each under the first block that it names."""
    named = ((next((name for name in m.atom.args if name in blocks), ""), m) for m in marks)
    return grouped((name, mark) for name, mark in named if name)


def _carried(origin: QPointF, target: QPointF, progress: float) -> QPointF:
    """Up, along the rail and down, so that a block never passes through a tower."""
    corners = origin, QPointF(origin.x(), RAIL), QPointF(target.x(), RAIL), target
    legs = [QLineF(*ends) for ends in pairwise(corners)]
    distance = draw.ease(progress) * sum(leg.length() for leg in legs)
    for leg in legs:
        if 0 <= distance < leg.length():
            return leg.pointAt(distance / leg.length())
        distance -= leg.length()
    return target


def _paint_hand(painter: QPainter, at: QPointF, frame: Frame) -> None:
    top, reach = at.y() - SIDE / 2 - 5, SIDE / 2 + 5
    painter.setPen(draw.pen(frame.theme.ink, 3))
    painter.drawLine(QLineF(at.x(), 2, at.x(), top))
    corners = ((-reach, 14), (-reach, 0), (reach, 0), (reach, 14))
    painter.drawPolyline([QPointF(at.x() + dx, top + dy) for dx, dy in corners])
