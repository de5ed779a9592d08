"""Γ*: the goals whose ratio h*_Ω / h* is at most that of a given goal."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing

from solver_core.planning.evidence import Evidence
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.prover import Candidate, Prover
from solver_core.recognizers.result import Recognition, with_costs
from solver_core.search.portfolio.scheduler import Demand
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Goal, Percept


def prove_reference(
    context: Context,
    goals: Sequence[Goal],
    lp_result: Recognition,
    trace: Sequence[Percept],
    true_goal: int,
    deadline: float,
    cancel: Cancel,
) -> frozenset[int] | None:
    """None if time or memory runs out, and empty if no plan for the goal makes the `trace`.

    `lp_result` is the engine's, for this trace and no noise.
    """
    estimates = [with_costs(g, g.whole._replace(unit_ratio=(1, 1))) for g in lp_result.goals]
    evidence = Evidence.of(context.problem, trace)
    with closing(Prover(context, context.facts(goals), estimates, evidence)) as prover:
        true = prover.candidates[true_goal]

        def inside(candidate: Candidate) -> bool:
            return candidate is true or candidate.bounds.most_ratio <= true.bounds.least_ratio

        def undecided() -> list[Candidate]:
            if true.observed.upper == math.inf:
                return [true] * (not true.observed.tight)
            ceiling = true.bounds.most_ratio
            return [
                c
                for c in prover.candidates
                if not inside(c) and c.observed.lower < math.inf and c.bounds.least_ratio <= ceiling
            ]

        def demands() -> Iterator[Demand]:
            if others := undecided():
                yield from true.demands(lower=4, higher=2)
            for candidate in others:
                likely_in = candidate.likely_detour <= true.likely_detour
                yield from candidate.demands(lower=1 if likely_in else 0.1, higher=1)

        for _ in prover.work(demands, deadline, cancel):
            pass
        if prover.fault:
            raise prover.fault
        if undecided():
            return None
        if true.observed.lower == math.inf:
            return frozenset()
        return frozenset(c.estimate.index for c in prover.candidates if inside(c))
