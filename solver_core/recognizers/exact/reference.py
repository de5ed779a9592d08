"""Γ*: the goals whose ratio h*_Ω / h* is at most that of a given goal."""

import math
from collections.abc import Sequence
from contextlib import closing

from solver_core.constraints.observed import Evidence
from solver_core.recognizers.context import Context
from solver_core.recognizers.exact.prover import Candidate, Prover
from solver_core.recognizers.result import Recognition
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, Goal


def prove_reference(
    context: Context,
    goals: Sequence[Goal],
    lp_result: Recognition,
    actions: Sequence[Atom],
    true_goal: int,
    deadline: float,
    cancel: Cancel,
) -> frozenset[int] | None:
    """None if time or memory runs out, and empty if no plan for the goal makes the `actions`."""
    evidence = Evidence.of(context.sas, actions, 0)
    with closing(Prover(context, context.facts(goals), lp_result.goals, evidence)) as prover:
        true = prover.candidates[true_goal]

        def undecided() -> list[Candidate]:
            if true.least < true.most:
                return [true]
            return [c for c in prover.candidates if c.least <= true.most < c.most]

        for _ in prover.work(undecided, deadline, cancel):
            if true.least == math.inf:
                break
        if true.least == math.inf:
            return frozenset()
        if undecided():
            return None
        return frozenset(c.index for c in prover.candidates if c.most <= true.most)
