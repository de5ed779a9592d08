"""Ramírez and Geffner (2009): the goals whose relaxed plans account for the most observations."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from solver_core.planning.evidence import Evidence
from solver_core.planning.relaxation import relaxation
from solver_core.planning.relaxed_plans import observations_in_plans
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.rivals.highest_score import by_score
from solver_core.recognizers.settings import Settings
from solver_core.support.cancel import Cancel


def recognize(
    context: Context,
    goals: Sequence[Facts | None],
    evidence: Evidence,
    settings: Settings,
    cancel: Cancel,
    quick: bool,
) -> Iterator[Recognition]:
    """A goal's score is the share of the observations that its relaxed plan holds."""
    counts = observations_in_plans(relaxation(context.sas), goals, evidence)
    scores = [None if n is None else Fraction(n, evidence.length or 1) for n in counts]
    warnings = ["RG takes the negation of a derived atom as free."] if context.sas.axioms else []
    yield by_score(evidence, scores, warnings)
