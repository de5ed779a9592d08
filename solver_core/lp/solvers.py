"""Solving programs of any kind with the chosen solver, which is imported on first use."""

from collections.abc import Sequence

from solver_core.lp.large_costs import LARGEST_PLAIN_COST, solve_exactly
from solver_core.lp.lazy import violated_rows
from solver_core.lp.program import Program, Solution, Solver, SolverUnavailable
from solver_core.support.cancel import Cancel


class Solvers:
    """The named solver, with HiGHS standing in, and a notice, where CBC can't start."""

    def __init__(self, name: str) -> None:
        self.notes: tuple[str, ...] = ()
        self._name = name
        self._solver: Solver | None = None

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """An optimum of each program, lazy rows included, or None where it is infeasible."""
        solved: dict[Program, Solution | None] = {}
        plain, costly = [], []
        for program in programs:
            if program.infeasible:
                solved[program] = None
            elif not program.width:
                solved[program] = Solution(0, {})
            elif has_large_costs(program):
                costly.append(program)
            else:
                plain.append(program)
        if costly:
            found = solve_exactly(costly, lambda posed: self.call(posed, cancel))
            solved.update(zip(costly, found, strict=True))
        while plain:
            solved.update(zip(plain, self.call(plain, cancel), strict=True))
            plain = [p for p in plain if (solution := solved[p]) and _tighten(p, solution)]
        return [solved[program] for program in programs]

    def call(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """The solver's own answer to each program as it stands, without its lazy rows."""
        self._solver = self._solver or (_cbc() if self._name == "cbc" else _highs())
        try:
            return self._solver.solve(programs, cancel)
        except SolverUnavailable as error:
            self.notes = (f"CBC can't start ({error}), so HiGHS is used. The values are the same.",)
            self._solver = _highs()
            return self._solver.solve(programs, cancel)


def has_large_costs(program: Program) -> bool:
    return (program.base or program).largest_cost > LARGEST_PLAIN_COST


def _tighten(program: Program, solution: Solution) -> bool:
    """Give the program the lazy rows that the solution violates. Say whether there were any."""
    violated = violated_rows(program, solution)
    program.rows += violated
    return bool(violated)


def _cbc() -> Solver:
    from solver_core.lp.cbc import Cbc

    return Cbc()


def _highs() -> Solver:
    from solver_core.lp.highs import Highs

    return Highs()
