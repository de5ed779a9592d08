"""The one way in for the window, the command line and the API."""

import importlib
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Protocol

from solver_core.pddl.translator import translate
from solver_core.recognizers.context import Context
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.probability import check_priors
from solver_core.recognizers.question import Question, interpret, pose
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal, Task


class Recognizer(Protocol):
    def __call__(
        self,
        context: Context,
        goals: Sequence[Goal],
        question: Question,
        cancel: Cancel,
        quick: bool,
    ) -> Iterator[Recognition]:
        """Yield at least one answer. Each replaces the one before, and the last stands.

        Positions count the question's observations. A `quick` answer need not make drops certain.
        """
        ...


class Engine:
    """Keeps the latest few problems translated. For one thread at a time."""

    def __init__(self, problems: int = 4, methods: int = 3) -> None:
        self._methods = methods
        self._contexts: Recent[tuple[object, ...], Context] = Recent(problems)

    def recognize(
        self, task: Task, settings: Settings, cancel: Cancel | None = None
    ) -> Recognition:
        check_priors(settings, len(task.goals))
        question, positions = pose(task, settings)
        (last,) = deque(self.answers(task, question, cancel or Cancel()), maxlen=1)
        return interpret(last, positions, settings)

    def answers(
        self, task: Task, question: Question, cancel: Cancel, quick: bool = False
    ) -> Iterator[Recognition]:
        context = self.context(task, cancel, question.settings.skip_unknown)
        module = METHODS[question.settings.method].module
        recognizer: Recognizer = importlib.import_module(f"{__package__}.{module}").recognize
        for result in recognizer(context, task.goals, question, cancel, quick):
            notes = [*result.warnings, *task.notes, *context.problem.notes]
            if not question.actions:
                notes.append("No observation is seen, so nothing tells the goals apart.")
            for position in result.impossible:
                action = question.actions[position]
                fault = context.problem.vocabulary.action_fault(action)
                notes.append(f"{action} is set aside: {fault or 'it can never apply.'}")
            yield replace(result, warnings=tuple(dict.fromkeys(notes)))

    def context(self, task: Task, cancel: Cancel, skip_unknown: bool = False) -> Context:
        """Translate the task's problem if it is new, and check the task's names against it."""
        negated = frozenset(atom for goal in task.goals for atom in goal.atoms if atom.negated)
        key = (task.domain, task.problem, negated)
        context = self._contexts.obtain(
            key, lambda: Context(translate(*key, cancel), self._methods)
        )
        context.problem.vocabulary.check(task, skip_unknown)
        return context
