"""A task as arrays, for work on many states at once.

Facts are numbered. A batch of states has one row a state, holding each variable's fact. As bits,
it has one row a fact, with one bit a state.
"""

import itertools
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver_core.planning.sas import Facts
from solver_core.search.task import SearchTask

Array = NDArray[Any]


class Space:
    """The task must be `plain`. `costs` has one an operator."""

    def __init__(self, task: SearchTask, costs: Sequence[int]) -> None:
        self.task = task
        self.costs = np.array(costs, float)
        self.step_cost = float(np.median(self.costs[self.costs > 0])) if any(costs) else 1.0
        self._first = [0, *itertools.accumulate(task.sizes)]
        self.facts = self._first[-1]
        self.initial = np.array([self.numbers(tuple(enumerate(task.initial)))], np.int16)
        needs = [self.numbers(operator.preconditions) for operator in task.operators]
        most = max(1, *map(len, needs))
        # One column an operator, filled up with a further fact that always holds.
        self.needs = np.array([row + [self.facts] * (most - len(row)) for row in needs]).T.copy()
        self.effects = np.full((len(needs), len(task.sizes)), -1, np.int16)
        for index, operator in enumerate(task.operators):
            for variable, value in operator.effects:
                self.effects[index, variable] = self._first[variable] + value
        self._codes = np.random.default_rng(0).integers(0, 2**63, self.facts)

    def numbers(self, facts: Facts) -> list[int]:
        return [self._first[variable] + value for variable, value in facts]

    def bits(self, states: Array) -> Array:
        table = np.zeros((self.facts + 1, -(-len(states) // 64) * 64), bool)
        table[states, np.arange(len(states))[:, None]] = True
        table[self.facts, : len(states)] = True
        return np.packbits(table, axis=1, bitorder="little").view(np.uint64)

    def applicable(self, bits: Array) -> Array:
        """One row an operator, with the bits of the states that it applies in."""
        found: Array = bits.take(self.needs[0], 0)
        for facts in self.needs[1:]:
            found &= bits.take(facts, 0)
        return found

    def moves(self, states: Array) -> tuple[Array, Array]:
        """Each operator that applies, and the row of the state that it applies in."""
        applicable = self.applicable(self.bits(states))
        some = np.flatnonzero(applicable.any(1))
        operators, rows = np.nonzero(unpacked(applicable[some], len(states)))
        return some[operators], rows

    def successors(self, states: Array, operators: Array) -> Array:
        effects = self.effects[operators]
        return np.where(effects < 0, states, effects)

    def keys(self, states: Array) -> Array:
        """Hash values. A collision only loses a state."""
        keys: Array = self._codes[states].sum(1)
        return keys


def unpacked(bits: Array, states: int) -> Array:
    return np.unpackbits(bits.view(np.uint8), axis=-1, bitorder="little")[..., :states]
