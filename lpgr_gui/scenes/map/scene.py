"""A map: places as cards, with carriers that glide between them."""

import re
from collections import deque
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import goal_colour
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map import ways
from lpgr_gui.scenes.map.cards import HEADER, NAME_PIXELS, PAD, Box, Sprite
from lpgr_gui.scenes.map.contents import FILLERS, OFF_MAP, Kind, Mood
from lpgr_gui.scenes.map.ground import TRAY_HEADER, name_width
from lpgr_gui.scenes.map.links import links, paint_links
from lpgr_gui.scenes.map.pins import PIN_PIXELS, Pin, pins_of
from lpgr_gui.scenes.map.staging import Staging, staged
from lpgr_gui.scenes.map.tokens import paint_sprite
from lpgr_gui.scenes.marks import KeyEntry, blend, goal_entries, ring_entry
from lpgr_gui.scenes.scene import Scene
from solver_core.worlds.maps.model import Map, Role

_MARGIN, _NOTE = 11, 6
_MOST_SCALE = 2
# The room is rounded to this, so that dragging the window's edge seldom lays the map out anew.
_ROOM_STEP = 60
_STAGINGS_KEPT = 6


class MapScene(Scene):
    name = "Map"
    shows_every_change = True

    def __init__(self, layout: Map) -> None:
        self._map = layout
        carriers = {
            p.subject: fact
            for fact, p in layout.positions.items()
            if layout.roles[p.holder] is Role.PLACE
        }
        self._placings = [f for name, f in carriers.items() if layout.roles[name] is Role.CARRIER]
        self._staged: deque[tuple[object, Staging]] = deque(maxlen=_STAGINGS_KEPT)

    def preparation(self, frame: Frame, area: QRectF) -> Iterator[None]:
        if self._ready(frame, area) is None:
            # Each step that the user takes is a new plan, and the map shouldn't jump for it.
            like = self._staged[0][1].ground if frame.acting and self._staged else None
            staging = yield from staged(self._map, frame, _room(area), like)
            self._staged.appendleft(((frame.story, _room(area)), staging))

    def staging(self, frame: Frame, area: QRectF) -> Staging:
        while (staging := self._ready(frame, area)) is None:
            deque(self.preparation(frame, area), maxlen=0)
        return staging

    def _ready(self, frame: Frame, area: QRectF) -> Staging | None:
        wanted = frame.story, _room(area)
        return next((staging for key, staging in self._staged if key == wanted), None)

    def placement(self, frame: Frame, area: QRectF) -> QTransform:
        ground = self.staging(frame, area).ground
        note = _NOTE * (len(ground.cards.keys() - {OFF_MAP}) < len(self._map.having(Role.PLACE)))
        inner = area.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN - note)
        return draw.fit(QSizeF(ground.width, ground.height), inner, _MOST_SCALE)

    def place_centres(self, frame: Frame, area: QRectF) -> dict[str, QPointF]:
        cards, placement = self.staging(frame, area).ground.cards, self.placement(frame, area)
        return {p: placement.map(QPointF(*card.centre)) for p, card in cards.items() if p}

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        ground = self.staging(frame, QRectF(QPointF(), at_least)).ground
        needed = QSizeF(ground.width * 0.9 + 2 * _MARGIN, ground.height * 0.9 + 2 * _MARGIN)
        return at_least.expandedTo(needed)

    def key(self, frame: Frame) -> list[KeyEntry]:
        entries = [*goal_entries(frame), ring_entry(frame), *ways.road_key(self._map, frame.theme)]
        entries += [KeyEntry("pale: untouched")] * frame.still
        # That a satellite is drawn at a star needs explaining, and that a truck is at a depot not.
        names = (frame.world.variables[variable][value].name for variable, value in self._placings)
        unusual = sorted(name for name in names if FILLERS.isdisjoint(re.split("[-_]", name)))
        return entries + [KeyEntry(f"in a place: {name}") for name in unusual[:1]]

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        boxes = [sprite.box for sprite, _, ringed in self._moment(frame, area) if ringed]
        return self.placement(frame, area).map(QRectF(*boxes[0]).center()) if boxes else None

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        """The innermost object at the point, or else the place."""
        point = self.placement(frame, area).inverted()[0].map(point)
        ground = self.staging(frame, area).ground
        boxes: list[tuple[object, Box]] = [*ground.regions.items(), *ground.cards.items()]
        for sprite, _, _ in self._moment(frame, area):
            # A ghost stands for its object.
            key, is_ghost = sprite.item.key, sprite.item.mood is Mood.GHOST
            boxes.append((key[0] if is_ghost and isinstance(key, tuple) else key, sprite.box))
        objects = frame.world.vocabulary.objects
        for key, box in reversed(boxes):
            names = (
                [name for name in key.split() if name in objects] if isinstance(key, str) else []
            )
            if names and QRectF(*box).contains(point):
                return names
        return []

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        staging, theme = self.staging(frame, area), frame.theme
        with draw.saved(painter):
            painter.setTransform(self.placement(frame, area), combine=True)
            for region, box in staging.ground.regions.items():
                tint = blend(theme.card, theme.selection, 0.45)
                draw.box(painter, QRectF(*box), tint, draw.pen(blend(tint, theme.accent, 0.3)), 14)
                title = QRectF(box.x + 11, box.y + 2, box.width - 14, 19)
                draw.label(painter, title, region, theme.muted, 12, draw.LEFT, bold=True)
            for place in staging.ground.cards:
                _paint_card(painter, staging, place, frame)
            # A way that has to cross a card is drawn over it, or it would seem to end there.
            ways.paint_roads(painter, staging, theme)
            ways.paint_trail(painter, self._map, staging, frame)
            pins = pins_of(self._map, frame)
            for place in staging.cast.places:
                _paint_heading(painter, staging, place, pins.get(place, []), frame)
            goal = goal_colour(frame.goal)
            moment = self._moment(frame, area)
            for sprite, opacity, ringed in moment:
                painter.setOpacity(opacity)
                paint_sprite(painter, sprite, theme, goal, ringed)
            painter.setOpacity(1)
            paint_links(painter, links(staging, frame, [s for s, _, ringed in moment if ringed]))
        if folded := len(self._map.having(Role.PLACE)) - len(staging.cast.places):
            note = f"+{folded} untouched place{'s' * (folded > 1)}"
            corner = QRectF(visible.left(), visible.bottom() - 14, visible.width() - 10, 11)
            draw.label(painter, corner, note, theme.muted, 9, draw.RIGHT)

    def _moment(self, frame: Frame, area: QRectF) -> list[tuple[Sprite, float, bool]]:
        """Each sprite with its opacity, and whether the latest steps changed it."""
        staging, share = self.staging(frame, area), draw.ease(frame.motion()[2])
        now, earlier = staging.sprites(frame.step), staging.sprites(frame.latest.start)
        moved = staging.moved(frame.latest.start, frame.step)

        def changed(sprite: Sprite) -> bool:
            item, old = sprite.item, earlier.get(sprite.item.key)
            if item.key in self._map.positions:
                return False  # Its subject is ringed.
            if item.kind not in (Kind.BADGE, Kind.GAUGE):
                return item.key in moved
            lit = item.mood in (Mood.PLAIN, Mood.MET)
            return lit and (not old or (old.item.text, old.item.mood) != (item.text, item.mood))

        if share == 1:
            return [(sprite, 1, changed(sprite)) for sprite in now.values()]
        between = list(self._between(staging, frame.step, share))
        between.sort(key=lambda entry: entry[2])
        return [(sprite, opacity, changed(sprite)) for sprite, opacity, _ in between]

    def _between(
        self, staging: Staging, step: int, share: float
    ) -> Iterator[tuple[Sprite, float, bool]]:
        """Part of the way through a step, and with each whether it is on the move."""
        before, after = staging.sprites(step - 1), staging.sprites(step)
        swerves = {}
        for name, (origin, target) in staging.journeys(step).items():
            swerves[name] = staging.router.swerve(origin, target) * 4 * share * (1 - share)
        moved = staging.moved(step - 1, step)
        carried = {
            item.key: swerves.get(name, QPointF())
            for name in sorted(moved & after.keys(), key=swerves.__contains__)
            for item in after[name].item.family()
        }
        yield from ((s, 1 - share, False) for key, s in before.items() if key not in after)
        for key, sprite in after.items():
            if old := before.get(key):
                shift = carried.get(key, QPointF())
                boxes = (_mix(a, b, share) for a, b in zip(old[1:], sprite[1:], strict=True))
                item = sprite.item if share > 0.85 else old.item
                yield Sprite(item, *boxes).moved(shift.x(), shift.y()), 1, key in carried
            else:
                yield sprite, share, key in carried


def _room(area: QRectF) -> tuple[int, int]:
    width, height = (max(1, round(side / _ROOM_STEP)) for side in (area.width(), area.height()))
    return width * _ROOM_STEP, height * _ROOM_STEP


def _paint_card(painter: QPainter, staging: Staging, place: str, frame: Frame) -> None:
    theme, card, lane = frame.theme, QRectF(*staging.ground.cards[place]), staging.ground.lane
    if place == OFF_MAP:
        draw.box(painter, card, None, draw.pen(theme.line, 1.2), 9)
        title = QRectF(card.left() + PAD, card.top(), card.width() - PAD, TRAY_HEADER)
        draw.label(painter, title, "More facts", theme.muted, 11, draw.LEFT)
        return
    touched = place in staging.cast.touched
    fill = blend(theme.card, theme.wall, 0.14) if touched else theme.card
    edge = blend(theme.line, theme.wall, 0.55 if touched and not lane else 0)
    draw.box(painter, card, fill, draw.pen(edge, 1.2), 2 if lane else 9)
    if lane:
        shaft = QRectF(card.left() + lane[0], card.top(), lane[1], card.height())
        painter.fillRect(shaft, blend(theme.card, theme.wall, 0.26))


def _paint_heading(
    painter: QPainter, staging: Staging, place: str, pins: list[Pin], frame: Frame
) -> None:
    theme, touched, card = frame.theme, place in staging.cast.touched, staging.ground.cards[place]
    height = card.height if staging.ground.lane else HEADER - 1
    name, ink = (
        QRectF(card.x + PAD, card.y, name_width(place), height),
        theme.ink if touched else theme.muted,
    )
    draw.label(painter, name, place, ink, NAME_PIXELS, draw.LEFT, bold=touched)
    right = card.x + card.width - 5
    for pin in reversed(pins):
        fill = theme.alarm if pin.crossed else theme.ink
        draw.badge(
            painter, QPointF(right - pin.width / 2, name.center().y()), pin.text, fill, PIN_PIXELS
        )
        right -= pin.width + 3


def _mix(first: Box, second: Box, share: float) -> Box:
    return Box(*(a + (b - a) * share for a, b in zip(first, second, strict=True)))
