"""A grid world: the agent, its path, boxes, keys and locks."""

import itertools
from collections import Counter, defaultdict

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import goal_colour
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import CELL, Floor, centre
from lpgr_gui.scenes.grid.things import paint_agent, paint_box, paint_key, paint_lock, paint_target
from lpgr_gui.scenes.layer import Layer
from lpgr_gui.scenes.scene import Scene
from solver_core.planning.sas import State, holds
from solver_core.tasks.boards import Cell
from solver_core.worlds.grid import Grid, Piece

Targets = list[list[tuple[Cell, Piece | None]]]

# Each way along an edge has its own side, so that going there and back shows as two lines.
_LANE = 5


class GridScene(Scene):
    """`targets` holds each goal's cells. The sandbox also gives `start` and `walker`."""

    name = "Grid"
    draws_counts = True

    def __init__(self, grid: Grid, targets: Targets, start: Cell | None = None) -> None:
        self.grid = grid
        self.walker: Cell | None = None
        self._start = start
        self._floor = Floor(grid)
        self._layers = Layer(), Layer(), Layer()
        self._tags = draw.short_names([piece.name for piece in grid.pieces])
        self._targets: defaultdict[Cell, dict[int, Piece | None]] = defaultdict(dict)
        for goal, cells in enumerate(targets):
            for cell, piece in cells:
                self._targets[cell][goal] = piece

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        point = self._position(self.grid.agent, frame)
        return None if point is None else self.placement(area).map(point)

    def cell_at(self, area: QRectF, point: QPointF) -> Cell:
        inside = self.placement(area).inverted()[0].map(point)
        return int(inside.x() // CELL), int(inside.y() // CELL)

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        return list(self._targets.get(self.cell_at(area, point), ()))

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        """The pieces in the cell, or else the cell."""
        cell, state = self.cell_at(area, point), frame.motion()[1]
        here = [p.name for p in (self.grid.agent, *self.grid.pieces) if p.cell(state) == cell]
        names = " ".join(here).split()
        return names or [name for name, its in self.grid.named.items() if its == cell]

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        theme, (before, after, progress) = frame.theme, frame.motion()
        state = after if progress > 0.5 else before
        whole = QRectF(-CELL, -CELL, (self.grid.width + 2) * CELL, (self.grid.height + 2) * CELL)
        floor, targets, observations = self._layers
        with draw.saved(painter):
            painter.setTransform(self.placement(area), combine=True)
            floor.paint(painter, whole, theme, lambda p: self._floor.paint(p, theme))
            with draw.saved(painter, 0.35 if frame.stale else 1):
                self._paint_path(painter, frame)
            targets.paint(
                painter, whole, (theme, frame.goal), lambda p: self._paint_targets(p, frame)
            )
            self._paint_ground(painter, frame, state)
            key = theme, frame.kept, frame.crossed, bool(frame.counts)
            observations.paint(painter, whole, key, lambda p: self._paint_observations(p, frame))
            self._paint_pieces(painter, frame)
            self._paint_counts(painter, frame)

    def placement(self, area: QRectF) -> QTransform:
        size = QSizeF(self.grid.width * CELL, self.grid.height * CELL)
        return draw.fit(size, area.adjusted(4, 4, -4, -4), most=20)

    def _paint_targets(self, painter: QPainter, frame: Frame) -> None:
        locked = {lock.cell for lock in self.grid.locks}
        for cell, goals in self._targets.items():
            crowded = cell in locked or any(goals.values())
            paint_target(painter, centre(cell), list(goals), frame.goal, frame.theme, crowded)

    def _paint_ground(self, painter: QPainter, frame: Frame, state: State) -> None:
        theme = frame.theme
        if start := self._start or self.grid.agent.cell(frame.states[0]):
            draw.box(painter, draw.around(centre(start), 22), None, draw.pen(theme.muted, 1.5), 11)
        for (variable, value), cell in self.grid.marks.items():
            if state[variable] == value:
                draw.box(painter, draw.around(centre(cell) + QPointF(13, 13), 6), theme.muted)
        taken = {piece.cell(state) for piece in self.grid.pieces}
        for cell, goals in self._targets.items():
            if cell not in taken and (
                tag := self._tags.get((goals.get(frame.goal) or self.grid.agent).name)
            ):
                where = draw.around(centre(cell) + QPointF(0, 5), 34)
                draw.label(painter, where, tag, theme.ink, 13, bold=True)
        for lock in self.grid.locks:
            tag = ",".join(self._tags[key] for key in lock.keys[:2])
            paint_lock(painter, centre(lock.cell), tag, holds(lock.facts, state), theme)

    def _paint_path(self, painter: QPainter, frame: Frame) -> None:
        if frame.plan is None:
            return
        cells = [self.grid.agent.cell(state) for state in frame.plan.states]
        steps = enumerate(itertools.pairwise(cells))
        path = {index: _lane((a, b)) for index, (a, b) in steps if a and b and a != b}
        for first, second in itertools.pairwise(path.values()):
            kind, corner = first.intersects(second)
            if kind != QLineF.IntersectionType.NoIntersection:
                first.setP2(corner)
                second.setP1(corner)
        done, ahead = [], []
        for index, line in path.items():
            split = line.pointAt(max(0, min(1, frame.time - index)))
            done += [QLineF(line.p1(), split)] if frame.time > index else []
            ahead += [QLineF(split, line.p2())] if frame.time < index + 1 else []
        for lines, dotted in ((ahead, True), (done, False)):
            painter.setPen(draw.pen(goal_colour(frame.goal), 3, dotted))
            painter.drawLines(lines)

    def _paint_observations(self, painter: QPainter, frame: Frame) -> None:
        theme = frame.theme
        numbers = defaultdict(list)
        for sightings, crossed in ((frame.kept, False), (frame.crossed, True)):
            for sighting in sightings:
                if move := self.grid.where(sighting.action):
                    numbers[move, crossed].append(str(sighting.number))
        for (move, crossed), seen in numbers.items():
            colour = theme.alarm if crossed else theme.ink
            line = _lane(move)
            middle = line.center()
            tag = middle + QPointF(-12, 12)
            if length := line.length():
                heading = QPointF(line.dx(), line.dy()) / length
                side = QPointF(-heading.y(), heading.x())
                tag = middle + side * 19 if crossed else middle - heading * 3
                painter.setPen(draw.pen(colour, 3.2))
                painter.drawLine(line.p1() + heading * 4, line.p2() - heading * 4)
                draw.chevron(painter, line.p2() - heading * 4, heading, 5.5)
            if crossed:
                draw.cross(painter, middle, 17, draw.pen(theme.card, 8))
                draw.cross(painter, middle, 17, draw.pen(colour, 4))
            text = ",".join(seen[:2]) + ("…" if seen[2:] else "")
            # The operator counts go where the numbers are.
            if crossed or not frame.counts:
                draw.badge(painter, tag, text, colour, 9)

    def _paint_pieces(self, painter: QPainter, frame: Frame) -> None:
        agent = self._position(self.grid.agent, frame)
        if self.walker and not frame.time:
            agent = centre(self.walker)
        crowd: Counter[tuple[float, float]] = Counter()
        carried = []
        for piece in self.grid.pieces:
            tag = self._tags[piece.name]
            if (point := self._position(piece, frame)) is None:
                carried.append(tag)
            elif piece.slides:
                paint_box(painter, point, tag, frame.theme)
            else:
                place = point.x(), point.y()
                paint_key(painter, point + QPointF(0, 11 * crowd[place] - 11), tag, frame.theme)
                crowd[place] += 1
        if agent is not None:
            paint_agent(painter, agent, frame.theme)
            if carried:
                paint_key(painter, agent + QPointF(0, -16), ",".join(carried), frame.theme)

    def _paint_counts(self, painter: QPainter, frame: Frame) -> None:
        totals: defaultdict[tuple[Cell, Cell], float] = defaultdict(float)
        for action, count in frame.counts.items():
            if move := self.grid.where(action):
                totals[move] += count
        for (origin, target), total in totals.items():
            point = _lane((origin, target)).center() + (
                QPointF(10, 12) if origin == target else QPointF()
            )
            draw.badge(painter, point, f"{draw.amount(total)}×", QColor(frame.theme.accent), 8)

    def _position(self, piece: Piece, frame: Frame) -> QPointF | None:
        before, after, progress = frame.motion()
        origin, target = piece.cell(before), piece.cell(after)
        if origin and target:
            return QLineF(centre(origin), centre(target)).pointAt(draw.ease(progress))
        cell = target if progress > 0.5 else origin
        return centre(cell) if cell else None


def _lane(move: tuple[Cell, Cell]) -> QLineF:
    line = QLineF(centre(move[0]), centre(move[1]))
    length = line.length() or 1
    return line.translated(-line.dy() / length * _LANE, line.dx() / length * _LANE)
