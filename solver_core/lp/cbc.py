"""CBC through PuLP. A launch costs more than a solve, so each solves several programs in turn."""

import array
import contextlib
import os
import struct
import subprocess
import tempfile
import weakref
from collections import deque
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import pulp

from solver_core.lp.program import (
    COST_TOLERANCE,
    TOLERANCE,
    Program,
    Row,
    Solution,
    SolverUnavailable,
)
from solver_core.lp.pulp_text import PulpText
from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores
from solver_core.support.endings import NO_LIBRARY, kill
from solver_core.support.errors import SolverError, os_cause
from solver_core.support.tether import tethered

# A file this long takes CBC several times as long as its launch.
_CHARACTERS_A_LAUNCH = 600_000
# And one this long about as long, so that another core can usefully take the rest.
_CHARACTERS_TO_SHARE = 60_000
_ROWS_WORTH_A_BASIS = 150
_LINEAR = ("presolve off", f"dualTolerance {COST_TOLERANCE}")
_WHOLE = ("ratio 0", "increment 1e-7")
_HEADER = struct.Struct("iid")


class Cbc:
    def __init__(self) -> None:
        # PuLP's path leads through a folder that a bundle doesn't have, and back out of it.
        shipped = os.path.normpath(pulp.PULP_CBC_CMD.pulp_cbc_path)
        self._path = os.environ.get("LPGR_CBC") or shipped
        self._text = PulpText()
        self._bases = _Bases()

    def solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """Each core runs a CBC, while PuLP writes the next batch."""
        solved: list[Solution | None] = []
        running: deque[_Launch] = deque()
        try:
            for batch in self._batches(programs, cancel):
                if len(running) >= cores():
                    solved += running.popleft().finish(cancel)
                running.append(_Launch(self._path, batch, self._bases))
            while running:
                solved += running.popleft().finish(cancel)
        except OSError as error:
            raise SolverError(f"CBC can't use its temporary files: {os_cause(error)}.") from error
        finally:
            for launch in running:
                launch.close()
        return solved

    def _batches(
        self, programs: Sequence[Program], cancel: Cancel
    ) -> Iterator[list[tuple[Program, str]]]:
        """Integer programs go alone, since branching leaves settings behind."""
        batch: list[tuple[Program, str]] = []
        size, share = 0, len(programs) / cores()
        for program in programs:
            cancel.check()
            full = size > (_CHARACTERS_TO_SHARE if len(batch) >= share else _CHARACTERS_A_LAUNCH)
            if batch and (full or program.integer or batch[0][0].integer):
                yield batch
                batch, size = [], 0
            batch.append((program, self._text.of(program)))
            size += len(batch[-1][1])
        if batch:
            yield batch


class _Basis(NamedTuple):
    """CBC's file for the optimum of a program that had these rows."""

    rows: list[Row]
    width: int
    text: bytes


class _Bases:
    """Each program's own optimal basis, and for a base also that of its latest extension."""

    def __init__(self) -> None:
        self._own: weakref.WeakKeyDictionary[Program, _Basis] = weakref.WeakKeyDictionary()
        self._latest: weakref.WeakKeyDictionary[Program, _Basis] = weakref.WeakKeyDictionary()

    def start(self, program: Program) -> bytes | None:
        """Rows go by number, so a basis fits only a program that begins with the same ones."""
        base, rows = program.base or program, program.all_rows()
        latest = self._latest.get(base) if program.warm_start else None
        for basis in (self._own.get(program), latest, self._own.get(base)):
            if basis and basis.width <= program.width and basis.rows == rows[: len(basis.rows)]:
                return basis.text
        return None

    def keep(self, program: Program, text: bytes) -> None:
        self._own[program] = _Basis(list(program.all_rows()), program.width, text)
        if program.base:
            self._latest[program.base] = self._own[program]


def _is_worth_a_basis(program: Program) -> bool:
    return not program.integer and len(program.all_rows()) > _ROWS_WORTH_A_BASIS


class _Launch:
    """PuLP's own launch can't be cancelled, and breaks on a space in the temporary folder."""

    def __init__(self, path: str, batch: Sequence[tuple[Program, str]], bases: _Bases) -> None:
        self._bases = bases
        self._programs = [program for program, _ in batch]
        integer = self._programs[0].integer
        commands = list(_WHOLE if integer else _LINEAR)
        with contextlib.ExitStack() as stack:
            # On Windows, a file that a virus scanner has open can't be removed.
            folder = tempfile.TemporaryDirectory(prefix="lpgr-", ignore_cleanup_errors=True)
            self._folder = Path(stack.enter_context(folder))
            for number, (program, text) in enumerate(batch):
                (self._folder / f"{number}.lp").write_bytes(text.encode())
                # Seeded anew, so that the optimum doesn't depend on the rest of the batch.
                commands += [f"import {number}.lp", "randomSeed 1234567"]
                if basis := bases.start(program):
                    (self._folder / f"{number}.bas").write_bytes(basis)
                    commands.append(f"basisIn {number}.bas")
                commands.append("solve" if integer else "dualSimplex")
                if _is_worth_a_basis(program):
                    commands.append(f"basisOut {number}.bas")
                # The text gives the status, but only eight digits of each number.
                commands += [f"solution {number}.txt", f"saveSolution {number}.bin"]
            # On its input, because a command line of over 1,000 characters crashes CBC.
            (self._folder / "commands").write_text("\n".join([*commands, "quit", ""]))
            script, quiet = (
                stack.enter_context((self._folder / "commands").open()),
                subprocess.DEVNULL,
            )
            try:
                self._process = stack.enter_context(
                    tethered([path], cwd=self._folder, stdin=script, stdout=quiet, stderr=quiet)
                )
            except OSError as error:
                raise SolverUnavailable(os_cause(error)) from error
            self.close = stack.pop_all().close

    def finish(self, cancel: Cancel) -> list[Solution | None]:
        try:
            with cancel.stopping(lambda: kill(self._process)):
                code = self._process.wait()
            if code in NO_LIBRARY:
                raise SolverUnavailable(f"exit status {code}")
            if code:
                raise SolverError(f"CBC ended abnormally (status {code}).")
            return [self._read(number, program) for number, program in enumerate(self._programs)]
        finally:
            self.close()

    def _read(self, number: int, program: Program) -> Solution | None:
        with (self._folder / f"{number}.txt").open() as text:
            status = text.readline().partition(" - ")[0].strip()
        if status in ("Infeasible", "Integer infeasible"):
            return None
        if status != "Optimal":
            raise SolverError(f"CBC stopped early: {status}.")
        # After the header: the rows' activities and duals, the columns' values and reduced costs.
        data = (self._folder / f"{number}.bin").read_bytes()
        height, width = len(program.all_rows()), program.width
        size = _HEADER.size + 16 * (height + width)
        if len(data) != size or _HEADER.unpack_from(data)[:2] != (height, width):
            raise SolverError("CBC's solution doesn't fit the program.")
        if _is_worth_a_basis(program):
            self._bases.keep(program, (self._folder / f"{number}.bas").read_bytes())
        numbers = array.array("d", data[_HEADER.size :])
        values = {i: x for i, x in enumerate(numbers[2 * height : -width]) if x > TOLERANCE}
        columns = program.all_columns()
        return Solution.found(
            program,
            sum(columns[i].cost * value for i, value in values.items()),
            values,
            numbers[-width:] if program.base and not program.integer else (),
            numbers[height : 2 * height] if program.wants_duals else (),
        )
