"""Finding the rows in reserve that a solution breaks."""

import itertools
import weakref
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver_core.lp.program import Program, Reserve, Row, Solution

# Looser than a solver's own tolerance, so that a row that it was given never counts as broken.
_BROKEN = 1e-4


class Matrix:
    """Rows as arrays. Row i takes up the places from `starts[i]` on."""

    def __init__(self, rows: Sequence[Row]) -> None:
        columns, weights, lowers, _ = zip(*rows, strict=True)
        ends = list(itertools.accumulate(map(len, columns)))
        self.starts = np.array([0, *ends[:-1]], np.int32)
        self.columns = np.fromiter(itertools.chain.from_iterable(columns), np.int32, ends[-1])
        self.weights = np.fromiter(itertools.chain.from_iterable(weights), float, ends[-1])
        self.lowers = np.array(lowers, float)

    def broken_by(self, values: NDArray[np.float64]) -> list[int]:
        sums = np.add.reduceat(values.take(self.columns) * self.weights, self.starts)
        broken: list[int] = (sums < self.lowers - _BROKEN).nonzero()[0].tolist()
        return broken


_matrices: weakref.WeakKeyDictionary[Reserve, Matrix] = weakref.WeakKeyDictionary()


def broken_rows(program: Program, solution: Solution) -> list[Row]:
    """Those of the program's reserves that it hasn't been given yet."""
    reserves = program.all_reserves()
    if not reserves:
        return []
    values = np.zeros(program.width)
    values[list(solution.values)] = list(solution.values.values())
    broken: list[Row] = []
    for reserve in reserves:
        if (matrix := _matrices.get(reserve)) is None:
            matrix = _matrices[reserve] = Matrix(reserve.rows)
        broken += map(reserve.rows.__getitem__, matrix.broken_by(values))
    given = set(program.rows) if broken else ()
    return [row for row in broken if row not in given]
