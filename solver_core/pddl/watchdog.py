"""Stopping pure Python code that never looks up from its work, as the translator doesn't."""

import contextlib
import ctypes
import threading
import time
from collections.abc import Callable
from typing import TypeVar

import psutil

from solver_core.support import limits
from solver_core.support.cancel import Cancel

T = TypeVar("T")

_POLL_SECONDS = 0.05


class OverLimit(Exception):
    """The message names the limit."""


class _Interrupt(BaseException):
    """Not an `Exception`, so that the interrupted code doesn't catch it."""


def run_watched(work: Callable[[], T], cancel: Cancel) -> T:
    """Interrupt the work when it is cancelled, or passes the grounding limits.

    It may stop between any two instructions, so it must not change anything that outlives it.
    It runs on a thread of its own, so that no interrupt can ever land in the caller.
    """
    results: list[T] = []
    errors: list[BaseException] = []
    done = threading.Event()

    def run() -> None:
        try:
            try:
                results.append(work())
            except (Exception, SystemExit) as error:
                errors.append(error)
            done.set()
        except _Interrupt:
            return

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        _watch(done, cancel)
    finally:
        # Once isn't enough: Python swallows an exception that lands in a finalizer.
        while thread.ident and thread.is_alive() and not done.is_set():
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident), ctypes.py_object(_Interrupt)
            )
            thread.join(_POLL_SECONDS * 10)
    if errors and isinstance(errors[0], MemoryError):
        errors.clear()  # Its traceback holds all the memory.
        raise OverLimit("more memory than there is")
    if errors:
        raise errors[0]
    return results[0]


def _watch(done: threading.Event, cancel: Cancel) -> None:
    deadline = time.monotonic() + limits.GROUNDING_SECONDS
    process = psutil.Process()
    ceiling = process.memory_info().rss + limits.GROUNDING_BYTES
    while not done.wait(_POLL_SECONDS):
        cancel.check()
        if time.monotonic() > deadline:
            raise OverLimit(f"longer than the limit of {limits.GROUNDING_SECONDS:g} s")
        with contextlib.suppress(MemoryError):  # The work is about to meet it too.
            if process.memory_info().rss > ceiling:
                megabytes = limits.GROUNDING_BYTES // limits.MEGABYTE
                raise OverLimit(f"more memory than the limit of {megabytes:,} MB")
