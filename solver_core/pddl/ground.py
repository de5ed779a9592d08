"""A planning task without parameters, over numbered atoms."""

import itertools
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational

Literals = tuple[int, ...]
"""An atom's number n stands for the atom, and ~n for its negation."""

MOST_CASES = 4_096
_SPARE_FOR_ALL, _SPARE_FOR_SOME = 100_000, 20_000


class GroundAction(NamedTuple):
    """`conditional` pairs conditions with one literal. Deleted and added, an atom ends up true."""

    action: Atom
    preconditions: Literals
    effects: Literals
    conditional: tuple[tuple[Literals, int], ...]
    cost: Rational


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
    long as the task stays small. It may grow more if that leaves nothing unsplit.
    """
    sizes = sorted(Counter(count for count in counts if count > 1).items())
    added = list(itertools.accumulate((cases - 1) * things for cases, things in sizes))
    whole = sizes and sizes[-1][0] <= MOST_CASES and added[-1] <= _SPARE_FOR_ALL
    spare = _SPARE_FOR_ALL if whole else _SPARE_FOR_SOME
    fitting = (cases for (cases, _), total in zip(sizes, added, strict=True) if total <= spare)
    return max((cases for cases in fitting if cases <= MOST_CASES), default=1)
