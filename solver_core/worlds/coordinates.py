"""Laying places out on a grid: by the numbers in their names, by directions, or by shape alone."""

import itertools
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from solver_core.tasks.boards import Cell

Place = tuple[str, ...]
"""The arguments that say where something is: one cell's name, or a column's and a row's."""
Edge = tuple[Place, Place]

_STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
_WORDS = dict(
    zip(("right", "down", "left", "up", "east", "south", "west", "north"), _STEPS * 2, strict=True)
)
_PLACEMENTS = 50_000


def direction(names: Iterable[str]) -> Cell | None:
    words = (word for name in names for word in re.split(r"[^a-z]+", name))
    return next((_WORDS[word] for word in words if word in _WORDS), None)


def from_names(
    places: Collection[Place],
    others: Iterable[Place],
    edges: Collection[Edge],
    ways: Mapping[Edge, Cell],
) -> dict[Place, Cell] | None:
    """Two numbers in each name. `others` that are named alike get cells too."""

    def shape(place: Place) -> str:
        return re.sub(r"\d+", "#", _spelled(place))

    shapes = set(map(shape, places))
    if len(shapes) != 1 or (pattern := shapes.pop()).count("#") != 2:
        return None
    numbers = {}
    for place in (*places, *(other for other in others if shape(other) == pattern)):
        first, second = map(int, re.findall(r"\d+", _spelled(place)))
        numbers[place] = (first, second)
    if len({numbers[place][0] for place in places}) == 1 and not ways:
        return None  # A single file, which is better drawn as a row.
    # The column comes first, unless the names look like r3c4.
    rows_first = bool(re.search(r"(^|[^a-z])(r|row|y)[_-]?#.*#", pattern))
    layouts = [
        {p: (sx * n[swap], sy * n[1 - swap]) for p, n in numbers.items()}
        for swap, sx, sy in itertools.product(
            (int(rows_first), int(not rows_first)), (1, -1), (1, -1)
        )
    ]
    cells = max(layouts, key=lambda c: sum(_step(c, edge) == way for edge, way in ways.items()))
    near = sum(max(map(abs, _step(cells, edge))) == 1 for edge in edges)
    # A few long edges are portals. Many mean that the numbers are no coordinates.
    return cells if near >= 0.9 * len(edges) and len(set(cells.values())) == len(cells) else None


def from_directions(
    places: Collection[Place], ways: Mapping[Edge, Cell]
) -> dict[Place, Cell] | None:
    around = defaultdict(list)
    for (a, b), (dx, dy) in ways.items():
        around[a].append((b, dx, dy))
        around[b].append((a, -dx, -dy))
    cells = {min(places): (0, 0)}
    stack = list(cells)
    while stack:
        place = stack.pop()
        for other, dx, dy in around[place]:
            cell = (cells[place][0] + dx, cells[place][1] + dy)
            if other not in cells:
                stack.append(other)
            if cells.setdefault(other, cell) != cell:
                return None
    return cells if len(set(cells.values())) == len(cells) == len(places) else None


def from_shape(places: Collection[Place], edges: Collection[Edge]) -> dict[Place, Cell] | None:
    """Search for a layout in which every edge is one step, preferring straight lines."""
    around: dict[Place, set[Place]] = {place: set() for place in places}
    for a, b in edges:
        around[a].add(b)
        around[b].add(a)
    order = _placing_order(around)
    if len(order) < len(places) or max(map(len, around.values())) > 4:
        return None
    cells = {order[0]: (0, 0)}
    taken = {(0, 0)}
    choices = [_free_cells(order[1], around, cells, taken)]
    for _ in range(_PLACEMENTS):
        place = order[len(choices)]
        if place in cells:
            taken.remove(cells.pop(place))
        if choices[-1]:
            cells[place] = choices[-1].pop(0)
            taken.add(cells[place])
            if len(cells) == len(order):
                return cells
            choices.append(_free_cells(order[len(cells)], around, cells, taken))
        else:
            choices.pop()
            if not choices:
                break
    return None


def _spelled(place: Place) -> str:
    """The name, with a chessboard's column letter as a number."""
    return re.sub(r"^([a-z])(\d+)$", lambda m: f"{ord(m[1])} {m[2]}", " ".join(place))


def _step(cells: Mapping[Place, Cell], edge: Edge) -> Cell:
    (ax, ay), (bx, by) = cells[edge[0]], cells[edge[1]]
    return bx - ax, by - ay


def _placing_order(around: Mapping[Place, set[Place]]) -> list[Place]:
    """Next comes the place with most neighbours placed, which leaves it the fewest choices."""
    order: dict[Place, None] = {}
    waiting = {min(around, key=lambda place: (len(around[place]), place)): 0}
    while waiting:
        place = max(waiting, key=waiting.__getitem__)
        del waiting[place]
        order[place] = None
        for other in sorted(around[place] - order.keys()):
            waiting[other] = waiting.get(other, 0) + 1
    return list(order)


def _free_cells(
    place: Place, around: Mapping[Place, set[Place]], cells: Mapping[Place, Cell], taken: set[Cell]
) -> list[Cell]:
    anchors = [other for other in sorted(around[place]) if other in cells]
    (x, y), *rest = (cells[anchor] for anchor in anchors)
    behind = {cells[other] for other in around[anchors[0]] if other in cells}
    steps = sorted(_STEPS, key=lambda step: (x - step[0], y - step[1]) not in behind)
    free = [(x + dx, y + dy) for dx, dy in steps if (x + dx, y + dy) not in taken]
    return [c for c in free if all(abs(c[0] - ox) + abs(c[1] - oy) == 1 for ox, oy in rest)]
