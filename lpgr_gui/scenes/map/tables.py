"""Setting out boxes of known sizes: in the cells that they were given, or on shelves."""

import itertools
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lpgr_gui.scenes.map.cards import Box
from solver_core.tasks.boards import Cell

Size = tuple[float, float]


class Table(NamedTuple):
    width: float
    height: float
    boxes: dict[str, Box]


def tables(sizes: Mapping[str, Size], cells: Mapping[str, Cell], gap: float) -> Iterator[Table]:
    """The ways worth trying, from wide to tall."""
    if all(name in cells for name in sizes):
        yield _in_cells(sizes, cells, gap)
        yield _in_cells(sizes, {name: (y, x) for name, (x, y) in cells.items()}, gap)
        return
    total = sum(width + gap for width, _ in sizes.values())
    for rows in range(1, min(len(sizes), 8) + 1):
        yield _on_shelves(sizes, total / rows, rows, gap)


def _in_cells(sizes: Mapping[str, Size], cells: Mapping[str, Cell], gap: float) -> Table:
    middles, extents = [], []
    for axis in (0, 1):
        spans: dict[int, float] = {}
        for name in sorted(sizes, key=lambda name: cells[name][axis]):
            spans[cells[name][axis]] = max(spans.get(cells[name][axis], 0), sizes[name][axis])
        ends = list(itertools.accumulate(span + gap for span in spans.values()))
        middles.append({i: end - gap - spans[i] / 2 for i, end in zip(spans, ends, strict=True)})
        extents.append(ends[-1] - gap)
    boxes = {
        name: Box(middles[0][cells[name][0]] - w / 2, middles[1][cells[name][1]] - h / 2, w, h)
        for name, (w, h) in sizes.items()
    }
    return Table(extents[0], extents[1], boxes)


def _on_shelves(sizes: Mapping[str, Size], share: float, count: int, gap: float) -> Table:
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
    return Table(max(widths), y - gap, boxes)
