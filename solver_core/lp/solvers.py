"""Choosing a solver, and sparing it work. Each solver is imported on first use."""

import weakref
from collections import defaultdict
from collections.abc import Sequence

from solver_core.lp.program import Program, Row, Solution, Solver, SolverUnavailable
from solver_core.support.cancel import Cancel

# Looser than a solver's own tolerance, so that a row that it was given never counts as broken.
_BROKEN = 1e-4


class Solvers:
    """The named solver, with HiGHS standing in, and a notice, where CBC can't start."""

    def __init__(self, name: str) -> None:
        self.notes: tuple[str, ...] = ()
        self._solver = _cbc() if name == "cbc" else _highs()
        self._optima: weakref.WeakKeyDictionary[Program, Solution] = weakref.WeakKeyDictionary()
        self._lazy: weakref.WeakKeyDictionary[Program, _LazyRows] = weakref.WeakKeyDictionary()

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        solved: dict[Program, Solution | None] = {}
        pending = []
        for program in programs:
            known = self._optima.get(program.base) if program.base else None
            if program.forbidden:
                solved[program] = None
            elif not program.width:
                solved[program] = Solution(0, {})
            elif known and program.admits(known):
                solved[program] = known
            else:
                pending.append(program)
        while pending:
            solved.update(zip(pending, self._call(pending, cancel), strict=True))
            pending = [p for p in pending if (found := solved[p]) and self._tighten(p, found)]
        self._optima.update((p, found) for p, found in solved.items() if found and not p.base)
        return [solved[program] for program in programs]

    def _tighten(self, program: Program, solution: Solution) -> bool:
        """Give the program the lazy rows that the solution breaks. Say whether there were any."""
        base = program.base or program
        if base not in self._lazy:
            self._lazy[base] = _LazyRows(base.lazy)
        broken = [row for row in self._lazy[base].broken_by(solution) if row not in program.rows]
        program.rows += broken
        return bool(broken)

    def _call(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        try:
            return self._solver.solve(programs, cancel)
        except SolverUnavailable as error:
            self.notes = (f"CBC can't start ({error}), so HiGHS is used. The values are the same.",)
            self._solver = _highs()
            return self._solver.solve(programs, cancel)


class _LazyRows:
    """Indexed by column, since a solution uses few."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = rows
        self._terms: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
        for index, row in enumerate(rows):
            terms = {weight: (index, weight) for weight in set(row.weights)}
            for column, weight in zip(row.columns, row.weights, strict=True):
                self._terms[column].append(terms[weight])

    def broken_by(self, solution: Solution) -> list[Row]:
        sums = [0.0] * len(self._rows)
        for column, value in solution.values.items():
            for index, weight in self._terms.get(column, ()):
                sums[index] += weight * value
        return [r for r, total in zip(self._rows, sums, strict=True) if total < r.lower - _BROKEN]


def _cbc() -> Solver:
    from solver_core.lp.cbc import Cbc

    return Cbc()


def _highs() -> Solver:
    from solver_core.lp.highs import Highs

    return Highs()
