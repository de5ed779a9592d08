"""Scores for recognition as it happens: how early, and how sure, a method names the true goal."""

from collections.abc import Collection, Iterable, Sequence
from statistics import fmean
from typing import NamedTuple

from solver_core.recognizers.result import Recognition
from solver_core.support.grouping import grouped

PREFIXES = (10, 30, 50, 70, 100)
"""In percent of the trace, rounded up."""
BINS = 10
_TIE = 1e-9


class Guess(NamedTuple):
    """The top probability at one prefix of one task, and the precision that came of it."""

    probability: float
    precision: float


class Bin(NamedTuple):
    """The guesses whose probability is from `number` tenths up to the next, and their means."""

    number: int
    guesses: int
    probability: float
    precision: float


def leaders(values: Sequence[float | None]) -> tuple[int, ...]:
    """The goals that tie for the highest value."""
    top = max((value for value in values if value is not None), default=0)
    return tuple(i for i, value in enumerate(values) if value is not None and value >= top - _TIE)


def likeliest(result: Recognition) -> tuple[int, ...]:
    """The goals with the top probability, or a rival's top score. Empty if no goal fits."""
    values = [goal.probability if goal.score is None else goal.score for goal in result.goals]
    return leaders(values) if result.selected else ()


def precision(first: Collection[int], true_goal: int) -> float:
    """A tie of n counts 1/n."""
    return 1 / len(first) if true_goal in first else 0.0


def first_from(precisions: Sequence[float]) -> int | None:
    """The shortest of the `PREFIXES` from which the true goal stays first, with no tie."""
    return next((p for i, p in enumerate(PREFIXES) if min(precisions[i:]) == 1), None)


def bin_number(probability: float) -> int:
    # A tie of five or ten goals lies on a border, and must not straddle it by rounding.
    return min(BINS - 1, int(probability * BINS + _TIE))


def reliability(guesses: Iterable[Guess]) -> list[Bin]:
    """The bins that hold a guess."""
    bins = grouped((bin_number(guess.probability), guess) for guess in guesses)
    return [
        Bin(number, len(held), *map(fmean, zip(*held, strict=True)))
        for number, held in sorted(bins.items())
    ]


def calibration_error(guesses: Iterable[Guess]) -> float | None:
    """The mean gap between probability and precision, weighted by the size of each bin."""
    bins = reliability(guesses)
    gaps = [abs(each.probability - each.precision) for each in bins]
    return fmean(gaps, [each.guesses for each in bins]) if bins else None
