"""Where each place lies. It stays put for a whole plan, and is chosen to fill the room."""

import itertools
import math
from collections import defaultdict
from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.map.cards import (
    HEADER,
    NAME_PIXELS,
    PAD,
    Box,
    Sprite,
    sections,
    stacked_height,
)
from lpgr_gui.scenes.map.contents import OFF_MAP, Contents, Item
from lpgr_gui.scenes.map.tables import Size, Table, tables
from solver_core.worlds.maps.model import Map

_CARD_WIDTHS = (110, 170, 240, 330, 460)
_TRAY_WIDTHS = (150, 280, 440, 700)
_ROAD_GAP, _OPEN_GAP, _REGION_GAP = 32, 24, 22
_REGION_PAD, _REGION_HEADER = 9, 22
_SPACINGS = (1, 1.6, 2.4)
_AMPLE_SCALE = 1.25
_FINALISTS, _MOST_CHECKS = 24, 600
TRAY_HEADER = 20
_LONGEST_ROW = 5
_ARC_ROOM = 46
_SKIPPED_FLOORS = 8


@dataclass(frozen=True)
class Ground:
    """Items wrap at `wrap`. In a shaft, each card is a floor, and `lane` is where carriers run.

    Grounds of one `pattern` have their places in the same rows and columns.
    """

    width: float
    height: float
    cards: Mapping[str, Box]
    wrap: float
    regions: Mapping[str, Box] = field(default_factory=dict)
    lane: tuple[float, float] | None = None
    spacing: float = 1
    tray_wrap: float = 0
    pattern: tuple[float, int] = (0, 0)

    def scale(self, room: Size) -> float:
        return min(room[0] / self.width, room[1] / self.height)

    def sprites(self, contents: Contents) -> list[Sprite]:
        sprites = []
        for place, card in self.cards.items():
            wrap = self.tray_wrap if place == OFF_MAP else self.wrap
            top, bottom = sections(contents[place], wrap)
            if self.lane and place != OFF_MAP:
                left, width = card.x + self.lane[0], self.lane[1]
                middle = card.y + card.height / 2
                sprites += top.at(left + (width - top.width) / 2, middle - top.height / 2)
                sprites += bottom.at(left + width + PAD, middle - bottom.height / 2)
            elif place == OFF_MAP:
                sprites += top.at(card.x + PAD, card.y + TRAY_HEADER)
                below = stacked_height(top, bottom) - bottom.height
                sprites += bottom.at(card.x + PAD, card.y + TRAY_HEADER + below)
            else:
                sprites += top.at(card.x + PAD, card.y + HEADER)
                sprites += bottom.at(card.x + PAD, card.y + card.height - PAD - bottom.height)
        return sprites


class Wishes(NamedTuple):
    """Fill the `room`, leave `pins` of width beside each name, keep cards off the `ways`, and
    stay `like` an earlier ground."""

    room: Size
    pins: Mapping[str, float]
    ways: Collection[tuple[str, str]]
    like: Ground | None


def is_shaft(layout: Map) -> bool:
    return len(layout.chain) > _LONGEST_ROW


def best_ground(
    layout: Map, moments: Sequence[Contents], wishes: Wishes
) -> Generator[None, None, Ground]:
    """Each card has room for all that is ever in it. It yields between the ways that it tries."""
    pins = wishes.pins
    seen: defaultdict[str, set[tuple[Item, ...]]] = defaultdict(set)
    for contents in moments:
        for place, items in contents.items():
            seen[place].add(items)
    off_map = seen.pop(OFF_MAP)
    if not seen:
        options: Iterator[Ground] = iter([Ground(1, 1, {}, 0)])
    elif is_shaft(layout):
        options = _shafts(layout.chain, seen, pins)
    else:
        options = (g for wrap in _CARD_WIDTHS for g in _plains(layout, seen, pins, wrap))
    trays = {}
    grounds: list[Ground] = []
    for wrap in _TRAY_WIDTHS if any(off_map) else ():
        trays[wrap] = _needs(off_map, wrap)
        yield
    for ground in options:
        grounds += _with_tray(ground, trays)
        yield
    grounds.sort(key=lambda ground: -round(_merit(ground, wishes), 2))
    finalists = []
    for ground in grounds[:_FINALISTS]:
        ground = _facing(layout, ground)
        finalists.append((_merit(ground, wishes) * _clearness(ground, wishes.ways), ground))
        yield
    return max(finalists, key=lambda finalist: round(finalist[0], 2))[1]


def _clearness(ground: Ground, ways: Collection[tuple[str, str]]) -> float:
    """Less than 1 by the share of the ways that would run straight through another card."""
    cards = ground.cards
    links = {frozenset(way) for way in ways if cards.keys() >= {*way}}
    if ground.lane or not links or len(links) * len(cards) > _MOST_CHECKS:
        return 1

    def is_blocked(link: frozenset[str]) -> bool:
        (ax, ay), (bx, by) = (cards[place].centre for place in link)
        points = [(ax + (bx - ax) * i / 8, ay + (by - ay) * i / 8) for i in range(1, 8)]
        others = (card for place, card in cards.items() if place not in link)
        return any(
            0 < x - c.x < c.width and 0 < y - c.y < c.height for c in others for x, y in points
        )

    return 1 - 0.3 * math.sqrt(sum(map(is_blocked, links)) / len(links))


def _facing(layout: Map, ground: Ground) -> Ground:
    """Each region mirrored in whichever way makes the roads out of it shortest."""
    cards = dict(ground.cards)
    roads = [road for n in layout.networks for road in sorted(n.roads) if cards.keys() >= {*road}]

    def length(boxes: Mapping[str, Box]) -> int:
        return round(sum(math.dist(boxes[a].centre, boxes[b].centre) for a, b in roads))

    for region in 2 * list(ground.regions):
        own = {place: cards[place] for place in layout.regions[region] if place in cards}
        across = min(b.x for b in own.values()) + max(b.x + b.width for b in own.values())
        down = min(b.y for b in own.values()) + max(b.y + b.height for b in own.values())
        mirrors = (
            {
                place: box.moved(x * (across - 2 * box.centre[0]), y * (down - 2 * box.centre[1]))
                for place, box in own.items()
            }
            for x, y in itertools.product((0, 1), repeat=2)
        )
        cards = min((cards | mirror for mirror in mirrors), key=length)
    return replace(ground, cards=cards)


def _merit(ground: Ground, wishes: Wishes) -> float:
    """Large text counts most, up to a point. Then comes room for the arrows."""
    scale = ground.scale(wishes.room)
    airiness = math.pow(ground.spacing, 0.12 if scale < 1 else 0.3)
    familiarity = 1.5 if wishes.like and wishes.like.pattern == ground.pattern else 1
    return min(scale, _AMPLE_SCALE + scale / 10) * airiness * familiarity


def _needs(versions: set[tuple[Item, ...]], wrap: float) -> Size:
    packed = [sections(items, wrap) for items in versions]
    width = max(max(top.width, bottom.width) for top, bottom in packed)
    return width, max(stacked_height(top, bottom) for top, bottom in packed)


def name_width(name: str) -> float:
    return draw.text_width(name, NAME_PIXELS, True)


def _plains(
    layout: Map,
    seen: Mapping[str, set[tuple[Item, ...]]],
    pins: Mapping[str, float],
    wrap: float,
) -> Iterator[Ground]:
    sizes = {}
    for place in [place for place in layout.chain if place in seen] or seen:
        width, height = _needs(seen[place], wrap)
        heading = name_width(place) + pins.get(place, 0) + 2
        sizes[place] = max(width, heading) + 2 * PAD, HEADER + (height + PAD if height else 1)
    gap = _ROAD_GAP if any(network.roads for network in layout.networks) else _OPEN_GAP
    members = {r: [p for p in places if p in sizes] for r, places in layout.regions.items()}
    members = {region: places for region, places in members.items() if places}
    loose = {p: size for p, size in sizes.items() if not any(p in m for m in members.values())}
    for shape, spacing in itertools.product((0.6, 1.3, 3) if members else (1,), _SPACINGS):
        inner: dict[str, Table] = {}
        for region, places in members.items():
            ways = tables(
                {place: sizes[place] for place in places}, layout.cells, _REGION_GAP * spacing**0.5
            )
            inner[region] = min(ways, key=lambda t: max(t.width / shape, t.height))
        outer = loose | {
            region: (
                max(table.width, name_width(region)) + 2 * _REGION_PAD,
                table.height + _REGION_HEADER + _REGION_PAD,
            )
            for region, table in inner.items()
        }
        for way, table in enumerate(tables(outer, layout.cells, gap * spacing, layout.is_lattice)):
            cards = {place: table.boxes[place] for place in loose}
            for region, own in inner.items():
                box = table.boxes[region]
                x = box.x + (box.width - own.width) / 2
                y = box.y + (box.height - own.height + _REGION_HEADER - _REGION_PAD) / 2
                cards |= {place: card.moved(x, y) for place, card in own.boxes.items()}
            regions = {region: table.boxes[region] for region in inner}
            yield Ground(
                table.width,
                table.height,
                cards,
                wrap,
                regions,
                spacing=spacing,
                pattern=(shape, way),
            )


def _shafts(
    chain: Sequence[str], seen: Mapping[str, set[tuple[Item, ...]]], pins: Mapping[str, float]
) -> Iterator[Ground]:
    """Floors from the bottom up. A tall shaft goes on in a second column, to the right."""
    floors = [place for place in chain if place in seen]
    names = max(map(name_width, floors)) + 2 * PAD
    for wrap in _CARD_WIDTHS[2:]:
        packed = {floor: [sections(items, wrap) for items in seen[floor]] for floor in floors}
        lane = max(top.width for each in packed.values() for top, _ in each) + PAD
        width = (
            names
            + lane
            + 2 * PAD
            + max(
                max(bottom.width for _, bottom in packed[floor]) + pins.get(floor, 0)
                for floor in floors
            )
        )
        for columns in range(1, 2 + len(floors) // 10):
            cards, tallest = {}, 0.0
            each = math.ceil(len(floors) / columns)
            for index, floor in enumerate(floors):
                if index % each == 0:
                    y = 0.0
                elif chain[chain.index(floor) - 1] not in seen:
                    y -= _SKIPPED_FLOORS
                height = max(15, *(block.height for pair in packed[floor] for block in pair)) + 3
                y -= height
                x = _ARC_ROOM + index // each * (width + _ARC_ROOM)
                cards[floor], tallest = Box(x, y, width, height), max(tallest, -y)
            cards = {floor: card.moved(0, tallest) for floor, card in cards.items()}
            yield Ground(columns * (width + _ARC_ROOM), tallest, cards, wrap, lane=(names, lane))


def _with_tray(ground: Ground, trays: Mapping[int, Size]) -> Iterator[Ground]:
    """What is at no place goes in a tray, under the map or beside it."""
    if not trays:
        yield ground
    for wrap, (width, height) in trays.items():
        width, height = max(width, 70) + 2 * PAD, height + TRAY_HEADER + PAD
        under = Box(0, ground.height + 14, max(width, ground.width), height)
        for tray in (under, Box(ground.width + 14, 0, width, height)):
            size = max(ground.width, tray.x + width), max(ground.height, tray.y + height)
            cards = {**ground.cards, OFF_MAP: tray}
            yield replace(ground, width=size[0], height=size[1], cards=cards, tray_wrap=wrap)
