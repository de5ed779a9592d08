"""Translating in a child process, which is kept warm, and killed to cancel or at a limit."""

import atexit
import contextlib
import gc
import logging
import os
import pickle
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

from solver_core.planning.problem import Problem
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.endings import kill, unless_ending
from solver_core.support.errors import InputError, SolverError
from solver_core.support.processes import Child

_POLL_SECONDS = 0.05
# Python keeps the memory that a large problem took, so such a child isn't kept.
_KEPT_BYTES = 100 * limits.MEGABYTE

_log = logging.getLogger(__name__)
_idle: list["_Translator"] = []


class OverLimit(Exception):
    """The message names the limit."""


def warm_up() -> None:
    """Start the child now, so that it loads while the caller does something else."""
    with contextlib.suppress(OSError):
        if not _idle:
            _idle.append(_Translator())


def translate(source: tuple[Any, ...], cancel: Cancel) -> Problem:
    """`source` holds the arguments of `stages.translate`."""
    cancel.check()
    try:
        reply = _ask(source, cancel)
    except OSError as error:
        # As where Python is embedded in another program.
        _log.warning("Translating without limits, since no child process starts: %s", error)
        from solver_core.pddl.server import answer

        reply = answer(source)
    if isinstance(reply, Problem):
        return reply
    if isinstance(reply, InputError):
        raise reply
    if isinstance(reply, MemoryError):
        raise OverLimit("more memory than there is")
    _log.error("The translation failed: %s", reply)
    raise SolverError("the translation stopped unexpectedly. The log has the details.")


def _ask(source: tuple[Any, ...], cancel: Cancel) -> object:
    child = _ready_child()
    try:
        reply = child.ask(source, cancel)
    except BaseException:
        child.stop()
        raise
    if child.worn or _idle:
        child.stop()
    else:
        _idle.append(child)
    return reply


def _ready_child() -> "_Translator":
    with contextlib.suppress(IndexError):
        if (child := _idle.pop()).greet():
            return child
    if not (child := _Translator()).greet():
        raise ChildProcessError("it ended at once")
    return child


class _Translator(Child):
    def __init__(self) -> None:
        super().__init__("solver_core.pddl.server:serve", light=True)
        self._broken_limit: str | None = None
        self.worn = False

    def greet(self) -> bool:
        """Whether it answers. On Windows, the process that does isn't the one that was started."""
        try:
            self.connection.send(None)
            self.pid = self.connection.recv()
        except (OSError, EOFError):
            self.stop()
            return False
        return True

    def ask(self, source: tuple[Any, ...], cancel: Cancel) -> object:
        reply: object = None
        with cancel.stopping(lambda: kill(self.process)), contextlib.suppress(OSError, EOFError):
            with self._watched():
                self.connection.send(source)
                data = self.connection.recv_bytes()
            with _without_collecting():
                reply = pickle.loads(data)
        if self._broken_limit:
            raise OverLimit(self._broken_limit)
        self.worn |= not isinstance(reply, Problem | InputError)
        return reply or f"its process ended with status {self.process.wait()}"

    def stop(self) -> None:
        super().stop()
        self.close()

    @contextlib.contextmanager
    def _watched(self) -> Iterator[None]:
        done = threading.Event()
        watcher = threading.Thread(target=self._watch, args=(done,), daemon=True)
        watcher.start()
        try:
            yield
        finally:
            done.set()
            watcher.join()

    def _watch(self, done: threading.Event) -> None:
        deadline = time.monotonic() + limits.GROUNDING_SECONDS
        while not self._broken_limit and not done.wait(_POLL_SECONDS):
            used = _memory(self.pid)
            self.worn |= used > _KEPT_BYTES
            if time.monotonic() > deadline:
                self._broken_limit = f"longer than the limit of {limits.GROUNDING_SECONDS:g} s"
            elif used > limits.GROUNDING_BYTES:
                megabytes = limits.GROUNDING_BYTES // limits.MEGABYTE
                self._broken_limit = f"more memory than the limit of {megabytes:,} MB"
        if self._broken_limit:
            kill(self.process)


def _memory(pid: int) -> int:
    import psutil

    with unless_ending():
        return int(psutil.Process(pid).memory_info().rss)
    return 0


@contextlib.contextmanager
def _without_collecting() -> Iterator[None]:
    """Looking for cycles among a million new tuples takes longer than making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@atexit.register
def _stop_all() -> None:
    while _idle:
        _idle.pop().stop()


def _disown_all() -> None:
    while _idle:
        _idle.pop().close()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
