"""Translating in a child process, which is kept warm, and is killed to cancel or to keep a limit.

It isn't started through multiprocessing, which would run the user's script again, and which
daemonic workers may not use.
"""

import atexit
import contextlib
import gc
import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from solver_core.pddl.wire import receive, send
from solver_core.planning.problem import Problem
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.endings import kill, unless_ending
from solver_core.support.errors import InputError, SolverError

_BUNDLE_FLAG = "--serve-translations"
# A bare package stands in for ours, whose public API the child would take long to import.
_SCRIPT = """import sys
package = sys.modules["solver_core"] = type(sys)("solver_core")
package.__path__, sys.path[:] = sys.argv[1:2], sys.argv[2:]
from solver_core.pddl.server import serve
serve()"""
_POLL_SECONDS = 0.05
# Python keeps the memory that a large problem took, so such a child isn't kept.
_KEPT_BYTES = 100 * limits.MEGABYTE

_log = logging.getLogger(__name__)
_idle: list["_Child"] = []
_bundle_serves = False


class OverLimit(Exception):
    """The message names the limit."""


def serve_if_asked() -> None:
    """A frozen program has no interpreter to start. It calls this first, and so can be one."""
    global _bundle_serves
    _bundle_serves = True
    if sys.argv[1:] == [_BUNDLE_FLAG]:
        from solver_core.pddl.server import serve

        serve()


def warm_up() -> None:
    """Start the child now, so that it loads while the caller does something else."""
    with contextlib.suppress(OSError):
        if not _idle:
            _idle.append(_Child())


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


def _ready_child() -> "_Child":
    with contextlib.suppress(IndexError):
        if (child := _idle.pop()).greet():
            return child
    if not (child := _Child()).greet():
        raise ChildProcessError("it ended at once")
    return child


class _Child:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            _command(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self._input: Any = self._process.stdin
        self._output: Any = self._process.stdout
        self._pid = 0
        self._broken_limit: str | None = None
        self.worn = False

    def greet(self) -> bool:
        """Whether it answers. On Windows, the process that does isn't the one that was started."""
        try:
            send(self._input, None)
            self._pid = receive(self._output)
        except (OSError, EOFError):
            self.stop()
            return False
        return True

    def ask(self, source: tuple[Any, ...], cancel: Cancel) -> object:
        reply: object = None
        with cancel.stopping(self._kill), contextlib.suppress(OSError, EOFError):
            with self._watched():
                send(self._input, source)
                self._output.peek(1)
            with _without_collecting():
                reply = receive(self._output)
        if self._broken_limit:
            raise OverLimit(self._broken_limit)
        self.worn |= not isinstance(reply, Problem | InputError)
        return reply or f"its process ended with status {self._process.wait()}"

    def stop(self) -> None:
        self._kill()
        self._process.wait()
        self.disown()

    def disown(self) -> None:
        for stream in (self._input, self._output):
            with contextlib.suppress(OSError):
                stream.close()

    def _kill(self) -> None:
        kill(self._process)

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
            used = _memory(self._pid)
            self.worn |= used > _KEPT_BYTES
            if time.monotonic() > deadline:
                self._broken_limit = f"longer than the limit of {limits.GROUNDING_SECONDS:g} s"
            elif used > limits.GROUNDING_BYTES:
                megabytes = limits.GROUNDING_BYTES // limits.MEGABYTE
                self._broken_limit = f"more memory than the limit of {megabytes:,} MB"
        if self._broken_limit:
            self._kill()


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        if _bundle_serves:
            return [sys.executable, _BUNDLE_FLAG]
    elif Path(sys.executable or "").name.lower().startswith("python"):
        paths = (Path(__file__).parents[1], *(Path(path) for path in sys.path if path))
        return [sys.executable, "-S", "-c", _SCRIPT, *(str(path.absolute()) for path in paths)]
    raise FileNotFoundError("there is no interpreter to start")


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
        _idle.pop().disown()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown_all)
