"""What the translating child runs."""

import gc
import os
import queue
import signal
import threading
from typing import Any, NoReturn

from solver_core.pddl.stages import translate
from solver_core.pddl.wire import receive, send
from solver_core.support.errors import InputError


def serve() -> NoReturn:
    """Answer None with the process's id, and anything else with its translation."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()
    gc.freeze()
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    try:
        with os.fdopen(1, "wb") as replies:
            while True:
                if (source := requests.get()) is None:
                    send(replies, os.getpid())
                else:
                    send(replies, answer(source))
                    gc.collect()
    finally:
        os._exit(1)


def answer(source: tuple[Any, ...]) -> object:
    """The problem, an `InputError`, a `MemoryError`, or the text of any other failure."""
    try:
        return translate(*source)
    except InputError as error:
        return error
    except MemoryError:
        pass  # Its traceback holds all the memory.
    except Exception:
        import traceback

        return traceback.format_exc()
    return MemoryError()


def _listen(requests: "queue.SimpleQueue[Any]") -> None:
    """The pipe closes when the parent ends, however it does. So does this process, even at work."""
    try:
        with os.fdopen(0, "rb") as stream:
            while True:
                requests.put(receive(stream))
    finally:
        os._exit(0)
