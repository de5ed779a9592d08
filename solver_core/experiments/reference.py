"""Γ*: the goals that the clean trace suits at least as well as it suits the true goal."""

import time
from dataclasses import replace

from solver_core.experiments.jobs import ReferenceJob, ReferenceOutcome
from solver_core.experiments.solve import shared_engine
from solver_core.recognizers.exact.reference import prove_reference
from solver_core.recognizers.settings import Settings
from solver_core.support import logs
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError
from solver_core.tasks.files.labelled import load_labelled, locate, task_digest
from solver_core.tasks.files.writer import solution_file
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task


class Unfinished(SolverError):
    """The time or memory limit came first."""


def reference_set(task: Task, labels: Labels, seconds: float, cancel: Cancel) -> frozenset[int]:
    """Observations labelled as noise are left out. It is proved, or else `Unfinished` is raised."""
    true_goal = 0 if len(task.goals) == 1 else labels.true_goal
    if true_goal is None:
        raise InputError(
            "a reference set needs a true goal, in real_hyp.dat, that is a candidate.", task.name
        )
    deadline = time.monotonic() + seconds
    real = tuple(o for i, o in enumerate(task.observations) if i not in (labels.noise or ()))
    task = replace(task, observations=real)
    engine = shared_engine()
    first = engine.recognize(task, Settings(solver="highs"), cancel)
    if first.impossible:
        culprit = real[first.impossible[0]]
        cause = f"{culprit} can never apply, and isn't labelled as noise."
        raise InputError(cause, task.observations_file, culprit.line)
    context = engine.context(task, cancel)
    found = prove_reference(context, task.goals, first, task.percepts, true_goal, deadline, cancel)
    if found is None:
        raise Unfinished(f"not proved within {seconds:g} s and the memory limit.")
    if not found:
        cause = "no plan for the true goal makes these observations in their order."
        raise InputError(cause, task.observations_file)
    return found


def work_out_reference(job: ReferenceJob) -> ReferenceOutcome:
    digest = task_digest(job.task)
    try:
        task, labels = load_labelled(locate(job.task))
        found = reference_set(task, labels, job.seconds, Cancel())
    except Unfinished as error:
        return ReferenceOutcome("unfinished", str(error))
    except Exception as error:
        return ReferenceOutcome("failed", logs.message_for(error))
    outcome = ReferenceOutcome("written", content=solution_file(task, found), digest=digest)
    if labels.reference is None or labels.borrowed:
        return outcome
    detail = f"goals {sorted(found)}, where the stored set has {sorted(labels.reference)}."
    return replace(outcome, detail=detail, differs=found != labels.reference)
