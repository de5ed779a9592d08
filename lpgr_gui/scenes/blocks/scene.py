"""Towers and a hand."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded, goal_colour, ink_on
from lpgr_gui.scenes.scene import Frame
from solver_core.planning.sas import Fact
from solver_core.reports.wording import letter
from solver_core.worlds.blocks import Blocks

_SIDE = 40
_PITCH = 50


class BlocksScene:
    """Each block has its own spot on the table, so that no tower shifts when another is built."""

    name = "Blocks"
    draws_counts = False

    def __init__(self, blocks: Blocks) -> None:
        self._blocks = blocks
        self._tags = {name: name.upper() for name in blocks.names}
        if any(len(name) > 3 for name in blocks.names):
            self._tags = draw.short_names(list(blocks.names))
        self._measured: tuple[object, int] = (None, 0)

    def least_size(self, frame: Frame) -> QSizeF:
        return QSizeF(0, 0)

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        return None

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        return []

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        theme, goal = frame.theme, frame.world.goal_facts[frame.goal] or ()
        wanted = [t for t in self._blocks.towers(goal)[0] if len(t) > 1]
        table = len(self._blocks.names) * _PITCH
        ground = (max([self._tallest(frame), *map(len, wanted)]) + 1.9) * _SIDE
        size = QSizeF(table + 24 + max(len(wanted) * _PITCH, 80), ground + 8)
        with draw.saved(painter):
            painter.setTransform(draw.fit(size, area.adjusted(6, 6, -6, -6), most=3), combine=True)
            draw.box(painter, QRectF(0, ground, table, 7), theme.muted, radius=3)
            draw.box(painter, QRectF(0, 0, table, 4), theme.line, radius=2)
            self._paint_goal(
                painter, frame, wanted, QRectF(table + 16, 0, size.width() - table - 16, ground + 7)
            )
            before, after, progress = frame.motion()
            origins, targets = (self._places(enumerate(state), ground) for state in (before, after))
            moved = next((name for name in targets if origins.get(name) != targets[name]), None)
            places = dict(targets)
            if moved in origins and moved:
                places[moved] = _carried(origins[moved], targets[moved], progress)
            for name, point in places.items():
                fill = (
                    goal_colour(frame.goal) if name == moved and frame.step else QColor(theme.wood)
                )
                self._paint_block(painter, point, name, fill, frame)
            held = self._blocks.towers(enumerate(after))[1]
            gripped = moved if progress < 1 else next(iter(held), None)
            rest = QPointF(places[moved].x() if moved else table / 2, _SIDE * 1.2)
            _paint_hand(painter, places[gripped] if gripped else rest, frame)

    def _tallest(self, frame: Frame) -> int:
        states = frame.plan.states if frame.plan else (frame.world.initial,)
        if self._measured[0] != states:
            heights = (len(t) for state in states for t in self._blocks.towers(enumerate(state))[0])
            self._measured = states, max(heights, default=1)
        return self._measured[1]

    def _places(self, facts: Iterable[Fact], ground: float) -> dict[str, QPointF]:
        towers, held = self._blocks.towers(facts)
        middle = len(self._blocks.names) * _PITCH / 2
        places = {name: QPointF(middle + i * _PITCH, _SIDE * 1.2) for i, name in enumerate(held)}
        for tower in towers:
            x = (self._blocks.names.index(tower[0]) + 0.5) * _PITCH
            places |= {name: QPointF(x, ground - (i + 0.5) * _SIDE) for i, name in enumerate(tower)}
        return places

    def _paint_goal(
        self, painter: QPainter, frame: Frame, towers: list[list[str]], area: QRectF
    ) -> None:
        colour = goal_colour(frame.goal)
        draw.box(painter, area, faded(colour, 0.1), draw.pen(colour, 1.5), 8)
        heading = QRectF(area.left(), 4, area.width(), 24)
        draw.label(painter, heading, f"Goal {letter(frame.goal)}", frame.theme.ink, 14, bold=True)
        for column, tower in enumerate(towers):
            x = area.center().x() + (column - (len(towers) - 1) / 2) * _PITCH
            for level, name in enumerate(tower):
                point = QPointF(x, area.bottom() - 7 - (level + 0.5) * _SIDE)
                self._paint_block(painter, point, name, QColor(frame.theme.wood), frame)

    def _paint_block(
        self, painter: QPainter, at: QPointF, name: str, fill: QColor, frame: Frame
    ) -> None:
        area = draw.around(at, _SIDE - 2)
        draw.box(painter, area, fill, draw.pen(fill.darker(140), 1.2), 5)
        tag = self._tags[name]
        draw.label(painter, area, tag, ink_on(fill), 18 if len(tag) < 3 else 12, bold=True)


def _carried(origin: QPointF, target: QPointF, progress: float) -> QPointF:
    """Up, along the rail and down, so that a block never passes through a tower."""
    rail = _SIDE * 1.2
    legs = [QLineF(origin, QPointF(origin.x(), rail)), QLineF(origin.x(), rail, target.x(), rail)]
    legs.append(QLineF(QPointF(target.x(), rail), target))
    distance = draw.ease(progress) * sum(leg.length() for leg in legs)
    for leg in legs:
        if 0 <= distance < leg.length():
            return leg.pointAt(distance / leg.length())
        distance -= leg.length()
    return target


def _paint_hand(painter: QPainter, at: QPointF, frame: Frame) -> None:
    top, reach = at.y() - _SIDE / 2 - 3, _SIDE / 2 + 2
    painter.setPen(draw.pen(frame.theme.ink, 3))
    painter.drawLine(QLineF(at.x(), 2, at.x(), top))
    corners = ((-reach, 14), (-reach, 0), (reach, 0), (reach, 14))
    painter.drawPolyline([QPointF(at.x() + dx, top + dy) for dx, dy in corners])
