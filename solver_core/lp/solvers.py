"""Choosing a solver, and sparing it work. Each solver is imported on first use."""

from collections.abc import Sequence
from dataclasses import replace

from solver_core.lp.interior import proved_value
from solver_core.lp.large_costs import LARGEST_PLAIN_COST, solve_exactly
from solver_core.lp.program import Program, Solution, Solver, SolverUnavailable
from solver_core.lp.reserves import broken_rows
from solver_core.support.cancel import Cancel


class Solvers:
    """The named solver, with HiGHS standing in, and a notice, where CBC can't start."""

    def __init__(self, name: str) -> None:
        self.notes: tuple[str, ...] = ()
        self._name = name
        self._solver: Solver | None = None

    def evaluate(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """As `solve`, but where it is quicker a solution is `partial`."""
        deep = [p for p in programs if p.deep_network and p.all_rows() and _is_plain(p)]
        asked = [replace(p, short_of_a_vertex=True, wants_duals=True) for p in deep]
        points = self._call(asked, cancel) if asked else []
        found = {p: point and proved_value(p, point) for p, point in zip(deep, points, strict=True)}
        others = [program for program in programs if not found.get(program)]
        found.update(zip(others, self.solve(others, cancel), strict=True))
        return [found[program] for program in programs]

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        solved: dict[Program, Solution | None] = {}
        plain, costly = [], []
        for program in programs:
            if program.forbidden:
                solved[program] = None
            elif not program.width:
                solved[program] = Solution(0, {})
            elif not _is_plain(program):
                costly.append(program)
            else:
                plain.append(program)
        if costly:
            found = solve_exactly(costly, lambda posed: self._call(posed, cancel))
            solved.update(zip(costly, found, strict=True))
        while plain:
            solved.update(zip(plain, self._call(plain, cancel), strict=True))
            plain = [p for p in plain if (solution := solved[p]) and _tighten(p, solution)]
        return [solved[program] for program in programs]

    def _call(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        self._solver = self._solver or (_cbc() if self._name == "cbc" else _highs())
        try:
            return self._solver.solve(programs, cancel)
        except SolverUnavailable as error:
            self.notes = (f"CBC can't start ({error}), so HiGHS is used. The values are the same.",)
            self._solver = _highs()
            return self._solver.solve(programs, cancel)


def _is_plain(program: Program) -> bool:
    return not program.forbidden and (program.base or program).largest_cost <= LARGEST_PLAIN_COST


def _tighten(program: Program, solution: Solution) -> bool:
    """Give the program the rows in reserve that the solution breaks. Say whether there were any."""
    broken = broken_rows(program, solution)
    program.rows += broken
    return bool(broken)


def _cbc() -> Solver:
    from solver_core.lp.cbc import Cbc

    return Cbc()


def _highs() -> Solver:
    from solver_core.lp.highs import Highs

    return Highs()
