"""Setting out boxes of known sizes: in the cells that they were given, or on shelves."""

import itertools
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lpgr_gui.scenes.map.cards import Box
from solver_core.tasks.boards import Cell

Size = tuple[float, float]

# Fewer boxes would close up into a line, and more would take too long.
_CLOSED_UP = range(7, 80)


class PlaceTable(NamedTuple):
    width: float
    height: float
    boxes: dict[str, Box]


def tables(
    sizes: Mapping[str, Size], cells: Mapping[str, Cell], gap: float, rigid: bool = False
) -> Iterator[PlaceTable]:
    """The ways worth trying. `rigid` cells are a lattice, and stay as they are."""
    if rigid:
        yield _in_cells(sizes, cells, gap)
        return
    if all(name in cells for name in sizes):
        for way in (cells, {name: (y, x) for name, (x, y) in cells.items()}):
            table = _in_cells(sizes, way, gap)
            tight = (
                _closed_up(_closed_up(table, 0, gap), 1, gap) if len(sizes) in _CLOSED_UP else table
            )
            # Rows and columns that line up are worth some room.
            yield tight if tight.width * tight.height < 0.8 * table.width * table.height else table
        return
    total = sum(width + gap for width, _ in sizes.values())
    for rows in range(1, min(len(sizes), 8) + 1):
        yield _on_shelves(sizes, total / rows, rows, gap)


def _in_cells(sizes: Mapping[str, Size], cells: Mapping[str, Cell], gap: float) -> PlaceTable:
    """A box that nearly fills its cell grows to fill it."""
    sides, extents = [], []
    for axis in (0, 1):
        spans: dict[int, float] = {}
        for name in sorted(sizes, key=lambda name: cells[name][axis]):
            spans[cells[name][axis]] = max(spans.get(cells[name][axis], 0), sizes[name][axis])
        ends = dict(zip(spans, itertools.accumulate(s + gap for s in spans.values()), strict=True))
        side = {}
        for name, size in sizes.items():
            span, end = spans[cells[name][axis]], ends[cells[name][axis]] - gap
            length = span if size[axis] > 0.7 * span else size[axis]
            side[name] = end - (span + length) / 2, length
        sides.append(side)
        extents.append(max(ends.values()) - gap)
    across, down = sides
    boxes = {n: Box(across[n][0], down[n][0], across[n][1], down[n][1]) for n in sizes}
    return PlaceTable(extents[0], extents[1], boxes)


def _closed_up(table: PlaceTable, axis: int, gap: float) -> PlaceTable:
    """Each box goes midway between where it would slide to from either side."""
    across = 1 - axis
    order = sorted(table.boxes.items(), key=lambda item: item[1][axis] + item[1][axis + 2] / 2)

    def slid(boxes: Iterable[tuple[str, Box]]) -> dict[str, float]:
        starts: dict[str, float] = {}
        for name, box in boxes:
            in_the_way = (
                starts[other] + its[axis + 2] + gap
                for other in starts
                if (its := table.boxes[other])[across] < box[across] + box[across + 2] + gap * 0.9
                and box[across] < its[across] + its[across + 2] + gap * 0.9
            )
            starts[name] = max(in_the_way, default=0)
        return starts

    forwards, backwards = slid(order), slid(reversed(order))
    extent = max(forwards[name] + box[axis + 2] for name, box in order)
    boxes = {}
    for name, box in table.boxes.items():
        shift = (forwards[name] + extent - backwards[name] - box[axis + 2]) / 2 - box[axis]
        boxes[name] = box.moved(shift * across, shift * axis)
    return PlaceTable(table.width if axis else extent, extent if axis else table.height, boxes)


def _on_shelves(sizes: Mapping[str, Size], share: float, count: int, gap: float) -> PlaceTable:
    """In order, in rows of about equal width. Boxes grow to line up with their neighbours."""
    rows: list[list[str]] = [[] for _ in range(count)]
    run = 0.0
    for name, (width, _) in sizes.items():
        rows[min(count - 1, int((run + width / 2) // share))].append(name)
        run += width + gap
    widths = [sum(sizes[name][0] + gap for name in row) - gap for row in rows]
    boxes, y = {}, 0.0
    for row, used in zip(rows, widths, strict=True):
        if row:
            height = max(sizes[name][1] for name in row)
            growth = min((max(widths) - used) / len(row), 60)
            x = (max(widths) - used - growth * len(row)) / 2
            for name in row:
                boxes[name] = Box(x, y, sizes[name][0] + growth, height)
                x += sizes[name][0] + growth + gap
            y += height + gap
    return PlaceTable(max(widths), y - gap, boxes)
