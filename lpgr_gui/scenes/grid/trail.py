"""The plan's path over a grid, and the observations along it."""

import functools
import itertools
from collections import defaultdict

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import goal_colour
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import centre
from lpgr_gui.scenes.marks import blend, stroke_of
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid

Move = tuple[Cell, Cell]

# Each way along an edge has its own side, so that going there and back shows as two lines.
_LANE = 5
# More numbers than this would hide the grid. The list of steps has them all.
_MOST_NUMBERED = 60


def lane(move: Move) -> QLineF:
    line = QLineF(centre(move[0]), centre(move[1]))
    length = line.length() or 1
    return line.translated(-line.dy() / length * _LANE, line.dx() / length * _LANE)


@functools.lru_cache(maxsize=2)
def _path(cells: tuple[Cell | None, ...]) -> dict[int, QLineF]:
    """The line of each step that moves, joined at the corners."""
    steps = enumerate(itertools.pairwise(cells))
    path = {index: lane((a, b)) for index, (a, b) in steps if a and b and a != b}
    for first, second in itertools.pairwise(path.values()):
        kind, corner = first.intersects(second)
        if kind != QLineF.IntersectionType.NoIntersection:
            first.setP2(corner)
            second.setP1(corner)
    return path


def paint_path(painter: QPainter, grid: Grid, frame: Frame) -> None:
    path = _path(tuple(map(grid.agent.cell, frame.states)))
    walked = {index: line for index, line in path.items() if index + 1 <= frame.time}
    seen = {index for index in walked if frame.number_of(index)}
    done = [line for index, line in walked.items() if index not in seen]
    ahead = [line for index, line in path.items() if index >= frame.time]
    if (share := frame.time % 1) and (line := path.get(int(frame.time))):
        done.append(QLineF(line.p1(), line.pointAt(share)))
        ahead.append(QLineF(line.pointAt(share), line.p2()))
    colour = stroke_of(goal_colour(frame.goal), frame.theme)
    painter.setPen(draw.pen(blend(frame.theme.floor, colour, 0.45), 3, dotted=True))
    painter.drawLines([] if frame.still else ahead)
    painter.setPen(draw.pen(colour, 3.4, dotted=True))
    painter.drawLines(done)
    painter.setPen(draw.pen(frame.theme.ink, 2))
    painter.drawLines([walked[index] for index in seen])


def paint_observations(painter: QPainter, grid: Grid, frame: Frame) -> None:
    theme = frame.theme
    for sightings, colour in zip(sightings_shown(frame), (theme.ink, theme.alarm), strict=True):
        numbers = defaultdict(list)
        for sighting in sightings:
            if move := grid.where(sighting.action):
                numbers[move].append(str(sighting.number))
        crossed, few = colour == theme.alarm, len(numbers) <= _MOST_NUMBERED
        lanes = list(map(lane, numbers))
        painter.setPen(draw.pen(colour, 3.2))
        painter.drawLines([stroke for line in lanes for stroke in _arrow(line, few)])
        for line, seen in zip(lanes, numbers.values(), strict=True) if few or crossed else ():
            if crossed:
                draw.cross(painter, line.center(), 17, draw.pen(theme.card, 8))
                draw.cross(painter, line.center(), 17, draw.pen(colour, 4))
            # The operator counts go where the numbers are.
            if few and (crossed or not frame.counts):
                text = ",".join(seen[:2]) + ("…" if seen[2:] else "")
                draw.badge(painter, _number_spot(line, crossed), text, colour, 9)


def _heading(line: QLineF) -> tuple[QPointF, QPointF]:
    """Forwards and to the right, each of length 1."""
    heading = QPointF(line.dx(), line.dy()) / line.length()
    return heading, QPointF(-heading.y(), heading.x())


def _arrow(line: QLineF, with_head: bool) -> list[QLineF]:
    if line.isNull() or not with_head:
        return [] if line.isNull() else [line]
    heading, side = _heading(line)
    tip = line.p2() - heading * 4
    ends = (line.p1() + heading * 4, *(tip - heading * 5.5 + side * way for way in (4.4, -4.4)))
    return [QLineF(end, tip) for end in ends]


def _number_spot(line: QLineF, crossed: bool) -> QPointF:
    if line.isNull():
        return line.center() + QPointF(-16, 1)
    heading, side = _heading(line)
    return line.center() + (side * 19 - QPointF(0, 3) if crossed else -heading * 3)
