"""What a worker of a batch run does with a job."""

import threading
import time
from dataclasses import replace

from solver_core.experiments.jobs import BatchJob, Record, Variant
from solver_core.experiments.online import PREFIXES, likeliest, precision
from solver_core.experiments.scores import scores
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.reports.records import answer_record
from solver_core.support import logs
from solver_core.support.cancel import Cancel, Cancelled
from solver_core.support.cores import keep_to_one_core
from solver_core.support.errors import InputError
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task
from solver_core.tasks.sampling import visible_positions

_local = threading.local()


def shared_engine() -> Engine:
    """One for each thread that runs jobs, so that tasks of one problem share all that they can."""
    if not hasattr(_local, "engine"):
        _local.engine = Engine(problems=6, methods=12)
    engine: Engine = _local.engine
    return engine


def solve(job: BatchJob) -> Record:
    heading, started = job.heading(), time.perf_counter()
    try:
        task, labels = job.load()
    except InputError as error:
        return heading | {"error": str(error)}
    return heading | _outcome(task, labels, job.variant, Cancel(), started)


def solve_loaded(task: Task, labels: Labels, variant: Variant, timeout: float) -> Record:
    """For a worker that may not see our files, and that we can't kill."""
    keep_to_one_core()
    with Cancel().until(time.monotonic() + timeout) as cancel:
        return _outcome(task, labels, variant, cancel, time.perf_counter())
    return {"error": f"it was stopped after the timeout of {timeout:g} s."}


def _outcome(
    task: Task, labels: Labels, variant: Variant, cancel: Cancel, started: float
) -> Record:
    settings, online = variant.settings, {}
    try:
        result = shared_engine().recognize(task, settings, cancel)
        seconds = {"seconds": round(time.perf_counter() - started, 5)}
        if variant.online:
            online = {"prefixes": _prefixes(task, labels, settings, result, cancel)}
    except Cancelled:
        raise
    except Exception as error:
        return {"error": logs.message_for(error)}
    known = {
        "true_goal": labels.true_goal,
        "reference": None if labels.reference is None else sorted(labels.reference),
        "noise": None if labels.noise is None else sorted(labels.noise),
    }
    answer = answer_record(result, settings)
    return seconds | answer | known | scores(result.selected, labels) | online


def _prefixes(
    task: Task, labels: Labels, settings: Settings, whole: Recognition, cancel: Cancel
) -> list[Record]:
    """Prefixes of what is visible. Those of a short trace may be the same, and are solved once."""
    seen = tuple(task.observations[position] for position in whole.visible)
    results, records = {len(seen): whole}, []
    for percent in PREFIXES:
        length = len(visible_positions(len(seen), percent, seed=0, prefix=True))
        if length not in results:
            results[length] = shared_engine().recognize(
                replace(task, observations=seen[:length]),
                replace(settings, observability=100),
                cancel,
            )
        first, goal = likeliest(results[length]), labels.true_goal
        if labels.pursued and length:  # A changing agent is scored by its goal at that time.
            goal = labels.pursued[whole.visible[length - 1]]
        records.append(
            {
                "percent": percent,
                "observations": length,
                "likeliest": list(first),
                "probability": results[length].goals[first[0]].probability if first else None,
                "precision": None if goal is None else precision(first, goal),
            }
        )
    return records
