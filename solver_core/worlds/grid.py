"""A grid world, in cells."""

from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import cached_property

from solver_core.planning.sas import Fact, Facts, State
from solver_core.tasks.boards import Cell
from solver_core.tasks.model import Atom


@dataclass(frozen=True)
class Piece:
    """Something that stands in a cell. One that `slides` is a box, and any other is carried."""

    name: str
    cells: Mapping[Fact, Cell]
    slides: bool = False

    @cached_property
    def _variables(self) -> set[int]:
        return {variable for variable, _ in self.cells}

    def cell(self, state: State) -> Cell | None:
        facts = ((variable, state[variable]) for variable in self._variables)
        return next((self.cells[fact] for fact in facts if fact in self.cells), None)


@dataclass(frozen=True)
class Lock:
    """The cell can be entered once the facts hold. `keys` names the pieces that open it."""

    cell: Cell
    facts: Facts
    keys: tuple[str, ...]


@dataclass(frozen=True)
class Grid:
    """Cells outside `floor` are walls, and so is the edge between floor cells with no link.

    `marks` are other facts about one cell, such as having been visited. `moves` says where the
    agent is before and after each action that depends on where it is.
    """

    width: int
    height: int
    floor: frozenset[Cell]
    links: Set[tuple[Cell, Cell]]
    agent: Piece
    pieces: tuple[Piece, ...]
    locks: tuple[Lock, ...]
    marks: Mapping[Fact, Cell]
    moves: Mapping[Atom, tuple[Cell, Cell]]
    named: Mapping[str, Cell]

    def where(self, action: Atom) -> tuple[Cell, Cell] | None:
        """An impossible action is placed by the cells that it names."""
        if action in self.moves:
            return self.moves[action]
        cells = [self.named[name] for name in action.args if name in self.named]
        return (cells[0], cells[:2][-1]) if cells else None

    @cached_property
    def cells(self) -> dict[Fact, Cell]:
        """The cell that each fact is about."""
        cells = {fact: lock.cell for lock in self.locks for fact in lock.facts} | dict(self.marks)
        return cells | {
            f: c for piece in (self.agent, *self.pieces) for f, c in piece.cells.items()
        }

    def targets(self, goal: Facts) -> list[tuple[Cell, Piece | None]]:
        """The cells that a goal is about, each with the piece that belongs there."""
        found: list[tuple[Cell, Piece | None]] = []
        for fact in goal:
            found += [(p.cells[fact], p) for p in (self.agent, *self.pieces) if fact in p.cells]
            found += [(lock.cell, None) for lock in self.locks if fact in lock.facts]
            found += [(self.marks[fact], None)] if fact in self.marks else []
        return found
