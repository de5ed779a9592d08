"""The paper's recognizer."""

import bisect
import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver_core.constraints.observed import Evidence
from solver_core.planning.relaxation import observations_in_plans
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.decision import decide
from solver_core.recognizers.lp.drops import list_drops
from solver_core.recognizers.lp.estimator import Estimator, estimator_for
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import (
    NO_EPSILON_HELPS,
    NO_GOAL_REACHABLE,
    GoalEstimate,
    Recognition,
)
from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores
from solver_core.tasks.model import Goal
from solver_core.tasks.sampling import least_epsilon

_DRAFT_SECONDS = 0.25
# Goals times the size of a program: about what is solved within one draft's time.
_A_ROUND = 30_000


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    """A slow task gets drafts, which fill up with the likeliest goals first."""
    estimator = estimator_for(context, question.settings)
    facts = context.facts(goals)
    evidence = Evidence.of(context.sas, question.actions, question.budget)
    size = len(context.sas.operators) + 20 * len(evidence.actions)
    count = max(cores(), _A_ROUND // (size + 1))
    waiting = list(range(len(goals)))
    if len(goals) > count:
        waiting.sort(key=_unlikeliness(estimator, facts, evidence).__getitem__)
    estimates = [GoalEstimate(index, (), math.inf, math.inf) for index in range(len(goals))]
    drafted = time.monotonic()
    while waiting:
        started, now, waiting = time.monotonic(), waiting[:count], waiting[count:]
        chosen = [facts[index] for index in now]
        optima = estimator.observed(chosen, evidence, cancel, quick)
        for i, plain, observed in zip(now, estimator.plain(chosen, cancel), optima, strict=True):
            drops = list_drops(question.actions, observed)
            estimates[i] = GoalEstimate(i, (), plain.cost, observed.cost, drops)
        # Each round ends with idle cores, so where nobody watches it fill they may be longer.
        if time.monotonic() < started + _DRAFT_SECONDS * (0.5 if quick else 4):
            count *= 2
        if waiting and time.monotonic() > drafted + _DRAFT_SECONDS:
            draft = _result(context.sas, estimator, estimates, question, evidence)
            yield replace(draft, pending=tuple(sorted(waiting)))
            drafted = time.monotonic()
    result = _result(context.sas, estimator, estimates, question, evidence)
    if not result.selected:
        epsilon = _feasible_epsilon(estimator, facts, question, cancel)
        advice = _no_goal(epsilon, any(goal.cost < math.inf for goal in estimates))
        result = replace(result, feasible_epsilon=epsilon, warnings=(*result.warnings, advice))
    yield result


def _unlikeliness(
    estimator: Estimator, goals: Sequence[Facts | None], evidence: Evidence
) -> list[float]:
    """Each goal's δ in the last answer, or else how few observations its relaxed plan holds."""
    deltas = [delta for delta in map(estimator.latest_delta, goals) if delta is not None]
    if len(deltas) == len(goals):
        return deltas
    if not evidence.actions:
        return [0] * len(goals)
    counts = observations_in_plans(estimator.sas, goals, evidence.actions)
    return [math.inf if count is None else -count for count in counts]


def _result(
    sas: SasTask,
    estimator: Estimator,
    estimates: Sequence[GoalEstimate],
    question: Question,
    evidence: Evidence,
) -> Recognition:
    # Whichever observations are kept, they cost at least as much as the cheapest ones.
    costs = {action: sas.action_cost(action) for action in evidence.counts}
    evidence_cost = sum(sorted(map(costs.__getitem__, evidence.actions))[: evidence.required])
    decision = decide(estimates, evidence_cost)
    return Recognition(
        goals=tuple(estimates),
        selected=decision.least_delta,
        least_delta=decision.least_delta,
        within_uncertainty=decision.within_uncertainty,
        delta_min=decision.delta_min,
        mu=float(decision.mu),
        visible=tuple(range(len(question.actions))),
        budget=question.budget,
        impossible=sas.impossible(question.actions),
        warnings=(*estimator.solver.notes, *estimator.programs.notes()),
    )


def _feasible_epsilon(
    estimator: Estimator, goals: Sequence[Facts | None], question: Question, cancel: Cancel
) -> float | None:
    def feasible(budget: int) -> bool:
        evidence = Evidence.of(estimator.sas, question.actions, budget)
        return any(o.solution for o in estimator.observed(goals, evidence, cancel))

    # ε is below 1, so one observation always stays. The next budget up is the likeliest.
    budgets = range(question.budget + 1, len(question.actions))
    found = (
        0 if budgets and feasible(budgets[0]) else bisect.bisect_left(budgets, True, key=feasible)
    )
    return least_epsilon(len(question.actions), budgets[found]) if found < len(budgets) else None


def _no_goal(epsilon: float | None, reachable: bool) -> str:
    if not reachable:
        return NO_GOAL_REACHABLE
    advice = NO_EPSILON_HELPS if epsilon is None else f"One does from ε = {epsilon}."
    return f"No goal fits the observations. {advice}"
