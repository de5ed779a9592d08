"""Finding the lazy constraints that a solution violates."""

import itertools
import weakref
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from solver_core.lp.program import LazyRows, Program, Row, Solution

# Looser than a solver's own tolerance, so that a row that it was given is never violated.
_VIOLATED = 1e-4


class Matrix:
    """Rows as arrays. Row i takes up the places from `starts[i]` on."""

    def __init__(self, rows: Sequence[Row]) -> None:
        columns, weights, lowers, _ = zip(*rows, strict=True)
        ends = list(itertools.accumulate(map(len, columns)))
        self.starts = np.array([0, *ends[:-1]], np.int32)
        self.columns = np.fromiter(itertools.chain.from_iterable(columns), np.int32, ends[-1])
        self.weights = np.fromiter(itertools.chain.from_iterable(weights), float, ends[-1])
        self.lowers = np.array(lowers, float)

    def violated_by(self, values: NDArray[np.float64]) -> list[int]:
        sums = np.add.reduceat(values.take(self.columns) * self.weights, self.starts)
        violated: list[int] = (sums < self.lowers - _VIOLATED).nonzero()[0].tolist()
        return violated


_matrices: weakref.WeakKeyDictionary[LazyRows, Matrix] = weakref.WeakKeyDictionary()


def violated_rows(program: Program, solution: Solution) -> list[Row]:
    """The program's lazy rows that the solution violates, less those that it has been given."""
    if not program.all_lazy():
        return []
    values = np.zeros(program.width)
    values[list(solution.values)] = list(solution.values.values())
    violated: list[Row] = []
    for lazy in program.all_lazy():
        if (matrix := _matrices.get(lazy)) is None:
            matrix = _matrices[lazy] = Matrix(lazy.rows)
        violated += map(lazy.rows.__getitem__, matrix.violated_by(values))
    given = set(program.rows) if violated else ()
    return [row for row in violated if row not in given]
