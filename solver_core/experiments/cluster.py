"""Jobs on a Dask cluster. Tasks travel with them, so workers need LPGR but no shared files."""

import contextlib
import itertools
import logging
import pkgutil
import queue
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

from solver_core.experiments.jobs import BatchJob, Record
from solver_core.experiments.version import code_digest
from solver_core.support import logs
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError

_CONNECT_SECONDS = 10
_SILENCE_SECONDS = 60
_POLL_SECONDS = 0.5
_JOBS_A_THREAD = 4


def run_on_cluster(
    jobs: Sequence[BatchJob], address: str, timeout: float, cancel: Cancel
) -> Iterator[Record]:
    """The scheduler gives a lost worker's jobs to the others."""
    try:
        import distributed
    except ImportError as error:
        raise SolverError(
            "--scheduler needs Dask: install LPGR with its 'cluster' extra."
        ) from error
    # It would print a page of tracebacks before our one message.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    # In two steps, since one that failed to connect must be closed too, or it holds up the exit.
    client = distributed.Client.__new__(distributed.Client)
    try:
        try:
            client.__init__(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            logs.log(f"No scheduler at {address}: {error!r}")
            cause = (
                "nothing answers" if isinstance(error, OSError) else "write it as tcp://HOST:PORT"
            )
            raise SolverError(f"can't reach a Dask scheduler at {address}: {cause}.") from error
        yield from _records(client, jobs, timeout, cancel)
    except (OSError, CancelledError, distributed.client.ClosedClientError) as error:
        logs.log(f"The scheduler at {address} was lost: {error!r}")
        raise SolverError(f"the scheduler at {address} was lost.") from error
    finally:
        with contextlib.suppress(OSError):
            client.close()


def _records(
    client: Any, jobs: Sequence[BatchJob], timeout: float, cancel: Cancel
) -> Iterator[Record]:
    waiting = iter(jobs)
    running: dict[Any, Record] = {}
    finished: queue.SimpleQueue[Any] = queue.SimpleQueue()
    while True:
        cancel.check()
        if client.status != "running":
            raise ConnectionError(client.status)
        # Counted anew, since workers come and go. It also finds a scheduler that fell silent.
        threads = sum(client.nthreads(callback_timeout=_SILENCE_SECONDS).values())
        batch = list(
            itertools.islice(waiting, max(0, _JOBS_A_THREAD * max(1, threads) - len(running)))
        )
        if not batch and not running:
            return
        for job in batch:
            heading = job.heading()
            try:
                arguments = (*job.load(), job.variant, timeout)
            except InputError as error:
                yield heading | {"error": str(error)}
                continue
            future = client.submit(_solve, code_digest(), *arguments, pure=False)
            running[future] = heading
            future.add_done_callback(finished.put)
        with contextlib.suppress(queue.Empty):
            for count in itertools.count():
                future = finished.get(block=count == 0 and bool(running), timeout=_POLL_SECONDS)
                yield running.pop(future) | _result(future)


def _result(future: Any) -> Record:
    if future.status == "error":
        logs.log(f"A job failed on the cluster: {future.exception()!r}")
        cause = "its workers died, or lack this LPGR"
        return {
            "error": f"it failed on the cluster: {cause}. The details are in {logs.log_path()}."
        }
    record: Record = future.result()
    return record


def _solve(code: str, *arguments: Any) -> Record:
    """Runs on a worker, which alone needs the solver."""
    if code != code_digest():
        return {"error": "its worker has another version of LPGR. Install this one there."}
    record: Record = pkgutil.resolve_name("solver_core.experiments.solve:solve_loaded")(*arguments)
    return record
