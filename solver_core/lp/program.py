"""Minimize Σ cost·x over non-negative columns x, subject to rows Σ weight·x ≥ lower."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from solver_core.support.cancel import Cancel

TOLERANCE = 1e-6


class Column(NamedTuple):
    name: str
    cost: float = 0
    upper: float = math.inf


class Row(NamedTuple):
    """No column appears twice. `reason` says in words why every plan satisfies the row."""

    columns: tuple[int, ...]
    weights: tuple[float, ...]
    lower: float
    reason: str


@dataclass(eq=False)
class Program:
    """Columns and rows on top of those of `base`, if there is one.

    A solver may keep its work on a base, so once solved a program may only gain rows. `floors`
    raises the lower bound of some columns. `lazy` rows hold like any other, but are long and seldom
    bind: a solver sees one only after a solution has broken it.
    """

    base: "Program | None" = None
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    floors: dict[int, float] = field(default_factory=dict)
    lazy: list[Row] = field(default_factory=list)
    integer: bool = False
    forbidden: bool = False

    def extended(self) -> "Program":
        return Program(base=self, integer=self.integer, forbidden=self.forbidden)

    @property
    def width(self) -> int:
        return len(self.columns) + (self.base.width if self.base else 0)

    def add_column(self, column: Column) -> int:
        self.columns.append(column)
        return self.width - 1

    def require(self, weights: dict[int, float], lower: float, reason: str) -> None:
        self.add_rows([Row(tuple(weights), tuple(weights.values()), lower, reason)])

    def add_rows(self, rows: Iterable[Row]) -> None:
        for row in rows:
            self.rows.append(row)
            self.forbidden |= not row.columns and row.lower > TOLERANCE

    def forbid(self, reason: str) -> None:
        """Make the program infeasible."""
        self.require({}, 1, reason)

    def all_columns(self) -> list[Column]:
        return self.base.all_columns() + self.columns if self.base else self.columns

    def all_rows(self) -> list[Row]:
        return self.base.all_rows() + self.rows if self.base else self.rows

    def every_row(self) -> list[Row]:
        """The lazy rows too, each once."""
        return list(dict.fromkeys(self.all_rows() + (self.base or self).lazy))

    def admits(self, solution: "Solution") -> bool:
        """Whether an optimum of the base is, as it stands, an optimum of this program."""
        values = solution.values
        return (
            not any(column.cost for column in self.columns)
            and all(values.get(i, 0) > floor - TOLERANCE for i, floor in self.floors.items())
            and all(solution.activity(row) > row.lower - TOLERANCE for row in self.rows)
        )


@dataclass(frozen=True)
class Solution:
    """An optimum: the objective, and the columns that aren't zero."""

    objective: float
    values: dict[int, float]

    def activity(self, row: Row) -> float:
        values = self.values
        return sum(
            w * values[c] for c, w in zip(row.columns, row.weights, strict=True) if c in values
        )


class SolverUnavailable(Exception):
    """The solver can't be started on this machine."""


class Solver(Protocol):
    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """An optimum of each program, or None where it is infeasible. Raises `SolverError`."""
        ...
