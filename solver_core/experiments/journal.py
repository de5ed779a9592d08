"""The JSON Lines file of a run: written as results come, and read back to resume."""

import json
from collections.abc import Sequence
from pathlib import Path

from solver_core.experiments.jobs import Job, Record
from solver_core.support.errors import InputError, os_cause
from solver_core.support.storage import write_atomically


class Journal:
    """Opening it leaves in the file only the valid records of these jobs, which are `finished`.

    Whatever else it held moves to the file `set_aside`, so that no earlier result is lost.
    """

    def __init__(self, path: Path, jobs: Sequence[Job], resume: bool = True) -> None:
        self._path = path
        self.finished: dict[Job, Record] = {}
        self.set_aside: Path | None = None
        try:
            if path.is_file():
                self._sort_out(jobs, resume)
            self._stream = path.open("ab", buffering=0)
        except OSError as error:
            raise self._failure(error) from error

    def add(self, record: Record) -> None:
        line = _line(record)
        try:
            while line:
                line = line[self._stream.write(line) :]
        except OSError as error:
            raise self._failure(error) from error

    def close(self) -> None:
        self._stream.close()

    def _sort_out(self, jobs: Sequence[Job], resume: bool) -> None:
        wanted = {(str(job.task), job.variant.label): job for job in jobs if resume}
        others = []
        for line in self._path.read_bytes().splitlines(keepends=True):
            try:
                record = json.loads(line)
                job = wanted.get((record["task"], record["method"]))
            except (ValueError, KeyError, TypeError):
                # The line that an interrupted run left half written is worth nothing.
                if line.endswith(b"\n") or not line.startswith(b'{"task'[: len(line)]):
                    others.append(line)
                continue
            if job is None or any(record.get(k) != v for k, v in job.heading().items()):
                others.append(line)
            elif "error" not in record:
                self.finished[job] = record
        if others:
            self.set_aside = self._path.with_name(self._path.name + ".old")
            with self.set_aside.open("ab") as stream:
                stream.writelines(line.rstrip(b"\n") + b"\n" for line in others)
        write_atomically(self._path, b"".join(map(_line, self.finished.values())))

    def _failure(self, error: OSError) -> InputError:
        return InputError(f"can't write the results: {os_cause(error)}.", str(self._path))


def _line(record: Record) -> bytes:
    return json.dumps(record).encode() + b"\n"
