"""What a recognizer works on: a problem with all that is known of it, goals and evidence."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from solver_core.planning.contraction.structure import ELSEWHERE, structure_of
from solver_core.planning.contraction.task import Contraction, Purpose, contract
from solver_core.planning.evidence import Evidence
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts, Operator
from solver_core.recognizers.settings import Settings
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal

T = TypeVar("T")

_KEPT_CONTRACTIONS = 3


class Context:
    """A translated problem, with all that recognizers have worked out about it so far."""

    def __init__(
        self, problem: Problem, methods: int, contraction: Contraction | None = None
    ) -> None:
        """`methods` is how many LP configurations are kept warm.

        With a `contraction`, `sas` is the contracted task, and `problem` still the whole one.
        """
        self.problem = problem
        self.contraction = contraction
        self.sas = contraction.sas if contraction else problem.sas
        self.methods = methods
        self._goals: Recent[tuple[Goal, ...], list[Facts | None]] = Recent(4)
        self._contracted: Recent[object, Context] = Recent(_KEPT_CONTRACTIONS)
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

    def contracted(
        self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel
    ) -> tuple["Context", Sequence[Facts | None], Evidence]:
        """The same question for the LP, on a task whose large maps are contracted, if it has any.

        That task depends on the goals and on what was observed, and so not on ε.
        """
        if structure_of(self.sas) is None:
            return self, goals, evidence

        def make() -> Context:
            found = contract(self.sas, filter(None, goals), evidence, cancel, Purpose.BOUNDS)
            return Context(self.problem, self.methods, found)

        context = self._contracted.obtain((tuple(goals), frozenset(evidence.occurrences)), make)
        if (contraction := context.contraction) is None:
            return self, goals, evidence
        goals = [goal and contraction.goal(goal) for goal in goals]
        return context, goals, contraction.evidence(evidence)

    def steps(self, index: int) -> list[Operator]:
        """The problem's operators that one of `sas` stands for, or itself if it names no place."""
        operator = self.sas.operators[index]
        if self.contraction is None or ELSEWHERE in operator.action.args:
            return [operator]
        return [self.problem.sas.operators[step] for step in self.contraction.expanded([index])]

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
