"""The paper's recognizer."""

import bisect
import math
from collections.abc import Iterator, Sequence

from solver_core.constraints.observed import Evidence
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.decision import decide
from solver_core.recognizers.lp.drops import certain_drops, list_drops
from solver_core.recognizers.lp.estimator import Estimator, estimator_for
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, Goal
from solver_core.tasks.sampling import least_epsilon


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    sas, actions = context.sas, question.actions
    estimator = estimator_for(context, question.settings)
    facts = context.facts(goals)
    evidence = Evidence.of(sas, actions, question.budget)
    plain = estimator.plain(facts, cancel)
    observed = estimator.observed(facts, evidence, cancel)
    certain: list[set[Atom]] = [set() for _ in goals]
    if evidence.slack and not quick:
        certain = certain_drops(estimator, facts, evidence, observed, cancel)
    estimates = tuple(
        GoalEstimate(
            index=index,
            atoms=tuple(map(str, goal.atoms)),
            cost=plain[index].cost,
            observed_cost=observed[index].cost,
            drops=list_drops(actions, observed[index], certain[index]),
        )
        for index, goal in enumerate(goals)
    )
    # Whichever observations are kept, they cost at least as much as the cheapest ones.
    evidence_cost = sum(sorted(map(sas.action_cost, evidence.actions))[: evidence.required])
    decision = decide(estimates, evidence_cost)
    warnings = list(estimator.solver.notes)
    epsilon = None
    if not decision.least_delta:
        epsilon = _feasible_epsilon(estimator, facts, question, cancel)
        warnings.append(_no_goal(epsilon, any(o.value < math.inf for o in plain)))
    yield Recognition(
        goals=estimates,
        selected=decision.least_delta,
        least_delta=decision.least_delta,
        within_uncertainty=decision.within_uncertainty,
        delta_min=decision.delta_min,
        mu=float(decision.mu),
        visible=tuple(range(len(actions))),
        budget=question.budget,
        impossible=sas.impossible(actions),
        feasible_epsilon=epsilon,
        warnings=tuple(warnings),
    )


def _feasible_epsilon(
    estimator: Estimator, goals: Sequence[Facts | None], question: Question, cancel: Cancel
) -> float | None:
    def feasible(budget: int) -> bool:
        evidence = Evidence.of(estimator.sas, question.actions, budget)
        return any(o.value < math.inf for o in estimator.observed(goals, evidence, cancel))

    # ε is below 1, so one observation always stays. The next budget up is the likeliest.
    budgets = range(question.budget + 1, len(question.actions))
    found = (
        0 if budgets and feasible(budgets[0]) else bisect.bisect_left(budgets, True, key=feasible)
    )
    return least_epsilon(len(question.actions), budgets[found]) if found < len(budgets) else None


def _no_goal(epsilon: float | None, reachable: bool) -> str:
    if not reachable:
        return "No goal can be reached from the initial state."
    advice = "No ε below 1 changes that." if epsilon is None else f"One does from ε = {epsilon}."
    return f"No goal fits the observations. {advice}"
