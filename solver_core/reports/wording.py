"""A result in plain words, for the window and the terminal alike."""

from collections.abc import Iterable

from solver_core.recognizers.result import Drop, Recognition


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
    return seen + (f", so {letters(doubtful, 'and')} can't be ruled out" if doubtful else "")


def drop_word(drop: Drop) -> str:
    if drop.share < 1:
        return "partly dropped"
    return "dropped" if drop.certain else "dropped?"
