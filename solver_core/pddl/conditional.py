"""Compiling conditional effects into operators of the same name."""

import itertools
import math
from collections.abc import Sequence

from solver_core.planning.sas import Fact, Operator
from solver_core.support import limits
from solver_core.tasks.model import Atom

ConditionalEffect = tuple[Sequence[Fact], Fact]


class TooManyCases(Exception):
    def __init__(self, action: Atom, cases: int) -> None:
        super().__init__(
            f"the conditional effects of {action} have {cases:,} cases, "
            f"more than the limit of {limits.EFFECT_CASES:,}."
        )
        self.action = action


def split_cases(
    action: Atom,
    preconditions: dict[int, int],
    effects: Sequence[ConditionalEffect],
    cost: int,
    sizes: Sequence[int],
) -> list[Operator]:
    """One operator for each assignment to the variables that the effects' conditions read.

    Exactly one of them applies wherever the action does, even where it then changes nothing.
    """
    read = sorted({v for conditions, _ in effects for v, _ in conditions} - preconditions.keys())
    if (cases := math.prod(sizes[variable] for variable in read)) > limits.EFFECT_CASES:
        raise TooManyCases(action, cases)
    operators = []
    for values in itertools.product(*(range(sizes[variable]) for variable in read)):
        known = preconditions | dict(zip(read, values, strict=True))
        fired = dict(fact for when, fact in effects if all(known[v] == x for v, x in when))
        changes = sorted(fact for fact in fired.items() if known.get(fact[0]) != fact[1])
        operators.append(Operator(action, tuple(sorted(known.items())), tuple(changes), cost))
    return operators
