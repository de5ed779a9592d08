"""From files to a `Task`."""

import os
from collections.abc import Mapping

from solver_core.support.errors import InputError
from solver_core.tasks.content import OWN_GOAL_NOTE
from solver_core.tasks.files import workspace
from solver_core.tasks.files.locations import Location
from solver_core.tasks.model import Goal, Task, TextFile
from solver_core.tasks.syntax.definitions import check_kinds
from solver_core.tasks.syntax.goals import own_goal, parse_candidates
from solver_core.tasks.syntax.traces import with_trace

_Path = str | os.PathLike[str]


def load_task(task: _Path) -> Task:
    """Read an archive, a task folder, a workspace or a bundled example. Raises `InputError`."""
    location = Location.of(task)
    if location.is_workspace:
        return workspace.load(location.paths[0]).labelled()[0]
    return build_task(location.name, location.read())


def load_files(
    domain: _Path, problem: _Path, goals: _Path | None = None, observations: _Path | None = None
) -> Task:
    """Read a task from separate files. Raises `InputError`.

    Without `goals` the problem's own is the one candidate. Without `observations` there are none.
    """
    location = Location.of_files(domain, problem, goals, observations)
    return build_task(location.name, location.read())


def build_task(name: str, files: Mapping[str, TextFile], episode: str = "") -> Task:
    problem, trace = files["problem"], files.get("observations", TextFile("observations", ""))
    check_kinds(files["domain"], problem)
    if "goals" in files:
        goals, notes = parse_candidates(files["goals"])
    else:
        goals, notes = (_own_goal(problem),), (OWN_GOAL_NOTE,)
    task = Task(
        name=name,
        domain=files["domain"],
        problem=problem,
        goals=goals,
        observations=(),
        goals_file=files.get("goals", problem).name,
        notes=notes,
    )
    return with_trace(task, trace, episode)


def _own_goal(problem: TextFile) -> Goal:
    if (goal := own_goal(problem)) is None:
        cause = "this problem has no goal of its own, and the task has no hyps.dat with candidates."
        raise InputError(cause, problem.name)
    return goal
