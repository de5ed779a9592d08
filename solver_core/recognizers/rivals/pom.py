"""Pereira, Oren and Meneguzzi (2017): the goals whose landmarks are most complete."""

import functools
from collections.abc import Iterator
from fractions import Fraction

from solver_core.planning.landmarks.facts import fact_landmarks
from solver_core.planning.relaxation import relaxation
from solver_core.planning.sas import FALSE, Fact, Facts, SasTask
from solver_core.recognizers.context import Context, RecognitionTask
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.rivals.highest_score import by_score
from solver_core.support.cancel import Cancel
from solver_core.tasks.sampling import exact


def recognize(task: RecognitionTask, cancel: Cancel) -> Iterator[Recognition]:
    """The score is goal completion: the mean share of its atoms' landmarks achieved."""
    sas, landmarks = task.context.sas, task.context.kept(_landmarks)
    initial = {*enumerate(sas.initial), *((variable, FALSE) for variable in sas.derived)}
    achieved: set[Fact] = set()
    for observation in task.evidence.occurrences:
        for fact in (*observation.before, *observation.after):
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

    scores = list(map(completion, task.goals))
    yield by_score(task.evidence, scores, list(_warnings(sas)), exact(task.settings.threshold))


def _warnings(sas: SasTask) -> Iterator[str]:
    if sas.has_conditional_effects:
        yield "POM doesn't count a conditional effect as achieved."
    if sas.axioms:
        yield "POM takes the negation of a derived atom as free."


def _landmarks(context: Context) -> dict[Fact, frozenset[Fact]]:
    return fact_landmarks(relaxation(context.sas))
