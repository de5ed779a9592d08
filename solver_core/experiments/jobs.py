"""One task under one method, and the record that it leaves."""

import os
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from solver_core.recognizers.settings import Settings
from solver_core.reports.records import settings_record
from solver_core.support.errors import InputError
from solver_core.tasks.files.labelled import (
    SolutionChoice,
    load_labelled,
    locate,
    solution_path,
    stamp,
)
from solver_core.tasks.files.locations import Location, find_tasks
from solver_core.tasks.files.parts import is_pddl
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task

Record = dict[str, Any]
RECORD_VERSION = 1


@dataclass(frozen=True)
class Variant:
    """A method with its settings, under the label that tables give it.

    If it is `online`, it is also asked about each prefix of the trace.
    """

    label: str
    settings: Settings
    online: bool = False


@dataclass(frozen=True)
class TaskFile:
    """`root` is the path that it was found under."""

    path: Path
    root: Path

    def solution_under(self, folder: Path) -> Path:
        """Its folders, from the root down, are repeated under another."""
        above = Path(os.path.abspath(self.root)).parent  # noqa: PTH100
        return solution_path(folder / os.path.relpath(self.path, above))


@dataclass(frozen=True)
class BatchJob:
    """`solution` is the file with Γ*, None for no file, or else the task's own."""

    task: Path
    variant: Variant
    solution: SolutionChoice = "own"

    def heading(self) -> Record:
        """What identifies the job in its record. A record with the same heading is still valid."""
        return {
            "task": str(self.task),
            "method": self.variant.label,
            "settings": settings_record(self.variant.settings),
            "stamp": stamp(self.task, self.solution),
            "version": RECORD_VERSION,
            "online": self.variant.online,
        }

    def load(self) -> tuple[Task, Labels]:
        return load_labelled(locate(self.task), self.solution, self.variant.settings.episode)


@dataclass(frozen=True)
class ReferenceJob:
    task: Path
    target: Path
    seconds: float


@dataclass(frozen=True)
class ReferenceOutcome:
    """`state` is "written", "unfinished" or "failed". `differs` compares with the stored set.

    `content` is that of the set's file, and `digest` that of the task that it was proved for.
    """

    state: str
    detail: str = ""
    differs: bool | None = None
    content: bytes | None = None
    digest: str = ""


def collect_tasks(paths: Iterable[str | Path], every: int = 1) -> list[TaskFile]:
    """The tasks under the paths, each once. `every` keeps an even sample of each folder."""
    found: dict[str, TaskFile] = {}
    for path in paths:
        location = Location.of(path)
        root = _root(Path(path), location)
        tasks = list(find_tasks(root))
        if not tasks:
            raise InputError("there is no task archive or task folder here.", str(path))
        for task in tasks:
            found.setdefault(os.path.abspath(task), TaskFile(task, root))  # noqa: PTH100
    return list(found.values())[::every]


def _root(named: Path, location: Location) -> Path:
    """Separate files are known by the one that sets them apart: the named one, or the problem."""
    if len(location.paths) == 1:
        return location.paths[0]
    return location.files()["problem"] if is_pddl(named.name) else named
