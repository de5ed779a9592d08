"""The facts that every relaxed plan for a fact passes through (Zhu and Givan 2003)."""

from collections import deque

from solver_core.planning.sas import Fact, SasTask


def fact_landmarks(sas: SasTask) -> dict[Fact, frozenset[Fact]]:
    """For each reachable fact, its landmarks. They include the fact itself."""
    landmarks = {fact: frozenset({fact}) for fact in enumerate(sas.initial)}
    queue = deque(range(len(sas.operators)))
    queued = set(queue)
    while queue:
        queued.remove(index := queue.popleft())
        operator = sas.operators[index]
        if not all(fact in landmarks for fact in operator.preconditions):
            continue
        needed = frozenset[Fact]().union(*(landmarks[fact] for fact in operator.preconditions))
        for fact in operator.effects:
            through = needed | {fact}
            if (shared := landmarks.get(fact, through) & through) != landmarks.get(fact):
                landmarks[fact] = shared
                queue.extend(i for i in sas.needers.get(fact, ()) if i not in queued)
                queued.update(sas.needers.get(fact, ()))
    return landmarks
