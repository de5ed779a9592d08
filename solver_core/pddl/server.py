"""What the translating child runs."""

import gc
import os
from typing import Any

from solver_core.pddl.packing import packed
from solver_core.pddl.stages import translate
from solver_core.planning.problem import Problem
from solver_core.support.connection import Connection
from solver_core.support.errors import InputError


def serve(connection: Connection) -> None:
    """Answer None with the process's id, and anything else with its translation."""
    gc.disable()
    gc.freeze()
    while True:
        if (source := connection.recv()) is None:
            connection.send(os.getpid())
        else:
            reply = answer(source)
            connection.send(packed(reply) if isinstance(reply, Problem) else reply)
            del reply
            gc.collect()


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
