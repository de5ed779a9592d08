"""A result in plain words, for the window and the terminal alike."""

import math
from collections.abc import Iterable

from solver_core.recognizers.result import Drop, GoalEstimate, Recognition


def letter(index: int) -> str:
    """A goal's short name: A to Z, then AA."""
    rest, last = divmod(index, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)


def letters(indices: Iterable[int], joint: str = "or") -> str:
    *most, last = [letter(index) for index in indices]
    if len(most) > 5:
        most, last = most[:5], f"{len(most) - 4} more"
    return f"{', '.join(most)} {joint} {last}" if most else last


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def answer(result: Recognition) -> str:
    if not result.selected:
        return "No goal fits."
    if len(result.selected) == len(result.goals) > 1:
        return "Could be any of the goals."
    return f"Heading for {letters(result.selected)}."


def uncertainty(result: Recognition) -> str:
    """μ − 1 is the share of the best explanation that was not observed."""
    unseen = round(100 * (result.mu - 1))
    seen = f"about {unseen}% of the plan went unseen" if unseen else "the whole plan was seen"
    doubtful = [goal for goal in result.within_uncertainty if goal not in result.least_delta]
    return seen + (f", so Γ^μ adds {letters(doubtful, 'and')}" if doubtful else "")


def proof(result: Recognition) -> str:
    """How far the exact method got, and whether it overruled the LP."""
    left = sum(not (goal.exact and goal.exact.proved) for goal in result.goals)
    state = f"Search left {count(left, 'goal')} unproved" if left else "Proved by search"
    if result.least_delta and result.selected != result.least_delta:
        return f"{state}; the LP said {letters(result.least_delta)}."
    return f"{state}."


def exact_ratio(goal: GoalEstimate) -> str:
    def bound(lower: float, upper: float) -> str:
        return "∞" if lower == math.inf else str(lower) if lower == upper else f"≥{lower}"

    if (exact := goal.exact) is None:
        return ""
    return f"{bound(exact.observed_lower, exact.observed_upper)}/{bound(exact.lower, exact.upper)}"


def membership(result: Recognition, goal: GoalEstimate) -> str:
    if goal.exact is None:
        return ""
    side = "in" if goal.index in result.selected else "out"
    return f"{side}?" if not goal.exact.proved else "✓ in" if side == "in" else side


def drop_word(drop: Drop) -> str:
    if drop.share < 1:
        return "partly dropped"
    return "dropped" if drop.certain else "dropped?"
