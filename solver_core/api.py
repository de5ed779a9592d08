"""The function behind `solver_core.recognize`."""

import threading

from solver_core.recognizers.engine import Engine
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.tasks.model import Task

_engine = Engine()
_turn = threading.Lock()


def recognize(task: Task, settings: Settings | None = None) -> Recognition:
    """Say which of the task's goals explain its observations best.

    The latest few problems stay translated, so further calls on them are quick. Calls from several
    threads take turns. Raises `InputError` for a bad task and `SolverError` if a solver fails.
    """
    with _turn:
        return _engine.recognize(task, settings or Settings())
