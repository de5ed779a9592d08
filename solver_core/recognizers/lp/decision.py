"""The paper's decision rules, equations (4), (5), (7) and (8), in exact arithmetic."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from solver_core.recognizers.result import GoalEstimate


@dataclass(frozen=True)
class Decision:
    delta_min: float
    mu: Fraction
    least_delta: tuple[int, ...]  # Γ^LP, as indices of goals
    within_uncertainty: tuple[int, ...]  # Γ^μ


def decide(goals: Sequence[GoalEstimate], evidence_cost: int) -> Decision:
    """δ_min, μ, Γ^LP and Γ^μ, of the goals with a finite h_Ω.

    `evidence_cost` is the least cost of the observations that had to be kept. It stands for the
    |Ω| of equation (7), and equals it where costs are 1 and ε is 0.
    """
    deltas = [(goal, goal.delta) for goal in goals if goal.observed_cost < math.inf]
    if not deltas:
        return Decision(math.inf, Fraction(1), (), ())
    delta_min = min(delta for _, delta in deltas)  # (4)
    best = [goal for goal, delta in deltas if delta == delta_min]  # (5): Γ^LP
    largest = int(max(goal.observed_cost for goal in best))
    mu = 1 + Fraction(max(0, largest - evidence_cost), largest or 1)  # (7)
    threshold = math.floor(int(delta_min) * mu)
    near = [goal for goal, delta in deltas if delta <= threshold]  # (8): Γ^μ
    return Decision(delta_min, mu, tuple(g.index for g in best), tuple(g.index for g in near))
