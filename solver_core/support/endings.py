"""Ending processes, and what each system reports of a process or a pipe that ends."""

import contextlib
import errno
import os
import signal
import sys
from collections.abc import Iterator
from typing import Protocol

# The loader's exit statuses. On Windows: a DLL is missing, lacks a function, or is of another kind.
NO_LIBRARY = (126, 127, 0xC0000135, 0xC0000139, 0xC000007B)


class _Killable(Protocol):
    def kill(self) -> None: ...


@contextlib.contextmanager
def unless_ending() -> Iterator[None]:
    """For psutil's calls. Windows and macOS deny access to a process that is on its way out."""
    import psutil

    with contextlib.suppress(psutil.Error, OSError):
        yield


def kill(process: _Killable) -> None:
    """For a child of ours, which Windows refuses to kill if it is ending already."""
    with contextlib.suppress(PermissionError):
        process.kill()


def kill_family(pid: int) -> None:
    """Kill all that a process has started. Except on Windows, it must lead a process group."""
    if sys.platform == "win32":
        kill_descendants(pid)
    else:
        with contextlib.suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)


def kill_descendants(pid: int) -> None:
    import psutil

    with unless_ending():
        for process in psutil.Process(pid).children(recursive=True):
            with unless_ending():
                process.kill()


def is_closed_pipe(error: BaseException) -> bool:
    """Windows calls that an invalid argument, as it does a bad file name."""
    if isinstance(error, OSError) and error.errno == errno.EINVAL:
        return sys.platform == "win32" and error.filename is None
    return isinstance(error, BrokenPipeError)
