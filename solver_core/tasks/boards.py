"""The sandbox's board."""

import re
from dataclasses import dataclass, replace

from solver_core.tasks.model import Atom

Cell = tuple[int, int]
"""A column and a row, counted from the top left."""


LARGEST_SIDE = 50


@dataclass(frozen=True)
class Board:
    """There is always a start and at least one goal, and no wall stands on either."""

    width: int = 11
    height: int = 7
    walls: frozenset[Cell] = frozenset()
    start: Cell = (5, 6)
    goals: tuple[Cell, ...] = ((0, 0), (10, 0))

    def contains(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self.width and 0 <= cell[1] < self.height

    def is_floor(self, cell: Cell) -> bool:
        return self.contains(cell) and cell not in self.walls

    def with_wall(self, cell: Cell, wall: bool) -> "Board":
        if cell == self.start or cell in self.goals:
            return self
        return replace(self, walls=self.walls | {cell} if wall else self.walls - {cell})

    def with_start(self, cell: Cell) -> "Board":
        return replace(self, start=cell, walls=self.walls - {cell})

    def with_goal_toggled(self, cell: Cell) -> "Board":
        goals = (
            tuple(g for g in self.goals if g != cell) if cell in self.goals else (*self.goals, cell)
        )
        return replace(self, goals=goals or self.goals, walls=self.walls - {cell})

    def resized(self, width: int, height: int) -> "Board":
        def inside(cell: Cell) -> Cell:
            return min(cell[0], width - 1), min(cell[1], height - 1)

        start, goals = inside(self.start), tuple(dict.fromkeys(map(inside, self.goals)))
        walls = frozenset(wall for wall in self.walls if inside(wall) == wall) - {start, *goals}
        return Board(width, height, walls, start, goals)

    def links(self) -> list[tuple[Cell, Cell]]:
        cells = [(x, y) for y in range(self.height) for x in range(self.width)]
        around = (
            ((x, y), (x + dx, y + dy))
            for x, y in cells
            for dx, dy in ((1, 0), (-1, 0), (0, 1), (0, -1))
        )
        return [(a, b) for a, b in around if self.is_floor(a) and self.is_floor(b)]


def cell_name(cell: Cell) -> str:
    return f"c{cell[0]}_{cell[1]}"


def named_cell(name: str) -> Cell | None:
    match = re.fullmatch(r"c([0-9]{1,3})_([0-9]{1,3})", name)
    return (int(match[1]), int(match[2])) if match else None


def move(origin: Cell, target: Cell) -> Atom:
    return Atom("move", (cell_name(origin), cell_name(target)))
