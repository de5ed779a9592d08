"""Bounding each goal's h* and h*_Ω by search, only as far as a decision needs."""

import functools
import math
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing

from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.stored_bounds import StoredBounds
from solver_core.recognizers.proof import CostBounds, Proof, cost_bounds, proof_from
from solver_core.recognizers.result import GoalEstimate
from solver_core.search.bounds import Bounds, CrossedBounds
from solver_core.search.compliance import compile_task
from solver_core.search.portfolio.runs import Portfolio
from solver_core.search.portfolio.scheduler import Demand, Scheduler
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel


class Candidate:
    """A goal, with bounds on its h* and h*_Ω. `estimate` has its LP values."""

    def __init__(self, estimate: GoalEstimate, plain: Portfolio, observed: Portfolio) -> None:
        self.estimate = estimate
        self.portfolios = plain, observed
        self.plain, self.observed = plain.bounds, observed.bounds

    @property
    def bounds(self) -> CostBounds:
        plain, observed = self.plain, self.observed
        return cost_bounds(plain.lower, plain.upper, observed.lower, observed.upper)

    @property
    def likely_detour(self) -> float:
        """A guess at h*_Ω − h*: the LP's δ, clamped to the bounds that search has found."""
        plain, observed = self.plain, self.observed
        if observed.lower == math.inf:
            return math.inf
        least, most = observed.lower - plain.upper, observed.upper - plain.lower
        if observed.tight:  # Then the best plan so far is a better guide to h* than the LP.
            return least
        return min(max(self.estimate.delta, least), most)

    def demands(self, lower: float, higher: float) -> Iterator[Demand]:
        """Demands on h* and h*_Ω, given the worth of proving its detour `lower`, or `higher`.

        A lower detour needs a lower bound on h* and a plan for h*_Ω. A higher one, the reverse.
        """
        plain, observed = self.portfolios
        # Without a plan to compare it with, no bound on h*_Ω shows much.
        haste = 2 if self.plain.plan is None else 1
        yield Demand(plain, lower=lower, upper=higher * haste)
        yield Demand(observed, lower=higher / haste, upper=lower)

    def share(self) -> None:
        """Pass plans and bounds between h* and h*_Ω, since h* ≤ h*_Ω and a plan may suit both."""
        self.plain.offer(self.observed.plan)
        self.observed.offer(self.plain.plan)
        self.observed.raise_to(self.plain.lower)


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
        self._stored = stored = context.kept(StoredBounds)
        self._scheduler = Scheduler()
        portfolio: Callable[[Bounds], Portfolio] = functools.cache(Portfolio)
        for goal, estimate in zip(goals, estimates, strict=True):
            plain = stored.plain(goal)
            observed = stored.observed(goal, evidence)
            self.candidates.append(Candidate(estimate, portfolio(plain), portfolio(observed)))
        try:
            for candidate in self.candidates:
                candidate.plain.raise_to(candidate.estimate.cost)
                candidate.observed.raise_to(candidate.estimate.observed_cost)
                candidate.share()
        except CrossedBounds as fault:
            self._distrust(fault)

    @property
    def proof(self) -> Proof:
        return proof_from(tuple(candidate.bounds for candidate in self.candidates))

    def work(
        self, demands: Callable[[], Iterable[Demand]], deadline: float, cancel: Cancel
    ) -> Generator[None, None, None]:
        """Yield after each turn of search, until nothing is demanded or the time is up."""
        if self.fault:
            return
        try:
            with closing(self._scheduler.work(demands, deadline, cancel)) as turns:
                for portfolio in turns:
                    for candidate in self.candidates:
                        if portfolio in candidate.portfolios:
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
        self._stored.forget()
        for candidate in self.candidates:
            candidate.plain.lower = candidate.observed.lower = 0


def _solve(bounds: Bounds, deadline: float, cancel: Cancel) -> None:
    with closing(UniformCost(compile_task(bounds.query, cancel))) as search:
        search.advance(deadline, cancel)
    bounds.offer(search.plan)
    bounds.raise_to(search.lower)
