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
    feasible = [goal for goal in goals if goal.observed_cost < math.inf]
    if not feasible:
        return Decision(math.inf, Fraction(1), (), ())
    delta_min = min(goal.delta for goal in feasible)
    best = [goal for goal in feasible if goal.delta == delta_min]
    longest = int(max(goal.observed_cost for goal in best))
    mu = 1 + Fraction(max(0, longest - evidence_cost), longest or 1)
    near = [goal for goal in feasible if goal.delta <= int(delta_min) * mu]
    return Decision(delta_min, mu, tuple(g.index for g in best), tuple(g.index for g in near))
