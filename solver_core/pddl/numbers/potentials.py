"""Bounds on a counter that no condition states, such as that a load never falls below 0.

Give each fact a potential y ≥ 0, and weigh each other counter's distance from one of its bounds.
If no operator raises the sum of these and the counter, the counter never passes that sum's initial
value. A linear program proposes the weights, and they are checked in exact arithmetic.
"""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from fractions import Fraction

from solver_core.pddl.numbers.intervals import SIGNS, Bound, Intervals, Side, growth, most, narrowed
from solver_core.pddl.numbers.steps import COST, NumericStep, NumericTask
from solver_core.planning.sas import Operator
from solver_core.support.small_lp import proposed_minimum
from solver_core.tasks.syntax.expressions import Linear, Rational, linear

_Sum = dict[Hashable, Rational]
"""Σ weight·unknown ≤ 0. The unknown `_ONE` is 1."""
_ONE = "one"
_DENOMINATORS = 10**6


def potential_bound(task: NumericTask, bounds: Intervals, side: Side) -> Bound:
    """The most that sign·counter can be, or infinity if no such sum shows it."""
    term, sign = side
    others = [
        other
        for other, bound in bounds.items()
        if other[0] != term and bound < math.inf and task.initial[other[0]] is not None
    ]
    # The sum may start afresh at a step that sets the counter to something bounded.
    steps = dict.fromkeys(step for _, step in task.operators)
    restarts = {step: _restart(task, step, bounds, side) for step in steps}
    restart = max((value for value in restarts.values() if value < math.inf), default=-math.inf)
    if restart > -math.inf:
        others = [other for other in others if bounds[other[0], -other[1]] < math.inf]
    weights: dict[Hashable, Side] = {_ONE: side} | {o: (o[0], -o[1]) for o in others}
    rises = {step: _Rise(task, step, bounds, weights) for step in restarts}
    kept = [(o, step) for o, step in task.operators if restarts[step] == math.inf]
    rows = [row for step in steps if restarts[step] == math.inf for row in rises[step].rows]
    rows += (rises[step].total | _flow(operator) for operator, step in kept)

    at_start: _Sum = dict.fromkeys(enumerate(task.sas.initial), 1)
    at_start |= {o: _exact(bounds[o] - o[1] * (task.initial[o[0]] or 0)) for o in others}
    at_most: _Sum = {(v, x): 1 for v, size in enumerate(task.sas.sizes) for x in range(size)}
    at_most |= {o: _exact(bounds[o] + bounds[o[0], -o[1]]) for o in others if restart > -math.inf}
    if (found := _solve(rows, at_most if restart > -math.inf else at_start)) is None:
        return math.inf
    first, back = task.initial[term], bounds[term, -sign]
    # Until it has a value, it may as well have any that its bounds allow.
    start = sign * first if first is not None else -back if back < math.inf else 0
    return max(start + _activity(at_start, found), restart + _activity(at_most, found))


def _restart(task: NumericTask, step: NumericStep, bounds: Intervals, side: Side) -> Bound:
    """A bound on the counter after the step, if it may rise there."""
    term, sign = side
    inside = narrowed(bounds, task.guards(step.needs))
    for change in step.changes:
        sure = change.target == term and change.results and not change.conditions
        if sure and (most(growth(change), inside, sign) > 0 or term not in change.inputs):
            return most(linear(change.results[0]), inside, sign)
    return math.inf


class _Rise:
    """How far one step may raise the counters' part of the sum: `total`, given the `rows`.

    `weights` has the side of a counter that each unknown multiplies.
    """

    def __init__(
        self,
        task: NumericTask,
        step: NumericStep,
        bounds: Intervals,
        weights: Mapping[Hashable, Side],
    ) -> None:
        self.total: _Sum = defaultdict(int)
        self.rows: list[_Sum] = []
        inside = narrowed(bounds, task.guards(step.needs))
        factors: dict[Hashable, _Sum] = defaultdict(lambda: defaultdict(int))
        ranges: dict[Hashable, list[Bound]] = {}
        for change in (c for c in step.changes if c.results and c.target != COST):
            grows = growth(change)
            users = [(name, sign) for name, (t, sign) in weights.items() if t == change.target]
            if grows is None or change.conditions:
                # All that is known is a range, which holds 0 since the change may not happen.
                ends = ranges.setdefault(("growth", change.target), [0, 0])
                ends[:] = (max(e, most(grows, inside, s)) for e, s in zip(ends, SIGNS, strict=True))
                factors["growth", change.target] = dict(users)
                continue
            for name, sign in users:
                self.total[name] += sign * grows.constant
                for term, weight in grows.weights.items():
                    factors[term][name] += sign * weight
                    ranges[term] = [most(Linear(0, {term: 1}), inside, s) for s in SIGNS]
        for key, factor in factors.items():
            self.rows += self._product((step, key), factor, ranges[key])

    def _product(self, name: Hashable, factor: _Sum, ends: list[Bound]) -> Iterator[_Sum]:
        """Add to the total the most that a factor times an amount in a range can be."""
        plus, minus = (name, "+"), (name, "-")
        self.total |= {plus: 1, minus: -1}
        for end, sign in zip(ends, SIGNS, strict=True):
            if end == math.inf:
                yield {unknown: sign * weight for unknown, weight in factor.items()}
            else:
                row = {unknown: _exact(sign * end * weight) for unknown, weight in factor.items()}
                yield row | {plus: -1, minus: 1}
        if min(ends) == math.inf:
            yield {plus: -1, minus: 1}


def _flow(operator: Operator) -> _Sum:
    """As in the state equation: what it may produce, less what it surely consumes."""
    before = dict(operator.preconditions)
    row: _Sum = dict.fromkeys(operator.possible_effects, 1)
    return row | {(v, before[v]): -1 for v, _ in operator.effects if v in before}


def _solve(rows: list[_Sum], objective: _Sum) -> _Sum | None:
    numbers = {
        name: n for n, name in enumerate(dict.fromkeys([_ONE, *(u for r in rows for u in r)]))
    }
    values = proposed_minimum(
        [float(objective.get(name, 0)) for name in numbers],
        [(1, 1), *[(0, math.inf)] * (len(numbers) - 1)],
        [([(numbers[name], float(weight)) for name, weight in row.items()], 0) for row in rows],
    )
    if not values:
        return None
    found: _Sum = {
        name: Fraction(value).limit_denominator(_DENOMINATORS)
        for name, value in zip(numbers, values, strict=True)
        if value > 0
    }
    found[_ONE] = 1
    return found if all(_activity(row, found) <= 0 for row in rows) else None


def _activity(row: _Sum, values: _Sum) -> Rational:
    return sum(weight * values[name] for name, weight in row.items() if name in values)


def _exact(bound: Bound) -> Rational:
    return Fraction(bound) if isinstance(bound, float) else bound
