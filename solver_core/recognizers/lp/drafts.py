"""Solving a slow task's goals in rounds, the likeliest first, so that a ranking can fill up."""

import math
import time
from collections.abc import Callable, Iterator

from solver_core.planning.relaxation import relaxation
from solver_core.planning.relaxed_plans import observations_in_plans
from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.lp.cached import CachedHeuristic
from solver_core.recognizers.result import GoalEstimate
from solver_core.support.cores import cores

_DRAFT_SECONDS = 0.25
# Goals times the size of a program: about what is solved within one draft's time.
_A_ROUND = 30_000


def in_rounds(
    estimate: Callable[[list[int]], list[GoalEstimate]],
    heuristic: CachedHeuristic,
    task: RecognitionTask,
) -> Iterator[list[GoalEstimate]]:
    """Yield partial estimates now and then, and last all. `estimate` takes goals by index."""
    size = len(heuristic.sas.operators) + 20 * len(task.evidence.observations)
    count = max(cores(), _A_ROUND // (size + 1))
    waiting = list(range(len(task.goals)))
    if len(waiting) > count:
        waiting.sort(key=_unlikeliness(heuristic, task).__getitem__)
    estimates: list[GoalEstimate] = []
    drafted = time.monotonic()
    while waiting:
        started, now, waiting = time.monotonic(), waiting[:count], waiting[count:]
        estimates += estimate(now)
        # Each round ends with idle cores, so where nobody watches it fill they may be longer.
        if time.monotonic() < started + _DRAFT_SECONDS * (0.5 if task.quick else 4):
            count *= 2
        if waiting and time.monotonic() > drafted + _DRAFT_SECONDS:
            yield estimates
            drafted = time.monotonic()
    yield estimates


def _unlikeliness(heuristic: CachedHeuristic, task: RecognitionTask) -> list[float]:
    """Each goal's δ in the last answer, or else how few observations its relaxed plan makes."""
    goals, evidence = task.goals, task.evidence
    deltas = [delta for delta in map(heuristic.latest_delta, goals) if delta is not None]
    if len(deltas) == len(goals):
        return deltas
    if not evidence.observations:
        return [0] * len(goals)
    counts = observations_in_plans(relaxation(heuristic.sas), goals, evidence)
    return [math.inf if count is None else -count for count in counts]
