"""The client's handle on a solver process. No call here waits for the process."""

import contextlib
import io
import pickle
import queue
import threading
from collections.abc import Callable

from solver_core.support.processes import Child
from solver_core.worker.messages import Reply, Request


class _Pieces:
    """Unpickling holds the interpreter's lock, except while it calls Python for another piece."""

    def __init__(self, data: bytes) -> None:
        self._stream = io.BytesIO(data)

    def read(self, size: int) -> bytes:
        return self._stream.read(size)

    def readline(self) -> bytes:
        return self._stream.readline()


class SolverProcess:
    """Starts at once, so that it warms up while the window is built.

    A `background` process yields the processor to the others.
    """

    def __init__(self, background: bool = False) -> None:
        function = "serve_in_background" if background else "serve_politely"
        self._child = Child(f"{__package__}.server:{function}")
        self.pid = self._child.pid
        self._outbox: queue.SimpleQueue[Request | None] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []

    def listen(self, on_reply: Callable[[Reply], None], on_death: Callable[[], None]) -> None:
        """The callbacks run on another thread. `on_death` follows `stop` too."""

        def read() -> None:
            with contextlib.suppress(EOFError, OSError):
                while True:
                    on_reply(pickle.load(_Pieces(self._child.connection.recv_bytes())))
            on_death()

        def write() -> None:
            with contextlib.suppress(OSError):
                while request := self._outbox.get():
                    self._child.connection.send(request)

        self._threads = [threading.Thread(target=work, daemon=True) for work in (read, write)]
        for thread in self._threads:
            thread.start()

    def send(self, request: Request) -> None:
        self._outbox.put(request)

    def stop(self) -> None:
        self._outbox.put(None)
        self._child.stop()
        for thread in self._threads:
            thread.join()
        self._child.close()
