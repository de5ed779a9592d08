"""What the ranking shows of each goal."""

import math
from collections.abc import Callable
from typing import NamedTuple

from lpgr_gui.state.answer import Answer
from solver_core.recognizers.proof import ratio
from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.reports import wording
from solver_core.reports.records import rank_numbers
from solver_core.reports.table import Cell

GOAL_COLUMN = 1
PROBABILITY, PRIOR = "P", "prior"
TIPS = {
    "#": "The rank. Goals that tie share one.",
    "★": "The goal that the agent really had. The recognizer doesn't see this.",
    "score": "The chosen method's score, from 0 to 1. Higher is likelier.",
    "proved": "Whether search has proved the goal in or out of the answer. A ? is still a guess.",
    PRIOR: "The goal's weight before any observation. Double-click to change it.",
}
_LP, _SEARCH = "LP bounds", "search"


class Column(NamedTuple):
    """The `group` says where a number comes from."""

    label: str
    value: Callable[[GoalEstimate], Cell]
    order: Callable[[GoalEstimate], float] | None = None
    group: str = ""

    def sort_key(self, goal: GoalEstimate) -> float:
        """Marked rows come first."""
        value = (self.order or self.value)(goal)
        return -bool(value) if value is None or isinstance(value, bool | str) else value


def columns_for(answer: Answer, brief: bool = False) -> list[Column]:
    """A `brief` ranking, for an audience, leaves out the LP's bounds."""
    result, labels = answer.result, answer.trace.content.labels
    ranks, by_score = rank_numbers(answer.verdict), result.goals[0].score is not None
    columns = [
        Column("#", lambda goal: ranks[goal.index]),
        Column("goal", lambda goal: _label(answer, goal.index), lambda goal: goal.index),
    ]
    if by_score:
        columns.append(Column("score", lambda goal: goal.score, lambda goal: -(goal.score or 0)))
    else:
        columns.append(
            Column(
                PROBABILITY,
                lambda g: "…" if result.pending else wording.percent(g.probability),
                lambda g: -(g.probability or 0),
            )
        )
        if priors := answer.settings.priors:
            columns.append(
                Column(PRIOR, lambda g: f"{priors[g.index]:g}", lambda g: -priors[g.index])
            )
    if not brief:
        columns += [
            _cost(result, "h", lambda goal: goal.cost),
            _cost(result, "h_Ω", lambda goal: goal.observed_cost),
            _cost(result, "δ", lambda goal: goal.delta),
            Column("Γ^LP", lambda goal: goal.index in result.least_delta, group=_LP),
            Column("Γ^μ", lambda goal: goal.index in result.within_uncertainty, group=_LP),
        ]
    if answer.refines:
        columns += [Column("h*_Ω/h*", wording.exact_ratio, _least_ratio, _SEARCH)] * (not brief)
        columns.append(
            Column(
                "proved",
                lambda goal: _membership(answer, goal),
                lambda goal: int(goal.index not in result.selected),
                "" if brief else _SEARCH,
            )
        )
    if (reference := labels.reference) is not None and not brief:
        columns.append(Column("Γ*", lambda goal: goal.index in reference))
    if labels.true_goal is not None:
        columns.append(Column("★", lambda goal: "★" if goal.index == labels.true_goal else ""))
    return columns


def groups_of(columns: list[Column]) -> dict[str, range]:
    names = [column.group for column in columns]
    return {n: range(names.index(n), names.index(n) + names.count(n)) for n in names if n}


def _cost(result: Recognition, label: str, value: Callable[[GoalEstimate], float]) -> Column:
    pending = set(result.pending)
    return Column(
        label, lambda g: "…" if g.index in pending else wording.amount(value(g)), value, _LP
    )


def _label(answer: Answer, goal: int) -> str:
    return f"⚠ {answer.labels[goal]}" if answer.faults[goal] else answer.labels[goal]


def _membership(answer: Answer, goal: GoalEstimate) -> str:
    """A wish for Γ^μ changes the answer, but not what search has proved."""
    if goal.index in answer.verdict.proved_in:
        return "✓ in"
    if goal.index in answer.verdict.proved_out:
        return "out"
    return wording.membership(answer.result, goal)


def _least_ratio(goal: GoalEstimate) -> float:
    lower, _, observed_lower, _ = goal.whole.bounds or (math.inf,) * 4
    return float(ratio(observed_lower, lower))
