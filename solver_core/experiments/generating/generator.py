"""Writing a generated data set, with its reference sets."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from solver_core.experiments.batch import run_reference_jobs
from solver_core.experiments.generating.recipe import Recipe
from solver_core.experiments.jobs import ReferenceJob
from solver_core.experiments.solutions import store
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError, os_cause
from solver_core.support.pool import Lost, run_locally
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.labelled import solution_path

_SYNTHESIZE = "solver_core.experiments.generating.synthesis:synthesize_or_fail"


class Headway(NamedTuple):
    done: int
    total: int
    note: str = ""


def generate(recipe: Recipe, processes: int, cancel: Cancel) -> Iterator[Headway]:
    """Run again with the same recipe, it takes up where it stopped. It overwrites no other data."""
    ((_, made),) = run_locally(_SYNTHESIZE, [recipe], 1, math.inf, cancel)
    if isinstance(made, Lost):
        raise SolverError(f"planning failed: {made.cause}")
    if isinstance(made, Exception):
        raise made
    archives, notes = made
    _write(archives)
    if recipe.agent != "steady":  # Γ* is about one plan for one goal.
        yield Headway(len(archives), len(archives), " ".join(notes))
        return
    jobs = [ReferenceJob(path, solution_path(path), recipe.seconds) for path in archives]
    todo = [job for job in jobs if not job.target.exists()]
    done = len(jobs) - len(todo)
    yield Headway(done, len(jobs), " ".join(notes))
    for job, outcome in run_reference_jobs(todo, processes, cancel):
        if outcome.content:
            write_atomically(job.target, outcome.content)
        done += 1
        note = f"{job.task.name} has no reference set: {outcome.detail}" * (
            outcome.state != "written"
        )
        yield Headway(done, len(jobs), note)


def _write(archives: dict[Path, bytes]) -> None:
    try:
        for path, data in archives.items():
            if path.exists() and path.read_bytes() != data:
                raise InputError(
                    "another data set is here already. Choose another folder or name.", str(path)
                )
        for path, data in archives.items():
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                store(solution_path(path), None)  # It was another archive's.
                write_atomically(path, data)
    except OSError as error:
        raise InputError(
            f"can't write the data set: {os_cause(error)}.", str(error.filename)
        ) from error
