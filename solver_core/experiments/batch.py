"""Running jobs, wherever they run, into records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver_core.cancel import Cancel
from solver_core.experiments.jobs import Job, Record
from solver_core.experiments.pool import Lost, run_locally


@dataclass(frozen=True)
class Crew:
    """Who does the work. `timeout` is in seconds a job."""

    processes: int
    timeout: float = 600


def run_jobs(jobs: Sequence[Job], crew: Crew, cancel: Cancel) -> Iterator[Record]:
    for job, result in run_locally(_solve, jobs, crew.processes, crew.timeout, cancel):
        yield job.heading() | {"error": result.cause} if isinstance(result, Lost) else result


def _solve(job: Job) -> Record:
    # Imported where the job runs: the process that only hands jobs out needs no solver.
    from solver_core.experiments.solve import solve

    return solve(job)
