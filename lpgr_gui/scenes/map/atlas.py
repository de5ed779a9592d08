"""Where each place lies. It depends on the problem alone, so no goal or plan moves one."""

import itertools
import math
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.cards import HEADER, PAD, Box, extent, name_width
from lpgr_gui.scenes.map.contents import OFF_MAP, Contents
from lpgr_gui.scenes.map.demands import typical_contents
from lpgr_gui.scenes.map.tables import PlaceTable, tables
from solver_core.worlds.maps.model import Map, Role

# Every map that fits is spread over this much, so that text has one size across tasks.
WIDTH, HEIGHT = 700, 410
REGION_PAD, REGION_HEADER = 9, 26
TRAY_GAP = 14
ARC_ROOM = 46
_CARD_WIDTHS = (110, 150, 200, 270)
_GATE_GAP, _ROAD_GAP, _OPEN_GAP, _REGION_GAP = 66, 36, 28, 24
_LEAST_CARD = 84, 40
_TALLEST_TRAY = 130
_FINALISTS, _MOST_CHECKS = 12, 600
_LONGEST_ROW = 5
_FLOOR, _WIDEST_FLOOR, _FLOORS_A_COLUMN = 22, 600, 20
# How much to allow for at each place, and whether what is untouched is then folded away.
_ALLOWANCES = ((2, False), (1, False), (1, True))
_SNUG = 0.92
# Plots then grow about their centres, into whatever room is left.
_GROWTH, _GROWTH_ROUNDS, _MOST_GROWN = 4, 8, 40


@dataclass(frozen=True)
class Atlas:
    """A place's card is centred on its plot. It takes as much of the plot as it needs.

    Under the map, a `tray` of this height is kept for what is at no place.
    """

    width: float
    height: float
    plots: Mapping[str, Box]
    tray: float = 0


def is_shaft(layout: Map) -> bool:
    return len(layout.chain) > _LONGEST_ROW


def lay_out(layout: Map, frame: Frame) -> Generator[None, None, Atlas]:
    """Of the frame it reads only the problem. It yields between the ways that it tries."""
    ways = {road for network in layout.networks for road in network.roads}
    cliques = (group for n in layout.networks for group in n.everywhere if len(group) <= 4)
    ways |= {pair for group in cliques for pair in itertools.combinations(sorted(group), 2)}
    for extra, fold in _ALLOWANCES:
        contents = typical_contents(layout, frame, extra, fold)
        off_map = contents.pop(OFF_MAP)
        tray = min(_TALLEST_TRAY, extent(off_map, WIDTH)[1] + TRAY_GAP) if off_map else 0
        if is_shaft(layout):
            return _shaft(layout, tray)
        options = []
        for wrap in _CARD_WIDTHS:
            yield
            for atlas in _plains(layout, contents, wrap):
                options.append(replace(atlas, tray=tray))
                yield
        finalists = []
        for atlas in sorted(options, key=lambda atlas: -_scale(atlas))[:_FINALISTS]:
            atlas = _facing(layout, atlas)
            roominess = min(_scale(atlas), _scale(atlas) ** 0.4)
            finalists.append((round(roominess * _clearness(atlas, ways), 2), atlas))
            yield
        best = max(finalists, key=lambda finalist: finalist[0])[1]
        if _scale(best) >= _SNUG:
            break
    atlas = _spread(best)
    if layout.regions or len(atlas.plots) > _MOST_GROWN:
        return atlas
    plots, gap = dict(atlas.plots), _GATE_GAP if layout.gates else _ROAD_GAP
    for _, (dx, dy) in itertools.product(range(_GROWTH_ROUNDS), ((_GROWTH, 0), (0, _GROWTH))):
        for place, old in plots.items():
            new = Box(old.x - dx, old.y - dy, old.width + 2 * dx, old.height + 2 * dy)
            others = (plot for other, plot in plots.items() if other != place)
            if _is_free(new, atlas, others, gap):
                plots[place] = new
        yield
    return replace(atlas, plots=plots)


def _is_free(box: Box, atlas: Atlas, others: Iterable[Box], gap: float) -> bool:
    (x, y, width, height), slack = box, 0.01
    if min(x, y, atlas.width - x - width, atlas.height - y - height) < -slack:
        return False
    return all(
        max(o.x - x - width, x - o.x - o.width, o.y - y - height, y - o.y - o.height) >= gap
        for o in others
    )


def _scale(atlas: Atlas) -> float:
    return min(WIDTH / atlas.width, (HEIGHT - atlas.tray) / atlas.height)


def _spread(atlas: Atlas) -> Atlas:
    """Stretched to fill the page, which is enlarged for a map that doesn't fit."""
    page = max(1, _SNUG * atlas.width / WIDTH, (_SNUG * atlas.height + atlas.tray) / HEIGHT)
    width, height = WIDTH * page, HEIGHT * page - atlas.tray
    x, y = width / atlas.width, height / atlas.height
    plots = {p: Box(b.x * x, b.y * y, b.width * x, b.height * y) for p, b in atlas.plots.items()}
    return Atlas(width, height, plots, atlas.tray)


def _clearness(atlas: Atlas, ways: Collection[tuple[str, str]]) -> float:
    """Less than 1 by the share of the ways that would run straight through another card."""
    cards = atlas.plots
    links = {frozenset(way) for way in ways if cards.keys() >= {*way}}
    if not links or len(links) * len(cards) > _MOST_CHECKS:
        return 1

    def is_blocked(link: frozenset[str]) -> bool:
        (ax, ay), (bx, by) = (cards[place].centre for place in link)
        points = [(ax + (bx - ax) * i / 8, ay + (by - ay) * i / 8) for i in range(1, 8)]
        others = (card for place, card in cards.items() if place not in link)
        return any(
            0 < x - c.x < c.width and 0 < y - c.y < c.height for c in others for x, y in points
        )

    return 1 - 0.3 * math.sqrt(sum(map(is_blocked, links)) / len(links))


def _facing(layout: Map, atlas: Atlas) -> Atlas:
    """Each region mirrored in whichever way makes the roads out of it shortest."""
    cards = dict(atlas.plots)
    roads = [road for n in layout.networks for road in sorted(n.roads) if cards.keys() >= {*road}]

    def length(boxes: Mapping[str, Box]) -> int:
        return round(sum(math.dist(boxes[a].centre, boxes[b].centre) for a, b in roads))

    for region in 2 * list(layout.regions):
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
    return replace(atlas, plots=cards)


def _plains(layout: Map, contents: Contents, wrap: float) -> Iterator[Atlas]:
    sizes = {}
    for place in layout.chain or layout.having(Role.PLACE):
        width, height = extent(contents[place], wrap)
        width = max(width, name_width(place) + 2) + 2 * PAD
        sizes[place] = max(width, _LEAST_CARD[0]), max(HEADER + height + PAD, _LEAST_CARD[1])
    gap = _ROAD_GAP if any(network.roads for network in layout.networks) else _OPEN_GAP
    gap, inner_gap = (_GATE_GAP, _GATE_GAP) if layout.gates else (gap, _REGION_GAP)
    members = layout.regions
    loose = {p: size for p, size in sizes.items() if not any(p in m for m in members.values())}
    for shape in (0.6, 1, 1.6, 3) if members else (1,):
        inner: dict[str, PlaceTable] = {}
        for region, places in members.items():
            ways = tables({place: sizes[place] for place in places}, layout.cells, inner_gap)
            inner[region] = min(ways, key=lambda t: max(t.width / shape, t.height))
        outer = loose | {
            region: (
                max(table.width, name_width(region)) + 2 * REGION_PAD,
                table.height + REGION_HEADER + REGION_PAD,
            )
            for region, table in inner.items()
        }
        for table in tables(outer, layout.cells, gap - 12 * bool(members), layout.is_lattice):
            plots = {place: table.boxes[place] for place in loose}
            for region, own in inner.items():
                box = table.boxes[region]
                x = box.x + (box.width - own.width) / 2
                y = box.y + (box.height - own.height + REGION_HEADER - REGION_PAD) / 2
                plots |= {place: card.moved(x, y) for place, card in own.boxes.items()}
            yield Atlas(table.width, table.height, plots)


def _shaft(layout: Map, tray: float) -> Atlas:
    """Floors from the bottom up. A tall shaft goes on in a second column, to the right."""
    floors = layout.chain
    columns = math.ceil(math.sqrt(len(floors) / _FLOORS_A_COLUMN))
    each = math.ceil(len(floors) / columns)
    page = max(1, (each * _FLOOR + tray) / HEIGHT)
    width, height = WIDTH * page, HEIGHT * page - tray
    pitch = min(width / columns, _WIDEST_FLOOR + 2 * ARC_ROOM)
    size = pitch - ARC_ROOM * (2 if columns == 1 else 1), height / each
    left = (width - pitch * columns) / 2 + ARC_ROOM
    plots = {
        floor: Box(left + index // each * pitch, height - (index % each + 1) * size[1], *size)
        for index, floor in enumerate(floors)
    }
    return Atlas(width, height, plots, tray)
