"""P(g | Ω) ∝ prior(g) · exp(−β · score(g)). Safe to import in the window: nothing here solves."""

import math
from collections.abc import Sequence
from dataclasses import replace

from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.support.errors import InputError


def check_priors(settings: Settings, goals: int) -> None:
    if settings.priors and len(settings.priors) != goals:
        raise InputError(
            f"give one prior for each goal: the task has {goals}, not {len(settings.priors)}."
        )


def with_probabilities(result: Recognition, settings: Settings) -> Recognition:
    """A goal that `settings.priors` doesn't reach has the prior 1."""
    priors = (*settings.priors, *[1.0] * len(result.goals))
    shares = posterior(scores(result), priors, settings.beta)
    goals = (replace(goal, probability=p) for goal, p in zip(result.goals, shares, strict=True))
    return replace(result, goals=tuple(goals))


def scores(result: Recognition) -> list[float]:
    return [goal.delta / result.step_cost for goal in result.goals]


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
