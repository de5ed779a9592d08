"""The facts that every relaxed plan for a fact passes through (Zhu and Givan 2003)."""

from collections import deque

from solver_core.planning.relaxation import given, needers, rules
from solver_core.planning.sas import Fact, SasTask


def fact_landmarks(sas: SasTask) -> dict[Fact, frozenset[Fact]]:
    """For each reachable fact, its landmarks. They include the fact itself."""
    landmarks = {fact: frozenset({fact}) for fact in given(sas)}
    relaxed = rules(sas)
    needed_by = needers(relaxed)
    queue = deque(range(len(relaxed)))
    queued = set(queue)
    while queue:
        queued.remove(index := queue.popleft())
        rule = relaxed[index]
        if not all(fact in landmarks for fact in rule.needs):
            continue
        needed = frozenset[Fact]().union(*(landmarks[fact] for fact in rule.needs))
        for fact in rule.adds:
            through = needed | {fact}
            if (shared := landmarks.get(fact, through) & through) != landmarks.get(fact):
                landmarks[fact] = shared
                queue.extend(i for i in needed_by[fact] if i not in queued)
                queued.update(needed_by[fact])
    return landmarks
