"""HiGHS, in process. A base program's model is kept, and each extension starts from an optimum."""

import math
import weakref
from collections.abc import Mapping, Sequence
from itertools import compress
from operator import attrgetter
from typing import Any

import highspy
import numpy as np

from solver_core.lp.lazy import Matrix
from solver_core.lp.program import (
    COST_TOLERANCE,
    TOLERANCE,
    Column,
    Program,
    Row,
    Solution,
)
from solver_core.support.cache import remember_last
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.support.highs_threads import run_highs

_Status = highspy.HighsModelStatus
# Every column with a negative cost is bounded, so "unbounded or infeasible" is infeasible.
_INFEASIBLE = (_Status.kInfeasible, _Status.kUnboundedOrInfeasible)
_NO_INDICES = np.empty(0, np.int32)
# A model takes about a kilobyte for each row and column, and as much again as a thousand of them.
_KEPT_LINES = 400_000
_LINES_A_MODEL = 1_000
# A linear program with fewer rows and columns ends before a cancellation would be missed.
_LONG_RUN_LINES = 2_000
_UNSCALED_WEIGHT = 64
_UPPER = attrgetter("upper")


class Highs:
    def __init__(self) -> None:
        self._models: weakref.WeakKeyDictionary[Program, _Model] = weakref.WeakKeyDictionary()

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        return [self._solve(program, cancel) for program in programs]

    def _solve(self, program: Program, cancel: Cancel) -> Solution | None:
        cancel.check()
        base = program.base or program
        model = self._models.get(base)
        if model is None or model.height != len(base.rows):
            self._models.pop(base, None)
            model = _Model(base, cancel)
            kept = sum(m.width + m.height + _LINES_A_MODEL for m in self._models.values())
            if kept < _KEPT_LINES:
                self._models[base] = model
        if program is base or model.optimum is None:
            return model.optimum
        return model.solve_with(program, cancel)


class _Model:
    """A base program, with the extension that was solved last still in place."""

    def __init__(self, program: Program, cancel: Cancel) -> None:
        self._highs = highs = highspy.Highs()
        self._integer = program.integer
        self.width, self.height = program.width, len(program.rows)
        highs.setOptionValue("output_flag", False)
        # Not "threads": HiGHS fails if that differs between two uses in one process.
        highs.setOptionValue("parallel", "off")
        highs.setOptionValue("dual_feasibility_tolerance", COST_TOLERANCE)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-7)
        self._uppers = np.array([column.upper for column in program.columns], float)
        self._columns: Sequence[Column] = ()
        self._rows: list[Row] = []
        self._lower_bounds: Mapping[int, int] = {}
        self._latest: weakref.ref[Program] | None = None
        self._add_columns(program.columns)
        heaviest = self._add_rows(program.rows)
        if not program.integer:
            # With small whole numbers, preparing a program costs more than it saves.
            highs.setOptionValue("presolve", "off")
            highs.setOptionValue("solver", "simplex")
            if heaviest <= _UNSCALED_WEIGHT:
                highs.setOptionValue("simplex_scale_strategy", 0)
        self._set_lower_bounds(program.lower_bounds)
        self.optimum = self._run(program, cancel)
        self._basis = highs.getBasis()

    def solve_with(self, extension: Program, cancel: Cancel) -> Solution | None:
        highs = self._highs
        again = self._latest is not None and self._latest() is extension
        self._latest = None
        same_columns = list(map(_UPPER, extension.columns)) == list(map(_UPPER, self._columns))
        if self._integer or not (same_columns and (again or extension.warm_start)):
            self._back_to_base()
            self._add_columns(extension.columns)
        elif extension.columns != self._columns and (count := len(extension.columns)):
            costs = np.array([column.cost for column in extension.columns], float)
            highs.changeColsCost(count, _span(self.width, count), costs)
        self._columns = extension.columns
        if extension.rows or self._rows:
            self._set_rows(extension)
        self._set_lower_bounds(extension.lower_bounds)
        solution = self._run(extension, cancel)
        self._latest = weakref.ref(extension)
        return solution

    def _back_to_base(self) -> None:
        highs = self._highs
        highs.clearSolver()
        if count := len(self._rows):
            highs.deleteRows(count, _span(self.height, count))
        if count := len(self._columns):
            highs.deleteCols(count, _span(self.width, count))
        self._rows = []
        self._set_lower_bounds({})
        if not self._integer and self._basis.valid:
            highs.setBasis(self._basis)

    def _set_rows(self, extension: Program) -> None:
        """A lazy row stays, as it tends to be needed again."""
        missing = dict.fromkeys(extension.rows)
        lazy = extension.all_lazy()
        staying, stale = [], []
        for index, row in enumerate(self._rows, self.height):
            if missing.pop(row, row) is None or any(row in each.members for each in lazy):
                staying.append(row)
            else:
                stale.append(index)
        if stale:
            self._highs.deleteRows(len(stale), np.array(stale, np.int32))
        self._add_rows(list(missing))
        self._rows = [*staying, *missing]

    def _set_lower_bounds(self, lower_bounds: Mapping[int, int]) -> None:
        indices, lowers = _bound_changes(self._lower_bounds, lower_bounds)
        if count := len(indices):
            self._highs.changeColsBounds(count, indices, lowers, self._uppers[indices])
        self._lower_bounds = lower_bounds

    def _add_columns(self, columns: Sequence[Column]) -> None:
        highs = self._highs
        if count := len(columns):
            first = highs.getNumCol()
            costs = np.array([column.cost for column in columns], float)
            uppers = np.array([column.upper for column in columns], float)
            highs.addCols(count, costs, np.zeros(count), uppers, 0, _NO_INDICES, _NO_INDICES, [])
            if self._integer:
                highs.changeColsIntegrality(count, _span(first, count), np.ones(count, np.uint8))

    def _add_rows(self, rows: Sequence[Row]) -> float:
        """Returns the largest weight."""
        if not rows:
            return 0
        new, uppers = Matrix(rows), np.full(len(rows), math.inf)
        status = self._highs.addRows(
            len(rows), new.lowers, uppers, len(new.columns), new.starts, new.columns, new.weights
        )
        if status == highspy.HighsStatus.kError:
            raise SolverError("HiGHS refused the constraints.")
        return float(new.weights.max())

    def _status_after_run(self, program: Program, cancel: Cancel) -> Any:
        highs = self._highs
        if self._integer or program.width + self.height + len(self._rows) > _LONG_RUN_LINES:
            linear = highs.cbSimplexInterrupt, highs.cbIpmInterrupt
            callbacks = (highs.cbMipInterrupt,) if self._integer else linear
            for callback in callbacks:
                callback.subscribe(lambda event: event.interrupt(cancel.requested))
            run_highs(highs)
            for callback in callbacks:
                callback.clear()
        else:
            run_highs(highs)
        cancel.check()
        return highs.getModelStatus()

    def _run(self, program: Program, cancel: Cancel) -> Solution | None:
        highs, status = self._highs, self._status_after_run(program, cancel)
        if status != _Status.kOptimal and status not in _INFEASIBLE:
            # The simplex from a fresh start has the last word.
            highs.clearSolver()
            highs.setOptionValue("solver", "choose")
            status = self._status_after_run(program, cancel)
        if status in _INFEASIBLE:
            return None
        if status != _Status.kOptimal:
            raise SolverError(f"HiGHS stopped early: {highs.modelStatusToString(status)}.")
        found = highs.getSolution()
        every = found.col_value
        values = {i: every[i] for i in compress(range(len(every)), every) if every[i] > TOLERANCE}
        priced = program.base and program.columns and not self._integer
        return Solution.found(
            program,
            highs.getObjectiveValue(),
            values,
            found.col_dual if priced else (),
            found.row_dual if program.wants_duals else (),
        )


@remember_last
def _bound_changes(old: Mapping[int, int], new: Mapping[int, int]) -> tuple[np.ndarray, np.ndarray]:
    """The columns whose lower bound changes, and their new bounds. All goals have the same."""
    changes = {i: 0 for i in old if i not in new} | {
        i: n for i, n in new.items() if old.get(i) != n
    }
    return np.array(list(changes), np.int32), np.array(list(changes.values()), float)


def _span(first: int, count: int) -> np.ndarray:
    return np.arange(first, first + count, dtype=np.int32)
