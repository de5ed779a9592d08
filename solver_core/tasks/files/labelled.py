"""Reading a task together with its labels."""

import functools
import hashlib
import os
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from solver_core.support.errors import InputError
from solver_core.tasks.files import archives, workspace
from solver_core.tasks.files.loader import build_task
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import is_pddl, named_part
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Goal, Task, TextFile
from solver_core.tasks.syntax.goals import parse_goal, parse_goals
from solver_core.tasks.syntax.text import read_bytes, read_text
from solver_core.tasks.syntax.traces import read_trace

SolutionChoice = Path | Literal["own"] | None
"""The file that holds Γ*. A task's own is the one beside it, or that of its clean twin."""


def load_labelled(
    location: Location, solution: SolutionChoice = "own", episode: str = ""
) -> tuple[Task, Labels]:
    """Read a task and its labels. A label that doesn't fit the task is left out, with a note."""
    task, labels = _with_inner_labels(location, episode)
    if solution != "own":
        labels = replace(labels, reference=None, borrowed=False)
    path, borrowed = _solution_file(location, solution)
    if path is None:
        return task, labels
    try:
        file = read_text(path)
        reference = frozenset(_index(task, goal, file) for goal in _goals(file))
    except InputError as error:
        return _noting(task, f"{error} The reference set is ignored."), labels
    return task, replace(labels, reference=reference, borrowed=borrowed)


def solution_path(task: Path) -> Path:
    is_plain = task.is_absolute() and ".." not in task.parts
    whole = task if is_plain else Path(os.path.normpath(task.absolute()))
    return whole.with_name(f"{archives.stem(whole)}.solution")


def locate(task: Path) -> Location:
    """A batch run knows a task by one path. One of its files stands for the others too."""
    is_part = is_pddl(task.name) or named_part(task.name)
    return Location.of(task) if is_part and not task.is_dir() else Location((task,))


def task_digest(task: Path) -> str:
    """Changes with the content of the task's files, and with nothing else."""
    try:
        if not (files := locate(task).files()):
            return _file_digest(task)
        return _digest(repr([(part, _file_digest(file)) for part, file in files.items()]).encode())
    except InputError:
        return "unreadable"


def stamp(task: Path, solution: SolutionChoice) -> str:
    """Changes with anything that `load_labelled` reads."""
    path, _ = _solution_file(Location((task,)), solution)
    return task_digest(task) + (f" {_file_digest(path)}" if path else "")


def _file_digest(path: Path) -> str:
    try:
        return _digest(read_bytes(path))
    except InputError:
        return "unreadable"


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def _with_inner_labels(location: Location, episode: str) -> tuple[Task, Labels]:
    if location.is_workspace:
        task, labels = workspace.load(location.paths[0]).labelled()
        return task.in_episode(episode), labels
    files = location.read()
    task, labels = build_task(location.name, files, episode), Labels()
    for read in (_with_true_goal, _with_noise, _with_agent):
        try:
            labels = read(labels, task, files)
        except InputError as error:
            task = _noting(task, f"{error} The label is ignored.")
    return task, labels


def _noting(task: Task, note: str) -> Task:
    return replace(task, notes=(*task.notes, note))


def _solution_file(location: Location, solution: SolutionChoice) -> tuple[Path | None, bool]:
    """The file, if there is one, and whether it is borrowed."""
    if solution != "own":
        return solution, False
    if len(location.paths) > 1 or location.is_workspace:
        return None, False
    if (own := solution_path(location.paths[0])).is_file():
        return own, False
    twin = _clean_twin(own)
    return (twin, True) if twin and twin.is_file() else (None, False)


def _clean_twin(solution: Path) -> Path | None:
    """The published noisy sets are scored against the clean task of the same name."""
    level, data_set = solution.parent, solution.parent.parent
    if not data_set.name.endswith("-old-noisy"):
        return None
    name = re.sub(r"full_\d(?=\.solution$)", "full", solution.name.replace("_noisy", ""))
    return data_set.parent / data_set.name.removesuffix("-old-noisy") / level.name / name


@functools.lru_cache(maxsize=64)
def _goals(file: TextFile) -> tuple[Goal, ...]:
    """The tasks of a problem repeat their labels."""
    return tuple(parse_goals(file))


def _index(task: Task, goal: Goal, file: TextFile) -> int:
    key = goal.key
    for index, candidate in enumerate(task.goals):
        if candidate.key == key:
            return index
    raise InputError("this goal is not among the candidates.", file.name, goal.line)


def _with_true_goal(labels: Labels, task: Task, files: Mapping[str, TextFile]) -> Labels:
    if "true_goal" not in files or not (goals := _goals(files["true_goal"])):
        return labels
    file, whole = files["true_goal"], goals[0]
    if len(goals) > 1:  # One goal, with its parts on several lines.
        whole = parse_goal(" ".join(map(str, goals)), file.name, whole.line)
    return replace(labels, true_goal=_index(task, whole, file))


def _with_noise(labels: Labels, task: Task, files: Mapping[str, TextFile]) -> Labels:
    if "noise" not in files:
        return labels
    positions: set[int] = set()
    for noisy in read_trace(files["noise"], task.domain, task.problem)[0]:
        same = (i for i, p in enumerate(task.percepts) if ungrouped(p) == ungrouped(noisy.percept))
        free = (i for i in same if i not in positions)
        if (position := next(free, None)) is None:
            raise InputError("this action is not in the trace.", files["noise"].name, noisy.line)
        positions.add(position)
    return replace(labels, noise=frozenset(positions))


def _with_agent(labels: Labels, task: Task, files: Mapping[str, TextFile]) -> Labels:
    if (file := files.get("agent")) is None:
        return labels
    pursued, slips = list[int](), set[int]()
    for line, text in enumerate(file.text.splitlines(), 1):
        if not text.strip():
            continue
        found = re.fullmatch(r"\s*([0-9]{1,9})(\s+slip)?\s*", text)
        if not found or not 1 <= int(found[1]) <= len(task.goals):
            cause = f"expected a goal's number from 1 to {len(task.goals)}, and perhaps 'slip'."
            raise InputError(cause, file.name, line)
        if found[2]:
            slips.add(len(pursued))
        pursued.append(int(found[1]) - 1)
    if len(pursued) != len(task.observations):
        cause = f"it has {len(pursued)} lines for {len(task.observations)} observations."
        raise InputError(cause, file.name)
    return replace(labels, pursued=tuple(pursued), slips=frozenset(slips))
