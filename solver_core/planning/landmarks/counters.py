"""LM-cut on a task with counters.

A counter's values would become the operators' supporters, and the cuts would then run through the
fuel gauge and not across the map. They are more, and far quicker to find, without the counters.
"""

import functools
from collections.abc import Container, Iterable
from dataclasses import replace

from solver_core.planning.abstraction import numeric_variables, without_counters
from solver_core.planning.landmarks.lmcut import Landmark, LandmarkCut
from solver_core.planning.landmarks.sweeps import SweepingLandmarkCut
from solver_core.planning.relaxation import Relaxation, relaxation
from solver_core.planning.sas import Fact, SasTask, holds


class CounterLandmarkCut:
    def __init__(self, sas: SasTask, free: Container[int]) -> None:
        self._sas, self._free = sas, free
        found = without_counters(sas.operators, sas.axioms, numeric_variables(sas), set())
        self._hidden, self._copies = found.hidden, found.copies
        graph = Relaxation(replace(sas, operators=found.operators, axioms=found.axioms))
        merged = enumerate(found.copies)
        self._cut = SweepingLandmarkCut(
            graph, {i for i, own in merged if any(o in free for o in own)}
        )

    def landmarks(self, goal: Iterable[Fact]) -> list[Landmark]:
        """Where a number must first be reached, the whole task's landmarks are added."""
        facts = list(goal)
        cuts = self._cut.landmarks(fact for fact in facts if fact[0] not in self._hidden)
        found = [tuple(sorted(copy for i in cut for copy in self._copies[i])) for cut in cuts]
        numbers = (fact for fact in facts if fact[0] in self._hidden)
        waiting = (not any(self._ready(self._copies[i][0]) for i in cut) for cut in cuts)
        if not holds(numbers, self._sas.initial) or any(waiting):
            found += self._whole.landmarks(facts)
        return list(dict.fromkeys(found))

    def _ready(self, operator: int) -> bool:
        """Whether the comparisons that it only reads hold at the start."""
        sas = self._sas
        _, before, after, _, _ = sas.operators[operator]
        changed = dict(after)
        return holds(
            (f for f in before if f[0] in sas.comparisons and f[0] not in changed), sas.initial
        )

    @functools.cached_property
    def _whole(self) -> LandmarkCut:
        return SweepingLandmarkCut(relaxation(self._sas), self._free)
