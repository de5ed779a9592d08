"""Which observations an optimum drops, and whether it had a choice."""

import math
from collections.abc import Collection, Sequence

from solver_core.constraints.observed import Evidence
from solver_core.lp.program import Program
from solver_core.planning.sas import Facts
from solver_core.recognizers.lp.estimator import Estimator, Optimum
from solver_core.recognizers.result import Drop
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

_NOTICEABLE = 1e-3
_AS_GOOD = 1e-5


def list_drops(
    actions: Sequence[Atom], optimum: Optimum, certain: Collection[Atom] = ()
) -> tuple[Drop, ...]:
    """The LP counts actions, so of one that was seen twice the earlier sighting is the one kept."""
    left = dict(optimum.kept)
    drops = []
    for position, action in enumerate(actions):
        if action in left:
            share = 1 - min(1, max(0, left[action]))
            left[action] -= 1
            if share > _NOTICEABLE:
                drops.append(Drop(position, float(round(share, 3)), action in certain))
    return tuple(drops)


def certain_drops(
    estimator: Estimator,
    goals: Sequence[Facts | None],
    evidence: Evidence,
    optima: Sequence[Optimum],
    cancel: Cancel,
) -> list[set[Atom]]:
    """For each goal, the actions that every equally good optimum drops whole.

    Each round asks for an equally good optimum that keeps some suspect, and acquits those it keeps.
    """
    suspects = [{a for a, kept in o.kept.items() if kept < _NOTICEABLE} for o in optima]
    undecided = {i: goal for i, goal in enumerate(goals) if goal is not None and suspects[i]}
    while undecided:
        posed = {}
        for index, goal in undecided.items():
            program, observed = estimator.program(goal, evidence, dict.fromkeys(suspects[index], 1))
            _hold_as_good(program, estimator, observed.columns.values(), optima[index])
            posed[index] = program, observed.columns
        solutions = estimator.solver.solve([program for program, _ in posed.values()], cancel)
        for (index, (_, columns)), solution in zip(posed.items(), solutions, strict=True):
            # Only rounding can lose the optimum that was already found. Claim nothing then.
            kept = solution.values if solution else dict.fromkeys(columns.values(), math.inf)
            acquitted = {a for a in suspects[index] if kept.get(columns[a], 0) > _NOTICEABLE}
            suspects[index] -= acquitted
            if not acquitted or not suspects[index]:
                del undecided[index]
    return suspects


def _hold_as_good(
    program: Program, estimator: Estimator, kept: Collection[int], optimum: Optimum
) -> None:
    costs: dict[int, float] = {i: -o.cost for i, o in enumerate(estimator.sas.operators) if o.cost}
    program.require(costs, -optimum.value - _AS_GOOD, "It is as cheap.")
    program.require(
        dict.fromkeys(kept, 1), sum(optimum.kept.values()) - _AS_GOOD, "It keeps as many."
    )
