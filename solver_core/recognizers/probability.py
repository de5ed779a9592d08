"""P(g | Ω) ∝ prior(g) · exp(−β · score(g)). Safe to import in the window: nothing here solves."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from solver_core.recognizers.result import Recognition, amended, difference
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Rule, Verdict
from solver_core.support.errors import InputError

# Fitted, with the default β, by tests/benchmarks/probabilities.py.
SURPRISE_WEIGHT = 1.55
_SURPRISE_POWER = 0.6
# The most surprise that counts, for each observation.
_SURPRISE_A_STEP = 0.2
# A goal scores at least this much more than each one that the verdict ranks above it.
_MARGIN = 0.05


def check_priors(settings: Settings, goals: int) -> None:
    if settings.priors and len(settings.priors) != goals:
        raise InputError(
            f"give one prior for each goal: the task has {goals}, not {len(settings.priors)}."
        )


def with_probabilities(result: Recognition, found: Verdict, settings: Settings) -> Recognition:
    """A goal that `settings.priors` doesn't reach has the prior 1. A rival gives none."""
    if found.rule is Rule.SCORE:
        return result
    priors = (*settings.priors, *[1.0] * len(result.goals))
    shares = posterior(scores(result, found), priors, settings.beta)
    goals = (amended(goal, probability=p) for goal, p in zip(result.goals, shares, strict=True))
    return replace(result, goals=tuple(goals))


def scores(result: Recognition, found: Verdict, weight: float = SURPRISE_WEIGHT) -> list[float]:
    """log(1 + stray steps) + weight · surprise^0.6, both beyond those of the best goal.

    The first term flattens out and the second builds up slowly, so that one stray step leaves a
    goal in the running.
    """
    values = [math.inf] * len(result.goals)
    least = min((found.detours[index] for index in found.selected), default=math.inf)
    if least == math.inf:
        return values
    calmest = min(result.goals[i].surprise for i in found.selected if found.detours[i] == least)
    most_surprise = _SURPRISE_A_STEP * (len(result.visible) - len(result.impossible))
    floor = 0.0
    for (is_out, detour), tied in itertools.groupby(found.order, found.keys.__getitem__):
        # A stray step costs twice: it must be undone.
        strays = difference(detour, least) / result.step_cost / 2
        if is_out and strays <= 0:  # Proved out, so its detour is longer than the bounds show.
            strays = 0.5
        indices = list(tied)
        for index in indices:
            surprise = min(max(0, result.goals[index].surprise - calmest), most_surprise)
            values[index] = max(floor, math.log1p(strays) + weight * surprise**_SURPRISE_POWER)
        if detour < math.inf:
            floor = max(values[index] for index in indices) + _MARGIN
    return values


def posterior(
    scores: Sequence[float], priors: Sequence[float], beta: float
) -> Sequence[float | None]:
    """All None where no goal has both a finite score and a prior above 0."""
    possible = {i: score for i, score in enumerate(scores) if score < math.inf and priors[i]}
    if not possible:
        return [None] * len(scores)
    least = min(possible.values())
    logs = {i: math.log(priors[i]) - beta * (score - least) for i, score in possible.items()}
    top = max(logs.values())
    weights = [math.exp(logs.get(i, -math.inf) - top) for i in range(len(scores))]
    total = math.fsum(weights)
    return [weight / total for weight in weights]
