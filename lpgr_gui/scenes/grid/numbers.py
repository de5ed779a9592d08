"""The observations' numbers on a grid, each where it can be read and hides nothing."""

import bisect
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QRegion

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import CELL, centre
from lpgr_gui.scenes.grid.trail import LONG, Move, lane, site
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.support.grouping import grouped
from solver_core.worlds.grid import Grid

_PIXELS, _MOST_ON_SCREEN = 9, 13
_MOST_TRIED = 120
_HALF = CELL / 2 - 1
# On a long trail, numbers keep this many times their height apart.
_SPARSE = 1.6


class Number(NamedTuple):
    text: str
    box: QRectF
    pixels: int
    crossed: bool
    latest: int
    is_fact: bool


def placed_numbers(grid: Grid, frame: Frame, scale: float, taken: QRegion) -> list[Number]:
    """The dropped first, and then the latest. Where cells are small they are larger, and fewer."""
    kept, crossed = sightings_shown(frame)
    pixels = max(min(_PIXELS, math.ceil(_MOST_ON_SCREEN / scale)), math.ceil(_PIXELS * 0.9 / scale))
    whole = QRectF(-2, -2, grid.width * CELL + 4, grid.height * CELL + 4)
    spacing = _SPARSE * pixels * 1.5 * (len(kept) > LONG)
    numbers: list[Number] = []
    boxes: list[QRectF] = []
    # The operator counts go where the numbers of the kept ones would.
    for sightings, is_crossed in ((crossed, True), (() if frame.counts else kept, False)):
        tried = sightings[:: -1 - len(sightings) // _MOST_TRIED]
        moves = grouped(((move, s.sign), s.number) for s in tried if (move := site(grid, frame, s)))
        for (move, sign), repeated in moves.items():
            seen = list(dict.fromkeys(repeated))
            text = sign + ",".join(
                map(str, seen[1::-1] if len(seen) < 3 and not spacing else seen[:1])
            )
            width = max(pixels * 1.5, draw.text_width(text, pixels, True) + pixels / 2)
            for spot in _spots(move, is_crossed, bool(sign)):
                box = draw.around(spot, width, pixels * 1.5)
                box.moveLeft(max(whole.left(), min(box.left(), whole.right() - box.width())))
                box.moveTop(max(whole.top(), min(box.top(), whole.bottom() - box.height())))
                near = box.adjusted(-spacing, -spacing, spacing, spacing)
                clear = not any(map(near.intersects, boxes))
                on_cross = is_crossed and box.contains(lane(move).center())
                # At its cell's edge, a fact's number leaves the most of a letter or key in view.
                may_cover = bool(sign) and abs(spot.y() - centre(move[0]).y()) >= _HALF
                if clear and not on_cross and (may_cover or not taken.intersects(box.toRect())):
                    numbers.append(Number(text, box, pixels, is_crossed, seen[0], bool(sign)))
                    boxes.append(box)
                    break
    return numbers


def paint_numbers(
    painter: QPainter, numbers: Sequence[Number], frame: Frame, agent: QPointF | None
) -> None:
    """They go over the pieces, but give way to an agent that they would hide."""
    theme, kept = frame.theme, sightings_shown(frame)[0]
    passed = bisect.bisect(kept, frame.step, key=lambda mark: mark.time) * (not frame.stale)
    now = kept[passed - 1].number if passed else 0
    for text, box, pixels, crossed, latest, is_fact in numbers:
        if agent is None or not box.adjusted(-4, -4, 4, 4).contains(agent):
            far = len(frame.kept) > LONG and abs(now - latest) > LONG / 2
            own = theme.good if is_fact else theme.ink
            fill = theme.alarm if crossed else theme.line if far else own
            draw.badge(painter, box.center(), text, fill, pixels)


def _spots(move: Move, crossed: bool, is_fact: bool) -> Iterator[QPointF]:
    """On the edge between two cells, or at the corners of one. A cross has the edge's middle."""
    if is_fact:  # Over or under its cell's middle, since a piece may hide its diamond.
        rows = (-0.75, 0.75, -1, 1)
        return (centre(move[0]) + QPointF(x, y) * _HALF for y in rows for x in (0, 0.7, -0.7))
    if move[0] == move[1]:
        corners = ((-1, 0), (1, 0), (-1, 1), (1, 1), (-1, -1), (1, -1))
        return (centre(move[0]) + QPointF(x, y) * _HALF for x, y in corners)
    line, offsets = lane(move), (19, -19, 33, -33) if crossed else (0, 10, -19, 15)
    return (line.center() + draw.right_of(draw.direction(line)) * offset for offset in offsets)
