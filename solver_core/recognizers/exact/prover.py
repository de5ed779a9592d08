"""Bounding each goal's h* and h*_Ω by search, only as far as a decision needs."""

import functools
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing

from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.known import Known
from solver_core.recognizers.result import GoalEstimate
from solver_core.recognizers.standing import Range, Standing
from solver_core.search.bounds import Bounds, CrossedBounds
from solver_core.search.compliance import compile_task
from solver_core.search.portfolio.narrower import Narrower
from solver_core.search.portfolio.scheduler import Scheduler, Wish
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel


class Candidate:
    """A goal, with bounds on its h* and h*_Ω. `estimate` has its LP values."""

    def __init__(self, estimate: GoalEstimate, plain: Narrower, observed: Narrower) -> None:
        self.estimate = estimate
        self.narrowers = plain, observed
        self.plain, self.observed = plain.bounds, observed.bounds

    @property
    def range(self) -> Range:
        plain, observed = self.plain, self.observed
        return _range(plain.lower, plain.upper, observed.lower, observed.upper)

    @property
    def likely_detour(self) -> float:
        """δ, moved into the bounds. Once h*_Ω is known, the best plan is a better guide."""
        plain, observed = self.plain, self.observed
        if observed.lower == math.inf:
            return math.inf
        least, most = observed.lower - plain.upper, observed.upper - plain.lower
        if observed.tight:
            return least
        return min(max(self.estimate.delta, least), most)

    def wishes(self, lower: float, higher: float) -> Iterator[Wish]:
        """The worth of showing that its detour and its ratio are `lower`, and `higher`."""
        plain, observed = self.narrowers
        # Without a plan to compare it with, no bound on h*_Ω shows much.
        haste = 2 if self.plain.plan is None else 1
        yield Wish(plain, lower=lower, upper=higher * haste)
        yield Wish(observed, lower=higher / haste, upper=lower)

    def share(self) -> None:
        """A complying plan is a plan, and a plan may happen to comply."""
        self.plain.offer(self.observed.plan)
        self.observed.offer(self.plain.plan)
        self.observed.raise_to(self.plain.lower)


_range = functools.lru_cache(maxsize=1024)(Range)


class Prover:
    """Close it, to stop the searches that are paused.

    Bounds that cross are a `fault`. Every lower bound is then forgotten, and work stops.
    """

    def __init__(
        self,
        context: Context,
        goals: Sequence[Facts | None],
        estimates: Sequence[GoalEstimate],
        evidence: Evidence,
    ) -> None:
        self.fault: CrossedBounds | None = None
        self.candidates: list[Candidate] = []
        self._known = known = context.kept(Known)
        self._scheduler = Scheduler()
        self._standing = functools.lru_cache(maxsize=1)(Standing)
        narrower: Callable[[Bounds], Narrower] = functools.cache(Narrower)
        for goal, estimate in zip(goals, estimates, strict=True):
            plain = known.plain(goal)
            observed = known.observed(goal, evidence)
            self.candidates.append(Candidate(estimate, narrower(plain), narrower(observed)))
        try:
            for candidate in self.candidates:
                candidate.plain.raise_to(candidate.estimate.cost)
                candidate.observed.raise_to(candidate.estimate.observed_cost)
                candidate.share()
        except CrossedBounds as fault:
            self._distrust(fault)

    @property
    def standing(self) -> Standing:
        return self._standing(tuple(candidate.range for candidate in self.candidates))

    def work(
        self, wishes: Callable[[], Iterable[Wish]], deadline: float, cancel: Cancel
    ) -> Generator[None, None, None]:
        """Yield after each turn of search, until nothing is wished or the time is up."""
        if self.fault:
            return
        try:
            with closing(self._scheduler.work(wishes, deadline, cancel)) as turns:
                for narrower in turns:
                    for candidate in self.candidates:
                        if narrower in candidate.narrowers:
                            candidate.share()
                    yield
        except CrossedBounds as fault:
            self._distrust(fault)

    def solve_all(self, deadline: float, cancel: Cancel) -> None:
        """Find each cost that is still open, by blind search. Only a tiny task allows that."""
        try:
            for candidate in () if self.fault else self.candidates:
                for bounds in (candidate.plain, candidate.observed):
                    if not bounds.tight:
                        _solve(bounds, deadline, cancel)
                        candidate.share()
        except CrossedBounds as fault:
            self._distrust(fault)

    def close(self) -> None:
        self._scheduler.close()

    def _distrust(self, fault: CrossedBounds) -> None:
        self.fault = fault
        self._known.forget()
        for candidate in self.candidates:
            candidate.plain.lower = candidate.observed.lower = 0


def _solve(bounds: Bounds, deadline: float, cancel: Cancel) -> None:
    with closing(UniformCost(compile_task(bounds.query, cancel))) as search:
        search.advance(deadline, cancel)
    bounds.offer(search.plan)
    bounds.raise_to(search.lower)
