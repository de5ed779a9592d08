"""The answer of a recognizer that gives each goal a score, and computes no costs."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from solver_core.planning.evidence import Evidence
from solver_core.recognizers.result import Recognition, unanswered


def by_score(
    evidence: Evidence,
    scores: Sequence[Fraction | None],
    warnings: Sequence[str],
    margin: Fraction = Fraction(0),
) -> Recognition:
    """Select the goals within `margin` of the highest score. An unreachable goal has none."""
    best = max((score for score in scores if score is not None), default=Fraction(0))
    blank = unanswered(len(scores), evidence)
    goals = tuple(replace(goal, score=float(scores[goal.index] or 0)) for goal in blank.goals)
    selected = (i for i, score in enumerate(scores) if score is not None and score >= best - margin)
    if evidence.complete:
        warnings = [*warnings, "This method makes no use of the trace's being complete."]
    if not all(each.plain or each.before or each.after for each in evidence.occurrences) or any(
        test.barred for test in evidence.tests
    ):
        warnings = [*warnings, "This method makes little use of false facts and of alternatives."]
    return replace(blank, goals=goals, selected=tuple(selected), budget=0, warnings=tuple(warnings))
