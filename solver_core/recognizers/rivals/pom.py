"""Pereira, Oren and Meneguzzi (2017): the goals whose landmarks are most complete."""

import functools
from collections.abc import Iterator, Sequence
from fractions import Fraction

from solver_core.planning.fact_landmarks import fact_landmarks
from solver_core.planning.relaxation import given
from solver_core.planning.sas import Fact, Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.rivals.highest_score import by_score
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal
from solver_core.tasks.sampling import exact


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    """A goal's score is its goal completion: the mean, over its atoms, of that share."""
    sas, landmarks = context.sas, context.kept(_landmarks)
    initial = given(sas)
    achieved: set[Fact] = set()
    for action in sas.by_action.keys() & set(question.actions):
        for fact in (*sas.before(action), *sas.after(action)):
            # What must come before an observed fact was achieved too, seen or not.
            achieved |= landmarks.get(fact, frozenset())
    # No action makes a derived fact, so it counts as achieved once one of its rules is.
    for _, conditions, fact in sas.axioms:
        if achieved.issuperset(set(conditions) - initial) and not achieved.isdisjoint(conditions):
            achieved |= landmarks.get(fact, frozenset())

    @functools.cache
    def share(fact: Fact) -> Fraction:
        # Landmarks that hold from the start are left out: they would lift every goal alike.
        atoms = {f for f in landmarks[fact] if f == fact or f[1] < len(sas.variables[f[0]])}
        head_start = int(fact in initial)
        return Fraction(
            head_start + len((atoms - initial) & achieved), head_start + len(atoms - initial)
        )

    def completion(goal: Facts | None) -> Fraction | None:
        if goal is None or not all(fact in landmarks for fact in goal):
            return None
        return sum(map(share, goal), Fraction(0)) / len(goal) if goal else Fraction(1)

    scores = list(map(completion, context.facts(goals)))
    yield by_score(sas, question, scores, list(_warnings(sas)), exact(question.settings.threshold))


def _warnings(sas: SasTask) -> Iterator[str]:
    if sas.has_conditional_effects:
        yield "POM doesn't count a conditional effect as achieved."
    if sas.axioms:
        yield "POM takes the negation of a derived atom as free."


def _landmarks(context: Context) -> dict[Fact, frozenset[Fact]]:
    return fact_landmarks(context.sas)
