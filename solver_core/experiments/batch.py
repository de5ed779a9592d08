"""Handing jobs out, to local processes or a cluster.

The solver is imported only where a job runs, so the window can hand jobs out too.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass

from solver_core.experiments.cluster import run_on_cluster
from solver_core.experiments.jobs import BatchJob, Record, ReferenceJob, ReferenceOutcome
from solver_core.support.cancel import Cancel
from solver_core.support.pool import Lost, run_locally

_SOLVE = "solver_core.experiments.solve:solve"
_WORK_OUT_REFERENCE = "solver_core.experiments.reference:work_out_reference"
_GRACE_SECONDS = 300


@dataclass(frozen=True)
class Crew:
    """Who does the work. `timeout` is in seconds a job, and `scheduler` is a Dask address."""

    processes: int
    timeout: float = 600
    scheduler: str | None = None


def run_jobs(jobs: Sequence[BatchJob], crew: Crew, cancel: Cancel) -> Generator[Record, None, None]:
    if crew.scheduler:
        yield from run_on_cluster(jobs, crew.scheduler, crew.timeout, cancel)
        return
    # Names start with the problem, so this keeps each problem in as few processes as can be.
    by_problem = sorted(jobs, key=lambda job: (job.task.parts[:-2], job.task.name))
    for job, result in run_locally(_SOLVE, by_problem, crew.processes, crew.timeout, cancel):
        yield job.heading() | {"error": result.cause} if isinstance(result, Lost) else result


def run_reference_jobs(
    jobs: Sequence[ReferenceJob], processes: int, cancel: Cancel
) -> Iterator[tuple[ReferenceJob, ReferenceOutcome]]:
    timeout = max((job.seconds for job in jobs), default=0) + _GRACE_SECONDS
    for job, outcome in run_locally(_WORK_OUT_REFERENCE, jobs, processes, timeout, cancel):
        yield (
            job,
            ReferenceOutcome("unfinished", outcome.cause) if isinstance(outcome, Lost) else outcome,
        )
