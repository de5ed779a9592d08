"""A trace that is said to be complete and isn't. It is answered as if it weren't said to be."""

import re
from dataclasses import replace
from typing import NamedTuple

from lpgr_gui.state.work.lane import Lane
from solver_core.worker.messages import Failure, Solve

_GAP = re.compile(
    r"the trace is not complete(.*?): observation (\d+), .*?, needs (.*)", re.I | re.S
)


class Gap(NamedTuple):
    """The observation at `position` of the question `needs` facts, `despite` any drops."""

    position: int
    needs: str
    despite: str


def gap_in(job: Solve, lane: Lane) -> Gap | None:
    failure = lane.result(job, Failure) if job.question.settings.complete else None
    found = failure and _GAP.search(failure.message)
    return Gap(int(found[2]) - 1, found[3], found[1]) if found else None


def answerable(job: Solve, lane: Lane) -> Solve:
    """The job, or once it has met a gap, the same with unseen steps allowed."""
    if gap_in(job, lane) is None:
        return job
    settings = replace(job.question.settings, complete=False)
    return replace(job, question=replace(job.question, settings=settings))
