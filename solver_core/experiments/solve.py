"""What a worker of a batch run does with a job."""

import threading
import time

from solver_core.experiments.jobs import Job, Record
from solver_core.experiments.scores import scores
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.settings import Settings
from solver_core.reports.records import result_record
from solver_core.support import logs
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.errors import InputError
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task

_local = threading.local()


def shared_engine() -> Engine:
    """One for each thread that runs jobs, so that tasks of one problem share all that they can."""
    if not hasattr(_local, "engine"):
        _local.engine = Engine(problems=6, methods=12)
    engine: Engine = _local.engine
    return engine


def solve(job: Job) -> Record:
    heading, started = job.heading(), time.perf_counter()
    try:
        task, labels = job.load()
    except InputError as error:
        return heading | {"error": str(error)}
    return heading | _outcome(task, labels, job.variant.settings, Cancel(), started)


def solve_loaded(task: Task, labels: Labels, settings: Settings, timeout: float) -> Record:
    """For a worker that may not see our files, and that we can't kill."""
    cancel = Cancel()
    timer = threading.Timer(timeout, cancel.request)
    timer.start()
    try:
        return _outcome(task, labels, settings, cancel, time.perf_counter())
    except Cancelled:
        return {"error": f"it was stopped after the timeout of {timeout:g} s."}
    finally:
        timer.cancel()


def _outcome(
    task: Task, labels: Labels, settings: Settings, cancel: Cancel, started: float
) -> Record:
    try:
        result = shared_engine().recognize(task, settings, cancel)
    except Cancelled:
        raise
    except Exception as error:
        return {"error": logs.message_for(error)}
    known = {
        "true_goal": labels.true_goal,
        "reference": None if labels.reference is None else sorted(labels.reference),
        "noise": None if labels.noise is None else sorted(labels.noise),
    }
    seconds = {"seconds": round(time.perf_counter() - started, 5)}
    return seconds | result_record(result) | known | scores(result.selected, labels)
