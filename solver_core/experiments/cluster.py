"""Jobs on a Dask cluster. Tasks travel with them, so workers need LPGR but no shared files."""

import itertools
import pkgutil
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from solver_core.experiments.jobs import Job, Record
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError

_CONNECT_SECONDS = 10
_JOBS_A_THREAD = 4


def run_on_cluster(
    jobs: Sequence[Job], address: str, timeout: float, cancel: Cancel
) -> Iterator[Record]:
    """The scheduler gives a lost worker's jobs to the others."""
    try:
        import distributed
    except ImportError as error:
        raise SolverError(
            "--scheduler needs Dask: install LPGR with its 'cluster' extra."
        ) from error
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SolverError(f"can't reach a Dask scheduler at {address}: {error}") from error
    with client:
        waiting = iter(jobs)
        running: dict[Any, Record] = {}
        finished = distributed.as_completed(loop=client.loop)
        while True:
            # Counted anew, since workers come and go.
            room = _JOBS_A_THREAD * max(1, sum(client.nthreads().values()))
            batch = list(itertools.islice(waiting, max(0, room - len(running))))
            if not batch and not running:
                return
            for job in batch:
                try:
                    future = client.submit(
                        _solve, *job.load(), job.variant.settings, timeout, pure=False
                    )
                except InputError as error:
                    yield job.heading() | {"error": str(error)}
                else:
                    running[future] = job.heading()
                    finished.add(future)
            for future in finished.next_batch() if running else ():
                cancel.check()
                yield running.pop(future) | _result(future, address)


def _result(future: Any, address: str) -> Record:
    try:
        record: Record = future.result()
    except CancelledError as error:
        raise SolverError(f"the scheduler at {address} was lost. Run again to resume.") from error
    except Exception as error:
        return {"error": f"it failed on the cluster ({type(error).__name__}: {error})."}
    return record


def _solve(*arguments: Any) -> Record:
    """Runs on a worker, which alone needs the solver."""
    record: Record = pkgutil.resolve_name("solver_core.experiments.solve:solve_loaded")(*arguments)
    return record
