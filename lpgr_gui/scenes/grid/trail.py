"""The plan's path over a grid, and the observations along it."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QColor, QPainter, QPen

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import centre, enlarged
from lpgr_gui.scenes.layer import Layers, in_batches
from lpgr_gui.scenes.marks import blend, paint_diamond, stroke_of
from lpgr_gui.scenes.sightings import Mark
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.search.plans import Plan
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid

Move = tuple[Cell, Cell]

# Each way along an edge has its own side, so that going there and back shows as two lines.
_LANE = 5
# A trail of more steps than this fades with age.
LONG = 60
_FAINTEST, _SHADES = 0.3, 6
_STEPS_A_LAYER = 100


def lane(move: Move) -> QLineF:
    line = QLineF(centre(move[0]), centre(move[1]))
    return line.translated(draw.right_of(draw.direction(line)) * _LANE)


class Trail:
    """A plan's path. The part ahead and most of the part behind are layers.

    Its lines are `wider` times their usual width.
    """

    def __init__(self, grid: Grid, layers: Layers) -> None:
        self.wider = 1.0
        self._layers = layers
        self._grid = grid
        self._plan: Plan | None = None
        self._path: dict[int, QLineF] = {}

    def preparation(self, frame: Frame) -> Iterator[None]:
        """Find the line of each step that moves, joined at the corners."""
        if frame.plan is self._plan:
            return
        path: dict[int, QLineF] = {}
        last = QLineF()
        for step, (a, b) in enumerate(itertools.pairwise(map(self._grid.agent.cell, frame.states))):
            if a and b and a != b:
                line = path[step] = lane((a, b))
                kind, corner = last.intersects(line)
                if kind != QLineF.IntersectionType.NoIntersection:
                    last.setP2(corner)
                    line.setP1(corner)
                last = line
                yield
        self._plan, self._path = frame.plan, path

    def paint_ahead(self, painter: QPainter, frame: Frame) -> None:
        list(self.preparation(frame))
        path, wider, key = self._path, self.wider, (frame.story, frame.theme)
        self._layers.paint(painter, "ahead", key, lambda p: _paint_ahead(p, path, frame, wider))

    def paint_done(self, painter: QPainter, frame: Frame) -> None:
        """After `paint_ahead`."""
        path, now, share = self._path, int(frame.time), frame.time % 1
        paint = functools.partial(_paint_done, path=path, frame=frame, wider=self.wider)
        old = max(0, now - LONG) // _STEPS_A_LAYER * _STEPS_A_LAYER
        if old:
            key = frame.story, frame.theme, frame.stale, old
            self._layers.paint(painter, "done", key, lambda p: paint(p, range(old)))
        else:
            self._layers.clear("done")
        list(paint(painter, range(old, now)))
        if share and (line := path.get(now)):
            painter.setPen(_done_pen(frame, self.wider))
            painter.drawLine(QLineF(line.p1(), line.pointAt(share)))


def _done_pen(frame: Frame, wider: float = 1) -> QPen:
    return draw.pen(stroke_of(frame.colour, frame.theme), 3.4 * wider, dotted=True)


def _paint_ahead(
    painter: QPainter, path: dict[int, QLineF], frame: Frame, wider: float
) -> Iterator[None]:
    """The whole path, faintly. What is done is painted over it."""
    colour = blend(frame.theme.floor, _done_pen(frame).color(), 0.45 if wider == 1 else 0.7)
    for lines in in_batches([] if frame.still else list(path.values())):
        painter.setPen(draw.pen(colour, 3 * wider, dotted=True))
        painter.drawLines(lines)
        yield


def _paint_done(
    painter: QPainter, done: range, path: dict[int, QLineF], frame: Frame, wider: float
) -> Iterator[None]:
    now = frame.step

    def strength(step: int) -> float:
        shade = (now - step) * _SHADES // LONG * (len(path) > LONG)
        return max(_FAINTEST, 1 - (1 - _FAINTEST) * shade / _SHADES)

    floor, inferred = frame.theme.floor, _done_pen(frame).color()
    for share, run in itertools.groupby((s for s in done if s in path), strength):
        for steps in in_batches(list(run)):
            painter.setPen(draw.pen(blend(floor, inferred, share), 3.4 * wider, dotted=True))
            painter.drawLines([path[step] for step in steps if not frame.number_of(step)])
            painter.setPen(draw.pen(blend(floor, frame.theme.ink, share), 3.2 * wider))
            painter.drawLines([path[step] for step in steps if frame.number_of(step)])
            yield


def site(grid: Grid, frame: Frame, mark: Mark) -> Move | None:
    """A fact lies in one cell. One about a piece that is carried lies where the agent is."""
    if not mark.is_fact:
        return grid.where(mark.atom)
    fact, state = frame.world.facts.get(mark.atom.positive), frame.states[mark.time]
    cell = (fact and grid.cells.get(fact)) or (grid.where(mark.atom) or (None,))[0]
    if not cell and frame.plan and not frame.stale:
        pieces = (piece for piece in grid.pieces if piece.name in mark.atom.args)
        cell = next((piece.cell(state) or grid.agent.cell(state) for piece in pieces), None)
    return (cell, cell) if cell else None


def _moves(grid: Grid, frame: Frame, marks: Iterable[Mark]) -> list[Move]:
    return list(dict.fromkeys(filter(None, (site(grid, frame, mark) for mark in marks))))


def paint_observations(
    painter: QPainter, grid: Grid, frame: Frame, larger: float
) -> Iterator[None]:
    """Many are faint, so that the latest steps of the plan stand out over them."""
    theme, kept = frame.theme, sightings_shown(frame)[0]
    few = len(kept) <= LONG
    colour = theme.ink if few else blend(theme.floor, theme.ink, _FAINTEST)
    for moves in in_batches(_moves(grid, frame, (mark for mark in kept if not mark.is_fact))):
        painter.setPen(draw.pen(colour, 3.2 * larger))
        painter.drawLines([stroke for move in moves for stroke in _arrow(lane(move), few)])
        yield
    for is_false in (True, False):
        facts = (mark for mark in kept if mark.is_fact and mark.atom.negated == is_false)
        for cell, _ in _moves(grid, frame, facts):
            size = 13 if is_false else 10 if few else 6
            with enlarged(painter, centre(cell), larger):
                paint_diamond(painter, centre(cell), size, theme, is_false)
            yield


def paint_dropped(painter: QPainter, grid: Grid, frame: Frame, larger: float) -> Iterator[None]:
    theme = frame.theme
    for move in _moves(grid, frame, sightings_shown(frame)[1]):
        line = lane(move)
        painter.setPen(draw.pen(theme.alarm, 3.2))
        painter.drawLines(_arrow(line, with_head=True))
        with enlarged(painter, line.center(), larger):
            draw.cross(painter, line.center(), 15, draw.pen(theme.card, 8))
            draw.cross(painter, line.center(), 15, draw.pen(theme.alarm, 4))
        yield


def paint_counts(painter: QPainter, grid: Grid, frame: Frame) -> Iterator[None]:
    totals: defaultdict[tuple[Cell, Cell], float] = defaultdict(float)
    for action, count in frame.counts.items():
        if move := grid.where(action):
            totals[move] += count
    for (origin, target), total in totals.items():
        point = lane((origin, target)).center() + QPointF(10, 12) * (origin == target)
        draw.badge(painter, point, f"{draw.amount(total)}×", QColor(frame.theme.accent), 8)
        yield


def _arrow(line: QLineF, with_head: bool) -> list[QLineF]:
    if line.isNull() or not with_head:
        return [] if line.isNull() else [line]
    heading = draw.direction(line)
    tip, side = line.p2() - heading * 4, draw.right_of(heading)
    ends = (line.p1() + heading * 4, *(tip - heading * 5.5 + side * way for way in (4.4, -4.4)))
    return [QLineF(end, tip) for end in ends]
