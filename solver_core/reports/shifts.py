"""What one observation did for each goal, from the results just before it and just after."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from solver_core.recognizers.result import Recognition, WholeCosts
from solver_core.reports.wording import called, percent
from solver_core.support.cost_units import in_units

_NOTICEABLE = 0.005


@dataclass(frozen=True)
class Shift:
    """A goal's probability `before` and `after`, and how much the LP's δ grew."""

    goal: int
    before: float
    after: float
    added_detour: float

    @property
    def change(self) -> float:
        return self.after - self.before

    @property
    def word(self) -> str:
        """One of "ruled out", "helped", "hurt" and "", for no change worth a word."""
        if self.added_detour == math.inf:
            return "ruled out"
        if abs(self.change) < _NOTICEABLE or percent(self.before) == percent(self.after):
            return ""
        return "helped" if self.change > 0 else "hurt"

    def __str__(self) -> str:
        return f"{percent(self.before)} → {percent(self.after)}"


def shifts(before: Recognition, after: Recognition) -> list[Shift]:
    """For each goal in file order. Both results have been through `interpret`."""
    return [
        Shift(
            old.index,
            old.probability or 0,
            new.probability or 0,
            _added_detour(old.whole, new.whole),
        )
        for old, new in zip(before.goals, after.goals, strict=True)
    ]


def _added_detour(old: WholeCosts, new: WholeCosts) -> float:
    return 0 if old.delta == new.delta else in_units(new.delta - old.delta, new.unit)


def shift_sentence(before: Recognition, after: Recognition) -> str:
    """Such as "Helped B (50% → 80%). Hurt A and C." It holds goals' names."""
    largest_first = sorted(shifts(before, after), key=lambda shift: -abs(shift.change))

    def sentence(word: str, moved: Iterable[Shift]) -> str:
        first, *others = moved
        names = called(after, [shift.goal for shift in (first, *others)])
        is_telling = not others and percent(first.before) != percent(first.after)
        return f"{word.capitalize()} {names}{f' ({first})' * is_telling}."

    sentences = [
        sentence(word, moved)
        for word in ("helped", "hurt", "ruled out")
        if (moved := [shift for shift in largest_first if shift.word == word])
    ]
    return " ".join(sentences) or "It changed no probability noticeably."
