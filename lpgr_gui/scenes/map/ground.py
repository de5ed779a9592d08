"""The cards of an atlas, each made large enough for all that one plan ever puts in it."""

from collections import defaultdict
from collections.abc import Generator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from lpgr_gui.scenes.map.atlas import REGION_HEADER, REGION_PAD, TRAY_GAP, Atlas, is_shaft
from lpgr_gui.scenes.map.cards import HEADER, PAD, Box, Sprite, extent, name_width, sections
from lpgr_gui.scenes.map.contents import OFF_MAP, Contents, Item
from solver_core.tasks.content import Spot
from solver_core.worlds.maps.model import Map

_SCALES = (1, 0.92, 0.84, 0.76, 0.68, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1)
_LEAST_TRAY_SCALE = 0.84
_LEAST_LANE = 70
_TRIM = 6
_USUAL_WIDTH = 230
_Versions = set[tuple[Item, ...]]


class Packing(NamedTuple):
    """A card's items wrap at this width, and are then drawn at this scale."""

    wrap: float
    scale: float


@dataclass(frozen=True)
class Ground:
    """In a shaft, each card is a floor, and `lane` is the offset and width of the carriers' run."""

    atlas: Atlas
    cards: Mapping[str, Box]
    packings: Mapping[str, Packing]
    lane: tuple[float, float] | None

    @property
    def width(self) -> float:
        return self.atlas.width

    @property
    def height(self) -> float:
        tray = self.cards.get(OFF_MAP)
        return max(self.atlas.height + self.atlas.tray, tray.y + tray.height if tray else 0)

    @property
    def least_scale(self) -> float:
        return min(packing.scale for packing in self.packings.values())

    def with_spots(self, spots: Mapping[str, Spot]) -> "Ground":
        """With the dragged places moved. Floors stay in their shaft."""
        atlas, cards, plots = self.atlas, dict(self.cards), dict(self.atlas.plots)
        for place in () if self.lane else spots.keys() & plots.keys():
            x, y = spots[place][0] * atlas.width, spots[place][1] * atlas.height
            plots[place] = plots[place].centred_on(x, y)
            # Another plan may make the card larger than it was when it was dragged to the edge.
            x, y = self.spot_of(place, x, y)
            cards[place] = cards[place].centred_on(x * atlas.width, y * atlas.height)
        return replace(self, atlas=replace(atlas, plots=plots), cards=cards)

    def spot_of(self, place: str, x: float, y: float) -> Spot:
        """The spot nearest to a point at which the place's card is whole on the map."""
        card, width, height = self.cards[place], self.atlas.width, self.atlas.height
        return _within(x, card.width, width) / width, _within(y, card.height, height) / height

    def outline(self, places: Sequence[str]) -> Box:
        """The box around the places of a region."""
        plots = [self.atlas.plots[place] for place in places]
        x, y = min(b.x for b in plots) - REGION_PAD, min(b.y for b in plots) - REGION_HEADER
        right, bottom = max(b.x + b.width for b in plots), max(b.y + b.height for b in plots)
        right = min(right + REGION_PAD, self.atlas.width + REGION_PAD / 2)
        bottom = min(bottom + REGION_PAD, self.atlas.height + REGION_PAD / 2)
        x, y = max(x, -REGION_PAD / 2), max(y, -REGION_PAD / 2)
        return Box(x, y, right - x, bottom - y)

    def sprites(self, contents: Contents) -> list[Sprite]:
        sprites: list[Sprite] = []
        for place, card in self.cards.items():
            wrap, scale = self.packings[place]
            top, bottom = sections(contents[place], wrap)
            width, height = card.width / scale, card.height / scale
            if place == OFF_MAP:
                own = top.at((width - top.width) / 2, 0)
                own += bottom.at((width - bottom.width) / 2, height - bottom.height)
            elif self.lane:
                left, lane = (side / scale for side in self.lane)
                own = top.at(left + (lane - top.width) / 2, (height - top.height) / 2)
                own = [_trimmed(sprite, height) for sprite in own]
                own += bottom.at(left + lane + PAD, (height - bottom.height) / 2)
            else:
                own = top.at(PAD / scale, HEADER / scale)
                own += bottom.at(PAD / scale, height - PAD / scale - bottom.height)
            sprites += (sprite.scaled(scale).moved(card.x, card.y) for sprite in own)
        return sprites


def fitted(
    layout: Map, atlas: Atlas, moments: Sequence[Contents], pins: Mapping[str, float]
) -> Generator[None, None, Ground]:
    """What is too much for a plot is drawn smaller. `pins` has each place's pins' width."""
    seen: defaultdict[str, _Versions] = defaultdict(set)
    for contents in moments:
        for place, items in contents.items():
            seen[place].add(items)
        yield
    off_map = seen.pop(OFF_MAP)
    cards, packings, lane = dict(atlas.plots), {}, None
    if is_shaft(layout):
        lane, packing = yield from _floors(atlas, seen, pins)
        packings = dict.fromkeys(seen, packing)
    else:
        for place, versions in seen.items():
            pinned = min(pins.get(place, 0) + 2 * PAD, atlas.plots[place].width)
            heading = max(name_width(place) + 2 * PAD, pinned)
            cards[place], packings[place] = yield from _card(atlas.plots[place], heading, versions)
    if any(off_map):
        for scale in (s for s in _SCALES if s >= _LEAST_TRAY_SCALE):
            _, height = yield from _needs(off_map, atlas.width / scale)
            if not atlas.tray or height * scale + TRAY_GAP <= atlas.tray + 1:
                break
        cards[OFF_MAP] = Box(0, atlas.height + TRAY_GAP, atlas.width, height * scale)
        packings[OFF_MAP] = Packing(atlas.width / scale, scale)
    return Ground(atlas, cards, packings, lane)


def _card(
    plot: Box, heading: float, versions: _Versions
) -> Generator[None, None, tuple[Box, Packing]]:
    """A place that never holds anything is only its name."""
    narrow = min(plot.width, _USUAL_WIDTH), plot.height
    for room, scale in ((narrow, 1.0), *((plot[2:], scale) for scale in _SCALES)):
        wrap = (room[0] - 2 * PAD) / scale
        width, height = yield from _needs(versions, wrap)
        width, height = width * scale + 2 * PAD, height * scale + HEADER + PAD
        if width <= room[0] + 1 and height <= room[1] + 1:
            break
    if any(versions):
        width = max(width, 0.58 * plot.width)
        height = max(height, min(0.45 * plot.height, 0.8 * width))
    else:
        height = HEADER + 2
    return Box(0, 0, max(width, heading), height).centred_on(*plot.centre), Packing(wrap, scale)


def _floors(
    atlas: Atlas, seen: Mapping[str, _Versions], pins: Mapping[str, float]
) -> Generator[None, None, tuple[tuple[float, float], Packing]]:
    """The lane, and one packing for all floors, each of which has a single row."""
    names, plot = max(map(name_width, seen)) + 2 * PAD, next(iter(atlas.plots.values()))
    packed = {}
    for floor, versions in seen.items():
        packed[floor] = [sections(items, float("inf")) for items in versions]
        yield
    lane = max(_LEAST_LANE, *(top.width + PAD for each in packed.values() for top, _ in each))
    most = min(
        min(
            (plot.width - names - pins.get(floor, 0)) / (lane + bottom.width + 2 * PAD),
            plot.height / max(1, bottom.height, top.height - _TRIM),
        )
        for floor, each in packed.items()
        for top, bottom in each
    )
    scale = next((scale for scale in _SCALES if scale <= most), _SCALES[-1])
    return (names, lane * scale), Packing(float("inf"), scale)


def _needs(versions: _Versions, wrap: float) -> Generator[None, None, tuple[float, float]]:
    sizes = []
    for items in versions:
        sizes.append(extent(items, wrap))
        yield
    return max(width for width, _ in sizes), max(height for _, height in sizes)


def _trimmed(sprite: Sprite, height: float) -> Sprite:
    """A carrier gives up some of its margin to fit a low floor."""
    top = max(0.01, sprite.box.y)
    bottom = min(height - 0.01, sprite.box.y + sprite.box.height)
    return sprite._replace(box=sprite.box._replace(y=top, height=bottom - top))


def _within(centre: float, size: float, whole: float) -> float:
    return max(size / 2, min(centre, whole - size / 2))
