"""A problem with everything that recognizers have worked out about it so far."""

import math
from collections.abc import Sequence
from functools import cached_property

from solver_core.cache import Recent
from solver_core.planning.fact_landmarks import fact_landmarks
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Fact, Facts
from solver_core.recognizers.bounds import Bounds
from solver_core.recognizers.estimator import Estimator
from solver_core.recognizers.settings import Settings
from solver_core.tasks.model import Goal


class Context:
    def __init__(self, problem: Problem, methods: int) -> None:
        """`methods` is how many LP configurations are kept warm."""
        self.problem = problem
        self.sas = problem.sas
        self._estimators: Recent[tuple[object, ...], Estimator] = Recent(methods)
        self._goals: Recent[tuple[Goal, ...], list[Facts | None]] = Recent(4)

        self._optimal_costs: dict[Facts | None, Bounds] = {None: Bounds(math.inf)}

    @cached_property
    def fact_landmarks(self) -> dict[Fact, frozenset[Fact]]:
        return fact_landmarks(self.sas)

    def optimal_cost(self, goal: Facts | None) -> Bounds:
        """What is known of h*. Every trace shares it, and adds to it."""
        return self._optimal_costs.setdefault(goal, Bounds())

    def estimator(self, settings: Settings) -> Estimator:
        key = (settings.constraints, settings.integer, settings.solver)
        return self._estimators.obtain(key, lambda: Estimator(self.sas, *key))

    def facts(self, goals: Sequence[Goal]) -> list[Facts | None]:
        return self._goals.obtain(tuple(goals), lambda: list(map(self.problem.goal_facts, goals)))
