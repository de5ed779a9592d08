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
class Reserve:
    """Rows that hold like any other, but are long and seldom bind. None is empty.

    A solver sees one only after a solution has broken it. Programs may share a reserve.
    """

    rows: Sequence[Row]

    @cached_property
    def members(self) -> frozenset[Row]:
        return frozenset(self.rows)


@dataclass(eq=False)
class Program:
    """Columns and rows on top of those of `base`, if there is one. A base has no base.

    A solver may keep its work on a base, so once solved a program may only gain rows. `floors`
    raises the lower bound of some of the base's columns. The optimum that is found doesn't depend
    on what was solved before, unless `any_optimum` will do, which is quicker.

    The simplex stalls among the ties of a `deep_network`, so a solver goes through the interior,
    from nothing. It helps then to know which of a base's rows are `tight` in every solution. It
    stops `short_of_a_vertex` if asked to, and then gives None wherever it finds no optimum.
    """

    base: "Program | None" = None
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    floors: Mapping[int, int] = field(default_factory=dict)
    reserves: list[Reserve] = field(default_factory=list)
    integer: bool = False
    forbidden: bool = False
    any_optimum: bool = False
    wants_duals: bool = False
    deep_network: bool = False
    short_of_a_vertex: bool = False
    tight: list[int] = field(default_factory=list)

    def extended(self) -> "Program":
        return Program(
            self, integer=self.integer, forbidden=self.forbidden, deep_network=self.deep_network
        )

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
                self.forbidden |= not row.columns

    def hold_back(self, reserve: Reserve) -> None:
        """A program whose solver can't go on from where it was gets the rows at once."""
        if self.integer or self.deep_network:
            self.rows += reserve.rows
        elif reserve.rows:
            self.reserves.append(reserve)

    def forbid(self, reason: str) -> None:
        """Make the program infeasible."""
        self.add_rows([Row((), (), 1, reason)])

    def all_columns(self) -> list[Column]:
        return self.base.columns + self.columns if self.base else self.columns

    def all_rows(self) -> list[Row]:
        return self.base.rows + self.rows if self.base else self.rows

    def all_reserves(self) -> list[Reserve]:
        return self.base.reserves + self.reserves if self.base else self.reserves

    def every_row(self) -> list[Row]:
        """Those in reserve too, each once."""
        held_back = (row for reserve in self.all_reserves() for row in reserve.rows)
        return list(dict.fromkeys((*self.all_rows(), *held_back)))


@dataclass(frozen=True)
class Solution:
    """An optimum, as the columns that aren't zero. The true optimum is not below `objective`.

    `pinned` holds columns that an extension added and that are 0 in every optimum. `duals` follows
    `all_rows`, if the program wants them. A solution that isn't `precise` is only nearly optimal.
    A `partial` one leaves out the base's columns.
    """

    objective: float | Fraction
    values: dict[int, float]
    pinned: frozenset[int] = frozenset()
    duals: Sequence[float] = ()
    precise: bool = True
    partial: bool = False

    @staticmethod
    def found(
        program: Program,
        objective: float,
        values: dict[int, float],
        reduced_costs: Sequence[float],
        duals: Sequence[float],
    ) -> "Solution":
        """What a solver reported in floating point."""
        pinned = frozenset[int]()
        if reduced_costs and program.base:
            own = range(program.base.width, program.width)
            pinned = frozenset(i for i in own if reduced_costs[i] > 100 * COST_TOLERANCE)
        return Solution(objective - abs(objective) * COST_TOLERANCE, values, pinned, duals)

    def activity(self, row: Row) -> float:
        values = self.values
        return sum(
            w * values[c] for c, w in zip(row.columns, row.weights, strict=True) if c in values
        )

    def satisfies(self, extension: Program) -> bool:
        """Whether it meets the extension's own floors and rows, leaving its reserves aside."""
        values = self.values
        return (
            values.keys() >= extension.floors.keys()
            and all(values[i] > floor - TOLERANCE for i, floor in extension.floors.items())
            and all(self.activity(row) > row.lower - TOLERANCE for row in extension.rows)
        )


class SolverUnavailable(Exception):
    """The solver can't be started on this machine."""


class Solver(Protocol):
    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """An optimum of each program, or None where it is infeasible. Raises `SolverError`."""
        ...
