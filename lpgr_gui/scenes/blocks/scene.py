"""Towers and a hand."""

import itertools
from collections import defaultdict

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPen, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, ink_on
from lpgr_gui.scenes.blocks.strip import paint_strip
from lpgr_gui.scenes.blocks.table import Tabletop, set_table
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import KeyEntry, ghost_pen, goal_entries, paint_ring, ring_entry
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.worlds.blocks import Blocks

_SIDE = 40
_PITCH = 50
_RAIL = 36
_WIDE = 2.1
_LEAST_SCALE = 0.55
_STRIP_SHARE, _LEAST_STRIP, _MOST_STRIP = 0.26, 80, 170


class BlocksScene(Scene):
    """The towers as they stand, and beside them those of the goal."""

    name = "Blocks"

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._tags = {name: name.upper() for name in blocks.names}
        if any(len(name) > 3 for name in blocks.names):
            self._tags = draw.short_names(list(blocks.names))
        self._set: tuple[object, Tabletop] | None = None

    def key(self, frame: Frame) -> list[KeyEntry]:
        return [*goal_entries(frame), ring_entry(frame)]

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        return at_least.expandedTo(self._extent(frame)[0] * _LEAST_SCALE)

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        ground = self._extent(frame)[1]
        point = self._placement(frame, area).inverted()[0].map(point)
        places = self._places(frame, frame.step, ground)
        return [name for name, at in places.items() if draw.around(at, _SIDE).contains(point)]

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        theme, (size, ground) = frame.theme, self._extent(frame)
        table = self._table(frame).slots * self._pitch(frame)
        with draw.saved(painter):
            painter.setTransform(self._placement(frame, area), combine=True)
            draw.box(painter, QRectF(0, 0, table, ground + 7), theme.floor, radius=3)
            draw.box(painter, QRectF(0, ground, table, 7), theme.muted, radius=3)
            draw.box(painter, QRectF(0, 0, table, 4), theme.wall, radius=2)
            self._paint_goal(
                painter, frame, QRectF(table + 16, 0, size.width() - table - 16, ground + 7)
            )
            _, after, progress = frame.motion()
            origins, targets = (
                self._places(frame, max(0, frame.step - back), ground) for back in (1, 0)
            )
            moved = next((name for name in targets if origins.get(name) != targets[name]), None)
            places = dict(targets)
            if moved in origins and moved:
                places[moved] = _carried(origins[moved], targets[moved], progress)
            wood = QColor(theme.wood)
            for name, point in sorted(places.items(), key=lambda place: place[0] == moved):
                if name == moved:
                    paint_ring(painter, draw.around(point, _SIDE - 1), 5)
                self._paint_block(
                    painter, point, name, wood, draw.pen(wood.darker(140), 1.2), ink_on(wood)
                )
            held = self._blocks.towers(enumerate(after))[1]
            gripped = moved if progress < 1 else next(iter(held), None)
            rest = QPointF(places[moved].x() if moved else table / 2, _RAIL)
            _paint_hand(painter, places[gripped] if gripped else rest, frame)
            _paint_marks(painter, frame, places, moved)
        own = self._table(frame)
        if own.seen and (strip := self._strip(frame, area)).height():
            paint_strip(painter, strip, frame, self._blocks, own, self._tags)

    def _strip(self, frame: Frame, area: QRectF) -> QRectF:
        """Along the bottom. It is kept free beside a plan that has one, so that both match."""
        height = min(_MOST_STRIP, area.height() * _STRIP_SHARE)
        seen = any(own.kept or own.crossed for own in frame.pair)
        height *= seen and not frame.still and height >= _LEAST_STRIP
        return QRectF(area.left() + 8, area.bottom() - height - 2, area.width() - 16, height)

    def _placement(self, frame: Frame, area: QRectF) -> QTransform:
        room = area.adjusted(8, 4, -8, -8 - self._strip(frame, area).height())
        return draw.fit(self._extent(frame)[0], room, most=4)

    def _wanted(self, frame: Frame) -> list[list[str]]:
        return [tower for tower in self._blocks.towers(frame.goal_facts)[0] if len(tower) > 1]

    def _extent(self, frame: Frame) -> tuple[QSizeF, float]:
        """The picture's size, and how far down the table is."""
        table = self._table(frame)
        ground = (table.height + 1.6) * _SIDE
        width = table.slots * self._pitch(frame) + 24 + max(len(self._wanted(frame)) * _PITCH, 70)
        return QSizeF(width, ground + 8), ground

    def _pitch(self, frame: Frame) -> float:
        """Few towers stand further apart, so that the table is as wide as a slide."""
        table = self._table(frame)
        return max(_PITCH, min(2 * _PITCH, _WIDE * (table.height + 1) * _SIDE / table.slots))

    def _table(self, frame: Frame) -> Tabletop:
        if self._set is None or self._set[0] != (frame.story, frame.stale):
            self._set = (frame.story, frame.stale), set_table(self._blocks, frame)
        return self._set[1]

    def _places(self, frame: Frame, time: int, ground: float) -> dict[str, QPointF]:
        """A block in the hand hangs over where it was taken from."""
        towers, held = self._blocks.towers(enumerate(frame.states[time]))
        table, pitch = self._table(frame), self._pitch(frame)
        middle = table.slots * pitch / 2
        places = {name: QPointF(middle + i * _PITCH, _RAIL) for i, name in enumerate(held)}
        if time and len(held) == 1:
            before = self._blocks.towers(enumerate(frame.states[time - 1]))[0]
            for foot in (tower[0] for tower in before if held[0] in tower):
                places[held[0]].setX((table.feet[time - 1][foot] + 0.5) * pitch)
        for tower in towers:
            x = (table.feet[time][tower[0]] + 0.5) * pitch
            places |= {name: QPointF(x, ground - (i + 0.5) * _SIDE) for i, name in enumerate(tower)}
        return places

    def _paint_goal(self, painter: QPainter, frame: Frame, area: QRectF) -> None:
        """Each block of the goal's towers is a ghost until it stands on the right one."""
        colour, towers = frame.colour, self._wanted(frame)
        if not towers:
            return
        area = area.adjusted(0, area.height() - 43 - max(map(len, towers)) * _SIDE, 0, 0)
        draw.box(painter, area, frame.theme.card, draw.pen(colour, 1), 8)
        draw.badge(
            painter, QPointF(area.center().x(), area.top() + 18), f"goal {frame.letter}", colour, 11
        )
        built = self._blocks.towers(enumerate(frame.motion()[1]))[0]
        pairs = {pair for tower in built for pair in itertools.pairwise(tower)}
        for column, tower in enumerate(towers):
            x = area.center().x() + (column - (len(towers) - 1) / 2) * _PITCH
            for level, name in enumerate(tower):
                point = QPointF(x, area.bottom() - 7 - (level + 0.5) * _SIDE)
                if (
                    (tower[level - 1], name) in pairs
                    if level
                    else any(name == own[0] for own in built)
                ):
                    self._paint_block(painter, point, name, colour, None, ink_on(colour))
                else:
                    ink = QColor(frame.theme.ink)
                    self._paint_block(
                        painter,
                        point,
                        name,
                        faded(colour, 0.13),
                        ghost_pen(colour, frame.theme),
                        ink,
                    )

    def _paint_block(
        self,
        painter: QPainter,
        at: QPointF,
        name: str,
        fill: QColor,
        edge: QPen | None,
        ink: QColor,
    ) -> None:
        area, tag = draw.around(at, _SIDE - 2), self._tags[name]
        draw.box(painter, area, fill, edge, 5)
        draw.label(painter, area, tag, ink, 18 if len(tag) < 3 else 12, bold=True)


def _paint_marks(
    painter: QPainter, frame: Frame, places: dict[str, QPointF], moved: str | None
) -> None:
    """Whether the move was observed, and which blocks the dropped observations were about."""
    theme = frame.theme
    if moved:
        number = frame.number_of(frame.step - 1)
        if number:
            draw.badge(painter, places[moved] + QPointF(18, 12), str(number), theme.ink, 10)
    dropped = defaultdict(list)
    for number, action in sightings_shown(frame)[1]:
        if name := next((name for name in action.args if name in places), None):
            dropped[name].append(str(number))
    for name, numbers in dropped.items():
        text = f"✕ #{','.join(numbers)}" if len(numbers) < 3 else f"{len(numbers)} ✕"
        draw.badge(painter, places[name] + QPointF(-10, -14), text, theme.alarm, 8)


def _carried(origin: QPointF, target: QPointF, progress: float) -> QPointF:
    """Up, along the rail and down, so that a block never passes through a tower."""
    legs = [
        QLineF(origin, QPointF(origin.x(), _RAIL)),
        QLineF(origin.x(), _RAIL, target.x(), _RAIL),
    ]
    legs.append(QLineF(QPointF(target.x(), _RAIL), target))
    distance = draw.ease(progress) * sum(leg.length() for leg in legs)
    for leg in legs:
        if 0 <= distance < leg.length():
            return leg.pointAt(distance / leg.length())
        distance -= leg.length()
    return target


def _paint_hand(painter: QPainter, at: QPointF, frame: Frame) -> None:
    top, reach = at.y() - _SIDE / 2 - 5, _SIDE / 2 + 5
    painter.setPen(draw.pen(frame.theme.ink, 3))
    painter.drawLine(QLineF(at.x(), 2, at.x(), top))
    corners = ((-reach, 14), (-reach, 0), (reach, 0), (reach, 14))
    painter.drawPolyline([QPointF(at.x() + dx, top + dy) for dx, dy in corners])
