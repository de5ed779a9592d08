"""What the ranking shows of each goal."""

import bisect
import math
from collections.abc import Callable
from typing import NamedTuple

from lpgr_gui.state.answer import Answer
from solver_core.recognizers.result import GoalEstimate
from solver_core.reports import wording
from solver_core.reports.ranking import standing
from solver_core.reports.table import Cell

TIPS = {
    "#": "The rank. Goals that tie share one.",
    "★": "The goal that the agent really had. The recognizer doesn't see this.",
    "score": "The chosen method's score, from 0 to 1. Higher is likelier.",
    "proved": "Whether search has proved the goal in or out of the answer. A ? is still a guess.",
}


class Column(NamedTuple):
    label: str
    value: Callable[[GoalEstimate], Cell]
    order: Callable[[GoalEstimate], float] | None = None

    def sort_key(self, goal: GoalEstimate) -> float:
        """Marked rows come first."""
        value = (self.order or self.value)(goal)
        return -bool(value) if value is None or isinstance(value, bool | str) else value


def columns_for(answer: Answer) -> list[Column]:
    result, verdict, labels = answer.result, answer.verdict, answer.trace.content.labels
    standings = sorted(standing(verdict, goal) for goal in verdict.goals)
    goals = answer.task.goals
    columns = [
        Column("#", lambda goal: bisect.bisect_left(standings, standing(verdict, goal)) + 1),
        Column(
            "goal",
            lambda g: goals[g.index].words,
            lambda g: g.index,
        ),
        Column("h", lambda goal: goal.cost),
        Column("h_Ω", lambda goal: goal.observed_cost),
        Column("δ", lambda goal: goal.delta),
        Column("Γ^LP", lambda goal: goal.index in result.least_delta),
        Column("Γ^μ", lambda goal: goal.index in result.within_uncertainty),
    ]
    if result.goals[0].score is not None:
        columns.append(Column("score", lambda goal: goal.score, lambda goal: -(goal.score or 0)))
    elif answer.refines:
        proof = answer.proof or result
        columns.append(Column("h*_Ω/h*", wording.exact_ratio, _least_ratio))
        columns.append(
            Column(
                "proved",
                lambda g: wording.membership(proof, g),
                lambda g: int(g.index not in proof.selected),
            )
        )
    if (reference := labels.reference) is not None:
        columns.append(Column("Γ*", lambda goal: goal.index in reference))
    if labels.true_goal is not None:
        columns.append(Column("★", lambda goal: "★" if goal.index == labels.true_goal else ""))
    return columns


def _least_ratio(goal: GoalEstimate) -> float:
    exact = goal.exact
    return (
        exact.observed_lower / max(1, exact.lower) if exact and exact.lower < math.inf else math.inf
    )
