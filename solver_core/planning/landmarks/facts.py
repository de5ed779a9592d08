"""The facts that every relaxed plan for a fact passes through (Zhu and Givan 2003)."""

from collections import deque

from solver_core.planning.relaxation import Relaxation
from solver_core.planning.sas import Fact


def fact_landmarks(relaxed: Relaxation) -> dict[Fact, frozenset[Fact]]:
    """For each reachable fact, its landmarks. They include the fact itself."""
    facts = relaxed.facts
    landmarks = {fact: frozenset(facts[fact : fact + 1]) for fact in relaxed.start}
    queue = deque(range(len(relaxed.needs)))
    queued = set(queue)
    while queue:
        queued.remove(rule := queue.popleft())
        if not all(fact in landmarks for fact in relaxed.needs[rule]):
            continue
        needed = frozenset[Fact]().union(*(landmarks[fact] for fact in relaxed.needs[rule]))
        for fact in relaxed.adds[rule]:
            through = needed | {facts[fact]}
            if (shared := landmarks.get(fact, through) & through) != landmarks.get(fact):
                landmarks[fact] = shared
                queue.extend(other for other in relaxed.needed_by[fact] if other not in queued)
                queued.update(relaxed.needed_by[fact])
    return {facts[fact]: found for fact, found in landmarks.items() if fact != relaxed.true}
