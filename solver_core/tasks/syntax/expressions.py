"""Arithmetic over numbers and functions, and comparisons of it. All of it is exact."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from solver_core.tasks.model import Atom

Rational = int | Fraction


class Arithmetic(NamedTuple):
    """It has at least two parts."""

    operator: str
    parts: tuple["Expression", ...]


Expression = Rational | Atom | Arithmetic
"""An `Atom` here is a term: a function with its arguments."""


class Comparison(NamedTuple):
    """Where a side has no value, it holds no more than its `opposite` does."""

    operator: str
    left: Expression
    right: Expression

    @property
    def opposite(self) -> "Comparison":
        return self._replace(operator=_OPPOSITES[self.operator])

    @property
    def difference(self) -> Arithmetic:
        return Arithmetic("-", (self.left, self.right))

    @property
    def atom(self) -> Atom:
        """An atom that reads as the comparison does: `fuel truck1 ≥ 3`."""
        return Atom(in_words(self.left), (_SIGNS[self.operator], in_words(self.right)))

    def holds(self, values: Mapping[Atom, Rational | None]) -> bool:
        left, right = evaluate(self.left, values), evaluate(self.right, values)
        return left is not None and right is not None and _TESTS[self.operator](left, right)

    def mapped(self, change: Callable[[Expression], Expression]) -> "Comparison":
        return Comparison(self.operator, change(self.left), change(self.right))


OPERATORS: dict[str, Callable[[Rational, Rational], Rational]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": Fraction,
}
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
    ">=": operator.ge,
    ">": operator.gt,
}
_OPPOSITES = {"<": ">=", "<=": ">", "=": "!=", "!=": "=", ">=": "<", ">": "<="}
_SIGNS = {"<": "<", "<=": "≤", "=": "=", "!=": "≠", ">=": "≥", ">": ">"}
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:e[-+]?[0-9]{1,2})?")


def is_number(word: object) -> bool:
    return isinstance(word, str) and bool(_NUMBER.fullmatch(word))


def parse_number(word: object) -> Rational | None:
    if not isinstance(word, str) or not is_number(word):
        return None
    return int(word) if word.isdigit() else lowest(Fraction(word))


def terms_in(expression: Expression) -> Iterator[Atom]:
    if isinstance(expression, Atom):
        yield expression
    elif isinstance(expression, Arithmetic):
        for part in expression.parts:
            yield from terms_in(part)


def evaluate(expression: Expression, values: Mapping[Atom, Rational | None]) -> Rational | None:
    """None if a term has no value, or if it divides by zero."""
    if isinstance(expression, Atom):
        return values.get(expression)
    if not isinstance(expression, Arithmetic):
        return expression
    total, operate = None, OPERATORS[expression.operator]
    for part in expression.parts:
        value = part if type(part) is int else evaluate(part, values)
        if value is None or (operate is Fraction and total is not None and not value):
            return None
        total = value if total is None else operate(total, value)
    return lowest(total) if type(total) is Fraction else total


def may_divide_by_zero(expression: Expression) -> bool:
    if not isinstance(expression, Arithmetic):
        return False
    divisors = expression.parts[1:] if expression.operator == "/" else ()
    risky = any(isinstance(part, Atom | Arithmetic) or not part for part in divisors)
    return risky or any(map(may_divide_by_zero, expression.parts))


def substituted(expression: Expression, replace: Callable[[Atom], Expression]) -> Expression:
    """With each term replaced, and each part that then has only numbers worked out."""
    if isinstance(expression, Atom):
        return replace(expression)
    if not isinstance(expression, Arithmetic):
        return expression
    whole = expression._replace(parts=tuple(substituted(p, replace) for p in expression.parts))
    return whole if (value := evaluate(whole, {})) is None else value


class Linear(NamedTuple):
    """constant + Σ weight·term. No weight is 0."""

    constant: Rational
    weights: dict[Atom, Rational]

    def times(self, factor: Rational) -> "Linear":
        weights = {term: weight * factor for term, weight in self.weights.items() if factor}
        return Linear(self.constant * factor, weights)

    def plus(self, other: "Linear") -> "Linear":
        both = self.weights | {t: self.weights.get(t, 0) + w for t, w in other.weights.items()}
        return Linear(self.constant + other.constant, {t: w for t, w in both.items() if w})


def linear(expression: Expression) -> Linear | None:
    """None if it multiplies terms, or divides by one or by zero."""
    if isinstance(expression, Atom):
        return Linear(0, {expression: 1})
    if not isinstance(expression, Arithmetic):
        return Linear(expression, {})
    total, *others = map(linear, expression.parts)
    for part in others:
        if total is None or part is None:
            return None
        if expression.operator in "+-":
            total = total.plus(part if expression.operator == "+" else part.times(-1))
        elif expression.operator == "*" and not (total.weights and part.weights):
            total = part.times(total.constant) if part.weights else total.times(part.constant)
        elif expression.operator == "/" and part.constant and not part.weights:
            total = total.times(Fraction(1, part.constant))
        else:
            return None
    return total


def in_words(expression: Expression, inner: bool = False) -> str:
    """As people write it: `load truck1 + 2.5`."""
    if isinstance(expression, Atom):
        return expression.words
    if not isinstance(expression, Arithmetic):
        return number_text(expression)
    text = f" {expression.operator} ".join(in_words(part, True) for part in expression.parts)
    return f"({text})" if inner else text


def number_text(number: Rational) -> str:
    """Exact: a decimal if it has one, and else a fraction."""
    places = number.denominator.bit_length()
    if places == 1 or 10**places % number.denominator:
        return str(number)
    whole, rest = divmod(int(abs(number) * 10**places), 10**places)
    return f"{'-' * (number < 0)}{whole}.{rest:0{places}}".rstrip("0")


def lowest(number: Rational) -> Rational:
    """An `int` is many times quicker than a `Fraction`."""
    return number.numerator if number.denominator == 1 else number
