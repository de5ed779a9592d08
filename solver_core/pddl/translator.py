"""From a task to its SAS+ problem, within the limits on time and memory."""

from typing import NamedTuple

from solver_core.pddl import child
from solver_core.planning.problem import Problem
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, Task, TextFile, Tree, Watch
from solver_core.tasks.syntax.measurements import watches


class TranslationKey(NamedTuple):
    """All that a translation depends on."""

    domain: TextFile
    problem: TextFile
    negated: frozenset[Atom]
    formulas: frozenset[Tree]
    watched: frozenset[Watch] = frozenset()


def translation_key(task: Task) -> TranslationKey:
    """Equal for tasks that can share one translation."""
    negated = frozenset(atom for goal in task.goals for atom in goal.atoms if atom.negated)
    formulas = frozenset(goal.formula.tree for goal in task.goals if goal.formula)
    watched = watches(task.domain, task.percepts, task.watched)
    terms = frozenset(each for each in watched if isinstance(each, Watch))
    formulas |= {each for each in watched if not isinstance(each, Watch)}
    return TranslationKey(task.domain, task.problem, negated, formulas, terms)


def translate_task(task: Task, cancel: Cancel) -> Problem:
    """Translate to SAS+. Bad PDDL raises `InputError`; a bad goal or observation never does."""
    try:
        problem: Problem = child.translate(tuple(translation_key(task)), cancel)
    except child.OverLimit as error:
        cause = f"grounding this problem takes {error}. Use fewer objects, or fewer parameters."
        raise InputError(cause, task.problem.name) from None
    return problem
