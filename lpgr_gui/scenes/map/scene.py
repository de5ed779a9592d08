"""A map: places as cards, with carriers that glide between them."""

import math
import re
from collections import deque
from collections.abc import Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map import ways
from lpgr_gui.scenes.map.atlas import Atlas, lay_out
from lpgr_gui.scenes.map.cards import HEADER, NAME_PIXELS, PAD, Box, Sprite, name_width
from lpgr_gui.scenes.map.contents import FILLERS, Cast, Contents, Kind, Mood
from lpgr_gui.scenes.map.gates import gate_entries, paint_doorway
from lpgr_gui.scenes.map.ground import Ground
from lpgr_gui.scenes.map.links import link_entry, links, may_have_links, paint_links
from lpgr_gui.scenes.map.pins import PIN_PIXELS, Pin, pins_of
from lpgr_gui.scenes.map.staging import Staging, cast_on
from lpgr_gui.scenes.map.tokens import paint_sprite
from lpgr_gui.scenes.marks import KeyEntry, blend, goal_entries, ring_entry
from lpgr_gui.scenes.scene import Scene
from solver_core.support.cache import Last
from solver_core.tasks.content import Spot
from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Map, Role

_MARGIN = 9
_MOST_SCALE = 4
_LEAST_SCALE_IN_A_FILE = 0.8
_STAGINGS_KEPT = 6


class MapScene(Scene):
    name = "Map"
    draws_counters = True
    shows_every_change = True

    def __init__(self, layout: Map) -> None:
        self._map = layout
        carriers = {
            p.subject: fact
            for fact, p in layout.positions.items()
            if layout.roles[p.holder] is Role.PLACE
        }
        self._placings = [f for name, f in carriers.items() if layout.roles[name] is Role.CARRIER]
        self._has_links = Last[bool]()
        self._atlas: Atlas | None = None
        self._cast: tuple[object, tuple[Cast, list[Contents], Ground]] | None = None
        self._staged: deque[tuple[object, Staging]] = deque(maxlen=_STAGINGS_KEPT)

    def preparation(self, frame: Frame) -> Iterator[None]:
        if self._ready(frame):
            return
        if self._atlas is None:
            self._atlas = yield from lay_out(self._map, frame)
        # Dragging a place changes only the spots.
        if self._cast is None or self._cast[0] != frame.story:
            self._cast = frame.story, (yield from cast_on(self._map, self._atlas, frame))
        cast, moments, ground = self._cast[1]
        staging = Staging(self._map, frame, cast, moments, ground.with_spots(dict(frame.spots)))
        yield from staging.lay_roads(frame)
        self._staged.appendleft(((frame.story, frame.spots), staging))

    def staging(self, frame: Frame) -> Staging:
        while (staging := self._ready(frame)) is None:
            deque(self.preparation(frame), maxlen=0)
        return staging

    def _ready(self, frame: Frame) -> Staging | None:
        wanted = frame.story, frame.spots
        return next((staging for key, staging in self._staged if key == wanted), None)

    def placement(self, frame: Frame, area: QRectF) -> QTransform:
        return draw.fit(self._size(frame), area, _MOST_SCALE).translate(_MARGIN, _MARGIN)

    def _size(self, frame: Frame) -> QSizeF:
        ground = self.staging(frame).ground
        return QSizeF(ground.width + 2 * _MARGIN, ground.height + 2 * _MARGIN)

    def place_centres(self, frame: Frame, area: QRectF) -> dict[str, QPointF]:
        plots, placement = self.staging(frame).ground.atlas.plots, self.placement(frame, area)
        return {place: placement.map(QPointF(*plot.centre)) for place, plot in plots.items()}

    def place_at(self, frame: Frame, area: QRectF, point: QPointF) -> str | None:
        ground = self.staging(frame).ground
        point = self.placement(frame, area).inverted()[0].map(point)
        under = [p for p in ground.atlas.plots if QRectF(*ground.cards[p]).contains(point)]
        return under[-1] if under and not ground.lane else None

    def spot_at(self, frame: Frame, area: QRectF, place: str, point: QPointF) -> Spot:
        point = self.placement(frame, area).inverted()[0].map(point)
        x, y = self.staging(frame).ground.spot_of(place, point.x(), point.y())
        return round(min(x, 1), 4), round(min(y, 1), 4)

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        return at_least.expandedTo(self._size(frame) * _LEAST_SCALE_IN_A_FILE)

    def key(self, frame: Frame) -> list[KeyEntry]:
        entries = [*goal_entries(frame), ring_entry(frame)]
        if self._has_links.obtain(frame.story, lambda: may_have_links(self._map, frame)):
            entries.append(link_entry())
        entries += gate_entries(frame.theme) if self._map.gates else []
        entries += ways.road_key(self._map, frame.theme)
        entries += [KeyEntry("pale: untouched")] * frame.still
        # That a satellite is drawn at a star needs explaining, and that a truck is at a depot not.
        names = (frame.world.variables[variable][value].name for variable, value in self._placings)
        unusual = sorted(name for name in names if FILLERS.isdisjoint(re.split("[-_]", name)))
        return entries + [KeyEntry(f"in a place: {name}") for name in unusual[:1]]

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        boxes = [sprite.box for sprite, _, ringed in self._moment(frame) if ringed]
        return self.placement(frame, area).map(QRectF(*boxes[0]).center()) if boxes else None

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        """The innermost object at the point, or else the place."""
        point = self.placement(frame, area).inverted()[0].map(point)
        staging = self.staging(frame)
        ground, regions = staging.ground, self._map.regions
        boxes = [(region, QRectF(*ground.outline(places))) for region, places in regions.items()]
        boxes += ((place, QRectF(*card)) for place, card in ground.cards.items())
        boxes += ((d.gate.name or " ".join(d.gate.road), d.box | d.label) for d in staging.doorways)
        for sprite, _, _ in self._moment(frame):
            # A ghost stands for its object.
            key, is_ghost = sprite.item.key, sprite.item.mood is Mood.GHOST
            if isinstance(name := key[0] if is_ghost and isinstance(key, tuple) else key, str):
                boxes.append((name, QRectF(*sprite.box)))
        for words, box in reversed(boxes):
            names = [name for name in words.split() if name in frame.world.vocabulary.objects]
            if names and box.contains(point):
                return names
        return []

    def facts_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[Atom]:
        """A badge stands for its own fact alone."""
        inside = self.placement(frame, area).inverted()[0].map(point)
        keys = {s.item.key for s, _, _ in self._moment(frame) if QRectF(*s.box).contains(inside)}
        badges = [atom for atom, fact in frame.world.facts.items() if fact in keys]
        return badges or super().facts_at(frame, area, point)

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        staging, theme = self.staging(frame), frame.theme
        with draw.saved(painter):
            painter.setTransform(self.placement(frame, area), combine=True)
            for region, places in self._map.regions.items():
                box = staging.ground.outline(places)
                tint = blend(theme.card, theme.selection, 0.45)
                draw.box(painter, QRectF(*box), tint, draw.pen(blend(tint, theme.accent, 0.3)), 14)
                title = QRectF(box.x + 11, box.y + 2, box.width - 14, 19)
                draw.label(painter, title, region, theme.muted, 12, draw.LEFT, bold=True)
            for place in staging.cast.places:
                _paint_card(painter, staging, place, frame)
            # A way that has to cross a card is drawn over it, or it would seem to end there.
            ways.paint_roads(painter, staging, theme)
            ways.paint_trail(painter, self._map, staging, frame)
            pins = pins_of(self._map, frame)
            for doorway in staging.doorways:
                paint_doorway(painter, doorway, frame)
                own = [pin for variable, _ in doorway.gate.needs for pin in pins.get(variable, ())]
                taken = doorway.box | doorway.label
                right = taken.center().x() + sum(pin.width + 3 for pin in own) / 2
                _paint_pins(painter, own, right, taken.bottom() + 10, frame)
            for place in staging.cast.places:
                _paint_heading(painter, staging, place, pins.get(place, []), frame)
            moment = self._moment(frame)
            for sprite, opacity, ringed in moment:
                painter.setOpacity(opacity)
                paint_sprite(painter, sprite, theme, frame.colour, ringed)
            painter.setOpacity(1)
            paint_links(painter, links(staging, frame, [s for s, _, ringed in moment if ringed]))

    def _moment(self, frame: Frame) -> list[tuple[Sprite, float, bool]]:
        """Each sprite with its opacity, and whether the latest steps changed it."""
        staging, share = self.staging(frame), draw.ease(frame.motion()[2])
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
        between = sorted(self._between(staging, frame.step, share), key=lambda entry: entry[2])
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
                box, label = _mix(old.box, sprite.box, share), _mix(old.label, sprite.label, share)
                # Qt keeps the glyphs of every scale that it has drawn text at.
                scale = (
                    math.floor(25 * (old.scale + (sprite.scale - old.scale) * share) + 0.01) / 25
                )
                item = sprite.item if share > 0.85 else old.item
                yield Sprite(item, box, label, scale).moved(shift.x(), shift.y()), 1, key in carried
            else:
                yield sprite, share, key in carried


def _paint_card(painter: QPainter, staging: Staging, place: str, frame: Frame) -> None:
    theme, card, lane = frame.theme, QRectF(*staging.ground.cards[place]), staging.ground.lane
    touched = place in staging.cast.touched
    fill = blend(theme.card, theme.ink, 0.06) if touched else theme.card
    edge = blend(theme.line, theme.muted, 0.45 if touched and not lane else 0)
    if touched and not lane:
        draw.box(painter, card.translated(0, 2.5), faded("#000000", 0.1), radius=10)
    draw.box(painter, card, fill, draw.pen(edge, 1.2), 2 if lane else 10)
    if lane:
        shaft = QRectF(card.left() + lane[0], card.top(), lane[1], card.height())
        painter.fillRect(shaft, blend(theme.card, theme.wall, 0.26))


def _paint_heading(
    painter: QPainter, staging: Staging, place: str, pins: list[Pin], frame: Frame
) -> None:
    theme, touched, card = frame.theme, place in staging.cast.touched, staging.ground.cards[place]
    height = card.height if staging.ground.lane else HEADER - 1
    name = QRectF(card.x + PAD, card.y, name_width(place), height)
    ink = theme.ink if touched else theme.muted
    draw.label(painter, name, place, ink, NAME_PIXELS, draw.LEFT, bold=touched)
    # Pins sit on a card's upper edge, and so take none of its room.
    right = card.x + card.width - 5
    y = name.center().y() if staging.ground.lane else card.y - 4
    _paint_pins(painter, pins, right, y, frame)


def _paint_pins(painter: QPainter, pins: list[Pin], right: float, y: float, frame: Frame) -> None:
    theme = frame.theme
    for pin in reversed(pins):
        fill = theme.alarm if pin.crossed else theme.good if pin.is_fact else theme.ink
        draw.badge(painter, QPointF(right - pin.width / 2, y), pin.text, fill, PIN_PIXELS)
        right -= pin.width + 3


def _mix(first: Box, second: Box, share: float) -> Box:
    return Box(*(a + (b - a) * share for a, b in zip(first, second, strict=True)))
