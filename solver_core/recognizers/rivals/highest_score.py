"""The answer of a recognizer that gives each goal a score, and computes no costs."""

import math
from collections.abc import Sequence
from fractions import Fraction

from solver_core.planning.sas import SasTask
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import GoalEstimate, Recognition


def by_score(
    sas: SasTask,
    question: Question,
    scores: Sequence[Fraction | None],
    warnings: Sequence[str],
    margin: Fraction = Fraction(0),
) -> Recognition:
    """Select the goals within `margin` of the highest score. An unreachable goal has none."""
    best = max((score for score in scores if score is not None), default=Fraction(0))
    return Recognition(
        goals=tuple(
            GoalEstimate(index, (), math.inf, math.inf, score=float(score or 0))
            for index, score in enumerate(scores)
        ),
        selected=tuple(
            i for i, score in enumerate(scores) if score is not None and score >= best - margin
        ),
        least_delta=(),
        within_uncertainty=(),
        delta_min=math.inf,
        mu=1.0,
        visible=tuple(range(len(question.actions))),
        budget=0,
        impossible=sas.impossible(question.actions),
        warnings=tuple(warnings),
    )
