"""Γ*: the goals that the clean trace suits at least as well as it suits the true goal."""

import math
import time
from contextlib import closing
from dataclasses import replace

from solver_core.constraints.observed import Evidence
from solver_core.experiments.jobs import ReferenceJob, ReferenceOutcome
from solver_core.experiments.solve import shared_engine
from solver_core.recognizers.exact.prover import Candidate, Prover
from solver_core.recognizers.settings import Settings
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError, os_cause
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.writer import solution_file
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task


class Unfinished(SolverError):
    """The time or memory limit came first."""


def reference_set(task: Task, labels: Labels, seconds: float, cancel: Cancel) -> frozenset[int]:
    """Observations labelled as noise are left out. It is proved, or else `Unfinished` is raised."""
    if labels.true_goal is None:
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
    evidence = Evidence.of(context.sas, task.actions, 0)
    with closing(Prover(context, context.facts(task.goals), first.goals, evidence)) as prover:
        true = prover.candidates[labels.true_goal]

        def undecided() -> list[Candidate]:
            if true.least < true.most:
                return [true]
            return [c for c in prover.candidates if c.least <= true.most < c.most]

        for _ in prover.work(undecided, deadline, cancel):
            if true.least == math.inf:
                break
        if true.least == math.inf:
            cause = "no plan for the true goal makes these observations in their order."
            raise InputError(cause, task.observations_file)
        if undecided():
            raise Unfinished(f"not proved within {seconds:g} s and the memory limit.")
        return frozenset(c.index for c in prover.candidates if c.most <= true.most)


def write_reference(job: ReferenceJob) -> ReferenceOutcome:
    try:
        task, labels = load_labelled(Location((job.task,)))
        found = reference_set(task, labels, job.seconds, Cancel())
        job.target.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(job.target, solution_file(task, found))
    except Unfinished as error:
        return ReferenceOutcome("unfinished", str(error))
    except (InputError, SolverError) as error:
        return ReferenceOutcome("failed", str(error))
    except OSError as error:
        return ReferenceOutcome("failed", f"{job.target.parent}: {os_cause(error)}.")
    if labels.reference is None or labels.borrowed:
        return ReferenceOutcome("written")
    detail = f"goals {sorted(found)}, where the stored set has {sorted(labels.reference)}."
    return ReferenceOutcome("written", detail, found != labels.reference)
