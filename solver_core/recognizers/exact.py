"""The anytime recognizer: the goals with the least ratio h*_Ω / h*, proved as time allows."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from solver_core.cancel import Cancel
from solver_core.constraints.observed import Evidence
from solver_core.planning.compliance import compile_task
from solver_core.planning.downward import Search, Status
from solver_core.planning.sas import SasTask
from solver_core.recognizers import lp
from solver_core.recognizers.context import Context
from solver_core.recognizers.prover import Candidate, Prover, Ratio, ratio
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Drop, ExactCosts, GoalEstimate, Recognition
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

        def undecided() -> list[Candidate]:
            return [c for c in _contenders(candidates) if not (c.plain.tight and c.observed.tight)]

        drafted = time.monotonic()
        for _ in prover.work(undecided, lambda: _ceiling(candidates), deadline, cancel):
            if time.monotonic() > drafted + _DRAFT_SECONDS:
                drafted = time.monotonic()
                yield _result(first, candidates)
    for candidate in _contenders(candidates):
        _keep_most(context.sas, candidate, evidence, deadline, cancel)
    yield _result(first, candidates)


def _ceiling(candidates: Sequence[Candidate]) -> Ratio:
    return min(candidate.most for candidate in candidates)


def _contenders(candidates: Sequence[Candidate]) -> list[Candidate]:
    ceiling = _ceiling(candidates)
    return [c for c in candidates if c.least <= ceiling and c.least < math.inf]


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
    contenders = _contenders(candidates)
    guesses = {candidate.index: _guess(candidate) for candidate in contenders}
    selected = tuple(index for index, guess in guesses.items() if guess == min(guesses.values()))
    lowest = sorted(candidate.least for candidate in candidates)
    possible = [position for position in first.visible if position not in first.impossible]

    def estimate(goal: GoalEstimate, candidate: Candidate) -> GoalEstimate:
        plain, observed = candidate.plain, candidate.observed
        others = lowest[1:] if candidate.least == lowest[0] else lowest
        surely_in = candidate.most < math.inf and all(
            candidate.most <= least for least in others[:1]
        )
        proved = goal.index not in guesses or surely_in
        exact = ExactCosts(plain.lower, plain.upper, observed.lower, observed.upper, proved)
        if observed.plan is None:
            return replace(goal, exact=exact)
        kept = candidate.matches(observed.plan)
        drops = tuple(Drop(position) for i, position in enumerate(possible) if i not in kept)
        same = drops == tuple(replace(drop, certain=False) for drop in goal.drops)
        return replace(goal, exact=exact, drops=goal.drops if same else drops)

    warnings = first.warnings
    if first.selected and not selected:
        warnings = (
            "No goal has a plan that makes the observations in their order. Raise ε.",
            *warnings,
        )
    goals = tuple(map(estimate, first.goals, candidates))
    return replace(first, goals=goals, selected=selected, warnings=warnings)


def _guess(candidate: Candidate) -> Ratio:
    """A search that is still going has most likely not found a plan because there is none so cheap."""
    plain, observed = candidate.plain, candidate.observed
    return ratio(observed.lower + (not observed.tight), plain.lower + (not plain.tight))
