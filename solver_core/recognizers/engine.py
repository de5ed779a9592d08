"""The one way in for the window, the command line and the API."""

import importlib
import math
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace

from solver_core.pddl.translator import translate_task, translation_key
from solver_core.planning.gaps import Gap, first_gap
from solver_core.planning.problem import Problem
from solver_core.planning.resolution import resolver
from solver_core.recognizers.context import Context, RecognitionTask
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.probability import check_priors
from solver_core.recognizers.question import Question, interpret, pose
from solver_core.recognizers.result import (
    NOTHING_SEEN,
    GoalEstimate,
    Recognition,
    amended,
    rescaled,
)
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.support.errors import excerpt
from solver_core.tasks.model import Atom, Goal, Task

Recognizer = Callable[[RecognitionTask, Cancel], Iterator[Recognition]]
"""It yields at least one answer. Each replaces the one before, and the last stands."""


class Engine:
    """Keeps the latest few problems translated. For one thread at a time.

    A `lenient` engine takes a goal with unknown names as unreachable, and such an observation as
    impossible, where another raises `InputError`.
    """

    def __init__(self, problems: int = 4, methods: int = 3, lenient: bool = False) -> None:
        self._lenient = lenient
        self._methods = methods
        self._contexts: Recent[Hashable, Context] = Recent(problems)

    def recognize(
        self, task: Task, settings: Settings, cancel: Cancel | None = None
    ) -> Recognition:
        check_priors(settings, len(task.goals))
        task = task.in_episode(settings.episode)
        question, positions = pose(task, settings)
        try:
            (last,) = deque(self.answers(task, question, cancel or Cancel()), maxlen=1)
        except Gap as gap:
            gap.file, gap.line = task.observations_file, task.observations[gap.position].line
            raise
        return replace(interpret(last, positions, settings), marks=task.marks)

    def answers(
        self, task: Task, question: Question, cancel: Cancel, quick: bool = False
    ) -> Iterator[Recognition]:
        context = self.context(task, cancel, question.settings.skip_unknown)
        method = METHODS[question.settings.method]
        recognizer: Recognizer = importlib.import_module(f"{__package__}.{method.module}").recognize
        facts = context.facts(task.goals)
        evidence = question.evidence(context.problem)
        if evidence.complete and (gap := first_gap(context.sas, evidence, cancel)):
            raise gap
        posed = RecognitionTask(context, facts, evidence, question.settings, quick)
        for result in recognizer(posed, cancel):
            goals = tuple(
                amended(estimate, atoms=goal.parts, name=goal.name)
                for estimate, goal in zip(result.goals, task.goals, strict=True)
            )
            notes = tuple(dict.fromkeys(_notes(context.problem, task, question, result)))
            result = replace(result, goals=goals, warnings=notes)
            yield rescaled(result, context.problem.cost_unit)

    def context(self, task: Task, cancel: Cancel, skip_unknown: bool = False) -> Context:
        """Translate the task's problem if it is new, and check the task's names against it."""
        context = self._contexts.obtain(
            translation_key(task), lambda: Context(translate_task(task, cancel), self._methods)
        )
        if not self._lenient:
            context.problem.vocabulary.check(task, skip_unknown, resolver(context.problem).fault)
        return context


def _notes(problem: Problem, task: Task, question: Question, result: Recognition) -> Iterator[str]:
    yield from (*result.warnings, *task.notes, *task.trace_notes, *problem.notes_for(task.goals))
    if not question.percepts:
        yield NOTHING_SEEN
    for percept in dict.fromkeys(question.percepts[position] for position in result.impossible):
        text = str(percept) if isinstance(percept, Atom) else excerpt(str(percept), 100)[1:-1]
        yield f"{text} is set aside: {resolver(problem).why_impossible(percept)}"
    pending = set(result.pending)
    for goal, estimate in zip(task.goals, result.goals, strict=True):
        if estimate.index in pending:
            continue
        if estimate.cost == math.inf and (fault := problem.vocabulary.goal_fault(goal)):
            yield f"The goal {excerpt(goal.name or str(goal))} is set aside: {fault}"
        elif why := _why_unreachable(problem, goal, estimate):
            if misfit := problem.vocabulary.goal_misfit(goal):
                why += f" {misfit[0].upper()}{misfit[1:]}"
            yield f"The goal {excerpt(goal.name or str(goal))} is unreachable. {why}"


def _why_unreachable(problem: Problem, goal: Goal, estimate: GoalEstimate) -> str | None:
    if estimate.score is not None:  # A rival's costs say nothing.
        return None if estimate.score else problem.why_unreachable(goal)
    if estimate.cost == math.inf:
        return problem.why_unreachable(goal) or "The LP shows that no plan reaches all of it."
    if estimate.exact and estimate.exact.lower == math.inf:
        return problem.why_unreachable(goal) or "Search shows that no plan reaches all of it."
    return None
