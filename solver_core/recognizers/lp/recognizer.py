"""The paper's recognizer: find h and h_Ω for each goal, and select the goals of least δ."""

import bisect
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver_core.recognizers.context import Context, RecognitionTask
from solver_core.recognizers.lp.cached import heuristic_for
from solver_core.recognizers.lp.decision import decide
from solver_core.recognizers.lp.drafts import in_rounds
from solver_core.recognizers.lp.drops import list_drops
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.lp.outlook import with_outlook
from solver_core.recognizers.result import (
    NO_EPSILON_HELPS,
    NO_GOAL_REACHABLE,
    GoalEstimate,
    Recognition,
    unanswered,
)
from solver_core.support.cancel import Cancel
from solver_core.tasks.sampling import least_epsilon


def recognize(task: RecognitionTask, cancel: Cancel) -> Iterator[Recognition]:
    """The method is `estimate` and then `select`. A slow task gets drafts on the way.

    The heuristic is the plain one of `heuristic.py`, with its results cached. Large maps are
    contracted first.
    """
    # The contraction may relax this for the LP, but the answer's plans must keep to it.
    complete = task.evidence.complete
    contracted = task.context.contracted(task.goals, task.evidence, cancel)
    task = RecognitionTask(*contracted, task.settings, task.quick)
    heuristic, ignoring = heuristic_for(task.context, task.settings), _ignoring(task.context)
    for estimates in in_rounds(partial(estimate, heuristic, task, cancel), heuristic, task):
        result = select(estimates, task)
        notes = (*heuristic.solver.notes, *heuristic.notes(task.evidence, cancel), *ignoring)
        result = replace(result, warnings=notes, complete=complete)
        if not (result.selected or result.pending):
            result = _with_advice(result, heuristic, task, cancel)
        yield with_outlook(result, heuristic, task, cancel)


def estimate(
    heuristic: Heuristic, task: RecognitionTask, cancel: Cancel, indices: Sequence[int]
) -> list[GoalEstimate]:
    """h, h_Ω and the dropped observations of the goals with these indices."""
    goals, evidence = [task.goals[index] for index in indices], task.evidence
    plain = heuristic.plain(goals, cancel)
    observed = heuristic.observed(goals, evidence, cancel, task.quick)
    return [
        GoalEstimate(index, (), h.cost, h_observed.cost, list_drops(evidence, h_observed))
        for index, h, h_observed in zip(indices, plain, observed, strict=True)
    ]


def select(estimates: Sequence[GoalEstimate], task: RecognitionTask) -> Recognition:
    """Γ^LP and Γ^μ. The goals with no estimate yet are pending."""
    blank = unanswered(len(task.goals), task.evidence)
    known = {goal.index: goal for goal in estimates}
    goals = tuple(known.get(goal.index, goal) for goal in blank.goals)
    decision = decide(goals, task.evidence.least_cost)
    return replace(
        blank,
        goals=goals,
        selected=decision.least_delta,
        least_delta=decision.least_delta,
        within_uncertainty=decision.within_uncertainty,
        delta_min=decision.delta_min,
        mu=float(decision.mu),
        pending=tuple(index for index in range(len(goals)) if index not in known),
    )


def _ignoring(context: Context) -> list[str]:
    ignored = sorted(o.text for o in context.contraction.ignored) if context.contraction else []
    note = "On so large a map, the LP ignores what could be almost anywhere: {}. Search uses it."
    return [note.format(", ".join(ignored[:3]) + ", …" * (len(ignored) > 3))] if ignored else []


def _with_advice(
    result: Recognition, heuristic: Heuristic, task: RecognitionTask, cancel: Cancel
) -> Recognition:
    """Where no goal fits: the least ε at which one does, and a warning that says so."""
    goals, evidence = task.goals, task.evidence

    def feasible(budget: int) -> bool:
        return any(
            o.solution for o in heuristic.observed(goals, evidence.with_budget(budget), cancel)
        )

    # ε is below 1, so one observation always stays. The next budget up is the likeliest.
    budgets = range(evidence.budget + 1, evidence.length)
    found = (
        0 if budgets and feasible(budgets[0]) else bisect.bisect_left(budgets, True, key=feasible)
    )
    epsilon = least_epsilon(evidence.length, budgets[found]) if found < len(budgets) else None
    advice = NO_EPSILON_HELPS if epsilon is None else f"One does from ε = {epsilon}."
    reachable = any(goal.cost < math.inf for goal in result.goals)
    warning = f"No goal fits the observations. {advice}" if reachable else NO_GOAL_REACHABLE
    return replace(result, feasible_epsilon=epsilon, warnings=(*result.warnings, warning))
