"""What a worker of a batch run does with a job."""

import functools
import time

from solver_core.errors import InputError, SolverError
from solver_core.experiments.jobs import Job, Record
from solver_core.experiments.scores import scores
from solver_core.recognizers.engine import Engine
from solver_core.reports.records import result_record
from solver_core.tasks.labels import load_labelled
from solver_core.tasks.locations import Location


@functools.cache
def process_engine() -> Engine:
    """Shared by the jobs of a process, so that tasks of one problem share all that they can."""
    return Engine(problems=6)


def solve(job: Job) -> Record:
    heading = job.heading()
    started = time.perf_counter()
    try:
        task, labels = load_labelled(Location((job.task,)), job.solution)
        result = process_engine().recognize(task, job.variant.settings)
    except (InputError, SolverError) as error:
        return heading | {"error": str(error)}
    except Exception as error:
        return heading | {"error": f"{type(error).__name__}: {error}"}
    known = {
        "true_goal": labels.true_goal,
        "reference": None if labels.reference is None else sorted(labels.reference),
        "noise": None if labels.noise is None else sorted(labels.noise),
    }
    seconds = {"seconds": round(time.perf_counter() - started, 5)}
    return heading | seconds | result_record(result) | known | scores(result.selected, labels)
