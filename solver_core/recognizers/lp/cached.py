"""All the reuse between questions about one problem. None of it changes a value."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from weakref import WeakKeyDictionary

from solver_core.lp.lazy import violated_rows
from solver_core.lp.program import TOLERANCE, Program, Solution
from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.heuristic import Heuristic, Optima, TraceConstraints
from solver_core.recognizers.lp.optimum import Optimum
from solver_core.recognizers.settings import Settings
from solver_core.support import limits
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel

# Answers are kept for this many sets of evidence, and for fewer where each is large.
_KEPT_ANSWERS = 64
_KEPT_NUMBERS = 1_000_000


class CachedHeuristic(Heuristic):
    """Keeps each goal's program and h, the constraints of the latest trace, and recent h_Ω."""

    def __init__(
        self, sas: SasTask, unit: Fraction, constraints: Sequence[str], integer: bool, solver: str
    ) -> None:
        super().__init__(sas, unit, constraints, integer, solver)
        self._programs: Recent[Facts, Program] = Recent(limits.GOALS)
        self._traces: Recent[Evidence, TraceConstraints] = Recent(1)
        self._plain: Optima = {}
        self._observed: Recent[Evidence, Optima] = Recent(_KEPT_ANSWERS)
        self._latest: Optima = {}
        # For each goal's program, the latest solution that cost no more than h.
        self._cheapest: WeakKeyDictionary[Program, Solution] = WeakKeyDictionary()

    def program(self, goal: Facts) -> Program:
        make = super().program
        return self._programs.obtain(goal, lambda: make(goal))

    def observed_program(self, goal: Facts, evidence: Evidence, cancel: Cancel) -> Program:
        program = super().observed_program(goal, evidence, cancel)
        # With a warm start, which observations are dropped would depend on the earlier calls.
        program.warm_start = not evidence.slack
        return program

    def trace_constraints(self, evidence: Evidence, cancel: Cancel) -> TraceConstraints:
        make = super().trace_constraints
        return self._traces.obtain(evidence, lambda: make(evidence, cancel))

    def latest_delta(self, goal: Facts | None) -> float | None:
        """δ under the evidence that the goal was last solved for, if there was any."""
        if goal is None or (goal in self._plain and self._plain[goal].solution is None):
            return math.inf
        return self._latest[goal].cost - self._plain[goal].cost if goal in self._latest else None

    def _solve_plain(self, goals: Sequence[Facts], cancel: Cancel) -> Optima:
        if len(self._plain) > limits.GOALS:
            self._plain, self._latest = {}, {}
        self._plain |= super()._solve_plain([g for g in goals if g not in self._plain], cancel)
        return {goal: self._plain[goal] for goal in goals}

    def _solve_observed(self, goals: Sequence[Facts], evidence: Evidence, cancel: Cancel) -> Optima:
        known = self._observed.obtain(evidence, dict)
        self._observed.trim(
            1 + _KEPT_NUMBERS // (len(evidence.observations) * len(self._plain) + 1)
        )
        if unsolved := [goal for goal in goals if goal not in known]:
            known |= super()._solve_observed(unsolved, evidence, cancel)
        self._latest |= (optima := {goal: known[goal] for goal in goals})
        return optima

    def _certain_drops(
        self, optima: Mapping[Facts, Optimum], evidence: Evidence, cancel: Cancel
    ) -> Optima:
        found = super()._certain_drops(optima, evidence, cancel)
        self._observed.obtain(evidence, dict).update(found)
        return found

    def _solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        """A solution that costs h is optimal for any observations that it happens to meet."""
        found = {p: self._cheapest.get(p.base) if p.base else None for p in programs}
        unmet = [p for p, cheapest in found.items() if not (cheapest and _meets(cheapest, p))]
        for program, solution in zip(unmet, super()._solve(unmet, cancel), strict=True):
            cheapest, found[program] = found[program], solution
            if solution is None:
                continue
            if program.base is None:
                self._cheapest[program] = solution
            elif (
                cheapest
                and not program.columns
                and solution.objective < cheapest.objective + TOLERANCE
            ):
                self._cheapest[program.base] = replace(solution, objective=cheapest.objective)
        return [found[program] for program in programs]


def _meets(solution: Solution, extension: Program) -> bool:
    """Whether a solution of the base is one of the extension. It has no values for new columns."""
    values = solution.values
    return (
        not extension.columns
        and all(values.get(i, 0) > least - TOLERANCE for i, least in extension.lower_bounds.items())
        and all(solution.activity(row) > row.lower - TOLERANCE for row in extension.rows)
        and not violated_rows(extension, solution)
    )


def heuristic_for(context: Context, settings: Settings) -> CachedHeuristic:
    """The problem's heuristic for these settings, with all that it has kept."""
    key = (settings.constraints, settings.integer, settings.solver)
    return context.kept(_heuristics).obtain(
        key, lambda: CachedHeuristic(context.sas, context.problem.cost_unit, *key)
    )


def _heuristics(context: Context) -> Recent[tuple[object, ...], CachedHeuristic]:
    return Recent(context.methods)
