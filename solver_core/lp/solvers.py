"""Choosing a solver. Each is imported on first use."""

from collections.abc import Sequence

from solver_core.cancel import Cancel
from solver_core.lp.program import Program, Solution, Solver


class SolverUnavailable(Exception):
    """The solver can't be started on this machine."""


class Solvers:
    """The named solver, with HiGHS standing in, and a notice, where CBC can't start."""

    def __init__(self, name: str) -> None:
        self.notes: tuple[str, ...] = ()
        self._solver = _cbc() if name == "cbc" else _highs()

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        open_programs = [program for program in programs if not program.forbidden]
        try:
            solutions = self._solver.solve(open_programs, cancel)
        except SolverUnavailable as error:
            self.notes = (f"CBC can't start ({error}), so HiGHS is used. The values are the same.",)
            self._solver = _highs()
            solutions = self._solver.solve(open_programs, cancel)
        solved = dict(zip(open_programs, solutions, strict=True))
        return [solved.get(program) for program in programs]


def _cbc() -> Solver:
    from solver_core.lp.cbc import Cbc

    return Cbc()


def _highs() -> Solver:
    from solver_core.lp.highs import Highs

    return Highs()
