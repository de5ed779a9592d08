"""What every child process runs. It ends when its input does, as when its parent is killed."""

import contextlib
import os
import pkgutil
import queue
import signal
import sys
import threading
from typing import NoReturn

from solver_core.support.connection import Connection, read_message
from solver_core.support.endings import is_closed_pipe, kill_descendants, kill_family


def main(serve: str, scratch: str) -> NoReturn:
    """Call `serve` with a connection. Temporary files go in the `scratch` folder, if it has one."""
    messages, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    for stream in (0, 1):  # A library that prints must not break into a message.
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform != "win32":
        signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # A terminal may stop a group that writes.
    if scratch:
        import tempfile

        tempfile.tempdir = scratch
    # Nothing here uses BLAS, whose threads only slow the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    inbox: queue.SimpleQueue[bytes] = queue.SimpleQueue()

    def listen() -> None:
        with contextlib.suppress(EOFError, OSError, MemoryError):
            while True:
                inbox.put(read_message(messages))
        _leave(scratch)

    threading.Thread(target=listen, daemon=True).start()
    try:
        pkgutil.resolve_name(serve)(Connection(inbox.get, replies))
    except BaseException as error:
        if not is_closed_pipe(error):
            sys.excepthook(type(error), error, error.__traceback__)
    finally:
        _leave(scratch)


def _leave(scratch: str) -> NoReturn:
    try:
        if scratch:
            import shutil

            kill_descendants(os.getpid())
            shutil.rmtree(scratch, ignore_errors=True)
            kill_family(os.getpid())
    finally:
        os._exit(0)
