"""Bounds on each counter that the conditions of its own updates give."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from solver_core.pddl.numbers.steps import NumericEffect
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Comparison, Linear, Rational, linear

Bound = Rational | float
"""A float is infinite."""
Side = tuple[Atom, int]
"""A counter, with 1 for its upper side or -1 for its lower."""
Intervals = Mapping[Side, Bound]
"""For each side, the most that sign·counter can be. A side that is missing has no bound."""
Initial = Mapping[Atom, Rational | None]

SIGNS = (1, -1)
# Each round's bounds are valid, and a chain of counters that bound each other is short.
_MOST_ROUNDS = 12
_AT_MOST_ZERO = {"<": (1,), "<=": (1,), "=": SIGNS, "!=": (), ">=": (-1,), ">": (-1,)}


class Transfer(NamedTuple):
    """A change, with the comparisons that hold whenever it happens."""

    guards: tuple[Comparison, ...]
    change: NumericEffect


def most(amount: Linear | None, bounds: Intervals, sign: int = 1) -> Bound:
    """The most that sign·amount can be."""
    if amount is None:
        return math.inf
    total: Bound = sign * amount.constant
    for term, weight in amount.weights.items():
        side = 1 if sign * weight > 0 else -1
        total += side * sign * weight * bounds.get((term, side), math.inf)
    return total


def narrowed(bounds: Intervals, guards: Iterable[Comparison]) -> Intervals:
    """Where the guards hold."""
    found = dict(bounds)
    for guard in guards:
        difference = linear(guard.difference)
        for sign in _AT_MOST_ZERO[guard.operator]:
            for term, weight in difference.weights.items() if difference else ():
                side = term, 1 if sign * weight > 0 else -1
                found[side] = min(found.get(side, math.inf), turning(difference, side, found))
    return found


def turning(difference: Linear | None, side: Side, bounds: Intervals) -> Bound:
    """Beyond this, on that side of the counter, the difference keeps one sign."""
    term, sign = side
    if difference is None:
        return math.inf
    if not (weight := difference.weights.get(term)):
        return -math.inf
    others = difference.plus(Linear(0, {term: -weight}))
    return most(others.times(Fraction(-sign) / weight), bounds)


def growth(change: NumericEffect) -> Linear | None:
    """The new value less the old one."""
    result = linear(change.results[0])
    return result and result.plus(Linear(0, {change.target: -1}))


def signs_kept(initial: Initial, transfers: Sequence[Transfer]) -> Intervals:
    """The sides on which a counter never passes 0, by induction. That shows that doubling grows."""
    kept: Intervals = {(term, sign): 0 for term in initial for sign in SIGNS}
    while broken := [
        s for s, end in _after(kept, initial, transfers).items() if s in kept and end > 0
    ]:
        kept = {side: 0 for side in kept if side not in broken}
    return kept


def tightened(
    bounds: Intervals, initial: Initial, transfers: Sequence[Transfer]
) -> dict[Side, Bound]:
    """With an entry for each side."""
    found = dict(bounds)
    for _ in range(_MOST_ROUNDS):
        before, ends = found, _after(found, initial, transfers)
        found = {side: min(before.get(side, math.inf), end) for side, end in ends.items()}
        if found == before:
            break
    return found


def _after(bounds: Intervals, initial: Initial, transfers: Sequence[Transfer]) -> dict[Side, Bound]:
    """A counter is highest at the start, or just after a change that may raise it."""
    reached: dict[Side, list[Bound]] = {
        (term, sign): [] if value is None else [sign * value]
        for term, value in initial.items()
        for sign in SIGNS
    }
    for guards, change in transfers:
        inside, grows = narrowed(bounds, guards), growth(change)
        for sign in SIGNS:
            if most(grows, inside, sign) > 0 or _sets_first_value(change, initial):
                reached[change.target, sign].append(most(linear(change.results[0]), inside, sign))
    return {side: max(ends, default=0) for side, ends in reached.items()}


def _sets_first_value(change: NumericEffect, initial: Initial) -> bool:
    return initial[change.target] is None and change.target not in change.inputs
