"""Comparisons among observed facts.

As a literal, `(>= (fuel t1) 3)` is an atom named `>=`, whose arguments are its sides as written.
"""

import functools
import math
import re
from collections.abc import Iterable, Iterator
from typing import Any

from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading, TextFile, Tree, Watch
from solver_core.tasks.syntax.atoms import is_comparison, parse_conjuncts
from solver_core.tasks.syntax.conditions import COMPARISONS, written
from solver_core.tasks.syntax.expressions import OPERATORS, is_number, parse_number

# A program that adds decimals in binary writes 0.30000000000000004.
_MOST_DIGITS = 12


def measurement(tree: Any) -> Atom | None:
    """The literal, if the tree is a comparison of numbers or its negation."""
    negated = tree[0] == "not"
    if not is_comparison(inner := tree[1] if negated else tree):
        return None
    return Atom(inner[0], tuple(map(_side, inner[1:])), negated)


def _side(item: Any) -> str:
    if not isinstance(item, str):
        return written(item)
    if not is_number(item):
        return f"({item})"
    is_noisy = "." in item and len(re.sub(r"\D", "", item).lstrip("0")) > _MOST_DIGITS
    return f"{float(item):.{_MOST_DIGITS}g}" if is_noisy else item


def is_measurement(literal: Atom) -> bool:
    return literal.name in COMPARISONS and any(side.startswith("(") for side in literal.args)


@functools.lru_cache(maxsize=4_096)
def tree_of(literal: Atom) -> Tree:
    return parse_conjuncts(str(literal), "", None)[0]


def lone_term(literal: Atom) -> tuple[Atom, str] | None:
    """The term and the number, if it compares no more than those."""
    for term, number in (literal.args, literal.args[::-1]) if len(literal.args) == 2 else ():
        words = term[1:-1].split()
        if is_number(number) and words and "(" not in term[1:] and words[0] not in OPERATORS:
            return Atom(words[0], tuple(words[1:])), number
    return None


def watches(
    domain: TextFile, percepts: Iterable[Percept], more: Iterable[Watch | Tree] = ()
) -> frozenset[Watch | Tree]:
    """What a translation must keep track of for these observations, and for `more`.

    It seldom changes as a trace grows, since each term's reach is rounded up to a power of 2.
    """
    if not _has_functions(domain.text):
        return frozenset()
    found = {*more}.union(*(_watches(each) for each in percepts if type(each) is not Atom))
    widest = {each[:2]: each for each in sorted(w for w in found if isinstance(w, Watch))}
    return frozenset((*widest.values(), *(each for each in found if not isinstance(each, Watch))))


@functools.lru_cache(maxsize=4)
def _has_functions(domain: str) -> bool:
    return any(map(domain.lower().__contains__, (":functions", "total-cost")))


@functools.lru_cache(maxsize=4_096)
def _watches(percept: Percept) -> tuple[Watch | Tree, ...]:
    member = ungrouped(percept)
    options = member.alternatives if isinstance(member, OneOf) else (member,)
    return tuple(each for option in options if isinstance(option, Reading) for each in _own(option))


def _own(reading: Reading) -> Iterator[Watch | Tree]:
    for literal in filter(is_measurement, reading.literals):
        if lone := lone_term(literal):
            number = parse_number(lone[1]) or 0
            size = math.ceil(max(number, -number))
            yield Watch(lone[0], not reading.whole, 1 << size.bit_length())
        else:
            yield tree_of(literal)
