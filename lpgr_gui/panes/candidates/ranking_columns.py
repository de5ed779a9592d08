"""What the ranking shows of each goal."""

import math
from collections.abc import Callable
from typing import NamedTuple

from lpgr_gui.state.answer import Answer
from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.reports.headline import detour
from solver_core.reports.table import Datum
from solver_core.reports.wording import amount, percent

GOAL_COLUMN, CHANCE_COLUMN = 0, 1
CHANCE, PRIOR, DETOUR, ANSWER, TRUTH = "chance", "prior", "detour", "answer", "true"
TIPS = {
    "goal": "Click here for the ranking's own order.",
    CHANCE: "P: the goal's probability, from its detour, how near to done it is, and its prior. "
    "Double-click it to change the goal's prior.",
    DETOUR: "What the observations add to the cost of the goal's best plan. A plain number is "
    "proved, ≥ marks a proved bound, and ≈ the LP's estimate.",
    ANSWER: "✓ marks the goals in the answer. An open goal is one that search has not settled.",
    TRUTH: "★ marks the goal that the agent really had. The recognizer doesn't see this.",
    "score": "The chosen method's score, from 0 to 1. Higher is likelier.",
    PRIOR: "The goal's weight before any observation. Double-click to change it.",
}
_LP, _SEARCH = "by the LP", "by search"


class RankingColumn(NamedTuple):
    """The `group` says where a number comes from."""

    label: str
    value: Callable[[GoalEstimate], Datum]
    order: Callable[[GoalEstimate], float] | None = None
    group: str = ""

    def sort_key(self, goal: GoalEstimate) -> float:
        """Marked rows come first."""
        value = (self.order or self.value)(goal)
        return -bool(value) if value is None or isinstance(value, bool | str) else value


def columns_for(answer: Answer, all_numbers: bool) -> list[RankingColumn]:
    result, labels = answer.result, answer.trace.content.labels
    priors = answer.settings.priors

    def chance(goal: GoalEstimate) -> str:
        return "…" if result.pending else percent(goal.probability)

    columns = [RankingColumn("goal", lambda g: _label(answer, g.index), lambda _: 0)]
    if result.goals[0].score is not None:
        columns.append(RankingColumn("score", lambda g: g.score, lambda g: -(g.score or 0)))
    else:
        columns.append(RankingColumn(CHANCE, chance, lambda g: -(g.probability or 0)))
        weight = RankingColumn(PRIOR, lambda g: f"{priors[g.index]:g}", lambda g: -priors[g.index])
        columns += [weight] * bool(priors)
    columns += [
        RankingColumn(
            DETOUR, lambda g: _detour(answer, g), lambda g: detour(g, answer.verdict).cost
        ),
        RankingColumn(
            ANSWER, lambda g: _membership(answer, g), lambda g: g.index not in result.selected
        ),
    ]
    if labels.true_goal is not None:
        columns.append(RankingColumn(TRUTH, lambda goal: "★" * (goal.index == labels.true_goal)))
    return columns + _numbers(answer) if all_numbers else columns


def groups_of(columns: list[RankingColumn]) -> dict[str, range]:
    names = [column.group for column in columns]
    return {n: range(names.index(n), names.index(n) + names.count(n)) for n in names if n}


def _numbers(answer: Answer) -> list[RankingColumn]:
    result = answer.result
    columns = [
        _cost(result, "h", lambda goal: goal.cost),
        _cost(result, "h_Ω", lambda goal: goal.observed_cost),
        _cost(result, "δ", lambda goal: goal.delta),
        RankingColumn("Γ^LP", lambda goal: goal.index in result.least_delta, group=_LP),
        RankingColumn("Γ^μ", lambda goal: goal.index in result.within_uncertainty, group=_LP),
    ]
    if answer.refines:
        columns += [
            _bounds("h*", "lower", "upper"),
            _bounds("h*_Ω", "observed_lower", "observed_upper"),
        ]
    if (reference := answer.trace.content.labels.reference) is not None:
        columns.append(RankingColumn("Γ*", lambda goal: goal.index in reference))
    return columns


def _cost(result: Recognition, label: str, value: Callable[[GoalEstimate], float]) -> RankingColumn:
    pending = set(result.pending)
    return RankingColumn(
        label, lambda g: "…" if g.index in pending else amount(value(g)), value, _LP
    )


def _bounds(label: str, lower_name: str, upper_name: str) -> RankingColumn:
    def text(goal: GoalEstimate) -> str:
        if goal.exact is None:
            return "…"
        lower, upper = getattr(goal.exact, lower_name), getattr(goal.exact, upper_name)
        if lower in (upper, math.inf):
            return amount(lower)
        return f"≥ {amount(lower)}" if upper == math.inf else f"{amount(lower)} to {amount(upper)}"

    return RankingColumn(label, text, lambda goal: getattr(goal.exact, lower_name, 0), _SEARCH)


def _label(answer: Answer, goal: int) -> str:
    return f"⚠ {answer.labels[goal]}" if answer.faults[goal] else answer.labels[goal]


def _detour(answer: Answer, goal: GoalEstimate) -> str:
    if goal.index in answer.pending:
        return "…"
    if (found := detour(goal, answer.verdict)).cost == math.inf:
        return "no plan"
    if not answer.result.visible:
        return ""
    return ("" if found.exact else "≥ " if found.at_least else "≈ ") + amount(found.cost)


def _membership(answer: Answer, goal: GoalEstimate) -> str:
    """With nothing observed there is no answer to be in."""
    is_in = goal.index in answer.result.selected and bool(answer.result.visible)
    return " ".join(["✓"] * is_in + ["open"] * (goal.index in answer.open_goals))
