"""Minimize Σ cost·x over non-negative columns x, subject to rows Σ weight·x ≥ lower."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol

from solver_core.cancel import Cancel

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

    A solver may keep its work on a base, so a program must not change once it has been solved.
    `floors` raises the lower bound of some columns.
    """

    base: "Program | None" = None
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    floors: dict[int, float] = field(default_factory=dict)
    integer: bool = False

    def extended(self) -> "Program":
        return Program(base=self, integer=self.integer)

    @property
    def width(self) -> int:
        return len(self.columns) + (self.base.width if self.base else 0)

    def add_column(self, column: Column) -> int:
        self.columns.append(column)
        return self.width - 1

    def require(self, weights: dict[int, float], lower: float, reason: str) -> None:
        self.rows.append(Row(tuple(weights), tuple(weights.values()), lower, reason))

    def forbid(self, reason: str) -> None:
        """Make the program infeasible."""
        self.require({}, 1, reason)

    @property
    def forbidden(self) -> bool:
        own = any(not row.columns and row.lower > TOLERANCE for row in self.rows)
        return own or (self.base is not None and self.base.forbidden)

    def all_columns(self) -> list[Column]:
        return self.base.all_columns() + self.columns if self.base else self.columns

    def all_rows(self) -> list[Row]:
        return self.base.all_rows() + self.rows if self.base else self.rows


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


class Solver(Protocol):
    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """An optimum of each program, or None where it is infeasible. Raises `SolverError`."""
        ...
