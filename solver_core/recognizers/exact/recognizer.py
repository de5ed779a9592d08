"""The anytime recognizer. `proof.py` says what its answer is, and when that is proved."""

import math
import time
from collections import deque
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.exact.no_goal import with_cause
from solver_core.recognizers.exact.priorities import demands
from solver_core.recognizers.exact.prover import Candidate, Prover
from solver_core.recognizers.lp import recognizer as lp
from solver_core.recognizers.result import Drop, ExactCosts, GoalEstimate, Recognition, unanswered
from solver_core.recognizers.verdict import settled
from solver_core.search.bounds import Bounds
from solver_core.search.installed import planner_path
from solver_core.search.portfolio.runs import Portfolio
from solver_core.search.portfolio.scheduler import Demand
from solver_core.support.cancel import Cancel

_DRAFT_SECONDS = 0.2
# Even a very short limit should leave the LP's answer.
_LEAST_LP_SECONDS = 2
# Up to this many states and operators, over all goals' compiled tasks, every cost is worked out.
# The ranks and probabilities then rest on those, and not on the LP's.
_TINY_TASK = 10_000


def recognize(task: RecognitionTask, cancel: Cancel) -> Iterator[Recognition]:
    planner_path()  # Without a planner, say so before any work.
    context, goals, evidence, settings, quick = task
    deadline = time.monotonic() + settings.time_limit
    first = replace(unanswered(len(goals), evidence), pending=tuple(range(len(goals))))
    with cancel.until(max(deadline, time.monotonic() + _LEAST_LP_SECONDS)) as timed:
        for draft in lp.recognize(task._replace(quick=True), timed):
            first = draft
    # Which drops are certain is worth only a part of the time.
    half = deadline - settings.time_limit / 2
    if evidence.slack and not quick and time.monotonic() < half:
        with cancel.until(half) as timed:
            *_, first = lp.recognize(task, timed)
    estimates = [
        replace(goal, cost=0, observed_cost=0) if goal.index in first.pending else goal
        for goal in first.goals
    ]
    with closing(Prover(context, goals, estimates, evidence)) as prover:
        drafted, proved = time.monotonic(), False
        turns = prover.work(lambda: demands(prover.candidates, prover.proof), deadline, cancel)
        with closing(turns):
            for _ in turns:
                just_proved = not (proved or prover.proof.undecided)
                if just_proved or time.monotonic() > drafted + _DRAFT_SECONDS:
                    yield _result(first, prover)
                    drafted, proved = time.monotonic(), proved or just_proved
        for index in sorted(prover.proof.proved_in):
            _keep_most(prover, prover.candidates[index].observed, deadline, cancel)
        size = math.prod(context.sas.sizes) + len(context.sas.operators)
        if size * len(goals) * (evidence.required + 1) * (evidence.slack + 1) <= _TINY_TASK:
            prover.solve_all(deadline, cancel)
            first = replace(first, exhaustive=all(c.bounds.known for c in prover.candidates))
        if len(prover.proof.proved_out) == len(goals):
            first = with_cause(first, prover, deadline, cancel)
    yield _result(first, prover)


def _keep_most(prover: Prover, best: Bounds, deadline: float, cancel: Cancel) -> None:
    """Of equally cheap plans, find one that calls the fewest observations noise."""
    query, cost = best.query, best.lower

    def keeping(required: int) -> tuple[int, ...] | None:
        more = Bounds(query.requiring(required))
        more.raise_to(cost)
        demand = Demand(Portfolio(more), lower=1, upper=0.2, beyond=cost)
        deque(prover.work(lambda: [demand] * (more.lower == cost), deadline, cancel), maxlen=0)
        return more.plan if more.upper == cost else None

    while best.tight and best.plan is not None:
        kept = len(query.matches(best.plan))
        if kept == len(query.evidence.observations) or (plan := keeping(kept + 1)) is None:
            return
        best.take(plan)


def _result(first: Recognition, prover: Prover) -> Recognition:
    possible = sorted(set(first.visible) - set(first.impossible))

    def estimate(goal: GoalEstimate, candidate: Candidate) -> GoalEstimate:
        plain, observed = candidate.plain, candidate.observed
        exact = ExactCosts(plain.lower, plain.upper, observed.lower, observed.upper, False)
        if observed.plan is None:
            return replace(goal, exact=exact)
        kept = observed.query.matches(observed.plan)
        drops = tuple(Drop(position) for i, position in enumerate(possible) if i not in kept)
        same = drops == tuple(replace(drop, certain=False) for drop in goal.drops)
        return replace(goal, exact=exact, drops=goal.drops if same else drops)

    result = settled(replace(first, goals=tuple(map(estimate, first.goals, prover.candidates))))
    return replace(result, warnings=(*_notes(first, result, prover), *first.warnings))


def _notes(first: Recognition, result: Recognition, prover: Prover) -> Iterator[str]:
    if first.pending:
        yield "The time limit ran out before the LP had solved every goal. Raise it."
    if prover.fault:
        yield f"Search stopped, and no lower bound is trusted: {prover.fault} Please report this."
    portfolios = (
        portfolio for candidate in prover.candidates for portfolio in candidate.portfolios
    )
    if any(not (n.costs_fit or n.bounds.tight) for n in portfolios) and not result.proved:
        yield (
            "Some costs are too large for the planner's arithmetic, so it gave only bounds, and "
            "a much slower search had to stand in."
        )
