"""All that follows from some facts by rules that only ever add."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TypeVar

T = TypeVar("T")


def closure(given: Iterable[T], rules: Iterable[tuple[Iterable[T], Iterable[T]]]) -> set[T]:
    """A rule is what it needs and what it gives."""
    waiting = list(given)
    readers = defaultdict(list)
    for needs, gives in rules:
        if not (unmet := set(needs)):
            waiting += gives
        for fact in unmet:
            readers[fact].append((unmet, gives))
    reached = set()
    while waiting:
        reached.add(fact := waiting.pop())
        for unmet, gives in readers.pop(fact, ()):
            unmet.remove(fact)
            if not unmet:
                waiting += gives
    return reached
