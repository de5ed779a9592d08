"""Stopping pure Python code that never looks up from its work, as the translator doesn't."""

import contextlib
import ctypes
import threading
import time
from collections.abc import Iterator

from solver_core import limits
from solver_core.cancel import Cancel

_POLL_SECONDS = 0.05


class OverLimit(Exception):
    """The message names the limit."""


class _Interrupt(BaseException):
    """Not an `Exception`, so that the interrupted code doesn't catch it."""


@contextlib.contextmanager
def watched(cancel: Cancel) -> Iterator[None]:
    """Interrupt the block when it is cancelled, or passes the grounding limits.

    It may stop between any two instructions, so it must not change anything that outlives it.
    """
    thread = ctypes.c_ulong(threading.get_ident())
    finished = threading.Event()
    turn = threading.Lock()
    causes: list[str] = []

    def watch() -> None:
        cause = _wait_for_cause(finished, cancel)
        with turn:
            if not finished.is_set():
                causes.append(cause)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, ctypes.py_object(_Interrupt))

    try:
        try:
            threading.Thread(target=watch, daemon=True).start()
            yield
        finally:
            with turn:
                finished.set()
    except _Interrupt:
        pass
    except MemoryError:
        causes.append("more memory than there is")
    finally:
        finished.set()
    if causes:
        cancel.check()
        raise OverLimit(causes[0])


def _wait_for_cause(finished: threading.Event, cancel: Cancel) -> str:
    deadline = time.monotonic() + limits.GROUNDING_SECONDS
    if finished.wait(_POLL_SECONDS):
        return ""
    import psutil

    process = psutil.Process()
    ceiling = process.memory_info().rss + limits.GROUNDING_BYTES
    while not cancel.requested and not finished.wait(_POLL_SECONDS):
        if time.monotonic() > deadline:
            return f"longer than the limit of {limits.GROUNDING_SECONDS:g} s"
        if process.memory_info().rss > ceiling:
            return f"more memory than the limit of {limits.GROUNDING_BYTES // limits.MEGABYTE:,} MB"
    return ""
