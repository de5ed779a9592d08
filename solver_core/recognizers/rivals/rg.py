"""Ramírez and Geffner (2009): the goals whose relaxed plans account for the most observations."""

import functools
import heapq
import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from solver_core.planning.sas import Fact, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.rivals.highest_score import by_score
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, Goal


def recognize(
    context: Context, goals: Sequence[Goal], question: Question, cancel: Cancel, quick: bool
) -> Iterator[Recognition]:
    """A goal's score is the share of the observations that its relaxed plan holds."""
    accounted = _observations_by_fact(context.sas, question.actions)
    scores = [
        Fraction(_union(accounted[fact] for fact in goal).bit_count(), len(question.actions) or 1)
        if goal is not None and all(fact in accounted for fact in goal)
        else None
        for goal in context.facts(goals)
    ]
    yield by_score(context.sas, goals, question, scores)


def _observations_by_fact(sas: SasTask, actions: Sequence[Atom]) -> dict[Fact, int]:
    """The observations in each reachable fact's relaxed plan, as a bit for each position.

    The plan follows the best supporters under the additive heuristic. Of equally cheap ones, the
    best is the one whose own relaxed plan holds the most observations.
    """
    seen: defaultdict[Atom, int] = defaultdict(int)
    for position, action in enumerate(actions):
        seen[action] |= 1 << position
    costs: dict[Fact, int] = {}
    accounted: dict[Fact, int] = {}
    queue = [(0, 0, fact, 0) for fact in enumerate(sas.initial)]

    def apply(index: int) -> None:
        action, preconditions, effects, cost = sas.operators[index]
        total = cost + sum(costs[fact] for fact in preconditions)
        bits = seen.get(action, 0) | _union(accounted[fact] for fact in preconditions)
        for fact in effects:
            if fact not in costs and sas.initial[fact[0]] != fact[1]:
                heapq.heappush(queue, (total, -bits.bit_count(), fact, bits))

    waiting = [len(o.preconditions) for o in sas.operators]
    for index in (index for index, count in enumerate(waiting) if not count):
        apply(index)
    while queue:
        cost, _, fact, bits = heapq.heappop(queue)
        if fact not in costs:
            costs[fact], accounted[fact] = cost, bits
            for index in sas.needers.get(fact, ()):
                waiting[index] -= 1
                if not waiting[index]:
                    apply(index)
    return accounted


def _union(sets: Iterable[int]) -> int:
    return functools.reduce(operator.or_, sets, 0)
