"""The anytime recognizer. `standing.py` says what its answer is, and when that is proved."""

import math
import time
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from solver_core.constraints.observed import Evidence
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.no_goal import with_cause
from solver_core.recognizers.exact.prover import Candidate, Prover
from solver_core.recognizers.exact.wishes import wishes
from solver_core.recognizers.lp import recognizer as lp
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Drop, ExactCosts, GoalEstimate, Recognition
from solver_core.recognizers.verdict import settled
from solver_core.search.bounds import Bounds
from solver_core.search.installed import planner_path
from solver_core.search.portfolio.narrower import Narrower
from solver_core.search.portfolio.scheduler import Wish
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal

_DRAFT_SECONDS = 0.2
# Even a very short limit should leave the LP's answer.
_LEAST_LP_SECONDS = 2
# Up to this many states and operators, over all goals' compiled tasks, every cost is worked out.
# Otherwise the rank of a goal that is proved out depends on how far its search had come.
_TINY_TASK = 10_000


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    planner_path()  # Without a planner, say so before any work.
    deadline = time.monotonic() + question.settings.time_limit
    evidence = Evidence.of(context.sas, question.actions, question.budget)
    first = _lp_stage(context, goals, question, deadline, cancel, quick or not evidence.slack)
    estimates = [
        replace(goal, cost=0, observed_cost=0) if goal.index in first.pending else goal
        for goal in first.goals
    ]
    with closing(Prover(context, context.facts(goals), estimates, evidence)) as prover:
        drafted, proved = time.monotonic(), False
        turns = prover.work(lambda: wishes(prover.candidates, prover.standing), deadline, cancel)
        with closing(turns):
            for _ in turns:
                just_proved = not (proved or prover.standing.undecided)
                if just_proved or time.monotonic() > drafted + _DRAFT_SECONDS:
                    yield _result(first, prover)
                    drafted, proved = time.monotonic(), proved or just_proved
        for index in sorted(prover.standing.proved_in):
            _keep_most(prover, prover.candidates[index].observed, deadline, cancel)
        size = math.prod(context.sas.sizes) + len(context.sas.operators)
        if size * len(goals) * (evidence.required + 1) * (evidence.slack + 1) <= _TINY_TASK:
            prover.solve_all(deadline, cancel)
        if len(prover.standing.proved_out) == len(goals):
            first = with_cause(first, prover, deadline, cancel)
    yield _result(first, prover)


def _lp_stage(
    context: Context,
    goals: Sequence[Goal],
    question: Question,
    deadline: float,
    cancel: Cancel,
    quick: bool,
) -> Recognition:
    """The LP's answer, in which the goals that it had no time for are pending."""
    result = Recognition(
        goals=tuple(
            GoalEstimate(i, goal.parts, math.inf, math.inf) for i, goal in enumerate(goals)
        ),
        selected=(),
        least_delta=(),
        within_uncertainty=(),
        delta_min=math.inf,
        mu=1,
        visible=tuple(range(len(question.actions))),
        budget=question.budget,
        impossible=context.sas.impossible(question.actions),
        pending=tuple(range(len(goals))),
    )
    with cancel.until(max(deadline, time.monotonic() + _LEAST_LP_SECONDS)) as timed:
        for draft in lp.recognize(context, goals, question, timed, True):
            result = draft
    # Which drops are certain is worth only a part of the time.
    if not quick and time.monotonic() < (half := deadline - question.settings.time_limit / 2):
        with cancel.until(half) as timed:
            (result,) = deque(lp.recognize(context, goals, question, timed, False), maxlen=1)
    return result


def _keep_most(prover: Prover, best: Bounds, deadline: float, cancel: Cancel) -> None:
    """Of equally cheap plans, find one that calls the fewest observations noise."""
    query, cost = best.query, best.lower

    def keeping(required: int) -> tuple[int, ...] | None:
        more = Bounds(replace(query, required=required))
        more.raise_to(cost)
        wish = Wish(Narrower(more), lower=1, upper=0.2, beyond=cost)
        deque(prover.work(lambda: [wish] * (more.lower == cost), deadline, cancel), maxlen=0)
        return more.plan if more.upper == cost else None

    while best.tight and best.plan is not None:
        kept = len(query.matches(best.plan))
        if kept == len(query.actions) or (plan := keeping(kept + 1)) is None:
            return
        best.take(plan)


def _result(first: Recognition, prover: Prover) -> Recognition:
    possible = sorted(set(first.visible) - set(first.impossible))

    def estimate(goal: GoalEstimate, candidate: Candidate) -> GoalEstimate:
        plain, observed = candidate.plain, candidate.observed
        exact = ExactCosts(plain.lower, plain.upper, observed.lower, observed.upper, False)
        if observed.plan is None:
            return replace(goal, exact=exact)
        kept = set(observed.query.matches(observed.plan).values())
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
    narrowers = (narrower for candidate in prover.candidates for narrower in candidate.narrowers)
    if any(not (n.costs_fit or n.bounds.tight) for n in narrowers) and not result.proved:
        yield (
            "Some costs are too large for the planner's arithmetic, so it gave only bounds, and "
            "a much slower search had to stand in."
        )
