"""CBC through PuLP. A launch costs more than a solve, so linear programs share one as blocks."""

import math
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import pulp

from solver_core.cancel import Cancel
from solver_core.errors import SolverError, os_cause
from solver_core.lp.program import TOLERANCE, Program, Solution, SolverUnavailable

# Bounds the memory of one launch, and how long a cancelled request lingers in PuLP.
_NONZEROS_A_LAUNCH = 100_000
_NO_CONSOLE = getattr(subprocess, "CREATE_NO_WINDOW", 0)


class Cbc:
    def __init__(self) -> None:
        self._path = os.environ.get("LPGR_CBC") or pulp.PULP_CBC_CMD.pulp_cbc_path

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        solved: dict[Program, Solution] = {}
        for batch in _batches(programs):
            solutions = self._launch(batch, cancel)
            if solutions is None and len(batch) > 1:
                # Some block is infeasible. Find out which, and solve the others again.
                shortfalls = self._launch([_shortfall(program) for program in batch], cancel)
                if shortfalls is None:
                    raise SolverError("CBC found no solution to a program that has one.")
                batch = [
                    p for p, s in zip(batch, shortfalls, strict=True) if s.objective < TOLERANCE
                ]
                solutions = self._launch(batch, cancel)
                if solutions is None:
                    raise SolverError("CBC contradicted itself on whether a program is feasible.")
            solved.update(zip(batch, solutions or (), strict=False))
        return [solved.get(program) for program in programs]

    def _launch(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution] | None:
        model = pulp.LpProblem("lpgr", pulp.LpMinimize)
        objective = pulp.LpAffineExpression()
        blocks = []
        for number, program in enumerate(programs):
            cancel.check()
            blocks.append(_add_block(model, objective, program, f"b{number}_"))
        model.setObjective(objective)
        found = self._run(model, any(p.integer for p in programs), cancel) if any(blocks) else {}
        if found is None:
            return None
        solutions = []
        for program, variables in zip(programs, blocks, strict=True):
            values = {
                i: found[v.name] for i, v in enumerate(variables) if found[v.name] > TOLERANCE
            }
            columns = program.all_columns()
            solutions.append(Solution(sum(columns[i].cost * x for i, x in values.items()), values))
        return solutions

    def _run(self, model: pulp.LpProblem, integer: bool, cancel: Cancel) -> dict[str, float] | None:
        """PuLP's own launch can't be cancelled, and breaks on a space in the temporary folder."""
        how = ["-ratio", "0", "-increment", "1e-7", "-solve"] if integer else ["-dualSimplex"]
        try:
            with tempfile.TemporaryDirectory(prefix="lpgr-") as folder:
                *names, _ = model.writeMPS(str(Path(folder, "in.mps")), rename=True)
                self._wait(["in.mps", *how, "-solution", "out.txt"], folder, cancel)
                reader = pulp.COIN_CMD(path=self._path)
                status, values, *_, quality = reader.readsol_MPS(
                    Path(folder, "out.txt"), model, *names
                )
        except OSError as error:
            raise SolverError(f"CBC can't use its temporary files: {os_cause(error)}.") from error
        if status == pulp.LpStatusInfeasible:
            return None
        if quality != pulp.LpSolutionOptimal:
            raise SolverError(f"CBC stopped early: {pulp.LpStatus[status]}.")
        return dict(values)

    def _wait(self, arguments: list[str], folder: str, cancel: Cancel) -> None:
        quiet = subprocess.DEVNULL
        try:
            process = subprocess.Popen(
                [self._path, *arguments],
                cwd=folder,
                stdin=quiet,
                stdout=quiet,
                stderr=quiet,
                creationflags=_NO_CONSOLE,
            )
        except OSError as error:
            raise SolverUnavailable(os_cause(error)) from error
        try:
            with cancel.stopping(process.kill):
                code = process.wait()
        finally:
            process.kill()
            process.wait()
        if code in (126, 127):  # The loader's way of saying that a library is missing.
            raise SolverUnavailable(f"exit status {code}")
        if code:
            raise SolverError(f"CBC ended abnormally (status {code}).")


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
