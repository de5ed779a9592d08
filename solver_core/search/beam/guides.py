"""Two ways to judge a batch of states: by relaxed plans, and by nearness to a known plan."""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from solver_core.search.beam.space import Array, Space, unpacked

_MOST_LAYERS = 150
# The relaxation misses the way back to an observation, so it would put them off.
_OBSERVATION_WEIGHT = 1.5
# A fact that is missing, or was reached too early, is taken to cost this many steps.
_STEPS_A_FACT = 4


class BeamGuide(Protocol):
    tail: Sequence[int]

    def judge(self, states: Array) -> tuple[Array, Array]:
        """For each state, a guess at the cost to go, and where it can join the `tail`, or −1."""
        ...


class RelaxedPlans:
    """The FF heuristic (Hoffmann and Nebel 2001), for 64 states in each machine word."""

    tail: Sequence[int] = ()

    def __init__(self, space: Space, earlier: Sequence[set[int]]) -> None:
        """`earlier` is the agenda of the goal's facts, less the counter's, which is the first."""
        self._space = space
        self._earlier = np.array([[i in before for before in earlier] for i in range(len(earlier))])
        self._goal = space.numbers(space.task.goal)
        self._goal_variables = [variable for variable, _ in space.task.goal]
        # Each effect, by fact and then by cost, so that a fact's first achiever is its cheapest.
        operators, variables = np.nonzero(space.effects >= 0)
        facts = space.effects[operators, variables]
        order = np.lexsort((space.costs[operators], facts))
        self._facts, self._achievers = facts[order].astype(int), operators[order]
        self._made, self._starts = np.unique(self._facts, return_index=True)
        weights = space.costs + space.step_cost / 100
        self._weights = np.where(space.effects[:, 0] >= 0, _OBSERVATION_WEIGHT, 1) * weights

    def judge(self, states: Array) -> tuple[Array, Array]:
        layers, solvable = self._explore(self._space.bits(states))
        chosen = self._extract(layers, solvable)
        some = np.flatnonzero(chosen.any(1))
        costs = (self._weights[some, None] * unpacked(chosen[some], len(states))).sum(0)
        met = states[:, self._goal_variables] == self._goal
        if self._earlier.any():
            premature = met[:, 1:] & (~met[:, 1:] @ self._earlier)
            costs += _STEPS_A_FACT * self._space.step_cost * premature.sum(1)
        done = met.all(1)
        return np.where(unpacked(solvable, len(states)), costs, np.inf), np.where(done, 0, -1)

    def _explore(self, reached: Array) -> tuple[list[tuple[Array, Array]], Array]:
        """Each layer's operators and new facts, and the states from which the goal is reached."""
        layers: list[tuple[Array, Array]] = []
        while True:
            solvable = np.bitwise_and.reduce(reached[self._goal], 0)
            if (solvable == reached[-1]).all() or len(layers) == _MOST_LAYERS:
                return layers, solvable
            applicable = self._space.applicable(reached)
            new = np.zeros_like(reached)
            made = applicable.take(self._achievers, 0)
            new[self._made] = np.bitwise_or.reduceat(made, self._starts, 0)
            new &= ~reached
            if not new.any():
                return layers, solvable
            layers.append((applicable, new))
            reached = reached | new

    def _extract(self, layers: list[tuple[Array, Array]], solvable: Array) -> Array:
        """One row an operator, with the bits of the states whose relaxed plans hold it."""
        space = self._space
        needed = np.zeros((space.facts + 1, len(solvable)), np.uint64)
        needed[self._goal] = solvable
        chosen = np.zeros((len(space.costs), len(solvable)), np.uint64)
        for applicable, new in reversed(layers):
            wanted = needed & new
            effects = np.flatnonzero(np.take(wanted.any(1), self._facts))
            facts, operators = self._facts[effects], self._achievers[effects]
            able = applicable[operators] & wanted[facts]
            some = np.flatnonzero(able.any(1))
            first = _first_of_each(able[some], facts[some])
            np.bitwise_or.at(chosen, operators[some], first)
            np.bitwise_or.at(needed, space.needs[:, operators[some]], first[None])
        return chosen


def _first_of_each(bits: Array, groups: Array) -> Array:
    """Keep each bit only in the first row of its group that has it. A group's rows are adjacent."""
    so_far, reach = bits.copy(), 1
    while (same := groups[reach:] == groups[:-reach]).any():
        so_far[reach:] |= so_far[:-reach] * same[:, None]
        reach *= 2
    bits[1:] &= ~(so_far[:-1] * (groups[1:] == groups[:-1])[:, None])
    return bits


class NearPlan:
    """A state is good if it lacks few of the facts that a cheap end of the plan needs."""

    def __init__(self, space: Space, plan: Sequence[int]) -> None:
        self.tail = plan
        self._needs = np.zeros((space.facts, len(plan) + 1), np.int16)
        needed = dict(space.task.goal)
        for position in reversed(range(len(plan) + 1)):
            if position < len(plan):
                operator = space.task.operators[plan[position]]
                for variable, _ in operator.effects:
                    needed.pop(variable, None)
                needed.update(operator.preconditions)
            self._needs[space.numbers(tuple(needed.items())), position] = 1
        self._counts = self._needs.sum(0, dtype=np.int16)
        rest = np.append(space.costs[list(plan)], 0)[::-1].cumsum()[::-1]
        self._rest = rest.astype(np.float32)
        self._fact_cost = np.float32(_STEPS_A_FACT * rest[0] / len(plan))

    def judge(self, states: Array) -> tuple[Array, Array]:
        missing = np.tile(self._counts, (len(states), 1))
        for facts in states.T:
            missing -= self._needs.take(facts, 0)
        ready = missing == 0
        latest = np.where(ready.any(1), len(self.tail) - ready[:, ::-1].argmax(1), -1)
        return (missing * self._fact_cost + self._rest).min(1), latest
