"""CBC through PuLP. A launch costs more than a solve, so linear programs share one as blocks."""

import contextlib
import math
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import pulp

from solver_core.lp.program import TOLERANCE, Program, Solution, SolverUnavailable
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError, os_cause

# Past this, CBC slows down more than a further launch costs.
_NONZEROS_A_LAUNCH = 12_000
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Cbc:
    def __init__(self) -> None:
        # PuLP's path leads through a folder that a bundle doesn't have, and back out of it.
        shipped = os.path.normpath(pulp.PULP_CBC_CMD.pulp_cbc_path)
        self._path = os.environ.get("LPGR_CBC") or shipped

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """PuLP writes each batch while CBC solves the one before."""
        solved: dict[Program, Solution] = {}
        running: list[_Launch] = []
        try:
            for batch in _batches(programs):
                running.append(_Launch(self._path, batch, cancel))
                if len(running) > 1:
                    solved |= self._collect(running.pop(0), cancel)
            while running:
                solved |= self._collect(running.pop(0), cancel)
        except OSError as error:
            raise SolverError(f"CBC can't use its temporary files: {os_cause(error)}.") from error
        finally:
            for launch in running:
                launch.close()
        return [solved.get(program) for program in programs]

    def _collect(self, launch: "_Launch", cancel: Cancel) -> dict[Program, Solution]:
        solutions = launch.finish()
        if solutions is None and len(launch.programs) > 1:
            # Some block is infeasible. Find out which, and solve the others again.
            relaxed = {program: _shortfall(program) for program in launch.programs}
            if gaps := _Launch(self._path, list(relaxed.values()), cancel).finish():
                feasible = [p for p, twin in relaxed.items() if gaps[twin].objective < TOLERANCE]
                solutions = _Launch(self._path, feasible, cancel).finish() if feasible else {}
            if solutions is None:
                raise SolverError("CBC contradicted itself on whether a program is feasible.")
        return solutions or {}


class _Launch:
    """PuLP's own launch can't be cancelled, and breaks on a space in the temporary folder."""

    def __init__(self, path: str, programs: Sequence[Program], cancel: Cancel) -> None:
        self.programs = programs
        self._path = path
        self._cancel = cancel
        self._model = pulp.LpProblem("lpgr", pulp.LpMinimize)
        objective = pulp.LpAffineExpression()
        self._blocks = []
        for number, program in enumerate(programs):
            cancel.check()
            self._blocks.append(_add_block(self._model, objective, program, f"b{number}_"))
        self._model.setObjective(objective)
        with contextlib.ExitStack() as stack:
            self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="lpgr-")))
            *self._names, _ = self._model.writeMPS(str(self._folder / "in.mps"), rename=True)
            self._process = stack.enter_context(self._start())
            stack.callback(self._process.kill)
            self.close = stack.pop_all().close

    def finish(self) -> dict[Program, Solution] | None:
        """None if any of the programs is infeasible."""
        try:
            with self._cancel.stopping(self._process.kill):
                code = self._process.wait()
            if code in (126, 127):  # The loader's way of saying that a library is missing.
                raise SolverUnavailable(f"exit status {code}")
            if code:
                raise SolverError(f"CBC ended abnormally (status {code}).")
            read = pulp.COIN_CMD(path=self._path).readsol_MPS
            status, found, *_, quality = read(self._folder / "out.txt", self._model, *self._names)
        finally:
            self.close()
        if status == pulp.LpStatusInfeasible:
            return None
        # PuLP's status says "optimal" for a search that stopped early, too.
        if quality != pulp.LpSolutionOptimal:
            raise SolverError(f"CBC stopped early: {pulp.LpStatus[status]}.")
        solutions = {}
        for program, variables in zip(self.programs, self._blocks, strict=True):
            values = {
                i: found[v.name] for i, v in enumerate(variables) if found[v.name] > TOLERANCE
            }
            columns = program.all_columns()
            solutions[program] = Solution(
                sum(columns[i].cost * x for i, x in values.items()), values
            )
        return solutions

    def _start(self) -> "subprocess.Popen[bytes]":
        integer = any(program.integer for program in self.programs)
        how = ["-ratio", "0", "-increment", "1e-7", "-solve"] if integer else ["-dualSimplex"]
        quiet = subprocess.DEVNULL
        try:
            return subprocess.Popen(
                [self._path, "in.mps", *how, "-solution", "out.txt"],
                cwd=self._folder,
                stdin=quiet,
                stdout=quiet,
                stderr=quiet,
                creationflags=_NO_CONSOLE,
            )
        except OSError as error:
            raise SolverUnavailable(os_cause(error)) from error


def _add_block(
    model: pulp.LpProblem, objective: pulp.LpAffineExpression, program: Program, prefix: str
) -> list[pulp.LpVariable]:
    kind = pulp.LpInteger if program.integer else pulp.LpContinuous
    variables = []
    for index, column in enumerate(program.all_columns()):
        upper = None if column.upper == math.inf else column.upper
        variable = model.add_variable(f"{prefix}{index}", program.floors.get(index, 0), upper, kind)
        objective[variable] = column.cost
        variables.append(variable)
    for row in program.all_rows():
        if row.columns:
            terms = zip(map(variables.__getitem__, row.columns), row.weights, strict=True)
            sum_of_terms = pulp.LpAffineExpression(terms)
            model.addConstraint(pulp.LpConstraint(sum_of_terms, pulp.LpConstraintGE, rhs=row.lower))
    return variables


def _batches(programs: Sequence[Program]) -> list[list[Program]]:
    """Integer programs go alone: branching on several at once multiplies their trees."""
    batches: list[list[Program]] = []
    size = math.inf
    for program in programs:
        if program.integer or size > _NONZEROS_A_LAUNCH:
            batches.append([])
            size = 0
        batches[-1].append(program)
        size += sum(len(row.columns) for row in program.all_rows())
    return batches


def _shortfall(program: Program) -> Program:
    """A program that is always feasible, and whose optimum is 0 only if the given one is."""
    relaxed = Program(columns=[column._replace(cost=0) for column in program.all_columns()])
    relaxed.floors = program.floors
    slack = relaxed.add_column(relaxed.columns[0]._replace(name="slack", cost=1, upper=math.inf))
    for row in program.all_rows():
        relaxed.rows.append(row._replace(columns=(*row.columns, slack), weights=(*row.weights, 1)))
    return relaxed
