"""A trace that is said to be complete and isn't. It is answered as if it weren't said to be."""

from dataclasses import replace

from lpgr_gui.state.work.lane import Lane
from solver_core.worker.messages import Incomplete, Solve


def answerable(job: Solve, lane: Lane) -> Solve:
    """The job, or once it has met a gap, the same with unseen steps allowed."""
    if not job.question.settings.complete or lane.result(job, Incomplete) is None:
        return job
    settings = replace(job.question.settings, complete=False)
    return replace(job, question=replace(job.question, settings=settings))
