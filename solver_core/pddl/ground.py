"""A planning task without parameters, over numbered atoms."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from solver_core.pddl.lifted import Number
from solver_core.tasks.model import Atom

Literals = tuple[int, ...]
"""An atom's number n stands for the atom, and ~n for its negation."""

MOST_CASES = 4_096
_SPARE_OPERATORS = 30_000


class GroundAction(NamedTuple):
    """`conditional` pairs conditions with one literal. Deleted and added, an atom ends up true."""

    action: Atom
    preconditions: Literals
    effects: Literals
    conditional: tuple[tuple[Literals, int], ...]
    cost: Number


class GroundRule(NamedTuple):
    layer: int
    conditions: Literals
    head: int


class GroundTask(NamedTuple):
    atoms: list[Atom]
    initial: set[int]
    actions: list[GroundAction]
    rules: list[GroundRule]


def most_cases(counts: Iterable[int]) -> int:
    """Into how many cases one thing may be split, given how many each thing has.

    Plain operators give stronger constraints, so those with the fewest cases are split for as
    long as the task stays small.
    """
    allowed, spare = 1, _SPARE_OPERATORS
    for cases, things in sorted(Counter(count for count in counts if count > 1).items()):
        spare -= (cases - 1) * things
        if spare < 0 or cases > MOST_CASES:
            break
        allowed = cases
    return allowed
