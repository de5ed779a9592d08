"""The paper's heuristics: h from the program LP^C, and h_Ω from LP^C_Ω."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

from solver_core.constraints import SOURCES
from solver_core.constraints.after_prefix import after_prefix
from solver_core.constraints.obs_lmc import MOST_READINGS
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import Column, Program, Solution
from solver_core.lp.solvers import Solvers
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.prefix import known_prefix, with_prefix_observed
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.lp.drops import certain_drops
from solver_core.recognizers.lp.optimum import Optimum, keeping_reward
from solver_core.support.cancel import Cancel

Optima = dict[Facts, Optimum]

# The last observation's price is lower than the first one's by this share.
_TILT = 0.005


class TraceConstraints(NamedTuple):
    """What the observations add to any goal's program: (1) to (3), and each source's rows."""

    counting: ObservationCounting
    others: list[Constrain]


class Heuristic:
    """Builds and solves every program anew. A subclass adds reuse.

    `constraints` names the sources of C. A goal of None is one that no state satisfies.
    """

    def __init__(
        self, sas: SasTask, unit: Fraction, constraints: Sequence[str], integer: bool, solver: str
    ) -> None:
        self.sas = sas
        self.unit = unit
        self.constraints = constraints
        self.integer = integer
        self.solver = Solvers(solver)

    def plain(self, goals: Sequence[Facts | None], cancel: Cancel) -> list[Optimum]:
        """The optima behind h."""
        optima = self._solve_plain([goal for goal in goals if goal is not None], cancel)
        return [Optimum() if goal is None else optima[goal] for goal in goals]

    def observed(
        self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel, quick: bool = True
    ) -> list[Optimum]:
        """The optima behind h_Ω. Unless it is `quick`, each says which of its drops are certain."""
        plain = dict(zip(goals, self.plain(goals, cancel), strict=True))
        optima = dict(plain)
        feasible = [goal for goal, h in plain.items() if goal is not None and h.solution]
        if evidence.observations:
            found = self._solve_observed(feasible, evidence, cancel)
            if evidence.slack and not quick:
                found |= self._certain_drops(found, evidence, cancel)
            for goal, optimum in found.items():
                # Only a solver's imprecision can put h_Ω below h, which bounds it too.
                h = plain[goal].value
                optima[goal] = replace(optimum, value=h) if optimum.value < h else optimum
        return [optima[goal] for goal in goals]

    def priced(
        self, goals: Sequence[Facts], evidence: Evidence, price: float, cancel: Cancel
    ) -> list[Optimum]:
        """The optima of LP^C_Ω where each drop has a price. Of equal drops, the later is taken."""
        if not goals:
            return []
        counting = self.trace_constraints(evidence, cancel).counting
        tilt = _TILT / len(counting.numbers)
        rewards = {each: price * (1 - tilt * i) for i, each in enumerate(counting.numbers)}
        return self._solve_rewarded(goals, evidence, rewards, cancel)

    @cached_property
    def columns(self) -> list[Column]:
        """Y_o for each operator o, at its cost."""
        return [Column(operator.action, operator.cost) for operator in self.sas.operators]

    @cached_property
    def sources(self) -> list[Source]:
        return [SOURCES[name](self.sas, self.unit) for name in self.constraints]

    def program(self, goal: Facts) -> Program:
        """LP^C: minimize Σ cost(o)·Y_o, subject to the operator-counting constraints C."""
        program = Program(columns=self.columns, integer=self.integer)
        for source in self.sources:
            source.constrain_goal(program, goal)
        return program

    def observed_program(self, goal: Facts, evidence: Evidence, cancel: Cancel) -> Program:
        """LP^C_Ω: the same, subject to the observation-counting constraints too."""
        cancel.check()
        program = self.program(goal).extended()
        counting, others = self.trace_constraints(evidence, cancel)
        counting.add_to(program)
        for constrain in others:
            constrain(program, goal)
        return program

    def trace_constraints(self, evidence: Evidence, cancel: Cancel) -> TraceConstraints:
        """A complete trace or a whole state settles a prefix of the plan, which counts as seen."""
        prefix = known_prefix(self.sas, evidence, cancel)
        counting = ObservationCounting(self.sas, with_prefix_observed(self.sas, evidence, prefix))
        others = [source.for_trace(counting, cancel) for source in self.sources]
        if prefix:
            onward = replace(self.sas, initial=prefix.state)
            sources = [SOURCES[name](onward, self.unit) for name in self.constraints]
            others.append(after_prefix(prefix.steps, sources))
        return TraceConstraints(counting, others)

    def notes(self, evidence: Evidence, cancel: Cancel) -> Iterator[str]:
        """Warnings of where the evidence, conditional effects or axioms weaken the constraints."""
        prefix = known_prefix(self.sas, evidence, cancel)
        rest = prefix.rest if prefix else evidence
        if rest.complete and rest.observations:
            yield (
                "The LP uses that the trace is complete only at ε = 0, and up to its first choice "
                "of steps. h_Ω is sound but may be low. Search uses all of it."
            )
        readings = sum(bool(observation.tests) for observation in rest.occurrences)
        if readings and all(type(s).for_trace is Source.for_trace for s in self.sources):
            yield "These constraints make no use of observed facts. Add obs-lmc and order."
        if readings > MOST_READINGS and "obs-lmc" in self.constraints:
            yield f"Of the observed states, obs-lmc takes only the first {MOST_READINGS}."
        features = (
            (self.sas.has_conditional_effects, "conditional effects", "with_conditional_effects"),
            (self.sas.axioms, "derived atoms", "with_axioms"),
        )
        for present, feature, attribute in features:
            names: dict[str, list[str]] = {}
            for name in self.constraints if present else ():
                if limit := getattr(SOURCES[name], attribute):
                    names.setdefault(limit, []).append(name)
            if names:
                parts = "; ".join(f"{limit} ({', '.join(users)})" for limit, users in names.items())
                yield f"With {feature}, h and h_Ω are sound but may be low. The LP {parts}."

    def _solve_plain(self, goals: Sequence[Facts], cancel: Cancel) -> Optima:
        programs = []
        for goal in goals:
            cancel.check()
            programs.append(self.program(goal))
        solutions = self._solve(programs, cancel)
        return {goal: Optimum.of(s, {}, {}) for goal, s in zip(goals, solutions, strict=True)}

    def _solve_observed(self, goals: Sequence[Facts], evidence: Evidence, cancel: Cancel) -> Optima:
        """Solve LP^C_Ω per goal. A tiny reward breaks ties towards keeping more observations."""
        if not goals:
            return {}
        counting = self.trace_constraints(evidence, cancel).counting
        rewards = dict.fromkeys(counting.numbers, keeping_reward(evidence))
        return dict(zip(goals, self._solve_rewarded(goals, evidence, rewards, cancel), strict=True))

    def _solve_rewarded(
        self,
        goals: Sequence[Facts],
        evidence: Evidence,
        rewards: Mapping[SasObservation, float],
        cancel: Cancel,
    ) -> list[Optimum]:
        counting = self.trace_constraints(evidence, cancel).counting
        rewarded = counting.rewarded(rewards)
        programs = [self.observed_program(goal, evidence, cancel) for goal in goals]
        for program in programs:
            program.columns = rewarded
        return [
            Optimum.of(each, counting.numbers, rewards) for each in self._solve(programs, cancel)
        ]

    def _certain_drops(
        self, optima: Mapping[Facts, Optimum], evidence: Evidence, cancel: Cancel
    ) -> Optima:
        doubtful = {goal: optimum for goal, optimum in optima.items() if optimum.certain is None}
        if not doubtful:
            return {}
        counting = self.trace_constraints(evidence, cancel).counting
        program = partial(self.observed_program, evidence=evidence, cancel=cancel)
        return certain_drops(doubtful, counting, program, self.solver, cancel)

    def _solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        return self.solver.solve(programs, cancel)
