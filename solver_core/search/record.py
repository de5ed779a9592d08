"""Which kinds of search have paid off on the problem at hand."""

import math
from collections import Counter

from solver_core.search.narrower import Effort, Narrower
from solver_core.search.portfolio import Kind

_LEAST_SHARE = 0.02
_UNTRIED_BONUS = 2.5
# A kind starts as if it had run this long, and saved as many steps as it is guessed to.
_PRIOR_SECONDS = 0.2
_FIRST_PLAN_STEPS, _MOST_STEPS = 4, 3
# A search beats another if it shows a higher bound in at most this multiple of the other's time.
_FAIR_TIME = 1.6


class Record:
    """Each kind's share of the time, from 0 to 1, where the best kind has 1."""

    def __init__(self) -> None:
        self._saved: dict[Kind, tuple[float, float]] = {}
        self._races: dict[frozenset[Effort], tuple[Kind, Kind]] = {}
        self._misfits: Counter[Kind] = Counter()
        self._uppers: dict[Kind, float] = {}
        self._lowers: dict[Kind, float] = {}

    def shares(self, kind: Kind) -> tuple[float, float]:
        """For raising lower bounds, and for finding cheaper plans."""
        fit = max(_LEAST_SHARE, 4 ** -self._misfits[kind])
        if kind not in self._uppers:
            # Each kind is tried on one goal before any is tried on all.
            fit *= _UNTRIED_BONUS
        lowers, uppers = self._lowers.get(kind, kind.lowers), self._uppers.get(kind, kind.uppers)
        return fit * lowers, fit * uppers

    def note_misfit(self, kind: Kind) -> None:
        """It turned out not to apply to a task."""
        self._misfits[kind] += 1

    def note(self, narrower: Narrower, effort: Effort, upper_before: float, seconds: float) -> None:
        """Judge a turn that has just ended."""
        self._misfits.pop(effort.kind, None)
        bounds, steps = narrower.bounds, 0.0
        if bounds.upper < upper_before:
            saved = min((upper_before - bounds.upper) / bounds.step_cost, _MOST_STEPS)
            steps = _FIRST_PLAN_STEPS if upper_before == math.inf else saved
        # Later turns seldom gain, and say little of what it would do for another goal.
        if steps or effort.turns == 1:
            self._note_saving(effort.kind, steps, seconds)
        if effort.kind.lowers:
            self._note_races(effort, narrower.provers)

    def _note_saving(self, kind: Kind, steps: float, seconds: float) -> None:
        before = self._saved.get(kind, (2 * kind.uppers, _PRIOR_SECONDS))
        self._saved[kind] = before[0] + steps, before[1] + seconds
        self._uppers = _against_best(
            {k: saved / spent for k, (saved, spent) in self._saved.items()}
        )

    def _note_races(self, effort: Effort, others: list[Effort]) -> None:
        """Whichever search runs first takes the easy gains, so each is judged by its own bound."""
        for other in others:
            behind, ahead = sorted((effort, other), key=lambda e: e.lower)
            if ahead.lower > behind.lower and ahead.spent <= _FAIR_TIME * behind.spent:
                self._races[frozenset((effort, other))] = ahead.kind, behind.kind
        wins = Counter(winner for winner, _ in self._races.values())
        races = Counter(kind for race in self._races.values() for kind in race)
        self._lowers = _against_best(
            {k: ((wins[k] + k.lowers) / (races[k] + 1)) ** 2 for k in races}
        )


def _against_best(rates: dict[Kind, float]) -> dict[Kind, float]:
    best = max(rates.values(), default=1)
    return {kind: max(_LEAST_SHARE, rate / best) for kind, rate in rates.items()}
