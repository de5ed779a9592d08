"""Running a program so that it ends with this process, even if this one is killed outright.

A paused program can't notice that its parent is gone, so something outside both must end it.
"""

import contextlib
import subprocess
import sys
from collections.abc import Iterator, Sequence
from typing import Any

from solver_core.support.endings import kill

if sys.platform == "win32":
    import ctypes
    from ctypes import wintypes

    _EXTENDED_LIMITS, _KILL_ON_CLOSE = 9, 0x2000
    _FAIL_CRITICAL_ERRORS = 1

    @contextlib.contextmanager
    def _started(command: Sequence[str], options: Any) -> Iterator["subprocess.Popen[bytes]"]:
        """Windows ends a job's processes when the last handle on the job closes."""
        kernel = ctypes.WinDLL("kernel32")
        # The program inherits this. If it lacks a DLL it then ends, and doesn't wait in a dialog.
        kernel.SetErrorMode(kernel.GetErrorMode() | _FAIL_CRITICAL_ERRORS)
        kernel.CreateJobObjectW.restype = wintypes.HANDLE
        job = wintypes.HANDLE(kernel.CreateJobObjectW(None, None))
        # JOBOBJECT_EXTENDED_LIMIT_INFORMATION, whose flags follow two 64-bit times.
        limits = (wintypes.DWORD * (36 if sys.maxsize > 2**32 else 28))()
        limits[4] = _KILL_ON_CLOSE
        kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, limits, ctypes.sizeof(limits))
        try:
            process = subprocess.Popen(
                command, creationflags=subprocess.CREATE_NO_WINDOW, **options
            )
            kernel.AssignProcessToJobObject(job, wintypes.HANDLE(int(vars(process)["_handle"])))
            yield process
        finally:
            kernel.CloseHandle(job)

else:
    _GUARD = "trap '' HUP INT TERM; read line; kill -s KILL 0"

    @contextlib.contextmanager
    def _started(command: Sequence[str], options: Any) -> Iterator["subprocess.Popen[bytes]"]:
        """A shell waits for our end of a pipe to close, and then kills its own process group."""
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            ["/bin/sh", "-c", _GUARD],
            stdin=subprocess.PIPE,
            stdout=quiet,
            stderr=quiet,
            process_group=0,
        ) as guard:
            try:
                yield subprocess.Popen(command, process_group=guard.pid, **options)
            finally:
                guard.kill()


@contextlib.contextmanager
def tethered(command: Sequence[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    """The running program, which is killed as the block ends. `options` are those of `Popen`."""
    with _started(command, options) as process:
        try:
            yield process
        finally:
            kill(process)
            process.wait()
