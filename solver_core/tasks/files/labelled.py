"""Reading a task together with its labels."""

import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from solver_core.support.errors import InputError
from solver_core.tasks.files import archives
from solver_core.tasks.files.loader import build_task
from solver_core.tasks.files.locations import Location
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Goal, Task, TextFile
from solver_core.tasks.syntax.goals import parse_goals
from solver_core.tasks.syntax.text import read_text
from solver_core.tasks.syntax.traces import parse_trace


def load_labelled(location: Location, solution: Path | None = None) -> tuple[Task, Labels]:
    """Read a task and its labels. A label that doesn't fit the task is left out, with a note.

    `solution` names the file that holds Γ*, in place of the one beside the task.
    """
    files = location.read()
    task = build_task(location.name, files)
    labels = Labels()
    notes = []
    for read in (_with_true_goal, _with_noise):
        try:
            labels = read(labels, task, files)
        except InputError as error:
            notes.append(f"{error} The label is ignored.")
    own = solution or solution_path(location.paths[0])
    for path in [own] if solution else [own, _clean_twin(own)]:
        if len(location.paths) == 1 and path.is_file():
            try:
                file = read_text(path)
                reference = frozenset(_index(task, goal, file) for goal in parse_goals(file))
                labels = replace(labels, reference=reference, borrowed=path != own)
            except InputError as error:
                notes.append(f"{error} The reference set is ignored.")
            break
    return replace(task, notes=task.notes + tuple(notes)), labels


def solution_path(task: Path) -> Path:
    return task.absolute().parent / f"{archives.stem(task)}.solution"


def _clean_twin(solution: Path) -> Path:
    """The published noisy sets are scored against the clean task of the same name."""
    name = re.sub(r"full_\d(?=\.solution$)", "full", solution.name.replace("_noisy", ""))
    level = solution.parent
    return level.parent.parent / level.parent.name.replace("-old-noisy", "") / level.name / name


def _index(task: Task, goal: Goal, file: TextFile) -> int:
    for index, candidate in enumerate(task.goals):
        if candidate.key == goal.key:
            return index
    raise InputError("this goal is not among the candidates.", file.name, goal.line)


def _with_true_goal(labels: Labels, task: Task, files: Mapping[str, TextFile]) -> Labels:
    if "true_goal" not in files or not (goals := parse_goals(files["true_goal"])):
        return labels
    whole = Goal(tuple(atom for goal in goals for atom in goal.atoms), goals[0].line)
    return replace(labels, true_goal=_index(task, whole, files["true_goal"]))


def _with_noise(labels: Labels, task: Task, files: Mapping[str, TextFile]) -> Labels:
    if "noise" not in files:
        return labels
    positions: set[int] = set()
    for noisy in parse_trace(files["noise"]):
        free = (i for i, a in enumerate(task.actions) if a == noisy.action and i not in positions)
        if (position := next(free, None)) is None:
            raise InputError("this action is not in the trace.", files["noise"].name, noisy.line)
        positions.add(position)
    return replace(labels, noise=frozenset(positions))
