"""Uniform-cost search in Python's integers, for costs that the planner can't represent."""

import math
import time
from collections.abc import Iterator

from solver_core.planning.sas import SasTask, State, holds
from solver_core.planning.shortest_paths import Arc, ShortestPaths
from solver_core.search.interface import Search, SearchStatus
from solver_core.search.task import SearchTask
from solver_core.support import limits
from solver_core.support.cancel import Cancel

# A state's entries in the tables and the queue, apart from its values.
_STATE_BYTES = 400


class UniformCost(Search):
    """Slow, but exact with costs of any size."""

    def __init__(self, task: SearchTask) -> None:
        super().__init__()
        self._task = task
        sas = SasTask((), task.initial, task.operators, axioms=task.axioms)

        def arcs(state: State) -> Iterator[Arc[State]]:
            for index in sas.applicable(state):
                operator = sas.operators[index]
                yield sas.successor(state, operator), operator.cost, state, index

        self._paths: ShortestPaths[State] | None = ShortestPaths(task.initial, arcs)

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        while self._paths and self.lower <= beyond and time.monotonic() < deadline:
            cancel.check()
            if (state := self._paths.expand()) is None:
                self.lower, self.status = math.inf, SearchStatus.UNSOLVABLE
            else:
                self.lower = self._paths.distances[state]
                if holds(self._task.goal, state):
                    self.plan = self._task.original(reversed(self._paths.path_back(state)))
                    self.status = SearchStatus.SOLVED
            if self.status is not SearchStatus.OPEN or self.memory() > limits.SEARCH_BYTES:
                self.close()

    def memory(self) -> int:
        states = len(self._paths.distances) if self._paths else 0
        return states * (_STATE_BYTES + 8 * len(self._task.sizes))

    def close(self) -> None:
        self._paths = None
        super().close()
