"""What is behind `solver_core.recognize` and `solver_core.OnlineRecognizer`."""

import threading
from dataclasses import replace

from solver_core.recognizers.engine import Engine
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.groups import appended, groups_of
from solver_core.tasks.model import Observation, Percept, Task, TextFile
from solver_core.tasks.syntax.text import tidy
from solver_core.tasks.syntax.traces import read_trace

_engine = Engine()
_turn = threading.Lock()


def recognize(task: Task, settings: Settings | None = None) -> Recognition:
    """Say which of the task's goals explain its observations best.

    The latest few problems stay translated, so further calls on them are quick. Calls from several
    threads take turns. Raises `InputError` for a bad task and `SolverError` if a solver fails.
    """
    with _turn:
        return _engine.recognize(task, settings or Settings())


class OnlineRecognizer:
    """Recognizes a task's goals one observation at a time. For one thread at a time.

    It starts with none of the task's own observations. `task` has those that it was given, and
    `result` is what `recognize` would say of that task.
    """

    def __init__(self, task: Task, settings: Settings | None = None) -> None:
        self._engine = Engine(problems=1, methods=1)
        self._settings = replace(settings or Settings(), episode="")
        self._adopt(replace(task.without_trace(), observations_file="observations"))

    def observe(self, action: str | Observation) -> Recognition:
        """Add one observation or one group, written as in a trace.

        After an `InputError` nothing has changed.
        """
        seen = self.task.observations
        percepts = [action.percept] if isinstance(action, Observation) else self._read(str(action))
        if len(seen) + len(percepts) > limits.OBSERVATIONS:
            raise InputError(f"more observations than the limit of {limits.OBSERVATIONS:,}.")
        added = (Observation(percept, line) for line, percept in enumerate(percepts, len(seen) + 1))
        return self._adopt(replace(self.task, observations=(*seen, *added)))

    def reset(self) -> Recognition:
        """Forget the observations, and keep all that was worked out about the problem."""
        return self._adopt(replace(self.task, observations=()))

    def _read(self, text: str) -> list[Percept]:
        file = TextFile(self.task.observations_file, tidy(text))
        found = [each.percept for each in read_trace(file, self.task.domain, self.task.problem)[0]]
        if len({groups_of(percept)[:1] or index for index, percept in enumerate(found)}) != 1:
            raise InputError(f"give one action at a time, not {excerpt(text)}.")
        return appended(found, self.task.percepts)

    def _adopt(self, task: Task) -> Recognition:
        self.result = self._engine.recognize(task, self._settings)
        self.task = task
        return self.result
