"""One plan on one map, worked out once so that each frame is only painted."""

import itertools
from collections import defaultdict
from collections.abc import Generator, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRectF

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.atlas import Atlas
from lpgr_gui.scenes.map.cards import Sprite, natural_width
from lpgr_gui.scenes.map.contents import OFF_MAP, Cast, Contents, Item, Kind, Mood
from lpgr_gui.scenes.map.gates import Doorway, doorways
from lpgr_gui.scenes.map.ground import Ground, fitted
from lpgr_gui.scenes.map.pins import pins_of
from lpgr_gui.scenes.map.routes import Route, Router
from solver_core.worlds.maps.model import Map, Role

_LANE = 6.5
_CROWDED = 8
_READABLE = 0.75
_SLOTTED = (Kind.BASE, Kind.THING, Kind.BADGE)


class DrawnRoad(NamedTuple):
    route: Route
    one_way: bool
    matters: bool


class Trip(NamedTuple):
    """A step, counted from 0, on which something goes from one place to another."""

    step: int
    origin: str
    target: str


class Staging:
    """Its cast, moments and ground come from `cast_on`. It is whole once it has run `lay_roads`."""

    def __init__(
        self, layout: Map, frame: Frame, cast: Cast, moments: Sequence[Contents], ground: Ground
    ) -> None:
        self._map, self._states, self._moments = layout, frame.states, moments
        self.cast, self.ground = cast, ground
        self.router = Router(self.ground)
        self._holders: list[dict[str, str]] = []
        self.trips: list[Trip] = []
        self.roads: list[list[DrawnRoad]] = []
        self.doorways: list[Doorway] = []
        self._sprites: dict[int, dict[Hashable, Sprite]] = {}
        self._lanes: dict[tuple[str, str], Route] = {}

    def sprites(self, time: int) -> dict[Hashable, Sprite]:
        """All that is drawn once so many steps are done, by key."""
        if time not in self._sprites:
            sprites = self.ground.sprites(self._moments[time])
            self._sprites[time] = {sprite.item.key: sprite for sprite in sprites}
        return self._sprites[time]

    def moved(self, first: int, last: int) -> set[str]:
        """The objects that get another holder at some step between two times."""
        pairs = itertools.pairwise(self._holders[first : last + 1])
        return {n for old, new in pairs for n in {*old, *new} if old.get(n) != new.get(n)}

    def lane(self, origin: str, target: str) -> Route:
        if (origin, target) not in self._lanes:
            self._lanes[origin, target] = self.router.route(origin, target, _LANE)
        return self._lanes[origin, target]

    def journeys(self, step: int) -> dict[str, tuple[str, str]]:
        """What goes from one place straight to another in a step, counted from 1."""
        (old, new), roles = self._holders[step - 1 : step + 1], self._map.roles
        ends = {name: (old.get(name, ""), holder) for name, holder in new.items()}
        return {
            n: (a, b)
            for n, (a, b) in ends.items()
            if a != b and roles.get(a) is roles[b] is Role.PLACE
        }

    def _matters(self, *ends: str) -> bool:
        """On a crowded map, only the roads that the plan takes stand out."""
        if len(self.cast.places) > _CROWDED and self.trips:
            return any({*trip[1:]} == {*ends} for trip in self.trips)
        return self.cast.touched.issuperset(ends)

    def lay_roads(self, frame: Frame) -> Iterator[None]:
        for time, state in enumerate(self._states):
            self._holders.append(self._map.holders(enumerate(state)))
            if time:
                self.trips += (Trip(time - 1, *way) for way in self.journeys(time).values())
            yield
        networks = [network.roads for network in self._map.networks if network.roads]
        every = frozenset().union(*networks)
        for roads in () if self.ground.lane else networks:
            self.roads.append([])
            for a, b in sorted(roads):
                if a < b or (b, a) not in roads:
                    route, one_way = self.router.route(a, b), (b, a) not in every
                    self.roads[-1].append(DrawnRoad(route, one_way, self._matters(a, b)))
                    yield
        cards = [QRectF(*card) for card in self.ground.cards.values()]
        for doorway in doorways(self._map.gates, self.router, cards, frame):
            self.doorways.append(doorway)
            yield


def cast_on(
    layout: Map, atlas: Atlas, frame: Frame
) -> Generator[None, None, tuple[Cast, list[Contents], Ground]]:
    """Everything is shown, unless folding what is untouched makes small text larger.

    It yields every few milliseconds, so that the window can go on meanwhile.
    """
    # A frame of a storyboard has some of the pins, and the room for all.
    pins = [p for own in frame.pair for p in pins_of(layout, replace(own, since=None)).items()]
    widths = {
        place: sum(pin.width + 4 for pin in its) for place, its in pins if isinstance(place, str)
    }
    options = []
    # While the user acts, anything may be wanted next.
    for fold in (False,) if any(own.acting for own in frame.pair) else (False, True):
        cast = Cast(layout, frame, fold)
        yield
        whole: list[Contents] = []
        for own in frame.pair:
            moments = []
            for before, state in itertools.pairwise((own.states[0], *own.states)):
                moments.append(cast.contents(state, before))
                yield
            whole += yield from _steadied(moments)
        ground = yield from fitted(layout, atlas, whole, widths)
        options.append((cast, whole, ground))
        if ground.least_scale >= _READABLE:
            break
    return max(options, key=lambda option: (option[2].least_scale, -option[2].height))


def _steadied(moments: Sequence[Contents]) -> Generator[None, None, list[Contents]]:
    """Keep items from shifting as their neighbours come and go.

    On a card's floor each item keeps one slot while it is there, and a ghost keeps it free.
    """
    steady = [dict(contents) for contents in moments]
    for place in moments[0].keys() - {OFF_MAP}:
        runs = [
            (items, len(list(run))) for items, run in itertools.groupby(m[place] for m in moments)
        ]
        slotted = []
        for kind in _SLOTTED:
            yield
            versions = [[item for item in items if item.kind is kind] for items, _ in runs]
            slotted.append(_in_slots(versions, place, kind))
        times = iter(steady)
        for (items, length), *rows in zip(runs, *slotted, strict=True):
            arranged = (
                *(item for item in items if item.kind not in _SLOTTED),
                *itertools.chain(*rows),
            )
            for contents in itertools.islice(times, length):
                contents[place] = arranged
    return steady


def _in_slots(versions: list[list[Item]], place: str, kind: Kind) -> list[list[Item]]:
    rows: list[dict[int, Item]] = []
    slots: dict[Hashable, int] = {}
    widths: defaultdict[int, float] = defaultdict(float)
    for items in versions:
        present = set(map(_identity, items))
        slots = {identity: slot for identity, slot in slots.items() if identity in present}
        rows.append({})
        for item in sorted(items, key=lambda item: _identity(item) not in slots):
            slot = slots.get(_identity(item))
            if slot is None or slot in rows[-1]:
                slot = next(n for n in itertools.count() if n not in rows[-1])
                slots.setdefault(_identity(item), slot)
            rows[-1][slot] = item
            widths[slot] = max(widths[slot], natural_width(item))
    blanks = {slot: Item((place, kind, slot), kind, "", Mood.BLANK) for slot in sorted(widths)}
    return [
        [row.get(n, blank)._replace(room=widths[n]) for n, blank in blanks.items()] for row in rows
    ]


def _identity(item: Item) -> Hashable:
    is_ghost = item.kind is Kind.THING and item.mood is Mood.GHOST
    return item.key[0] if is_ghost and isinstance(item.key, tuple) else item.key
