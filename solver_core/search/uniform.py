"""Uniform-cost search in Python's integers, for costs that the planner can't represent."""

import heapq
import math
import time

from solver_core.planning.sas import SasTask, State, holds
from solver_core.search.base import Search, Status
from solver_core.search.task import SearchTask
from solver_core.support import limits
from solver_core.support.cancel import Cancel

# A state's entries in the table and the queue, apart from its values.
_STATE_BYTES = 400


class UniformCost(Search):
    """Slow, but exact with costs of any size."""

    def __init__(self, task: SearchTask) -> None:
        super().__init__()
        self._task = task
        self._sas = SasTask((), task.initial, task.operators, axioms=task.axioms)
        self._queue: list[tuple[int, State]] = [(0, task.initial)]
        self._best: dict[State, tuple[int, State, int]] = {task.initial: (0, task.initial, -1)}

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        while self.status is Status.OPEN and self.lower <= beyond and time.monotonic() < deadline:
            cancel.check()
            if self._queue:
                self._expand(*heapq.heappop(self._queue))
            else:
                self.lower, self.status = math.inf, Status.UNSOLVABLE
            if self.status is not Status.OPEN or self.memory() > limits.SEARCH_BYTES:
                self.close()

    def memory(self) -> int:
        return len(self._best) * (_STATE_BYTES + 8 * len(self._task.sizes))

    def close(self) -> None:
        self._queue, self._best = [], {}
        super().close()

    def _expand(self, cost: int, state: State) -> None:
        if cost > self._best[state][0]:
            return
        self.lower = cost
        if holds(self._task.goal, state):
            steps = []
            while state != self._task.initial:
                _, state, step = self._best[state]
                steps.append(step)
            self.plan, self.status = self._task.original(reversed(steps)), Status.SOLVED
            return
        for index in self._sas.applicable(state):
            operator = self._task.operators[index]
            after, total = self._sas.successor(state, operator), cost + operator.cost
            if after not in self._best or total < self._best[after][0]:
                self._best[after] = total, state, index
                heapq.heappush(self._queue, (total, after))
