"""A result in plain words, for the window and the terminal alike."""

import functools
import math
from collections import Counter
from collections.abc import Iterable

from solver_core.recognizers.result import Drop, Event, GoalEstimate, Recognition
from solver_core.reports.table import shown
from solver_core.support.cost_units import amount as amount

_NAME_LENGTH = 40
_MOST_NAMED = 5


@functools.cache
def letter(index: int) -> str:
    """A goal's short name: A to Z, then AA."""
    rest, last = divmod(index, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)


def letter_of(result: Recognition, goal: int) -> str:
    """A goal keeps its letter when one before it is removed."""
    return letter(result.marks[goal] if result.marks else goal)


def called(result: Recognition, indices: Iterable[int], joint: str = "and") -> str:
    """Goals by name, which is users' text, or else by letter. A long list keeps the likeliest."""
    goals = [result.goals[index] for index in indices]
    if len(goals) > _MOST_NAMED + 1:
        goals.sort(key=lambda goal: -(goal.probability or goal.score or 0))
    names = Counter(goal.name for goal in result.goals)

    def word(goal: GoalEstimate) -> str:
        if not goal.name:
            return letter_of(result, goal.index)
        name = shortened(goal.name, _NAME_LENGTH)
        return name if names[goal.name] == 1 else f"{name} ({letter_of(result, goal.index)})"

    words = listed(map(word, goals), joint)
    if goals[0].name or not _letters_name_objects(result):
        return words
    return f"goal{'s' * (len(goals) > 1 and joint == 'and')} {words}"


def _letters_name_objects(result: Recognition) -> bool:
    text = "".join(["".join(goal.atoms) for goal in result.goals]).replace(")", " ").upper()
    words = set(text.split())
    return any(letter_of(result, goal.index) in words for goal in result.goals)


def listed(words: Iterable[str], joint: str) -> str:
    *most, last = words
    if len(most) > _MOST_NAMED:
        most, last = most[:_MOST_NAMED], f"{len(most) + 1 - _MOST_NAMED} more"
    return f"{', '.join(most)} {joint} {last}" if most else last


def shortened(text: str, length: int) -> str:
    return shown(text if len(text) <= length else text[: length - 1].rstrip() + "…")


def percent(probability: float | None) -> str:
    """Rounding never makes a goal look impossible or certain."""
    if probability is None:
        return ""
    if 0 < probability < 0.01:
        return "<1%"
    return ">99%" if 0.99 < probability < 1 else f"{probability:.0%}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def answer(result: Recognition) -> str:
    if not result.selected:
        return "No answer yet." if result.pending else "No goal fits."
    if result.pending and not result.proved:
        return f"Unfinished. So far, heading for {called(result, result.selected, 'or')}."
    if len(result.selected) == len(result.goals) > 1:
        return "Could be any of the goals."
    return f"Heading for {called(result, result.selected, 'or')}."


def uncertainty(result: Recognition) -> str:
    """μ − 1 is the share of the best explanation that was not observed."""
    unseen = round(100 * (result.mu - 1))
    seen = f"about {unseen}% of the plan went unseen" if unseen else "the whole plan was seen"
    doubtful = [goal for goal in result.within_uncertainty if goal not in result.least_delta]
    return seen + (f", so Γ^μ adds {called(result, doubtful)}" if doubtful else "")


def exact_ratio(goal: GoalEstimate) -> str:
    def bound(lower: float, upper: float) -> str:
        if lower in (upper, math.inf):
            return amount(lower)
        return f"≥{amount(lower)}" if upper == math.inf else f"{amount(lower)}–{amount(upper)}"

    if (exact := goal.exact) is None:
        return ""
    return f"{bound(exact.observed_lower, exact.observed_upper)}/{bound(exact.lower, exact.upper)}"


def membership(result: Recognition, goal: GoalEstimate) -> str:
    if goal.exact is None or result.course:
        return ""
    side = "in" if goal.index in result.selected else "out"
    return f"{side}?" if not goal.exact.proved else "✓ in" if side == "in" else side


def event_words(result: Recognition, event: Event) -> str:
    if event.goal is None:
        return "taken as noise"
    verb = {"slip": "slipped on the way to", "finish": "finished", "turn": "turned to"}[event.kind]
    return f"{verb} {called(result, [event.goal])}"


def drop_word(drop: Drop) -> str:
    if drop.share < 1:
        return "partly dropped"
    return "dropped" if drop.certain else "dropped?"
