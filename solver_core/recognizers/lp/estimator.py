"""h and h_Ω for the goals of one problem."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from solver_core.constraints.observed import Evidence, Observed
from solver_core.lp.program import Program
from solver_core.lp.solvers import Solvers
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.drops import certain_drops
from solver_core.recognizers.lp.optimum import TIE_BREAK, Optimum
from solver_core.recognizers.lp.programs import Programs
from solver_core.recognizers.lp.reuse import is_cheapest, keeping_all, survives_budget
from solver_core.recognizers.lp.routes import Routes
from solver_core.recognizers.settings import Settings
from solver_core.support import limits
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel

# Answers are kept for this many sets of evidence, and for fewer where each is large.
_KEPT_ANSWERS = 64
_KEPT_NUMBERS = 1_000_000


@dataclass
class _Known:
    """What is known of a goal. `cheapest` is the latest optimum that cost no more than h."""

    plain: Optimum
    cheapest: Optimum
    latest: tuple[Evidence, Optimum] | None = None


class Estimator:
    """Keeps each goal's constraints and h, so that new evidence costs only the solves for h_Ω.

    A goal of None is one that no state satisfies.
    """

    def __init__(
        self, sas: SasTask, unit: Fraction, constraints: Sequence[str], integer: bool, solver: str
    ) -> None:
        self.sas = sas
        self.unit = unit
        self.solver = Solvers(solver)
        self.programs = Programs(sas, self.unit, constraints, integer)
        self._routes = Routes(sas, constraints)
        self._known: dict[Facts, _Known] = {}
        self._observed: Observed | None = None
        self._answers: Recent[Evidence, dict[Facts, Optimum]] = Recent(_KEPT_ANSWERS)

    def plain(self, goals: Sequence[Facts | None], cancel: Cancel) -> list[Optimum]:
        """The optima behind h."""
        if len(self._known) > limits.GOALS:
            self._known.clear()
        posed = {}
        for goal in goals:
            if goal is not None and goal not in self._known:
                cancel.check()
                if optimum := self._routes.plain(goal):
                    self._known[goal] = _Known(optimum, optimum)
                else:
                    posed[goal] = self.programs.plain(goal)
        solutions = self.solver.evaluate([*posed.values()], cancel)
        for goal, solution in zip(posed, solutions, strict=True):
            optimum = Optimum.of(solution, {}, 0)
            self._known[goal] = _Known(optimum, optimum)
        return [Optimum() if goal is None else self._known[goal].plain for goal in goals]

    def observed(
        self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel, quick: bool = True
    ) -> list[Optimum]:
        """The optima behind h_Ω. Of equally cheap ones, each keeps the most observations.

        Unless it is `quick`, each also says which drops are certain.
        """
        plain = self.plain(goals, cancel)
        if not evidence.actions:
            return plain
        answers = self._answers.obtain(evidence, dict)
        self._answers.trim(1 + _KEPT_NUMBERS // (len(evidence.actions) * len(self._known) + 1))
        feasible = [g for g, h in zip(goals, plain, strict=True) if g is not None and h.solution]
        if unsolved := [goal for goal in feasible if goal not in answers]:
            answers |= self._solve(unsolved, self.constraints_of(evidence, cancel), cancel)
        if evidence.slack and not quick:
            doubtful = {goal: answers[goal] for goal in feasible if answers[goal].certain is None}
            if doubtful:
                observed = self.constraints_of(evidence, cancel)
                answers |= certain_drops(self.programs, self.solver, observed, doubtful, cancel)
        for goal in feasible:
            self._known[goal].latest = evidence, answers[goal]
        return [Optimum() if goal is None else answers.get(goal, Optimum()) for goal in goals]

    def constraints_of(self, evidence: Evidence, cancel: Cancel) -> Observed:
        if self._observed is None or self._observed.evidence != evidence:
            itineraries = self._routes.itineraries(evidence, cancel)
            self._observed = Observed(self.sas, evidence, itineraries)
        return self._observed

    def latest_delta(self, goal: Facts | None) -> float | None:
        """δ under the evidence that the goal was last solved for, if there was any."""
        if goal is None or (goal in self._known and self._known[goal].plain.solution is None):
            return math.inf
        known = self._known.get(goal)
        return known.latest[1].cost - known.plain.cost if known and known.latest else None

    def _solve(
        self, goals: Sequence[Facts], observed: Observed, cancel: Cancel
    ) -> dict[Facts, Optimum]:
        evidence = observed.evidence
        reward = TIE_BREAK / max(1, evidence.slack)
        rewards = dict.fromkeys(observed.columns, reward)
        solved: dict[Facts, Optimum] = {}
        posed: dict[Facts, Program] = {}
        for goal in goals:
            cancel.check()
            known = self._known[goal]
            optimum = self._routes.observed(goal, observed) or self._unmoved(known, observed)
            if optimum is None:
                program = self.programs.observed(goal, observed, rewards, cancel)
                if (optimum := keeping_all(known.cheapest, program, observed)) is None:
                    # Without drops, one optimum is as good as another.
                    program.any_optimum = not evidence.slack
                    posed[goal] = program
                    continue
            solved[goal] = optimum
        solutions = self.solver.evaluate([*posed.values()], cancel)
        for goal, solution in zip(posed, solutions, strict=True):
            known, optimum = self._known[goal], Optimum.of(solution, observed.columns, reward)
            if is_cheapest(optimum, known.plain):
                # Only a solver's imprecision can put h_Ω below h, which bounds it too.
                known.cheapest = optimum = replace(optimum, value=known.plain.value)
            solved[goal] = optimum
        return solved

    def _unmoved(self, known: _Known, observed: Observed) -> Optimum | None:
        if known.latest and not observed.itineraries:
            evidence, optimum = known.latest
            if survives_budget(optimum, evidence, observed.evidence, self.programs.integer):
                return optimum
        return None


def estimator_for(context: Context, settings: Settings) -> Estimator:
    key = (settings.constraints, settings.integer, settings.solver)
    return context.kept(_estimators).obtain(
        key, lambda: Estimator(context.sas, context.problem.cost_unit, *key)
    )


def _estimators(context: Context) -> Recent[tuple[object, ...], Estimator]:
    return Recent(context.methods)
