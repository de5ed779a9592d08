"""Bounding each goal's ratio h*_Ω / h* by search, only as far as a decision needs."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction

from solver_core.constraints.observed import Evidence
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.bounds import Bounds, Narrower, optimal_cost
from solver_core.recognizers.result import GoalEstimate
from solver_core.search.compliance import compile_task
from solver_core.search.plans import match
from solver_core.support import limits
from solver_core.support.cancel import Cancel

Ratio = Fraction | float

_SLICE_SECONDS = 0.25
# A search that is stuck for a second ranks as if its goal's detour were this much longer.
_IMPATIENCE = 2
_GUESS_AFTER_SECONDS = 0.7


def ratio(observed_cost: float, cost: float) -> Ratio:
    """h*_Ω / h*. For a goal that holds from the start it is 1 + h*_Ω."""
    if observed_cost == math.inf:
        return math.inf
    if cost == math.inf:
        return 0
    return Fraction(int(observed_cost), int(cost)) if cost else Fraction(1 + int(observed_cost))


class Candidate:
    """A goal, with bounds on h* and h*_Ω that start from its LP values."""

    def __init__(
        self, context: Context, goal: Facts | None, estimate: GoalEstimate, evidence: Evidence
    ) -> None:
        self.index = estimate.index
        self.goal = facts = goal or ()
        self.plain = optimal_cost(context, goal)
        self.plain.lower = max(self.plain.lower, estimate.cost)
        self.observed = Bounds(estimate.observed_cost)
        self._sas = sas = context.sas
        self._evidence = evidence
        self._checked: tuple[int, ...] | None = None
        self.searches = (
            Narrower(self.plain, lambda: compile_task(sas, facts, (), 0)),
            Narrower(
                self.observed, lambda: compile_task(sas, facts, evidence.actions, evidence.required)
            ),
        )
        self._share()

    @property
    def least(self) -> Ratio:
        return max(Fraction(1), ratio(self.observed.lower, self.plain.upper))

    @property
    def most(self) -> Ratio:
        return ratio(self.observed.upper, self.plain.lower)

    @property
    def least_detour(self) -> float:
        """A lower bound on h*_Ω − h*."""
        lower = self.observed.lower
        return lower if lower == math.inf else max(0, lower - self.plain.upper)

    @property
    def most_detour(self) -> float:
        return (
            self.observed.upper - self.plain.lower if self.observed.upper < math.inf else math.inf
        )

    @property
    def hope(self) -> float:
        """The detour if both lower bounds were met."""
        return (
            self.observed.lower - self.plain.lower if self.observed.lower < math.inf else math.inf
        )

    @property
    def known(self) -> bool:
        return self.plain.tight and self.observed.tight

    @property
    def search(self) -> Narrower | None:
        """h* comes first, since other traces of the problem will need it too."""
        plain, observed = self.searches
        usable = [search for search in (plain, observed) if search.can_go_on]
        return min(
            usable, key=lambda s: s.stuck - (s is plain) * _GUESS_AFTER_SECONDS * 2, default=None
        )

    def matches(self, plan: Sequence[int]) -> set[int]:
        """The positions, among the possible observations, of those that a plan makes."""
        actions = [self._sas.operators[index].action for index in plan]
        return set(match(actions, self._evidence.actions).values())

    def advance(self, deadline: float, cancel: Cancel) -> None:
        """Search for a slice of time, or until the bound on h*_Ω rises."""
        if (search := self.search) is None:
            return
        stop = min(deadline, time.monotonic() + _SLICE_SECONDS)
        if search.stuck > _GUESS_AFTER_SECONDS:
            search.guess(stop, cancel)
        if search.can_go_on:
            search.advance(
                stop, cancel, math.inf if search.bounds is self.plain else self.observed.lower
            )
        self._share()

    def _share(self) -> None:
        """A complying plan is a plan, and a plan may happen to comply."""
        plain, observed = self.plain, self.observed
        observed.lower = max(observed.lower, plain.lower)
        if observed.upper < plain.upper:
            plain.upper, plain.plan = observed.upper, observed.plan
        if (
            plain.plan is not None
            and plain.plan is not self._checked
            and plain.upper < observed.upper
        ):
            self._checked = plain.plan
            if len(self.matches(plain.plan)) >= self._evidence.required:
                observed.upper, observed.plan = plain.upper, plain.plan


class Prover:
    """Close it, to stop the searches that are paused."""

    def __init__(
        self,
        context: Context,
        goals: Sequence[Facts | None],
        estimates: Sequence[GoalEstimate],
        evidence: Evidence,
    ) -> None:
        self.candidates = [
            Candidate(context, g, e, evidence) for g, e in zip(goals, estimates, strict=True)
        ]

    def work(
        self,
        undecided: Callable[[], list[Candidate]],
        deadline: float,
        cancel: Cancel,
    ) -> Iterator[None]:
        """Yield after each slice of search, until no goal is undecided or the time is up.

        The most hopeful goal is searched only until its bound rises, so the tightest bound is
        tried for all before a looser one for any.
        """
        while time.monotonic() < deadline:
            queue = [
                (candidate.hope + _IMPATIENCE * search.stuck, candidate.index)
                for candidate in undecided()
                if (search := candidate.search)
            ]
            if not queue:
                return
            self.candidates[min(queue)[1]].advance(deadline, cancel)
            self._limit_memory()
            yield

    def close(self) -> None:
        for candidate in self.candidates:
            for search in candidate.searches:
                search.close()

    def _limit_memory(self) -> None:
        """The limit is for all the paused searches together. The least hopeful give way."""
        total = 0
        for candidate in sorted(self.candidates, key=lambda candidate: candidate.hope):
            for search in candidate.searches:
                if (size := search.memory()) and (total := total + size) > limits.SEARCH_BYTES:
                    search.close()
