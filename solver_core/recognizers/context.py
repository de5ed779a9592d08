"""A problem with everything that recognizers have worked out about it so far."""

from collections.abc import Sequence

from solver_core.cache import Recent
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts
from solver_core.recognizers.estimator import Estimator
from solver_core.recognizers.settings import Settings
from solver_core.tasks.model import Goal


class Context:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sas = problem.sas
        self._estimators: Recent[tuple[object, ...], Estimator] = Recent(3)
        self._goals: Recent[tuple[Goal, ...], list[Facts | None]] = Recent(4)

    def estimator(self, settings: Settings) -> Estimator:
        key = (settings.constraints, settings.integer, settings.solver)
        return self._estimators.obtain(key, lambda: Estimator(self.sas, *key))

    def facts(self, goals: Sequence[Goal]) -> list[Facts | None]:
        return self._goals.obtain(tuple(goals), lambda: list(map(self.problem.goal_facts, goals)))
