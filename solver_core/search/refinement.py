"""Optimal search that leaves each counter out until a plan fails for want of it.

Most counters seldom bind, and without them the task is as small as the user wrote it. Its optimal
cost is a lower bound, and a plan that also works with the counters is optimal. This is
counterexample-guided abstraction refinement.
"""

import math
import time
from collections.abc import Sequence

from solver_core.planning.abstraction import Numeric, without_counters
from solver_core.planning.sas import Facts, SasTask, State
from solver_core.search.costs import fitted
from solver_core.search.downward.configurations import OPTIMAL
from solver_core.search.downward.process import Downward
from solver_core.search.interface import Search, SearchStatus
from solver_core.search.task import SearchTask
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom


class Refinement(Search):
    def __init__(self, task: SearchTask, numeric: Numeric) -> None:
        super().__init__()
        self._task, self._numeric = task, numeric
        self._kept: set[Atom] = set()
        self._begin()

    def advance(self, deadline: float, cancel: Cancel, beyond: float = math.inf) -> None:
        while self.status is SearchStatus.OPEN:
            self._search.advance(deadline, cancel, beyond)
            self.lower = max(self.lower, self._search.lower)
            if self._search.plan is None or not self._refined(self._search.plan):
                self.status = self._search.status
                return
            if self.lower > beyond or time.monotonic() >= deadline:
                return

    def memory(self) -> int:
        return self._search.memory()

    def close(self) -> None:
        self._search.close()
        super().close()

    def _begin(self) -> None:
        task = self._task
        found = without_counters(task.operators, task.axioms, self._numeric, self._kept)
        origins, goal = tuple(range(len(found.operators))), found.visible(task.goal)
        abstract = SearchTask(
            task.sizes, task.initial, goal, found.operators, origins, found.axioms
        )
        self._copies = found.copies
        self._search = Downward(abstract, OPTIMAL, fitted(abstract)[0])

    def _refined(self, plan: Sequence[int]) -> bool:
        """Take the plan if it works. If not, begin again with the counters that stopped it."""
        task, steps = self._task, []
        rules = SasTask((), (), (), axioms=task.axioms)
        state = rules.derive(task.initial)
        for copies in map(self._copies.__getitem__, plan):
            unmet, step = min(
                ((_unmet(task.operators[copy].preconditions, state), copy) for copy in copies),
                key=lambda pair: len(pair[0]),
            )
            if unmet:
                break
            steps.append(step)
            state = rules.derive(task.operators[step].apply(state))
        else:
            if not (unmet := _unmet(task.goal, state)):
                self.plan = task.original(steps)
                return False
        self._kept.update(*(self._numeric[variable] for variable in unmet))
        self._begin()
        return True


def _unmet(facts: Facts, state: State) -> list[int]:
    return [variable for variable, value in facts if state[variable] != value]
