"""h and h_Ω for the goals of one problem."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from solver_core.constraints import SOURCES
from solver_core.constraints.observed import Evidence, Observed
from solver_core.lp.program import Column, Program, Solution
from solver_core.lp.solvers import Solvers
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.settings import Settings
from solver_core.support import limits
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

# Keeping observations earns at most this much in all: enough to choose among the optima, and too
# little to show after rounding.
_TIE_BREAK = 0.002
_ROUNDING = 0.01


@dataclass(frozen=True)
class Optimum:
    """A program's value, its operator counts, and how much of each observed action it keeps."""

    value: float = math.inf
    counts: Mapping[int, float] = field(default_factory=dict)
    kept: Mapping[Atom, float] = field(default_factory=dict)
    solution: Solution | None = None

    @property
    def cost(self) -> float:
        """Rounded up as Fast Downward does, which makes ties between goals exact."""
        return self.value if self.value == math.inf else math.ceil(self.value - _ROUNDING)


class Estimator:
    """Keeps each goal's constraints and h, so that new evidence costs only the solves for h_Ω."""

    def __init__(
        self, sas: SasTask, constraints: Sequence[str], integer: bool, solver: str
    ) -> None:
        self.sas = sas
        self.solver = Solvers(solver)
        self._integer = integer
        self._sources = [SOURCES[name](sas) for name in constraints]
        self.columns = [Column(str(o.action), o.cost) for o in sas.operators]
        self._bases: dict[Facts, tuple[Program, Optimum]] = {}
        self._answers: Recent[tuple[tuple[Facts | None, ...], Evidence], list[Optimum]] = Recent(64)

    def plain(self, goals: Sequence[Facts | None], cancel: Cancel) -> list[Optimum]:
        """The optima behind h. A goal of None is one that no state satisfies."""
        if len(self._bases) > limits.GOALS:
            self._bases.clear()
        programs = {}
        for goal in goals:
            if goal is not None and goal not in self._bases:
                cancel.check()
                programs[goal] = Program(columns=list(self.columns), integer=self._integer)
                for source in self._sources:
                    source.constrain_goal(programs[goal], goal)
        solutions = self.solver.solve(list(programs.values()), cancel)
        for (goal, program), solution in zip(programs.items(), solutions, strict=True):
            self._bases[goal] = program, self._optimum(solution, {})
        return [Optimum() if goal is None else self._bases[goal][1] for goal in goals]

    def observed(
        self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel
    ) -> list[Optimum]:
        """The optima behind h_Ω. Of equally cheap ones, each keeps the most observations."""
        key = (tuple(goals), evidence)
        return self._answers.obtain(key, lambda: self._observed(goals, evidence, cancel))

    def program(
        self, goal: Facts, evidence: Evidence, rewards: Mapping[Atom, float]
    ) -> tuple[Program, Observed]:
        """The program for h_Ω, of a goal that `plain` has seen. Kept actions earn `rewards`."""
        program = self._bases[goal][0].extended()
        observed = Observed(program, self.sas, evidence, rewards)
        for source in self._sources:
            source.constrain_trace(program, goal, observed)
        return program, observed

    def _observed(
        self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel
    ) -> list[Optimum]:
        optima = self.plain(goals, cancel)
        if not evidence.actions:
            return optima
        rewards = dict.fromkeys(evidence.counts, _TIE_BREAK / max(1, evidence.slack))
        posed = {}
        for index, goal in enumerate(goals):
            cancel.check()
            if goal is not None and optima[index].value < math.inf:
                posed[index] = self.program(goal, evidence, rewards)
        solutions = self.solver.solve([program for program, _ in posed.values()], cancel)
        for (index, (_, observed)), solution in zip(posed.items(), solutions, strict=True):
            kept: Mapping[Atom, float] = evidence.counts
            if solution and observed.columns:
                kept = {a: solution.values.get(column, 0) for a, column in observed.columns.items()}
            optima[index] = self._optimum(solution, kept)
        return optima

    def _optimum(self, solution: Solution | None, kept: Mapping[Atom, float]) -> Optimum:
        if solution is None:
            return Optimum()
        counts = {i: count for i, count in solution.values.items() if i < len(self.columns)}
        value = sum(self.columns[i].cost * count for i, count in counts.items())
        return Optimum(value, counts, kept, solution)


def estimator_for(context: Context, settings: Settings) -> Estimator:
    key = (settings.constraints, settings.integer, settings.solver)
    return context.kept(_estimators).obtain(key, lambda: Estimator(context.sas, *key))


def _estimators(context: Context) -> Recent[tuple[object, ...], Estimator]:
    return Recent(context.methods)
