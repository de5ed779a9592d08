"""Which kinds of search have paid off on the problem at hand.

Each kind gets a share of the time for each job, from 0 to 1, where the best kind has 1.
"""

import math
from collections import Counter

from solver_core.search.portfolio.kinds import KINDS, Kind
from solver_core.search.portfolio.narrower import Effort, Narrower

# Each kind is tried on one goal before any is tried on all.
_UNTRIED_BONUS = 2.5
_LEAST_SHARE = 0.03
# A kind starts as if it had run this long, with as much success as it is guessed to have.
_PRIOR_SECONDS = 0.15
# A turn that saves this many steps is a full success.
_GOOD_SAVING = 3
# A search's later turns say less of what it would do for another goal.
_LATER_TURNS = 0.25
# A search beats another if it shows a higher bound in at most this multiple of the other's time.
_FAIR_TIME = 1.6


class _Rates:
    """Successes a second."""

    def __init__(self) -> None:
        self.shares: dict[Kind, float] = {}
        self._totals: dict[Kind, tuple[float, float]] = {}

    def note(self, kind: Kind, success: float, seconds: float) -> None:
        before = self._totals.get(kind, (kind.uppers, _PRIOR_SECONDS))
        self._totals[kind] = before[0] + success, before[1] + seconds
        self.shares = _against_best({k: won / spent for k, (won, spent) in self._totals.items()})


class _Races:
    """Whichever search runs first takes the easy gains, so each is judged by its own bound."""

    def __init__(self) -> None:
        self.shares: dict[Kind, float] = {}
        self._results: dict[frozenset[Effort], tuple[Kind, Kind]] = {}

    def note(self, effort: Effort, rivals: list[Effort]) -> None:
        for rival in rivals:
            behind, ahead = sorted((effort, rival), key=lambda e: e.lower)
            if ahead.lower > behind.lower and ahead.spent <= _FAIR_TIME * behind.spent:
                self._results[frozenset((effort, rival))] = ahead.kind, behind.kind
        wins = Counter(winner for winner, _ in self._results.values())
        races = Counter(kind for pair in self._results.values() for kind in pair)
        self.shares = _against_best(
            {k: ((wins[k] + k.lowers) / (n + 1)) ** 2 for k, n in races.items()}
        )


class Record:
    """The jobs are to raise a lower bound, to find a first plan, and to find a cheaper one."""

    def __init__(self) -> None:
        self._proving, self._finding, self._improving = _Races(), _Rates(), _Rates()
        # While the first kind settles each pair of bounds in one turn, no other is needed.
        self._easy = True
        self._tried: set[Kind] = set()
        self._misfits: Counter[Kind] = Counter()

    def shares(self, kind: Kind, planned: bool) -> tuple[float, float]:
        """For the lower bound and for the upper one, where a plan is known or not."""
        factor = max(_LEAST_SHARE, 4 ** -self._misfits[kind])
        if kind not in self._tried and kind is not KINDS[0]:
            factor *= _LEAST_SHARE if self._easy else _UNTRIED_BONUS
        uppers = (self._improving if planned else self._finding).shares.get(kind, kind.uppers)
        return factor * self._proving.shares.get(kind, kind.lowers), factor * uppers

    def note_misfit(self, kind: Kind) -> None:
        """It turned out not to apply to a task."""
        self._misfits[kind] += 1

    def note(self, narrower: Narrower, effort: Effort, upper_before: float, seconds: float) -> None:
        """Judge a turn that has just ended."""
        bounds, kind = narrower.bounds, effort.kind
        self._tried.add(kind)
        self._easy &= bounds.tight
        self._misfits.pop(kind, None)
        saved = (
            (upper_before - bounds.upper) / bounds.step_cost if bounds.upper < upper_before else 0
        )
        weight = 1 if saved or effort.turns == 1 else _LATER_TURNS
        rates = self._finding if upper_before == math.inf else self._improving
        rates.note(kind, min(1, saved / _GOOD_SAVING), weight * seconds)
        if kind.lowers:
            self._proving.note(effort, narrower.provers)


def _against_best(rates: dict[Kind, float]) -> dict[Kind, float]:
    best = max(rates.values(), default=0) or 1
    return {kind: max(_LEAST_SHARE, rate / best) for kind, rate in rates.items()}
