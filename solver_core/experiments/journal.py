"""The JSON Lines file of a run: written as results come, and read back to resume."""

import json
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import locket

from solver_core.experiments.jobs import BatchJob, Record
from solver_core.experiments.outcomes import Outcome
from solver_core.experiments.version import version
from solver_core.support.errors import InputError, os_cause
from solver_core.support.storage import write_atomically


class Journal:
    """Opening it leaves in the file only the valid records of these jobs, which are `finished`.

    Whatever else it held moves to the file `set_aside`, so that no earlier result is lost.
    Until it is closed, no other run can open it.
    """

    def __init__(self, path: Path, jobs: Sequence[BatchJob], resume: bool = True) -> None:
        self._path = path
        self._maker = {"made_by": version()}
        self.finished: dict[BatchJob, Record] = {}
        self.set_aside: Path | None = None
        try:
            with ExitStack() as held:
                if path.is_file() or not path.exists():
                    held.enter_context(locket.lock_file(_lock_path(path), timeout=0))
                if path.is_file():
                    self._sort_out(jobs, resume)
                self._stream = held.enter_context(path.open("ab", buffering=0))
                self.close = held.pop_all().close
        except locket.LockError as error:
            cause = "another run is writing to this file. Wait for it, or name another file."
            raise InputError(cause, str(path)) from error
        except OSError as error:
            raise self._failure(error) from error

    def add(self, record: Record) -> None:
        line = _line(record | self._maker)
        try:
            while line:
                line = line[self._stream.write(line) :]
        except OSError as error:
            raise self._failure(error) from error

    def _sort_out(self, jobs: Sequence[BatchJob], resume: bool) -> None:
        wanted = {(str(job.task), job.variant.label): job for job in jobs if resume}
        others = []
        for line in self._path.read_bytes().splitlines(keepends=True):
            try:
                record = json.loads(line)
                outcome = Outcome.of(record)
                job = wanted.get((outcome.task, outcome.method))
            except (ValueError, LookupError, TypeError):
                # The line that an interrupted run left half written is worth nothing.
                if line.endswith(b"\n") or not line.startswith(b'{"task'[: len(line)]):
                    others.append(line)
                continue
            if job is None or job in self.finished or not self._is_valid(record, job):
                others.append(line)
            elif outcome.error is None:
                self.finished[job] = record
        if others:
            self.set_aside = self._path.with_name(self._path.name + ".old")
            with self.set_aside.open("ab") as stream:
                stream.writelines(line.rstrip(b"\n") + b"\n" for line in others)
        write_atomically(self._path, b"".join(map(_line, self.finished.values())))

    def _is_valid(self, record: Record, job: BatchJob) -> bool:
        return all(record.get(key) == value for key, value in (job.heading() | self._maker).items())

    def _failure(self, error: OSError) -> InputError:
        return InputError(f"can't write the results: {os_cause(error)}.", str(self._path))


def _lock_path(journal: Path) -> Path:
    """The journal itself can't be locked, since sorting it out replaces it."""
    real = journal.resolve()
    return real.with_name(f".{real.name}.lock")


def _line(record: Record) -> bytes:
    return json.dumps(record).encode() + b"\n"
