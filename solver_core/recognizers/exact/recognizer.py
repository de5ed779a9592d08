"""The anytime recognizer.

The goals with the least detour h*_Ω − h* are the leaders. The answer is the reference set that
they would have as true goals: every goal whose ratio h*_Ω / h* is at most a leader's.
"""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from solver_core.constraints.observed import Evidence
from solver_core.planning.sas import SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.prover import Candidate, Prover, Ratio, ratio
from solver_core.recognizers.lp import recognizer as lp
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Drop, ExactCosts, GoalEstimate, Recognition
from solver_core.recognizers.verdict import settled
from solver_core.search.compliance import compile_task
from solver_core.search.downward import Search, Status
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal

_DRAFT_SECONDS = 0.2


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    deadline = time.monotonic() + question.settings.time_limit
    (first,) = lp.recognize(context, goals, question, cancel, quick)
    evidence = Evidence.of(context.sas, question.actions, question.budget)
    with closing(Prover(context, context.facts(goals), first.goals, evidence)) as prover:
        candidates = prover.candidates

        drafted = time.monotonic()
        for _ in prover.work(lambda: _Standing(candidates).undecided(), deadline, cancel):
            if time.monotonic() > drafted + _DRAFT_SECONDS:
                drafted = time.monotonic()
                yield _result(first, candidates)
    for candidate in _Standing(candidates).contenders:
        _keep_most(context.sas, candidate, evidence, deadline, cancel)
    yield _result(first, candidates)


class _Standing:
    """What the bounds say so far. The highest ratio of a leader lies from `floor` to `ceiling`."""

    def __init__(self, candidates: Sequence[Candidate]) -> None:
        feasible = [c for c in candidates if c.least < math.inf]
        detour = min((c.most_detour for c in feasible), default=math.inf)
        leaders = [c for c in feasible if c.least_detour <= detour]
        self._open_leaders = [c for c in leaders if not c.known]
        ceilings = (min(c.most, ratio(c.plain.lower + detour, c.plain.lower)) for c in leaders)
        self.ceiling: Ratio = max(ceilings, default=0)
        self.floor = min(c.least for c in leaders) if self._open_leaders else self.ceiling
        self.contenders = [c for c in feasible if c.least <= self.ceiling]

    def undecided(self) -> list[Candidate]:
        """Every goal of the answer gets its exact costs, and a plan."""
        return [c for c in self._open_leaders if c.search] or [
            c for c in self.contenders if not c.known
        ]


def _keep_most(
    sas: SasTask, candidate: Candidate, evidence: Evidence, deadline: float, cancel: Cancel
) -> None:
    """Of equally cheap plans, find one that calls the fewest observations noise."""
    best = candidate.observed
    while best.plan is not None and (kept := len(candidate.matches(best.plan))) < len(
        evidence.actions
    ):
        if time.monotonic() >= deadline:
            return
        with closing(
            Search(compile_task(sas, candidate.goal, evidence.actions, kept + 1))
        ) as search:
            search.advance(deadline, cancel, beyond=best.upper)
        if search.status is not Status.SOLVED or search.cost != best.upper:
            return
        best.plan = search.plan


def _result(first: Recognition, candidates: Sequence[Candidate]) -> Recognition:
    possible = [position for position in first.visible if position not in first.impossible]

    def estimate(goal: GoalEstimate, candidate: Candidate) -> GoalEstimate:
        plain, observed = candidate.plain, candidate.observed
        exact = ExactCosts(plain.lower, plain.upper, observed.lower, observed.upper, False)
        if observed.plan is None:
            return replace(goal, exact=exact)
        kept = candidate.matches(observed.plan)
        drops = tuple(Drop(position) for i, position in enumerate(possible) if i not in kept)
        same = drops == tuple(replace(drop, certain=False) for drop in goal.drops)
        return replace(goal, exact=exact, drops=goal.drops if same else drops)

    result = settled(replace(first, goals=tuple(map(estimate, first.goals, candidates))))
    if first.selected and not result.selected:
        advice = "No goal has a plan that makes the observations in their order. Raise ε."
        return replace(result, warnings=(advice, *result.warnings))
    return result
