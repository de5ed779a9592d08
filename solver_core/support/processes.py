"""Child processes that never outlive their parent, and leave neither processes nor files behind."""

import contextlib
import multiprocessing
import os
import pkgutil
import shutil
import signal
import sys
import tempfile
import threading
from multiprocessing.connection import Connection
from typing import NoReturn, cast

from solver_core.support.endings import is_closed_pipe, kill, unless_ending
from solver_core.support.errors import SolverError, os_cause


class Child:
    """Runs `serve` in a new interpreter. Spawned, as Windows and macOS need.

    `serve` takes a connection. It is named as `module:function`, so the parent never imports it.
    """

    def __init__(self, serve: str) -> None:
        context = multiprocessing.get_context("spawn")
        try:
            self._scratch = tempfile.mkdtemp(prefix="lpgr-")
        except OSError as error:
            raise SolverError(f"can't make a temporary folder: {os_cause(error)}.") from error
        ours, theirs = context.Pipe()
        self.connection = ours
        self._process = context.Process(
            target=_main, args=(serve, theirs, self._scratch), daemon=True
        )
        self._process.start()
        theirs.close()
        self.pid = cast(int, self._process.pid)
        self._stopped = False

    def stop(self) -> None:
        """End the child and whatever it started. It may be dead already."""
        if not self._stopped:
            self._stopped = True
            _kill_family(self.pid)
            kill(self._process)
            self._process.join()
            shutil.rmtree(self._scratch, ignore_errors=True)


def _main(serve: str, connection: Connection, scratch: str) -> None:
    if sys.platform != "win32":
        # Its own group lets the parent reach its children even after it has died. In a session of
        # its own, Linux would give it a full share of the processor, however low its priority.
        os.setpgid(0, 0)
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # A terminal may stop a group that writes.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tempfile.tempdir = scratch
    # Nothing here uses BLAS, whose threads only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    threading.Thread(target=_watch_parent, args=(scratch,), daemon=True).start()
    try:
        pkgutil.resolve_name(serve)(connection)
    except (EOFError, ConnectionError):
        pass
    except OSError as error:
        if not is_closed_pipe(error):
            raise
    _leave(scratch)


def _watch_parent(scratch: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        _leave(scratch)


def _leave(scratch: str) -> NoReturn:
    _kill_descendants(os.getpid())
    shutil.rmtree(scratch, ignore_errors=True)
    _kill_family(os.getpid())
    os._exit(0)


def _kill_family(pid: int) -> None:
    if sys.platform == "win32":
        _kill_descendants(pid)
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def _kill_descendants(pid: int) -> None:
    import psutil

    with unless_ending():
        for process in psutil.Process(pid).children(recursive=True):
            with unless_ending():
                process.kill()
