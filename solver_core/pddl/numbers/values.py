"""The numbers that each counter can reach. There may be more than any plan does, never fewer."""

import itertools
import math
from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence

from solver_core.pddl.numbers.intervals import (
    SIGNS,
    Bound,
    Intervals,
    Side,
    Transfer,
    growth,
    most,
    narrowed,
    signs_kept,
    tightened,
    turning,
)
from solver_core.pddl.numbers.potentials import potential_bound
from solver_core.pddl.numbers.state_space import numbers_in_states
from solver_core.pddl.numbers.steps import COST, NumericEffect, NumericTask, result
from solver_core.planning.counters import NumericVariable
from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational, linear, terms_in

_LARGEST = 10**limits.COST_DIGITS


def counter_variables(task: NumericTask) -> dict[Atom, NumericVariable]:
    """Raises `InputError` for a counter with too many values."""
    return _Exploration(task).counters()


class _Exploration:
    def __init__(self, task: NumericTask) -> None:
        self._task = task
        every = dict.fromkeys(
            Transfer(task.guards((*step.needs, *change.conditions)), change._replace(conditions=()))
            for step in dict.fromkeys(step for _, step in task.operators)
            for change in step.changes
            if change.results
        )
        self._transfers = [each for each in every if each.change.target != COST]
        self._copied = {t for _, c in every for t in c.inputs if t != c.target}
        self._bounds = tightened(
            signs_kept(task.initial, self._transfers), task.initial, self._transfers
        )
        # Each bound that is found may give others.
        while found := self._potential_bounds():
            self._bounds = tightened(self._bounds | found, task.initial, self._transfers)
        self._reached: dict[Atom, dict[Rational, None]] = {term: {} for term in task.initial}
        self._waiting: deque[tuple[Atom, Rational]] = deque()
        self._ends = {term: self._with_ends(term) for term in task.initial}

    def counters(self) -> dict[Atom, NumericVariable]:
        reached: Mapping[Atom, Iterable[Rational]] = self._reached
        try:
            self._explore()
        except InputError:
            if (exact := numbers_in_states(self._task, self._ends)) is None:
                raise
            reached = exact
        return {
            term: counter._replace(
                numbers=(*sorted(reached[term]), *[None] * (self._task.initial[term] is None))
            )
            for term, counter in self._ends.items()
        }

    def _potential_bounds(self) -> dict[Side, Bound]:
        sides = (s for s, bound in self._bounds.items() if bound == math.inf == self._stop(s))
        found = ((side, potential_bound(self._task, self._bounds, side)) for side in sides)
        return {side: bound for side, bound in found if bound < math.inf}

    def _stop(self, side: Side) -> Bound:
        """Beyond this nothing tells the counter's values apart, and only a reset brings it back."""
        term, sign = side
        if term in self._copied:
            return math.inf
        for guards, change in self._transfers:
            if change.target == term and term in change.inputs:
                back = most(growth(change), narrowed(self._bounds, guards), -sign)
                if back > 0 or change.results[1:]:
                    return math.inf
        differences = (each.difference for each in self._task.comparisons.values())
        turns = [turning(linear(d), side, self._bounds) for d in differences if term in terms_in(d)]
        return max([*turns, sign * (self._task.initial[term] or 0), -self._bounds[term, -sign]])

    def _with_ends(self, term: Atom) -> NumericVariable:
        def end(sign: int) -> Rational | None:
            stop = self._stop((term, sign)) if self._bounds[term, sign] == math.inf else math.inf
            return None if isinstance(stop, float) else sign * stop

        return NumericVariable(term, (), floor=end(-1), ceiling=end(1))

    def _explore(self) -> None:
        """Each transfer is tried once on each choice of its inputs' numbers."""
        readers = defaultdict(list)
        for term, number in self._task.initial.items():
            if number is not None:
                self._reached[term][number] = None
                self._waiting.append((term, number))
        for transfer in dict.fromkeys(map(_with_own_guards, self._transfers)):
            for term in (inputs := transfer.change.inputs):
                readers[term].append((transfer, inputs))
            if not inputs:
                self._apply(transfer, {})
        done: dict[Atom, list[Rational]] = defaultdict(list)
        tried = 0
        while self._waiting:
            term, number = self._waiting.popleft()
            done[term].append(number)
            for transfer, inputs in readers[term]:
                choices = [[number] if each == term else done[each] for each in inputs]
                if (tried := tried + math.prod(map(len, choices))) > 2 * limits.COUNTER_CASES:
                    raise self._too_many_cases(transfer.change)
                for choice in itertools.product(*choices):
                    self._apply(transfer, dict(zip(inputs, choice, strict=True)))

    def _apply(self, transfer: Transfer, numbers: Mapping[Atom, Rational]) -> None:
        guards, change = transfer
        term, reached = change.target, self._reached[change.target]
        number = result(change, numbers, self._ends[term])
        if number is None or number in reached or not all(each.holds(numbers) for each in guards):
            return
        if all(sign * number <= self._bounds[term, sign] for sign in SIGNS):
            reached[number] = None
            self._waiting.append((term, number))
            huge = max(abs(number.numerator), number.denominator) > _LARGEST
            if huge or len(reached) > limits.COUNTER_VALUES:
                limit = f"more values than the limit of {limits.COUNTER_VALUES:,}"
                digits = f"numbers with more digits than the limit of {limits.COST_DIGITS}"
                raise self._refusal(change, term, f"takes {digits if huge else limit}")

    def _too_many_cases(self, change: NumericEffect) -> InputError:
        term = max(change.inputs, key=lambda each: len(self._reached[each]))
        cases = f"gives the actions more cases than the limit of {limits.COUNTER_CASES:,}"
        return self._refusal(change, term, f"has so many values that it {cases}")

    def _refusal(self, change: NumericEffect, term: Atom, excess: str) -> InputError:
        """It names an effect that takes the counter on without end, if there is one."""
        counter, reached = self._ends[term], list(self._reached[term])
        for sign, end in ((1, counter.ceiling), (-1, counter.floor)):
            if self._bounds[term, sign] == math.inf and end is None and _spreads(reached, sign):
                for guards, each in self._transfers:
                    inside = narrowed(self._bounds, guards)
                    if each.target == term and _runs_away(each, inside, sign):
                        return InputError(_unbounded(term, sign), self._task.file, each.line)
        cause = (
            f"the counter {term} {excess}. Count '{term.name}' in coarser steps, such as whole "
            "numbers or tens, or give it a smaller range."
        )
        return InputError(cause, self._task.file, change.line)


def _with_own_guards(transfer: Transfer) -> Transfer:
    """A guard that reads further counters has had its say in the bounds."""
    inputs = set(transfer.change.inputs)
    own = (each for each in transfer.guards if inputs.issuperset(terms_in(each.difference)))
    return transfer._replace(guards=tuple(own))


def _spreads(numbers: Sequence[Rational], sign: int) -> bool:
    """Whether the later half of them lie well beyond the earlier, and not just between them."""
    early = [sign * number for number in numbers[: len(numbers) // 2 + 1]]
    return 4 * (max(sign * number for number in numbers) - max(early)) > max(early) - min(early)


def _runs_away(change: NumericEffect, bounds: Intervals, sign: int) -> bool:
    grows = growth(change)
    return (
        most(grows, bounds, sign) > 0 and most(linear(change.results[0]), bounds, sign) == math.inf
    )


def _unbounded(term: Atom, sign: int) -> str:
    way, guard = ("grow", f"(< {term} 100)") if sign > 0 else ("fall", f"(> {term} 0)")
    return (
        f"the counter {term} has no known bound: this effect may make it {way} without end. "
        f"Bound '{term.name}' in the action's precondition, as with {guard}."
    )
