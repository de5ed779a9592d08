"""Minimize Σ cost·x over non-negative columns x, subject to rows Σ weight·x ≥ lower."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

from solver_core.support.cancel import Cancel

TOLERANCE = 1e-6
"""A value or a shortfall below this is taken as 0."""
COST_TOLERANCE = 1e-9
"""The reduced cost that a solver is told it may overlook."""
HEAVIEST_WEIGHT = 2**22
"""No row's weights may exceed this. Costs may be of any size."""


class Column(NamedTuple):
    """`name` is anything that prints. Only a bounded column may have a negative cost."""

    name: object
    cost: float = 0
    upper: float = math.inf


class Row(NamedTuple):
    """No column appears twice. `reason` says in words why every plan satisfies the row."""

    columns: tuple[int, ...]
    weights: tuple[int, ...]
    lower: int
    reason: str

    @staticmethod
    def of(weights: Mapping[int, int], lower: int, reason: str) -> "Row":
        return Row(tuple(weights), tuple(weights.values()), lower, reason)

    @staticmethod
    def sum_of(columns: Iterable[int], lower: int, reason: str) -> "Row":
        columns = tuple(columns)
        return Row(columns, (1,) * len(columns), lower, reason)


@dataclass(frozen=True, eq=False)
class LazyRows:
    """Lazy constraints: a solver gets one of these rows only once a solution has violated it.

    That suits rows that are long and seldom bind. None may be empty. Programs may share them.
    """

    rows: Sequence[Row]

    @cached_property
    def members(self) -> frozenset[Row]:
        return frozenset(self.rows)


@dataclass(eq=False)
class Program:
    """Columns and rows on top of those of `base`, if there is one. A base has no base.

    A solver may keep its work on a base, so once solved a program may only gain rows.
    `lower_bounds` are for the base's columns. Which optimum is found doesn't depend on what was
    solved before, unless `warm_start` lets the solver go on from its last one, which is quicker.
    """

    base: "Program | None" = None
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    lower_bounds: Mapping[int, int] = field(default_factory=dict)
    lazy: list[LazyRows] = field(default_factory=list)
    integer: bool = False
    infeasible: bool = False
    warm_start: bool = False
    wants_duals: bool = False

    def extended(self) -> "Program":
        return Program(self, integer=self.integer, infeasible=self.infeasible)

    @property
    def width(self) -> int:
        return len(self.columns) + (self.base.width if self.base else 0)

    @cached_property
    def largest_cost(self) -> float:
        """Of its own columns. Those of an extension cost nothing, or less."""
        return max((column.cost for column in self.columns), default=0)

    def add_rows(self, rows: Iterable[Row]) -> None:
        for row in rows:
            if row.columns or row.lower > 0:
                self.rows.append(row)
                self.infeasible |= not row.columns

    def add_lazy(self, lazy: LazyRows) -> None:
        """Only the simplex can go on from where it was, so branching gets the rows at once."""
        if self.integer:
            self.rows += lazy.rows
        elif lazy.rows:
            self.lazy.append(lazy)

    def forbid(self, reason: str) -> None:
        """Make the program infeasible."""
        self.add_rows([Row((), (), 1, reason)])

    def all_columns(self) -> list[Column]:
        return self.base.columns + self.columns if self.base else self.columns

    def all_rows(self) -> list[Row]:
        return self.base.rows + self.rows if self.base else self.rows

    def all_lazy(self) -> list[LazyRows]:
        return self.base.lazy + self.lazy if self.base else self.lazy

    def every_row(self) -> list[Row]:
        """The lazy ones too, each once."""
        lazy_rows = (row for lazy in self.all_lazy() for row in lazy.rows)
        return list(dict.fromkeys((*self.all_rows(), *lazy_rows)))


@dataclass(frozen=True)
class Solution:
    """An optimum, as the columns that aren't zero. The true optimum is not below `objective`.

    `always_zero` has columns of an extension that are 0 in every optimum. `duals` follows
    `all_rows`, if the program wants them. A solution that isn't `precise` is only nearly optimal.
    """

    objective: float | Fraction
    values: dict[int, float]
    always_zero: frozenset[int] = frozenset()
    duals: Sequence[float] = ()
    precise: bool = True

    @staticmethod
    def found(
        program: Program,
        objective: float,
        values: dict[int, float],
        reduced_costs: Sequence[float],
        duals: Sequence[float],
    ) -> "Solution":
        """What a solver reported in floating point."""
        always_zero = frozenset[int]()
        if reduced_costs and program.base:
            own = range(program.base.width, program.width)
            always_zero = frozenset(i for i in own if reduced_costs[i] > 100 * COST_TOLERANCE)
        return Solution(objective - abs(objective) * COST_TOLERANCE, values, always_zero, duals)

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
