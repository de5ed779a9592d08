"""A grid world: the agent, its path, boxes, keys and locks."""

import itertools
from collections import defaultdict
from collections.abc import Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QRegion, QTransform

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import faded
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.floor import CELL, Floor, centre, enlarged, enlargement
from lpgr_gui.scenes.grid.numbers import Number, paint_numbers, placed_numbers
from lpgr_gui.scenes.grid.targets import Targets, Wants
from lpgr_gui.scenes.grid.things import key_rows, paint_agent, paint_box, paint_key, paint_lock
from lpgr_gui.scenes.grid.trail import Trail, paint_counts, paint_dropped, paint_observations
from lpgr_gui.scenes.layer import Layers
from lpgr_gui.scenes.marks import KeyEntry, box_symbol, goal_entry, paint_ring, ring_entry
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.planning.sas import State, holds
from solver_core.support.cache import Last
from solver_core.support.grouping import grouped
from solver_core.tasks.boards import Cell
from solver_core.tasks.model import Atom
from solver_core.worlds.grid import Grid, Piece

_KEYS_A_CELL = 3
_LARGEST_SIDE = 600


class GridScene(Scene):
    """The sandbox also gives `start` and `walker`."""

    name = "Grid"
    draws_counts = True

    def __init__(self, grid: Grid, wants: Wants, start: Cell | None = None) -> None:
        self.grid = grid
        self.walker: Cell | None = None
        self._start = start
        self._floor = Floor(grid)
        self._size = QSizeF(grid.width * CELL, grid.height * CELL)
        rim = CELL * max(1, max(grid.width, grid.height) // 16)
        self._layers = Layers(QRectF(QPointF(), self._size).adjusted(-rim, -rim, rim, rim))
        self._trail = Trail(grid, self._layers)
        self._numbers = Last[list[Number]]()
        self._taken: QRegion | None = None
        self._targets = Targets(grid, wants)
        self._tags = draw.short_names([piece.name for piece in grid.pieces])

    def key(self, frame: Frame) -> list[KeyEntry]:
        target = box_symbol(11, 11, faded(frame.colour, 0.28), draw.pen(frame.colour, 1.5))
        start = box_symbol(10, 10, None, draw.pen(frame.theme.muted, 1.2), 5)
        entries = [KeyEntry("goal wants", target), KeyEntry("start", start)]
        entries += [ring_entry(frame)] * bool(self.grid.locks)
        if others := [goal for goal in self.goals_shown(frame) if goal != frame.goal]:
            entries.append(goal_entry(frame.mark(others[0]), "other goals", 8))
        return entries

    def goals_shown(self, frame: Frame) -> list[int]:
        return [] if frame.still else self._targets.drawn()

    def preparation(self, frame: Frame) -> Iterator[None]:
        return itertools.chain(self._floor.preparation(), self._trail.preparation(frame))

    @property
    def unfinished(self) -> bool:
        return bool(self._layers.unfinished)

    def best_size(self, frame: Frame, at_least: QSizeF) -> QSizeF:
        """Cells large enough for their numbers, unless there are very many."""
        least = at_least * 0.7 if frame.still else at_least
        return least.expandedTo(self._size.boundedTo(QSizeF(_LARGEST_SIDE, _LARGEST_SIDE)))

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        point = self._position(self.grid.agent, frame)
        return None if point is None else self.placement(area).map(point)

    def cell_at(self, area: QRectF, point: QPointF) -> Cell:
        inside = self.placement(area).inverted()[0].map(point)
        return int(inside.x() // CELL), int(inside.y() // CELL)

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        return self._targets.goals_at(self.cell_at(area, point))

    def objects_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[str]:
        """The pieces in the cell, or else the cell."""
        cell, state = self.cell_at(area, point), frame.motion()[1]
        here = [p.name for p in (self.grid.agent, *self.grid.pieces) if p.cell(state) == cell]
        names = " ".join(here).split()
        return names or [name for name, its in self.grid.named.items() if its == cell]

    def facts_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[Atom]:
        """Those of what stands in the cell, and of all that could."""
        cell, state = self.cell_at(area, point), frame.motion()[1]
        names = {name for name, its in self.grid.named.items() if its == cell}
        names.update(self.objects_at(frame, area, point))
        return [
            atom
            for atom, fact in frame.world.facts.items()
            if self.grid.cells.get(fact) == cell
            or (
                names.intersection(atom.args)
                and (fact not in self.grid.cells or holds((fact,), state))
            )
        ]

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        theme, (before, after, progress) = frame.theme, frame.motion()
        state = after if progress > 0.5 else before
        grid, layers, targets = self.grid, self._layers, self._targets
        seen = theme, sightings_shown(frame)
        layers.spent = 0
        larger = targets.larger = self._trail.wider = enlargement(self.placement(area).m11())

        def letters(name: str, at_edge: bool) -> None:
            # The selected goal is drawn at once, however many others there are.
            targets.paint_selected(painter, frame, at_edge)
            if not frame.still:
                key = theme, frame.goal, frame.marks
                layers.paint(painter, name, key, lambda p: targets.paint_others(p, frame, at_edge))

        with draw.saved(painter):
            painter.setTransform(self.placement(area), combine=True)
            layers.paint(painter, "floor", theme, lambda p: self._floor.paint(p, theme, larger < 2))
            with draw.saved(painter, 0.35 if frame.stale else 1):
                self._trail.paint_ahead(painter, frame)
            layers.paint(
                painter, "observed", seen, lambda p: paint_observations(p, grid, frame, larger)
            )
            with draw.saved(painter, 0.35 if frame.stale else 1):
                self._trail.paint_done(painter, frame)
            targets.paint_wanted(painter, frame)
            letters("letters under", at_edge=False)
            self._paint_ground(painter, frame, state, larger)
            layers.paint(painter, "dropped", seen, lambda p: paint_dropped(p, grid, frame, larger))
            self._paint_pieces(painter, frame, larger)
            letters("letters over", at_edge=True)
            self._paint_wanted(painter, frame, state, larger)
            agent = self._position(grid.agent, frame)
            paint_numbers(painter, self._placed_numbers(frame, painter), frame, agent)
            if frame.counts:
                key = theme, frame.counts
                layers.paint(painter, "counts", key, lambda p: paint_counts(p, grid, frame))
            else:
                layers.clear("counts")

    def placement(self, area: QRectF) -> QTransform:
        return draw.fit(self._size, area.adjusted(4, 4, -4, -4), most=20)

    def _placed_numbers(self, frame: Frame, painter: QPainter) -> list[Number]:
        scale = round(painter.worldTransform().m11(), 2) or 0.01
        key = sightings_shown(frame), bool(frame.counts), scale
        taken = self._taken = self._room_taken(frame) if self._taken is None else self._taken
        return self._numbers.obtain(key, lambda: placed_numbers(self.grid, frame, scale, taken))

    def _room_taken(self, frame: Frame) -> QRegion:
        """Where the keys lie at the start, and the goals' letters."""
        keys, start = (p for p in self.grid.pieces if not p.slides), frame.world.initial
        lying = grouped((cell, self._tags[key.name]) for key in keys if (cell := key.cell(start)))
        rows = (key_rows(centre(cell), tags, _KEYS_A_CELL) for cell, tags in lying.items())
        boxes = [box for own in rows for box, _ in own] + self._targets.letter_boxes()
        return sum((QRegion(box.toRect()) for box in boxes), QRegion())

    def _paint_ground(self, painter: QPainter, frame: Frame, state: State, larger: float) -> None:
        theme = frame.theme
        if start := self._start or self.grid.agent.cell(frame.states[0]):
            area, edge = (
                draw.around(centre(start), 22 * larger),
                draw.pen(theme.muted, 1.5 * larger),
            )
            draw.box(painter, area, None, edge, 11 * larger)
        for (variable, value), cell in self.grid.marks.items():
            if state[variable] == value:
                draw.box(painter, draw.around(centre(cell) + QPointF(13, 13), 6), theme.muted)
        agent = self.grid.agent.cell(state)
        for lock in self.grid.locks:
            tag = ",".join(self._tags[key] for key in lock.keys[:2] if lock.cell != agent)
            at, is_open = centre(lock.cell), holds(lock.facts, state)
            with enlarged(painter, at, larger):
                if is_open != holds(lock.facts, frame.states[frame.latest.start]):
                    paint_ring(painter, draw.around(at, 30), 6, theme.floor)
                paint_lock(painter, at, tag, is_open, theme)

    def _paint_pieces(self, painter: QPainter, frame: Frame, larger: float) -> None:
        agent = self._position(self.grid.agent, frame)
        if self.walker and not frame.time:
            agent = centre(self.walker)
        lying = defaultdict(list)
        carried = []
        for piece in self.grid.pieces:
            tag = self._tags[piece.name]
            if (point := self._position(piece, frame)) is None:
                carried.append(tag)
            elif piece.slides:
                wanted = [centre(piece.cells[f]) for f in frame.goal_facts if f in piece.cells]
                fill = frame.colour if point in wanted else QColor(frame.theme.wood)
                with enlarged(painter, point, larger):
                    paint_box(painter, point, tag, fill)
            else:
                lying[point.x(), point.y()].append(tag)
        covers = [centre(lock.cell) for lock in self.grid.locks] + [agent] * (agent is not None)
        for (x, y), tags in lying.items():
            room = 1 if QPointF(x, y) in covers else _KEYS_A_CELL
            with enlarged(painter, QPointF(x, y), larger):
                for box, text in key_rows(QPointF(x, y), tags, room):
                    paint_key(painter, box, text, frame.theme)
        if agent is None:
            return
        with enlarged(painter, agent, larger):
            paint_agent(painter, agent, frame.theme)
            if carried:
                ((box, text),) = key_rows(agent + QPointF(0, 26), carried, 1)
                earlier = frame.states[frame.latest.start]
                if sum(piece.cell(earlier) is None for piece in self.grid.pieces) != len(carried):
                    paint_ring(painter, box, 6, frame.theme.floor)
                paint_key(painter, box, text, frame.theme)

    def _paint_wanted(self, painter: QPainter, frame: Frame, state: State, larger: float) -> None:
        """Which piece the goal wants in a cell: in its corner, if something else is there."""
        taken = {piece.cell(state) for piece in (self.grid.agent, *self.grid.pieces)}
        for cell, piece in self._targets.of(frame.goal).items():
            if piece and piece.name in self._tags and piece.cell(state) != cell:
                tag, at = self._tags[piece.name], centre(cell)
                with enlarged(painter, at, larger):
                    if cell in taken:
                        draw.badge(painter, at + QPointF(13, 13), tag, frame.colour, 9)
                    else:
                        where = draw.around(at + QPointF(0, 5), 34)
                        draw.label(painter, where, tag, frame.theme.ink, 13, bold=True)

    def _position(self, piece: Piece, frame: Frame) -> QPointF | None:
        before, after, progress = frame.motion()
        origin, target = piece.cell(before), piece.cell(after)
        if origin and target:
            return QLineF(centre(origin), centre(target)).pointAt(draw.ease(progress))
        cell = target if progress > 0.5 else origin
        return centre(cell) if cell else None
