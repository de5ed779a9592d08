"""The folder that `lpgr reference` fills. Beside each set is its origin: whose it is, and how old.

Data sets reuse their tasks' names, so a name alone doesn't say which task a set belongs to.
"""

import json
import os
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

from solver_core.experiments.jobs import TaskFile
from solver_core.experiments.version import version
from solver_core.support.errors import InputError, os_cause
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.labelled import solution_path, task_digest


def find_solutions(tasks: Sequence[TaskFile], folder: Path) -> list[Path | None]:
    """Each task's file, whichever folder above the task `lpgr reference` was given."""
    found = [_find(task, folder) for task in tasks]
    claims = Counter(found)
    return [path if path and (claims[path] == 1 or _origin(path)) else None for path in found]


def is_current(solution: Path, task: Path) -> bool:
    """Whether this LPGR proved the set, for the task as it is now."""
    return solution.is_file() and _origin(solution) == _new_origin(task_digest(task))


def store(solution: Path, content: bytes | None, digest: str = "") -> None:
    """Put a set, or none, in place of what is there. A different set is kept as `.old`."""
    try:
        if solution.is_file() and solution.read_bytes() != content:
            solution.replace(_unused(solution.with_name(f"{solution.name}.old")))
        if content is None:
            _origin_path(solution).unlink(missing_ok=True)
            return
        solution.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = f"can't write the reference set: {os_cause(error)}."
        raise InputError(cause, str(solution)) from error
    write_atomically(_origin_path(solution), json.dumps(_new_origin(digest)).encode() + b"\n")
    write_atomically(solution, content)


def _find(task: TaskFile, folder: Path) -> Path | None:
    parts = solution_path(task.path).parts[1:]
    for start in range(len(parts)):
        if not (path := folder.joinpath(*parts[start:])).is_file():
            continue
        if origin := _origin(path):
            if origin.get("task") == task_digest(task.path):
                return path
        elif _is_placed_for(task, path):
            return path
    return None


def _is_placed_for(task: TaskFile, solution: Path) -> bool:
    """Whether a set with no origin is the task's, judged by the folders above each of them."""
    whole = Path(os.path.abspath(solution))  # noqa: PTH100
    above = zip(solution_path(task.path).parents, whole.parents, strict=False)
    shared = [ours.name for ours, _ in takewhile(lambda p: p[0].name == p[1].name, above)]
    # Earlier releases took the root as it was spelled, so they wrote fewer folders for `..`.
    known = Path(os.path.relpath(task.path, task.root.absolute().parent)).parent.parts
    return not all(map(str.isdecimal, shared)) or len(shared) >= len(known) - known.count("..")


def _new_origin(digest: str) -> dict[str, Any]:
    return {"task": digest, "made_by": version()}


def _origin(solution: Path) -> dict[str, Any] | None:
    try:
        return dict(json.loads(_origin_path(solution).read_bytes()))
    except (OSError, ValueError, TypeError):
        return None


def _origin_path(solution: Path) -> Path:
    return solution.with_suffix(".origin")


def _unused(path: Path) -> Path:
    return _unused(path.with_name(f"{path.name}~")) if os.path.lexists(path) else path
