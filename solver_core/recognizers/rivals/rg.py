"""Ramírez and Geffner (2009): the goals whose relaxed plans account for the most observations."""

from collections.abc import Iterator
from fractions import Fraction

from solver_core.planning.relaxation import relaxation
from solver_core.planning.relaxed_plans import observations_in_plans
from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.rivals.highest_score import by_score
from solver_core.support.cancel import Cancel


def recognize(task: RecognitionTask, cancel: Cancel) -> Iterator[Recognition]:
    """A goal's score is the share of the observations that its relaxed plan holds."""
    sas, evidence = task.context.sas, task.evidence
    counts = observations_in_plans(relaxation(sas), task.goals, evidence)
    scores = [None if n is None else Fraction(n, evidence.length or 1) for n in counts]
    warnings = ["RG takes the negation of a derived atom as free."] if sas.axioms else []
    yield by_score(evidence, scores, warnings)
