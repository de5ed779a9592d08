"""What the probabilities need besides δ: progress and noise, or the course of the agent."""

import functools
import math
from collections.abc import Sequence
from dataclasses import replace

from solver_core.planning.evidence import Evidence
from solver_core.planning.prefix import known_prefix, with_prefix_observed
from solver_core.planning.sas import State
from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.filtering import course_of
from solver_core.recognizers.lp.drops import list_drops
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.progress import Progress, Walk, surprise
from solver_core.recognizers.result import Drop, Recognition, amended
from solver_core.support.cancel import Cancel
from solver_core.support.grouping import grouped

# In typical steps. It is a little over one, so that a step aside is kept and not dropped.
_DROP_PRICE = 1.01


def with_outlook(
    result: Recognition, heuristic: Heuristic, task: RecognitionTask, cancel: Cancel
) -> Recognition:
    if task.settings.agent == "steady" or result.pending:
        return _with_progress(result, heuristic, task, cancel)
    pairs = zip(task.goals, result.goals, strict=True)
    goals = [goal if estimate.cost < math.inf else None for goal, estimate in pairs]
    course = course_of(task.context, goals, task.evidence, task.settings, cancel)
    return replace(result, course=course)


def _with_progress(
    result: Recognition, heuristic: Heuristic, task: RecognitionTask, cancel: Cancel
) -> Recognition:
    """The result with its `step_cost`, and each goal's `surprise`, `length` and `noise`.

    Drops are free up to the budget, so a goal of least δ may have more than it needs. It chooses
    again, at a price for each, and its progress is measured without the observations that it drops.
    """
    progress, evidence = task.context.kept(Progress), task.evidence
    first, planned_cost = progress.at_start(task.goals)
    known = with_prefix_observed(
        progress.sas, evidence, known_prefix(progress.sas, evidence, cancel)
    )
    walk = progress.walk(known.likely_sequence)
    # Else one very dear observed step would count as a detour of many.
    step_cost = max(planned_cost, walk.squares / (walk.cost or 1))
    states = [walk.state] * len(task.goals)
    noise = [_count(goal.drops) for goal in result.goals]

    dropping = [] if result.pending else [i for i in result.least_delta if noise[i]]
    goals = [task.goals[index] or () for index in dropping]
    optima = heuristic.priced(goals, evidence, _DROP_PRICE * planned_cost, cancel)
    state_without = functools.cache(functools.partial(_state_without, progress, evidence))
    for index, optimum in zip(dropping, optima, strict=True):
        cancel.check()
        drops = result.goals[index].drops
        if optimum.solution and optimum.solution.precise:
            drops, extra = (
                list_drops(evidence, optimum),
                optimum.cost - result.goals[index].observed_cost,
            )
            noise[index] = _count(drops) + max(0, extra) / step_cost
        states[index] = state_without(frozenset(d.position for d in drops if d.share >= 0.5))

    estimates = list(result.goals)
    for state, indices in grouped((state, index) for index, state in enumerate(states)).items():
        cancel.check()
        ways = [first[index] for index in indices]
        if state != progress.sas.initial:
            ways = progress.ways(state, [task.goals[index] for index in indices])
        for index, way in zip(indices, ways, strict=True):
            steps = start.steps if (start := first[index]) else 0
            # Gaps and noise can suggest a dead end that isn't one. Then every step counts against.
            left = way.steps if way else steps + evidence.length
            estimates[index] = amended(
                estimates[index], surprise=surprise(steps, left), length=steps, noise=noise[index]
            )
    return replace(result, goals=tuple(estimates), step_cost=step_cost)


def _count(drops: Sequence[Drop]) -> float:
    return round(math.fsum(drop.share for drop in drops), 2) if drops else 0


def _state_without(progress: Progress, evidence: Evidence, dropped: frozenset[int]) -> State:
    walk, positions = Walk(progress.sas, progress.sas.initial), evidence.positions
    walk.follow(
        evidence.observations[i] for i in evidence.likely_order if positions[i] not in dropped
    )
    return walk.state
