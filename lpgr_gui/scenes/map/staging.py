"""One plan on one map, worked out once so that each frame is only painted."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.cards import Sprite
from lpgr_gui.scenes.map.contents import Cast, Contents, docked
from lpgr_gui.scenes.map.ground import Ground, best_ground
from lpgr_gui.scenes.map.routes import Route, Router
from lpgr_gui.scenes.map.tables import Size
from solver_core.planning.sas import State
from solver_core.worlds.maps.model import Map, Role

PIN_PIXELS = 10
_LANE = 5
_CROWDED = 8
_READABLE = 0.85
_PRICE_OF_FOLDING, _PRICE_OF_DOCKING = 1.05, 0.8


class Pin(NamedTuple):
    """The numbers of the observations that were made at a place."""

    text: str
    crossed: bool

    @property
    def width(self) -> float:
        return max(15, draw.text_width(self.text, PIN_PIXELS, True) + 5)


class Trip(NamedTuple):
    """A step, counted from 0, on which something goes from one place to another."""

    step: int
    origin: str
    target: str


class Staging:
    def __init__(self, layout: Map, frame: Frame, room: Size) -> None:
        self._map = layout
        self._states = frame.states
        self.pins = _pins(layout, frame)
        self.cast, self._moments, self.ground = _plainest(layout, frame, room)
        self.router = Router(self.ground)
        self._holders = [layout.holders(enumerate(state)) for state in self._states]
        self.trips = [
            Trip(i, *way) for i in range(frame.length) for way in self.journeys(i + 1).values()
        ]
        self.roads = [self._roads(network.roads) for network in layout.networks if network.roads]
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

    def _roads(self, roads: frozenset[tuple[str, str]]) -> list[tuple[Route, bool, bool]]:
        """Each with whether it is one-way, and whether it matters to the plan."""
        every = {road for network in self._map.networks for road in network.roads}
        return [
            (self.router.route(a, b), (b, a) not in every, self._matters(a, b))
            for a, b in sorted(roads)
            if (a < b or (b, a) not in roads) and {a, b} <= self.ground.cards.keys()
            if not self.ground.lane
        ]


def _plainest(layout: Map, frame: Frame, room: Size) -> tuple[Cast, list[Contents], Ground]:
    """The whole map, unless folding it or docking its carriers makes small text larger."""
    pins = [pins for own in frame.pair for pins in _pins(layout, own).items()]
    widths = {place: sum(pin.width + 4 for pin in its) for place, its in pins}
    best, scale = None, 0.0
    for fold in (False,) if any(own.acting for own in frame.pair) else (False, True):
        cast = Cast(layout, frame, fold)
        whole = [moment for own in frame.pair for moment in _moments(cast, own.states)]
        lean = [docked(moment) for moment in whole]
        for moments, price in ((whole, 1), (lean, _PRICE_OF_DOCKING))[: 1 + (lean != whole)]:
            ground = best_ground(layout, moments, widths, room)
            if (worth := ground.scale(room) * price * (_PRICE_OF_FOLDING if fold else 1)) > scale:
                best, scale = (cast, moments, ground), worth
            if best and scale >= _READABLE:
                return best
    assert best
    return best


def _moments(cast: Cast, states: Sequence[State]) -> list[Contents]:
    return [cast.contents(state, states[max(0, i - 1)]) for i, state in enumerate(states)]


def _pins(layout: Map, frame: Frame) -> dict[str, list[Pin]]:
    pins = defaultdict(list)
    for sightings, crossed in ((frame.kept, False), (frame.crossed, True)):
        numbers = defaultdict(list)
        for sighting in sightings:
            if site := layout.where(sighting.action):
                numbers[site[1]].append(str(sighting.number))
        for place, seen in numbers.items():
            text = "✕ " * crossed + ",".join(seen[:3]) + ("…" if seen[3:] else "")
            pins[place].append(Pin(text, crossed))
    return pins
