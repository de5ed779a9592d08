"""How much of the way to each goal is left after the observations, by relaxed plans.

The LP allows any unseen actions between two observations, so it forgives an agent that walks past
what a goal needs. This looks ahead from where the agent now stands, and so tells apart the goals
that tie on δ.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass, field

from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.prefix import known_prefix, with_prefix_observed
from solver_core.planning.relaxation import relaxation
from solver_core.planning.relaxed_plans import relaxed_plans
from solver_core.planning.replay import observed_step
from solver_core.planning.sas import Facts, Operator, SasTask, State
from solver_core.recognizers.context import Context
from solver_core.support.cache import Incremental, Recent
from solver_core.support.cancel import Cancel

_Plan = set[int] | None
"""The operators of a relaxed plan, if there is one."""


@dataclass(frozen=True)
class Outlook:
    """Each goal's `surprise`, and the cost of a typical step, planned or observed."""

    surprises: tuple[float, ...]
    step_cost: float


@dataclass
class _Agent:
    """The state in which the observations leave the agent, and the costs of its observed steps."""

    sas: SasTask
    state: State
    costs: list[int] = field(default_factory=list)

    def follow(self, observations: Sequence[SasObservation]) -> None:
        """Where an observation doesn't apply, unseen actions must have made its preconditions."""
        sas = self.sas
        for observation in observations:
            if not observation.plain:
                self._follow_doubtful(observation)
                continue
            operator = observed_step(sas, self.state, observation)
            operator = operator or self._nearest(observation)
            before = list(self.state)
            for variable, value in operator.preconditions:
                before[variable] = value
            self.state = sas.successor(tuple(before), operator)
            self.costs.append(operator.cost)

    def _nearest(self, observation: SasObservation) -> Operator:
        """Its first operator, of those whose counters are closest to how they stand."""
        counters, state = self.sas.counters, self.state
        operators = map(self.sas.operators.__getitem__, observation.candidates)
        return min(
            operators,
            key=lambda o: sum(abs(state[v] - x) for v, x in o.preconditions if v in counters),
        )

    def _follow_doubtful(self, observation: SasObservation) -> None:
        """Unless just one way to make it applies, only what all its ways agree on is taken."""
        sas, state = self.sas, list(self.state)
        if any(test.passes(self.state) for test in observation.tests):
            return
        operators = map(sas.operators.__getitem__, observation.candidates)
        if len(able := [o for o in operators if o.applies(self.state)]) == 1:
            self.state = sas.successor(self.state, able[0])
        else:
            for variable, value in (*observation.before, *observation.after):
                state[variable] = value
            self.state = sas.derive(tuple(state))
        self.costs.append(observation.cost)


class Progress:
    def __init__(self, context: Context) -> None:
        self._sas = sas = context.sas
        self._whole, self._contraction = context.problem.sas, context.contraction
        self._relaxed = relaxation(sas)
        self._at_start: Recent[tuple[Facts | None, ...], tuple[list[_Plan], float]] = Recent(4)
        self._agent: Incremental[SasObservation, _Agent] = Incremental(
            lambda: _Agent(sas, sas.initial)
        )

    def outlook(self, goals: Sequence[Facts | None], evidence: Evidence, cancel: Cancel) -> Outlook:
        """A goal's surprise is log((r + 1) / (r₀ + 1)).

        Its relaxed plan has r₀ steps from the initial state, and r from where the agent now is.
        """
        at_start, step_cost = self._at_start.obtain(tuple(goals), lambda: self._start(goals))
        known = with_prefix_observed(self._sas, evidence, known_prefix(self._sas, evidence, cancel))
        agent = self._agent.after(known.likely_sequence, _Agent.follow)
        moved = agent.state != self._sas.initial
        now = self._plans(agent.state, goals) if moved else at_start
        surprises = []
        for first, last in zip(at_start, now, strict=True):
            steps = len(first or ())
            # Gaps and noise can suggest a dead end that isn't one. Then every step counts against.
            left = steps + evidence.length if last is None else len(last)
            surprises.append(math.log((left + 1) / (steps + 1)))
        # Else one very dear observed step would count as a detour of many.
        return Outlook(tuple(surprises), max(step_cost, _typical(agent.costs)))

    def _plans(self, state: State, goals: Sequence[Facts | None]) -> list[_Plan]:
        """Steps are counted in the user's own actions."""
        plans = relaxed_plans(self._relaxed, state, goals)
        if contraction := self._contraction:
            return [plan and set(contraction.expanded(plan)) for plan in plans]
        return plans

    def _start(self, goals: Sequence[Facts | None]) -> tuple[list[_Plan], float]:
        plans = self._plans(self._sas.initial, goals)
        costs = ([self._whole.operators[index].cost for index in plan or ()] for plan in plans)
        typical = [cost for cost in map(_typical, costs) if cost]
        return plans, statistics.median_low(
            typical or [min((o.cost for o in self._whole.operators if o.cost), default=1)]
        )


def _typical(costs: Sequence[int]) -> float:
    """The mean weighted by cost, since detours come from the dear steps."""
    return sum(cost * cost for cost in costs) / (sum(costs) or 1)
