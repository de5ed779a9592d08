"""The numeric part of each operator: which comparisons it needs, and what it does to counters."""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from typing import NamedTuple

from solver_core.pddl.ground import MOST_CASES
from solver_core.pddl.grounding.functions import Functions
from solver_core.pddl.lifted import LiftedTask, Update
from solver_core.planning.counters import NumericVariable
from solver_core.planning.sas import TRUE, Facts, Operator, SasTask
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import (
    Arithmetic,
    Comparison,
    Expression,
    Rational,
    evaluate,
    may_divide_by_zero,
    terms_in,
)

COST = Atom("the cost")
"""As a target, it starts at 0 in each step. No function's name has a space."""


class NumericEffect(NamedTuple):
    """Where the `conditions` hold, the target's new value is each of the `results`.

    If those disagree or have no value, or if there are none, the operator doesn't apply.
    `inputs` has the counters that they read.
    """

    conditions: Facts
    target: Atom
    results: tuple[Expression, ...]
    inputs: tuple[Atom, ...]
    line: int


def result(
    change: NumericEffect, numbers: Mapping[Atom, Rational | None], counter: NumericVariable | None
) -> Rational | None:
    """The target's new number, or None where the operator doesn't apply."""
    found = {evaluate(each, numbers) for each in change.results}
    if len(found) != 1 or (number := found.pop()) is None:
        return None
    if counter and counter.ceiling is not None and number > counter.ceiling:
        return counter.ceiling + 1
    if counter and counter.floor is not None and number < counter.floor:
        return counter.floor - 1
    return number


class NumericStep(NamedTuple):
    """Many operators share one. No two of the `changes` to one target fire together."""

    needs: Facts
    changes: tuple[NumericEffect, ...]


class NumericTask:
    """The `sas` task still has a variable for each update, and a free one for each comparison.

    `operators` pairs its operators, less those variables' facts, with their steps. `initial` has
    the counters that matter: those on which a comparison or a cost depends.
    """

    def __init__(self, sas: SasTask, lifted: LiftedTask, functions: Functions, read: Set[str]):
        self.sas, self.metric, self.file = sas, lifted.metric, lifted.domain_file
        self._functions, self._read = functions, read
        self.comparisons = {
            sas.facts[atom][0]: each
            for atom, each in functions.comparisons.items()
            if atom in sas.facts
        }
        self.updates = {
            sas.facts[atom][0]: each
            for atom, each in functions.updates.items()
            if atom in sas.facts
        }
        self.initial = {term: functions.counters[term] for term in sorted(self._relevant())}
        self._parts = {v: list(self._parts_of(update)) for v, update in self.updates.items()}
        self.operators = list(map(self._taken_apart, sas.operators))

    def guards(self, facts: Iterable[tuple[int, int]]) -> tuple[Comparison, ...]:
        """Comparisons that hold where the facts do. One may fail just for want of a value."""
        found = ((self.comparisons[v], x) for v, x in facts if v in self.comparisons)
        return tuple(
            each if value == TRUE else each.opposite
            for each, value in found
            if value == TRUE or self._has_value(each.difference)
        )

    def _has_value(self, amount: Expression) -> bool:
        """In every state."""
        return None not in map(self.initial.get, terms_in(amount)) and not may_divide_by_zero(
            amount
        )

    def _relevant(self) -> set[Atom]:
        found = {term for each in self.comparisons.values() for term in terms_in(each.difference)}
        found.update(term for update in self.updates.values() for term in self._unset(update))
        uses = [(u.target, term) for u in self.updates.values() for term in terms_in(u.amount)]
        costs = self.metric.weights
        while more := {term for target, term in uses if target in found or target in costs} - found:
            found |= more
        return found & self._functions.counters.keys()

    def _unset(self, update: Update) -> list[Atom]:
        """The counters in its amount that start with no value."""
        counters = self._functions.counters
        return [term for term in terms_in(update.amount) if counters.get(term, 0) is None]

    def _parts_of(self, update: Update) -> Iterator[Update | None]:
        """What it does to a counter that matters, and to the cost. None if it can never happen."""
        # A function that nothing reads need not have been given a value.
        needed = (update.amount, update.target if update.target.name in self._read else 0)
        if not self._functions.has_values(Arithmetic("+", needed)):
            yield None
            return
        if update.target in self.initial:
            yield update
        elif unset := self._unset(update):
            # Its target is left out, but the action still needs these to have a value.
            yield Update(COST, True, Arithmetic("*", (0, *unset)), update.line)
        if weight := self.metric.weights.get(update.target):
            if not update.additive:
                cause = (
                    f"the metric {excerpt(self.metric.text)} is no sum of action costs, since this "
                    f"sets '{update.target.name}' anew. Minimize a function that only increases."
                )
                raise InputError(cause, self.file, update.line)
            yield Update(COST, True, Arithmetic("*", (weight, update.amount)), update.line)

    def _taken_apart(self, operator: Operator) -> tuple[Operator, NumericStep]:
        action, before, after, cost, conditional = operator
        fired: dict[Atom, dict[tuple[int, Update | None], list[Facts]]] = defaultdict(dict)
        for conditions, (variable, _) in (*(((), fact) for fact in after), *conditional):
            for part in self._parts.get(variable, ()):
                ways = fired[part.target if part else COST].setdefault((variable, part), [])
                ways.append(conditions)
        changes = (c for term in sorted(fired) for c in self._changes(action, term, fired[term]))
        rest = Operator(
            action,
            tuple([fact for fact in before if fact[0] not in self.comparisons]),
            tuple([fact for fact in after if fact[0] not in self.updates]),
            cost,
            tuple([effect for effect in conditional if effect.fact[0] not in self.updates]),
        )
        return rest, NumericStep(
            tuple([f for f in before if f[0] in self.comparisons]), tuple(changes)
        )

    def _changes(
        self, action: Atom, target: Atom, ways: Mapping[tuple[int, Update | None], list[Facts]]
    ) -> Iterator[NumericEffect]:
        """One for each case of the updates' conditions, since several may fire together."""
        line = min(self.updates[variable].line for variable, _ in ways)
        cases: Iterable[Facts] = {when for whens in ways.values() for when in whens}
        if len(set(cases)) > 1:
            read = sorted({variable for when in cases for variable, _ in when})
            if math.prod(self.sas.sizes[variable] for variable in read) > MOST_CASES:
                name = self.updates[next(iter(ways))[0]].target.name
                cause = (
                    f"what {action} does to '{name}' depends on conditions with more cases than "
                    f"the limit of {MOST_CASES:,}. Let an action handle one thing at a time."
                )
                raise InputError(cause, self.file, line)
            cases = itertools.product(*([(v, x) for x in range(self.sas.sizes[v])] for v in read))
        for case in cases:
            holds = set(case).issuperset
            if updates := [part for (_, part), whens in ways.items() if any(map(holds, whens))]:
                results = _results(target, updates)
                inputs = sorted({term for each in results for term in terms_in(each)})
                yield NumericEffect(case, target, results, tuple(inputs), line)


def _results(target: Atom, updates: Sequence[Update | None]) -> tuple[Expression, ...]:
    """Increases and decreases add up. All read the state before the action."""
    if None in updates:
        return ()
    results = [update.amount for update in updates if update and not update.additive]
    if added := [update.amount for update in updates if update and update.additive]:
        results.append(Arithmetic("+", (0 if target == COST else target, *added)))
    return tuple(dict.fromkeys(results))
