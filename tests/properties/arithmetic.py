"""What a small task with counters means, by its arithmetic. It shares no code with the product.

A state holds `("=", term, number)` for each term that has a value. To keep the states few, it
leaves out the functions named `spent…`, which only the metric may read, and stops `(steps)` at 9,
which no condition may tell from 8.
"""

import functools
import heapq
import itertools
import math
import operator
from fractions import Fraction

from tests.properties.brute_force import Semantics, parse

_SIGNS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: _number(Fraction(a, b)),
}
_UPDATES = ("increase", "decrease", "assign", "scale-up", "scale-down")
MOST_STEPS = 9


class NoValue(Exception):
    pass


def numbers_in(state):
    return {fact[1]: fact[2] for fact in state if fact[0] == "="}


class Arithmetic(Semantics):
    def __init__(self, domain, problem, limit):
        sections = {part[0]: part[1:] for part in parse(problem)[0][1:]}
        self._metric = sections.get(":metric")
        given = [fact for fact in sections[":init"] if fact[0] == "="]
        self._start = {("=", term, _number(n)) for _, term, n in given if not _is_cost(term)}
        super().__init__(domain, problem, limit)

    @property
    def initial(self):
        return self._initial

    @initial.setter
    def initial(self, atoms):
        self._initial = atoms | self._start

    def cost_through(self, conditions, goal):
        """The cheapest plan for the goal that passes states with the conditions, in order."""
        stops = [self.goal_states(each) for each in (*conditions, goal)]
        ties = itertools.count()
        queue, seen = [(0, next(ties), self.initial, 0)], set()
        while queue:
            cost, _, state, passed = heapq.heappop(queue)
            while passed < len(stops) and state in stops[passed]:
                passed += 1
            if passed == len(stops):
                return cost
            if (state, passed) not in seen:
                seen.add((state, passed))
                for _, price, after in self.steps[state]:
                    heapq.heappush(queue, (cost + price, next(ties), after, passed))
        return math.inf

    def _steps_from(self, state):
        truth = self.truth[state]
        for name, schema in self._schemas:
            for binding in self._bind(schema[":parameters"], {}):
                if self._holds(schema[":precondition"], truth, binding):
                    changes = {"add": set(), "delete": set(), "numbers": []}
                    try:
                        self._collect(schema[":effect"], truth, binding, changes)
                        numbers, cost = self._updated(numbers_in(state), changes["numbers"])
                    except NoValue:
                        continue
                    atoms = {fact for fact in state if fact[0] != "="} - changes["delete"]
                    kept = {("=", term, n) for term, n in numbers.items() if not _is_cost(term)}
                    yield (name, *binding.values()), cost, frozenset(atoms | changes["add"] | kept)

    def _collect(self, effect, truth, binding, changes):
        if effect[0] not in _UPDATES:
            return super()._collect(effect, truth, binding, changes)
        amount = _amount(effect[2], numbers_in(truth), binding)
        return changes["numbers"].append((effect[0], _term(effect[1], binding), amount))

    def _updated(self, before, updates):
        """Increases add up. Any other effects on one term must agree, or the action can't apply."""
        before = before | {term: 0 for _, term, _ in updates if _is_cost(term)}
        after = dict(before)
        for term in {term for _, term, _ in updates}:
            own = [(kind, amount) for kind, target, amount in updates if target == term]
            added = [n if kind == "increase" else -n for kind, n in own if kind.endswith("crease")]
            results = {_amount(term, before, {}) + sum(added)} if added else set()
            for kind, amount in own:
                if kind == "assign":
                    results.add(amount)
                elif kind.startswith("scale"):
                    sign = "*" if kind == "scale-up" else "/"
                    results.add(_amount((sign, term, amount), before, {}))
            if len(results) > 1:
                raise NoValue
            (after[term],) = results
        cost = (
            self._worth(after | {("total-time",): 1}) - self._worth(before) if self._metric else 1
        )
        if after.get(("steps",), 0) > MOST_STEPS:
            after["steps",] = MOST_STEPS
        return after, cost

    def _worth(self, numbers):
        direction, amount = self._metric
        zeros = {term: 0 for term in _terms(amount) if _is_cost(term) or term == ("total-time",)}
        return _amount(amount, zeros | numbers, {}) * (1 if direction == "minimize" else -1)

    def _holds(self, formula, truth, binding, wanted=True):
        """Whether it is as `wanted`. A comparison of something with no value is neither."""
        head, *parts = formula
        if head == "not":
            return self._holds(parts[0], truth, binding, not wanted)
        if head == "imply":
            return self._holds(("or", ("not", parts[0]), parts[1]), truth, binding, wanted)
        if head in ("and", "or"):
            cases = (self._holds(part, truth, binding, wanted) for part in parts)
        elif head in ("forall", "exists"):
            cases = (self._holds(parts[1], truth, b, wanted) for b in self._bind(parts[0], binding))
        elif head in _SIGNS and any(isinstance(part, tuple) for part in parts):
            try:
                sides = [_amount(part, numbers_in(truth), binding) for part in parts]
            except NoValue:
                return False
            return _SIGNS[head](*sides) == wanted
        else:
            return super()._holds(formula, truth, binding) == wanted
        return all(cases) if (head in ("and", "forall")) == wanted else any(cases)


@functools.cache
def _number(text):
    """Whole numbers are far quicker than fractions."""
    return int(value) if (value := Fraction(text)).denominator == 1 else value


def _is_cost(term):
    return term[0].startswith("spent") or term[0] == "total-cost"


def _term(term, binding):
    return tuple(binding.get(word, word) for word in term)


def _terms(amount):
    if not isinstance(amount, tuple):
        return []
    return [t for part in amount[1:] for t in _terms(part)] if amount[0] in _OPERATORS else [amount]


def _amount(amount, numbers, binding):
    if not isinstance(amount, tuple):
        return _number(amount)
    try:
        if amount[0] not in _OPERATORS:
            return numbers[_term(amount, binding)]
        total, *others = (_amount(part, numbers, binding) for part in amount[1:])
        for other in others:
            total = _OPERATORS[amount[0]](total, other)
    except (KeyError, ZeroDivisionError):
        raise NoValue from None
    return total if others else -total
