"""Giving the nodes of a graph cells of a table, so that its links are short and seldom cross."""

import itertools
import math
import random
from collections.abc import Collection, Sequence

from solver_core.tasks.boards import Cell
from solver_core.worlds import coordinates

_WIDE = 1.5
_LONGEST_LINE = 4
_TRIES_A_NODE = 400
_MOST_LINK_TESTS = 80_000
_MOST_FOR_CROSSINGS = 30


def arrange(nodes: Sequence[str], links: Collection[tuple[str, str]]) -> dict[str, Cell]:
    """The same on every run. Without links there is nothing to arrange."""
    if not links:
        return {}
    places, edges = [(node,) for node in nodes], {((a,), (b,)) for a, b in links}
    count = len({frozenset(link) for link in links})
    has_loops, is_short_line = count > len(nodes), count + 1 == len(nodes) <= _LONGEST_LINE
    lattice = coordinates.from_names(places, (), edges, {}) if has_loops else None
    if not lattice and (has_loops or is_short_line):
        lattice = coordinates.from_shape(places, edges)
    if lattice:
        return _packed({place[0]: cell for place, cell in lattice.items()})
    index = {node: i for i, node in enumerate(nodes)}
    pairs = sorted({(min(index[a], index[b]), max(index[a], index[b])) for a, b in links})
    return _packed(dict(zip(nodes, _annealed(len(nodes), pairs), strict=True)))


def _annealed(count: int, links: list[tuple[int, int]]) -> list[Cell]:
    # Spare cells let links keep clear of the nodes.
    cells = count * (1.6 if 6 < count <= 12 else 1.15)
    rows = max(2, round(math.sqrt(cells / _WIDE)))
    columns = math.ceil(cells / rows)
    spots = [(x, y) for x in range(columns) for y in range(rows)]
    own = [[link for link in links if node in link] for node in range(len(spots))]
    others = links if len(links) <= _MOST_FOR_CROSSINGS else []

    def cost(a: int, b: int) -> float:
        total = 0.0
        for first, second in {*own[a], *own[b]}:
            start, end = spots[first], spots[second]
            dx, dy = end[0] - start[0], end[1] - start[1]
            # A link in line with a cell on its way would have to bend around it.
            total += dx * dx + dy * dy + 5 * (math.gcd(dx, dy) - 1)
            if abs(dx) + abs(dy) > 1:
                total += 2 * sum(_cross(start, end, spots[c], spots[d]) for c, d in others)
        return total

    chance = random.Random(0)
    tries = min(
        _TRIES_A_NODE * count, _MOST_LINK_TESTS * count // (len(links) * (1 + len(others) // 3))
    )
    for turn in range(tries):
        a, b = chance.randrange(count), chance.randrange(len(spots))
        before = cost(a, b)
        spots[a], spots[b] = spots[b], spots[a]
        heat = columns * 1.5 * (1 - turn / tries) ** 3
        if cost(a, b) - before > -heat * math.log(1 - chance.random()):
            spots[a], spots[b] = spots[b], spots[a]
    return spots[:count]


def _cross(a: Cell, b: Cell, c: Cell, d: Cell) -> bool:
    def side(p: Cell, q: Cell, r: Cell) -> int:
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def _packed(cells: dict[str, Cell]) -> dict[str, Cell]:
    """Without empty rows and columns."""
    xs, ys = (
        dict(zip(sorted({cell[axis] for cell in cells.values()}), itertools.count()))
        for axis in (0, 1)
    )
    return {node: (xs[x], ys[y]) for node, (x, y) in cells.items()}
