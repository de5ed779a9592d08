"""Adding the state equation to any heuristic of the planner, by shifting the costs.

Give each fact a potential y ≥ 0, and take from each operator's cost the potential that it makes,
less what it surely consumes. Along any plan those parts sum to at least y(goal) − y(initial state).
A* on the costs that are left then starts from that bound, and its heuristic adds to it.
"""

import itertools
from fractions import Fraction

from solver_core.search.costs import PlannerCosts, fits
from solver_core.search.task import SearchTask
from solver_core.support.small_lp import proposed_minimum

# The LP's potentials are rounded to multiples of 1 / scale, and then checked in whole numbers.
_SCALES = (1, 2, 12, 840)
_MOST_STEPS = 200
# Of the potentials that are best for the initial state, prefer those good for the average state.
_AVERAGE_WEIGHT = 0.01


def shifted(task: SearchTask, costs: PlannerCosts, seconds: float) -> PlannerCosts | None:
    """None unless potentials are found in time. The task must be `plain`."""
    first = [0, *itertools.accumulate(task.sizes)]
    changes = []
    for operator in task.operators:
        before = dict(operator.preconditions)
        made = [(first[v] + value, 1) for v, value in operator.effects]
        changes.append(
            made + [(first[v] + before[v], -1) for v, _ in operator.effects if v in before]
        )
    goal = [first[v] + value for v, value in task.goal]
    initial = [first[v] + value for v, value in enumerate(task.initial)]
    worth = [-_AVERAGE_WEIGHT / size for size in task.sizes for _ in range(size)]
    for fact in goal:
        worth[fact] += 1 + _AVERAGE_WEIGHT
    for fact in initial:
        worth[fact] -= 1

    bounds = [(0, _MOST_STEPS * max(costs.values, default=0))] * len(worth)
    rows = list(zip(changes, costs.values, strict=True))
    found = proposed_minimum([-each for each in worth], bounds, rows, seconds)
    for scale in _SCALES if found and rows else ():
        if scale != _SCALES[-1] and any(abs(y * scale - round(y * scale)) > 1e-4 for y in found):
            continue
        potentials = [max(0, round(y * scale)) for y in found]
        left = [
            cost * scale - sum([potentials[fact] * sign for fact, sign in terms])
            for cost, terms in zip(costs.values, changes, strict=True)
        ]
        if min(left) >= 0 and fits(task, left):
            base = sum(potentials[f] for f in goal) - sum(potentials[f] for f in initial)
            unit = Fraction(costs.unit) / scale
            return PlannerCosts(left, unit, base * unit)
    return None
