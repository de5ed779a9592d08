"""What bounds on the optimal costs prove about the exact method's answer.

The goals with the least detour h*_Ω − h* are the leaders. The answer is the reference set that
they would have as true goals: every goal whose ratio h*_Ω / h* is at most a leader's.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

Ratio = Fraction | float
"""An exact ratio, or infinity."""


def ratio(observed_cost: float, cost: float) -> Ratio:
    """h*_Ω / h*, of whole costs. For a goal that costs nothing it is 1 + h*_Ω."""
    if observed_cost == math.inf:
        return math.inf
    if cost == math.inf:
        return 0
    if cost and isinstance(observed_cost, int) and isinstance(cost, int):
        return Fraction(observed_cost, cost)  # The usual case, and much quicker.
    return Fraction(observed_cost) / Fraction(cost) if cost else 1 + Fraction(observed_cost)


@dataclass(frozen=True)
class CostBounds:
    """Bounds on one goal's h* and h*_Ω, and those that follow on its detour and its ratio."""

    lower: float
    upper: float
    observed_lower: float
    observed_upper: float

    @property
    def crossed(self) -> bool:
        return self.lower > self.upper or self.observed_lower > self.observed_upper

    @property
    def known(self) -> bool:
        return self.lower == self.upper and self.observed_lower == self.observed_upper

    @cached_property
    def least_detour(self) -> float:
        lower = self.observed_lower
        return lower if lower == math.inf else max(0, lower - self.upper)

    @cached_property
    def most_detour(self) -> float:
        upper = self.observed_upper
        return upper if upper == math.inf else upper - self.lower

    @cached_property
    def least_ratio(self) -> Ratio:
        least = max(1, ratio(self.observed_lower, self.upper))
        return least if self.lower else min(least, ratio(self.observed_lower, 0))

    @cached_property
    def most_ratio(self) -> Ratio:
        return self.ratio_within(self.most_detour)

    def ratio_within(self, detour: float) -> Ratio:
        """An upper bound on the goal's ratio, given that its detour is at most this."""
        if not detour:
            return 1
        # A cost that may or may not be 0 may be a tiny fraction.
        return math.inf if self.lower == 0 < self.upper else ratio(self.lower + detour, self.lower)


class Proof:
    """The goals, by index, that the bounds prove to be in the answer or out of it.

    The least detour is at most `detour`, and no leader's ratio is above `ceiling`. A lower bound
    above its upper bound is a fault, so with any such pair nothing is proved.
    """

    def __init__(self, ranges: Sequence[CostBounds]) -> None:
        if any(bounds.crossed for bounds in ranges):
            ranges = [CostBounds(0, math.inf, 0, math.inf)] * len(ranges)
        feasible = {i: r for i, r in enumerate(ranges) if r.observed_lower < math.inf}
        self.detour = detour = min((r.most_detour for r in feasible.values()), default=math.inf)
        self.possible_leaders = {i: r for i, r in feasible.items() if r.least_detour <= detour}
        # Of very many goals, most share their bounds with another.
        leaders = set(self.possible_leaders.values())
        self.ceiling = max((r.ratio_within(min(detour, r.most_detour)) for r in leaders), default=0)
        contenders = {i: r for i, r in feasible.items() if r.least_ratio <= self.ceiling}
        self.proved_out = frozenset(range(len(ranges))) - contenders.keys()

        # The ratio of a goal that surely leads, so any goal with no higher one is in.
        floor = max(
            (r.least_ratio for i, r in self.possible_leaders.items() if self._is_sure(i, r, True)),
            default=0,
        )
        self.proved_in = frozenset(
            i
            for i, r in contenders.items()
            if r.most_ratio <= floor or self._is_sure(i, r, as_leader=False)
        )
        self.undecided = sorted(contenders.keys() - self.proved_in)

    def _is_sure(self, index: int, goal: CostBounds, as_leader: bool) -> bool:
        """Whether the goal is surely a leader, or, unless `as_leader`, surely in the answer.

        It leads if no other goal can have a smaller detour. It is in the answer if each goal that
        can has a ratio at least as high as its own.
        """
        if goal.most_detour in (0, math.inf):
            return goal.most_detour == 0
        return all(
            i == index
            or other.least_detour >= goal.most_detour
            or (not as_leader and other.least_ratio >= goal.most_ratio)
            for i, other in self.possible_leaders.items()
        )


# Ratios are slow to work out, and most goals' bounds are another's, or those of the draft before.
cost_bounds = lru_cache(maxsize=2048)(CostBounds)
proof_from = lru_cache(maxsize=2)(Proof)
