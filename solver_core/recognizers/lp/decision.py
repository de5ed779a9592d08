"""The paper's decision rules, in exact arithmetic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from solver_core.recognizers.result import GoalEstimate


@dataclass(frozen=True)
class Decision:
    delta_min: float
    mu: Fraction
    least_delta: tuple[int, ...]
    within_uncertainty: tuple[int, ...]


def decide(goals: Sequence[GoalEstimate], evidence_cost: int) -> Decision:
    """δ_min, μ, Γ^LP and Γ^μ. `evidence_cost` is that of the observations that had to be kept."""
    deltas = [(goal, goal.delta) for goal in goals if goal.observed_cost < math.inf]
    if not deltas:
        return Decision(math.inf, Fraction(1), (), ())
    delta_min = min(delta for _, delta in deltas)
    best = [goal for goal, delta in deltas if delta == delta_min]
    longest = int(max(goal.observed_cost for goal in best))
    mu = Fraction(longest + max(0, longest - evidence_cost), longest) if longest else Fraction(1)
    reach = int(delta_min) * mu.numerator // mu.denominator
    near = [goal for goal, delta in deltas if delta <= reach]
    return Decision(delta_min, mu, tuple(g.index for g in best), tuple(g.index for g in near))
