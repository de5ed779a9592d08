"""Where a task is stored, and which of the files there plays which part."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from solver_core.support.errors import InputError, os_cause, suggestion
from solver_core.tasks.files import archives
from solver_core.tasks.files.examples import example_folder, example_names
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.text import decode, read_text

_TRACE_ENDINGS = (".dat", ".txt", ".csv", ".tsv", ".plan")
# The names that each part may have. The first is the standard one, and the earliest found wins.
FILE_NAMES = {
    "domain": ("domain.pddl",),
    "problem": ("template.pddl", "problem.pddl"),
    "goals": ("hyps.dat", "hyps.txt", "goals.dat", "goals.txt"),
    "observations": (
        *(name + ending for name in ("obs", "observations", "trace") for ending in _TRACE_ENDINGS),
        "sas_plan",
    ),
    "true_goal": ("real_hyp.dat",),
    "noise": ("obs_noisy.dat",),
}
REQUIRED = ("domain", "problem", "goals", "observations")


@dataclass(frozen=True)
class Location:
    """One archive or folder, or four files in the order of `REQUIRED`."""

    paths: tuple[Path, ...]

    @staticmethod
    def of(task: str | os.PathLike[str]) -> "Location":
        """An archive, a folder, one of a task folder's files, or a bundled example's name."""
        path = Path(task)
        if not os.path.lexists(path):
            if str(task) in example_names():
                return Location((example_folder(str(task)),))
            hint = suggestion(str(task), example_names()) if path.stem == str(task) else ""
            raise InputError("there is no such file, folder or example." + hint, str(task))
        if assign_parts([path.name]) and is_task_folder(path.parent):
            path = path.parent
        return Location((path,))

    @property
    def name(self) -> str:
        return archives.stem(self.paths[0]) if len(self.paths) == 1 else self.paths[-1].stem

    def stamp(self, *others: Path) -> str:
        """Changes whenever one of the task's files does, or one of the others."""
        files = list(self.paths)
        if files[0].is_dir():
            with contextlib.suppress(InputError):
                files = [files[0] / name for name in assign_parts(_names(files[0])).values()]
        marks = []
        for file in (*files, *others):
            with contextlib.suppress(OSError):
                status = file.stat()
                marks.append(f"{status.st_size:x}-{status.st_mtime_ns:x}")
        return " ".join(marks)

    def read(self) -> dict[str, TextFile]:
        """The task's files by part. The required parts are all there."""
        if len(self.paths) > 1:
            return dict(zip(REQUIRED, map(read_text, self.paths), strict=True))
        path = self.paths[0]
        if path.is_dir():
            parts = _complete(assign_parts(_names(path)), path)
            return {part: read_text(path / name) for part, name in parts.items()}
        members = archives.read_archive(path)
        domains = [m for m in members if "domain" in assign_parts([m])]
        if len(domains) > 1:
            raise InputError(f"the archive holds {len(domains)} tasks. Unpack it first.", str(path))
        folders = [PurePosixPath(domain).parent for domain in domains]
        parts = _complete(
            assign_parts(m for m in members if PurePosixPath(m).parent in folders), path
        )
        return {part: decode(members[name], f"{path}/{name}") for part, name in parts.items()}


def assign_parts(names: Iterable[str]) -> dict[str, str]:
    """The file for each part that has one, whatever the letter case."""
    present = {PurePosixPath(name).name.lower(): name for name in sorted(names)}
    found = {
        part: [present[n] for n in known if n in present] for part, known in FILE_NAMES.items()
    }
    return {part: names[0] for part, names in found.items() if names}


def is_task_folder(path: Path) -> bool:
    """A folder with a domain and a trace. Any other missing file is reported when it is read."""
    try:
        return {"domain", "observations"} <= assign_parts(_names(path)).keys()
    except InputError:
        return False


def find_tasks(path: Path) -> Iterator[Path]:
    """The archives and task folders at any depth, in name order."""
    if not path.is_dir():
        yield path
        return
    visited = set()
    for folder, subfolders, names in os.walk(path, followlinks=True):
        if (real := Path(folder).resolve()) in visited:
            subfolders.clear()
            continue
        visited.add(real)
        subfolders[:] = sorted(s for s in subfolders if not s.startswith((".", "__MACOSX")))
        if {"domain", "observations"} <= assign_parts(names).keys():
            yield Path(folder)
        yield from filter(archives.is_archive, (Path(folder, name) for name in sorted(names)))


def _names(folder: Path) -> list[str]:
    try:
        return [entry.name for entry in os.scandir(folder)]
    except OSError as error:
        raise InputError(f"can't read the folder: {os_cause(error)}.", str(folder)) from error


def _complete(parts: dict[str, str], path: Path) -> dict[str, str]:
    if missing := [FILE_NAMES[part][0] for part in REQUIRED if part not in parts]:
        raise InputError(f"this is not a whole task: it has no {', '.join(missing)}.", str(path))
    return parts
