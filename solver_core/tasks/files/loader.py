"""From files to a `Task`."""

import os
from collections.abc import Mapping
from pathlib import Path

from solver_core.tasks.files.locations import REQUIRED, Location
from solver_core.tasks.model import Task, TextFile
from solver_core.tasks.syntax.goals import parse_candidates
from solver_core.tasks.syntax.text import read_text
from solver_core.tasks.syntax.traces import parse_trace

_Path = str | os.PathLike[str]


def load_task(task: _Path) -> Task:
    """Read an archive, a task folder or a bundled example. Raises `InputError`."""
    location = Location.of(task)
    return build_task(location.name, location.read())


def load_files(domain: _Path, problem: _Path, goals: _Path, observations: _Path) -> Task:
    """Read a task from four separate files. Raises `InputError`."""
    location = Location(tuple(map(Path, (domain, problem, goals, observations))))
    return build_task(location.name, location.read())


def load_without_trace(domain: Path, problem: Path, goals: Path) -> Task:
    files = dict(zip(REQUIRED, map(read_text, (domain, problem, goals)), strict=False))
    return build_task(problem.stem, files | {"observations": TextFile("", "")})


def build_task(name: str, files: Mapping[str, TextFile]) -> Task:
    goals, notes = parse_candidates(files["goals"])
    return Task(
        name=name,
        domain=files["domain"],
        problem=files["problem"],
        goals=goals,
        observations=parse_trace(files["observations"]),
        goals_file=files["goals"].name,
        observations_file=files["observations"].name,
        notes=notes,
    )
