"""P(g | Ω) ∝ prior(g) · exp(−β · score(g)). Safe to import in the window: nothing here solves."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from solver_core.recognizers.result import GoalEstimate, Recognition, amended, difference
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Rule, Verdict
from solver_core.support.errors import InputError

# Fitted, with the default β, by tests/benchmarks/probabilities.py.
SURPRISE_WEIGHT = 1.15
_SURPRISE_POWER = 0.6
# The longer a plan, the less likely it is that just these steps of it were seen.
_LENGTH_WEIGHT = 0.5
# The most surprise that counts, for each observation.
_SURPRISE_A_STEP = 0.2
# A goal scores at least this much more than each one that the verdict ranks above it.
_MARGIN = 0.05
_LATEST = 10


def check_priors(settings: Settings, goals: int) -> None:
    if settings.priors and len(settings.priors) != goals:
        raise InputError(
            f"give one prior for each goal: the task has {goals}, not {len(settings.priors)}."
        )


def with_probabilities(result: Recognition, found: Verdict, settings: Settings) -> Recognition:
    """A goal that `settings.priors` doesn't reach has the prior 1. A rival gives none."""
    if found.rule is Rule.SCORE:
        return result
    if result.course:
        # Search's proofs are about a steady agent's answer.
        goals = (
            amended(goal, probability=p, exact=goal.exact and replace(goal.exact, proved=False))
            for goal, p in zip(result.goals, result.course.probabilities, strict=True)
        )
        return replace(result, goals=tuple(goals))
    priors = (*settings.priors, *[1.0] * len(result.goals))
    shares = posterior(scores(result, found), priors, settings.beta)
    goals = (amended(goal, probability=p) for goal, p in zip(result.goals, shares, strict=True))
    return replace(result, goals=tuple(goals))


def fits_badly(result: Recognition, found: Verdict) -> bool:
    """Whether even the best goal explains the trace badly, or none does at all.

    A steady agent's then has a stray step for every three observations, and some more. Another's
    has a slip or a turn at most of the latest observations.
    """
    if found.rule is Rule.SCORE or result.pending or not result.visible:
        return False
    if not found.selected:
        return True
    if result.course:
        latest = result.visible[-_LATEST:]
        recent = itertools.takewhile(lambda e: e.position >= latest[0], reversed(result.events))
        astray = {event.position for event in recent if event.kind in ("slip", "turn")}
        return len(astray) > max(2, len(latest) / 2)
    least = min(found.keys[index][1] for index in found.selected)
    return least / result.step_cost / 2 > (len(result.visible) + 4) / 3


def scores(result: Recognition, found: Verdict, weight: float = SURPRISE_WEIGHT) -> list[float]:
    """log(1 + stray steps) + weight · surprise^0.6 + noise, each beyond the best goal's.

    The first term flattens out and the second builds up slowly, so that one stray step leaves a
    goal in the running.
    """
    values = [math.inf] * len(result.goals)
    least = min((found.keys[index][1] for index in found.selected), default=math.inf)
    if least == math.inf:
        return values
    leaders = [result.goals[index] for index in found.selected if found.keys[index][1] == least]
    calmest, cleanest = min(map(_surprise, leaders)), min(goal.noise for goal in leaders)
    most_surprise = _SURPRISE_A_STEP * (len(result.visible) - len(result.impossible))
    floor = 0.0
    for (is_out, detour), tied in itertools.groupby(found.order, found.keys.__getitem__):
        # A stray step costs twice: it must be undone.
        strays = max(0, difference(detour, least)) / result.step_cost / 2
        if is_out and not strays:  # Proved out, so its detour is longer than the LP shows.
            strays = 0.5
        goals = [result.goals[index] for index in tied]
        for goal in goals:
            surprise = min(max(0, _surprise(goal) - calmest), most_surprise)
            score = math.log1p(strays) + weight * surprise**_SURPRISE_POWER
            values[goal.index] = max(floor, score + goal.noise - cleanest)
        if detour < math.inf:
            floor = max(values[goal.index] for goal in goals) + _MARGIN
    return values


def _surprise(goal: GoalEstimate) -> float:
    return goal.surprise + _LENGTH_WEIGHT * math.log1p(goal.length)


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
