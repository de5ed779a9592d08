"""The JSON form of a result. Its keys are a promise to users: add to them, and change none."""

import bisect
import math
from typing import Any

from solver_core.recognizers.result import GoalEstimate, Recognition
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Verdict, verdict
from solver_core.reports.reasons import reason
from solver_core.support.cost_units import as_number
from solver_core.tasks.sampling import exact


def answer_record(result: Recognition, settings: Settings) -> dict[str, Any]:
    found = verdict(result, settings)
    return {
        "goals": list(map(_goal_record, result.goals, rank_numbers(found))),
        "selected": list(result.selected),
        "delta_min": _finite(result.delta_min),
        "mu": result.mu,
        "impossible": list(result.impossible),
        "warnings": list(result.warnings),
        "gamma_lp": list(result.least_delta),
        "gamma_mu": list(result.within_uncertainty),
        "visible": list(result.visible),
        "budget": result.budget,
        "feasible_epsilon": result.feasible_epsilon,
        "proved": result.proved,
        "pending": list(result.pending),
        "rule": found.rule.value,
        "reason": reason(result, settings),
        "none_of_these": result.none_of_these,
        "events": [dict(vars(event)) for event in result.events],
    }


def rank_numbers(found: Verdict) -> list[int]:
    """Each goal's rank from 1. Goals that tie share one."""
    ordered = sorted(found.keys)
    return [bisect.bisect_left(ordered, key) + 1 for key in found.keys]


def settings_record(settings: Settings) -> dict[str, Any]:
    priors = ",".join(str(as_number(exact(prior))) for prior in settings.priors)
    # Without these, a record still matches those in the journals of earlier releases.
    given = dict(vars(settings))
    for name in ("episode", "complete", "agent"):
        if given[name] == getattr(Settings, name):
            del given[name]
    return given | {"constraints": ",".join(settings.constraints), "priors": priors}


def method_columns(goal: GoalEstimate) -> dict[str, float | bool]:
    """What only some methods give."""
    if (bounds := goal.exact) is None:
        return {} if goal.score is None else {"score": goal.score}
    return {
        "h_star_lower": bounds.lower,
        "h_star_upper": bounds.upper,
        "h_star_obs_lower": bounds.observed_lower,
        "h_star_obs_upper": bounds.observed_upper,
        "proved": bounds.proved,
    }


def _goal_record(goal: GoalEstimate, rank: int) -> dict[str, Any]:
    return {
        "index": goal.index,
        "atoms": list(goal.atoms),
        "h": _finite(goal.cost),
        "h_obs": _finite(goal.observed_cost),
        "delta": _finite(goal.delta),
        "dropped": list(goal.dropped),
        "drops": [dict(vars(drop)) for drop in goal.drops],
        **{key: _finite(value) for key, value in method_columns(goal).items()},
        "name": goal.name,
        "probability": goal.probability,
        "rank": rank,
    }


def _finite(cost: float | None) -> float | None:
    return None if cost == math.inf else cost
