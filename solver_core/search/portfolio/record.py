"""Which strategies of search have paid off on the problem at hand.

Each strategy gets a share of the time for each job, from 0 to 1, where the best strategy has 1.
"""

import math
from collections import Counter

from solver_core.search.portfolio.runs import Portfolio, SearchRun
from solver_core.search.portfolio.strategies import STRATEGIES, Strategy

# Each strategy is tried on one goal before any is tried on all.
_UNTRIED_BONUS = 2.5
_LEAST_SHARE = 0.03
# A strategy starts as if it had run this long, with as much success as it is guessed to have.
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
        self.shares: dict[Strategy, float] = {}
        self._totals: dict[Strategy, tuple[float, float]] = {}

    def note(self, strategy: Strategy, success: float, seconds: float) -> None:
        before = self._totals.get(strategy, (strategy.uppers, _PRIOR_SECONDS))
        self._totals[strategy] = before[0] + success, before[1] + seconds
        self.shares = _against_best({k: won / spent for k, (won, spent) in self._totals.items()})


class _Races:
    """Whichever search runs first takes the easy gains, so each is judged by its own bound."""

    def __init__(self) -> None:
        self.shares: dict[Strategy, float] = {}
        self._results: dict[frozenset[SearchRun], tuple[Strategy, Strategy]] = {}

    def note(self, run: SearchRun, rivals: list[SearchRun]) -> None:
        for rival in rivals:
            behind, ahead = sorted((run, rival), key=lambda e: e.lower)
            if ahead.lower > behind.lower and ahead.spent <= _FAIR_TIME * behind.spent:
                self._results[frozenset((run, rival))] = ahead.strategy, behind.strategy
        wins = Counter(winner for winner, _ in self._results.values())
        races = Counter(strategy for pair in self._results.values() for strategy in pair)
        self.shares = _against_best(
            {k: ((wins[k] + k.lowers) / (n + 1)) ** 2 for k, n in races.items()}
        )


class Record:
    """The jobs are to raise a lower bound, to find a first plan, and to find a cheaper one."""

    def __init__(self) -> None:
        self._proving, self._finding, self._improving = _Races(), _Rates(), _Rates()
        # While the first strategy settles each pair of bounds in one turn, no other is needed.
        self._easy = True
        self._tried: set[Strategy] = set()
        self._misfits: Counter[Strategy] = Counter()

    def shares(self, strategy: Strategy, planned: bool) -> tuple[float, float]:
        """For the lower bound and for the upper one, where a plan is known or not."""
        factor = max(_LEAST_SHARE, 4 ** -self._misfits[strategy])
        if strategy not in self._tried and strategy is not STRATEGIES[0]:
            factor *= _LEAST_SHARE if self._easy else _UNTRIED_BONUS
        uppers = (self._improving if planned else self._finding).shares.get(
            strategy, strategy.uppers
        )
        return factor * self._proving.shares.get(strategy, strategy.lowers), factor * uppers

    def note_misfit(self, strategy: Strategy) -> None:
        """It turned out not to apply to a task."""
        self._misfits[strategy] += 1

    def note(
        self, portfolio: Portfolio, run: SearchRun, upper_before: float, seconds: float
    ) -> None:
        """Judge a turn that has just ended."""
        bounds, strategy = portfolio.bounds, run.strategy
        self._tried.add(strategy)
        self._easy &= bounds.tight
        self._misfits.pop(strategy, None)
        saved = (
            (upper_before - bounds.upper) / bounds.step_cost if bounds.upper < upper_before else 0
        )
        weight = 1 if saved or run.turns == 1 else _LATER_TURNS
        rates = self._finding if upper_before == math.inf else self._improving
        rates.note(strategy, min(1, saved / _GOOD_SAVING), weight * seconds)
        if strategy.lowers:
            self._proving.note(run, portfolio.provers)


def _against_best(rates: dict[Strategy, float]) -> dict[Strategy, float]:
    best = max(rates.values(), default=0) or 1
    return {strategy: max(_LEAST_SHARE, rate / best) for strategy, rate in rates.items()}
