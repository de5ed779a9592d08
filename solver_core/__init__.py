"""Goal recognition with operator-counting linear programs.

The names in `__all__` are the public API. Everything else in this package is internal.
"""

from typing import TYPE_CHECKING

from solver_core.recognizers.result import Drop, Event, ExactCosts, GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.support.errors import InputError, SolverError
from solver_core.tasks.files.examples import example_names
from solver_core.tasks.files.loader import load_files, load_task
from solver_core.tasks.files.unified import task_from_problem
from solver_core.tasks.model import Task

if TYPE_CHECKING:
    from solver_core.api import OnlineRecognizer, recognize

__all__ = [
    "Drop",
    "Event",
    "ExactCosts",
    "GoalEstimate",
    "InputError",
    "OnlineRecognizer",
    "Recognition",
    "Settings",
    "SolverError",
    "Task",
    "example_names",
    "load_files",
    "load_task",
    "recognize",
    "task_from_problem",
]


def __getattr__(name: str) -> object:
    # The window imports this package too, and must not pay for the translator.
    if name in ("recognize", "OnlineRecognizer"):
        from solver_core import api

        return getattr(api, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
