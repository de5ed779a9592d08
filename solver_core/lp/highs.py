"""HiGHS, in process. A base program's model is kept, and each extension starts from its optimum."""

import itertools
import math
import weakref
from collections.abc import Sequence

import highspy
import numpy as np

from solver_core.lp.program import TOLERANCE, Column, Program, Row, Solution
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError

_Status = highspy.HighsModelStatus
_NO_INDICES = np.empty(0, np.int32)


class Highs:
    def __init__(self) -> None:
        self._models: weakref.WeakKeyDictionary[Program, _Model] = weakref.WeakKeyDictionary()

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        return [self._solve(program, cancel) for program in programs]

    def _solve(self, program: Program, cancel: Cancel) -> Solution | None:
        cancel.check()
        base = program.base or program
        if base not in self._models or self._models[base].height != len(base.rows):
            self._models[base] = _Model(base, cancel)
        model = self._models[base]
        return model.optimum if program is base else model.solve_with(program, cancel)


class _Model:
    def __init__(self, program: Program, cancel: Cancel) -> None:
        self._highs = highs = highspy.Highs()
        self._integer = program.integer
        self.height = len(program.rows)
        highs.setOptionValue("output_flag", False)
        # Not "threads": HiGHS fails if that differs between two uses in one process.
        highs.setOptionValue("parallel", "off")
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-7)
        if not program.integer:
            # Small programs of small whole numbers: preparing them costs more than it saves.
            highs.setOptionValue("presolve", "off")
            highs.setOptionValue("simplex_scale_strategy", 0)
        self._uppers = np.array([column.upper for column in program.all_columns()], float)
        self._add(program.all_columns(), program.all_rows())
        self._raise(program.floors)
        self.optimum = self._run(cancel)
        self._basis = highs.getBasis()

    def solve_with(self, extension: Program, cancel: Cancel) -> Solution | None:
        if self.optimum is None:
            return None
        highs = self._highs
        width, height = highs.getNumCol(), highs.getNumRow()
        # Always the same start, so that the optimum found doesn't depend on earlier requests.
        if extension.columns or self._integer:
            highs.clearSolver()
        if not self._integer and self._basis.valid:
            highs.setBasis(self._basis)
        self._add(extension.columns, extension.rows)
        self._raise(extension.floors)
        try:
            return self._run(cancel)
        finally:
            if extension.rows:
                highs.deleteRows(len(extension.rows), _span(height, len(extension.rows)))
            if extension.columns:
                highs.deleteCols(len(extension.columns), _span(width, len(extension.columns)))
            self._raise(dict.fromkeys(extension.floors, 0))

    def _raise(self, floors: dict[int, float]) -> None:
        if floors:
            indices = np.array(list(floors), np.int32)
            lowers = np.array(list(floors.values()), float)
            self._highs.changeColsBounds(len(floors), indices, lowers, self._uppers[indices])

    def _add(self, columns: Sequence[Column], rows: Sequence[Row]) -> None:
        highs = self._highs
        if count := len(columns):
            first = highs.getNumCol()
            costs = np.array([column.cost for column in columns], float)
            uppers = np.array([column.upper for column in columns], float)
            highs.addCols(count, costs, np.zeros(count), uppers, 0, _NO_INDICES, _NO_INDICES, [])
            if self._integer:
                highs.changeColsIntegrality(count, _span(first, count), np.ones(count, np.uint8))
        if count := len(rows):
            starts = np.array([0, *itertools.accumulate(len(r.columns) for r in rows)], np.int32)
            indices = np.fromiter(itertools.chain.from_iterable(r.columns for r in rows), np.int32)
            weights = np.fromiter(itertools.chain.from_iterable(r.weights for r in rows), float)
            lowers = np.array([row.lower for row in rows], float)
            status = highs.addRows(
                count, lowers, np.full(count, math.inf), len(indices), starts[:-1], indices, weights
            )
            if status == highspy.HighsStatus.kError:
                raise SolverError("HiGHS refused the constraints.")

    def _run(self, cancel: Cancel) -> Solution | None:
        highs = self._highs
        if self._integer:
            highs.cbMipInterrupt.clear()
            highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(cancel.requested))
        highs.run()
        cancel.check()
        status = highs.getModelStatus()
        # Every column with a negative cost is bounded, so "unbounded or infeasible" is infeasible.
        if status in (_Status.kInfeasible, _Status.kUnboundedOrInfeasible):
            return None

        if status != _Status.kOptimal:
            raise SolverError(f"HiGHS stopped early: {highs.modelStatusToString(status)}.")
        values = highs.getSolution().col_value
        used = itertools.compress(range(len(values)), values)
        nonzero = {column: values[column] for column in used if values[column] > TOLERANCE}
        return Solution(highs.getObjectiveValue(), nonzero)


def _span(first: int, count: int) -> np.ndarray:
    return np.arange(first, first + count, dtype=np.int32)
