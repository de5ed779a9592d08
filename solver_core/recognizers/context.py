"""What a recognizer works on: a problem with all that is known of it, goals and evidence."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from solver_core.planning.evidence import Evidence
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.tasks.model import Goal

T = TypeVar("T")


class Context:
    """A translated problem, with all that recognizers have worked out about it so far."""

    def __init__(self, problem: Problem, methods: int) -> None:
        """`methods` is how many LP configurations are kept warm."""
        self.problem = problem
        self.sas = problem.sas
        self.methods = methods
        self._goals: Recent[tuple[Goal, ...], list[Facts | None]] = Recent(4)
        self._kept: dict[object, Any] = {}

    def kept(self, make: Callable[["Context"], T]) -> T:
        """`make(self)`, called once for this problem. Recognizers keep their caches in this."""
        if make not in self._kept:
            self._kept[make] = make(self)
        value: T = self._kept[make]
        return value

    def facts(self, goals: Sequence[Goal]) -> list[Facts | None]:
        """None for a goal that no state satisfies, or whose names the problem doesn't know."""
        return self._goals.obtain(tuple(goals), lambda: list(map(self._facts_of, goals)))

    def _facts_of(self, goal: Goal) -> Facts | None:
        return None if self.problem.vocabulary.goal_fault(goal) else self.problem.goal_facts(goal)


class RecognitionTask(NamedTuple):
    """The paper's ⟨Π, Γ, Ω⟩ in SAS+ terms, and the settings. A goal of None can't be satisfied.

    A `quick` answer need not say which drops are certain, and yields its drafts sooner.
    """

    context: Context
    goals: Sequence[Facts | None]
    evidence: Evidence
    settings: Settings
    quick: bool
