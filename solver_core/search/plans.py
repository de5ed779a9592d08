"""A plan, replayed step by step so that only a valid one exists."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from solver_core.planning.costs import amount
from solver_core.planning.sas import Facts, SasTask, State, holds
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom


class Step(NamedTuple):
    """`observation` is the position of the observation that this step accounts for."""

    action: Atom
    cost: Fraction | int
    observation: int | None


@dataclass(frozen=True)
class Plan:
    """`states` starts with the initial state, so it is one longer than `steps`.

    Costs are exact, and in the user's units.
    """

    steps: tuple[Step, ...]
    states: tuple[State, ...]
    optimal: bool

    @cached_property
    def cost(self) -> Fraction | int:
        return sum(step.cost for step in self.steps)

    def __str__(self) -> str:
        """In the format that planners print and validators read."""
        actions = "".join(f"{step.action}\n" for step in self.steps)
        return f"{actions}; cost = {amount(self.cost)}\n"


@dataclass(frozen=True)
class NoPlan:
    """It is `impossible` if search has shown that there is none."""

    reason: str
    impossible: bool = False


def visited(sas: SasTask, goal: Facts, operators: Sequence[int]) -> list[State]:
    """The states of a plan, with each step and the goal checked."""
    states = [sas.initial]
    for index in operators:
        if not (operator := sas.operators[index]).applies(states[-1]):
            raise SolverError(f"the planner's step {operator.action} doesn't apply.")
        states.append(sas.successor(states[-1], operator))
    if not holds(goal, states[-1]):
        raise SolverError("the planner's plan doesn't reach the goal.")
    return states


def replay(
    sas: SasTask,
    goal: Facts,
    operators: Sequence[int],
    observed: Sequence[Atom],
    optimal: bool,
    unit: Fraction = Fraction(1),
) -> Plan:
    """Check the plan, and match as many observations as their order allows."""
    chosen = [sas.operators[index] for index in operators]
    matches = match([operator.action for operator in chosen], observed)
    steps = (Step(o.action, o.cost * unit, matches.get(i)) for i, o in enumerate(chosen))
    return Plan(tuple(steps), tuple(visited(sas, goal, operators)), optimal)


def match(plan: Sequence[Hashable], observed: Sequence[Hashable]) -> dict[int, int]:
    """A longest common subsequence, as observation positions by step. Earlier matches win ties.

    A row of the usual table is one integer, with a bit that is 0 wherever the length rises.
    """
    sightings: dict[Hashable, int] = defaultdict(int)
    for bit, action in enumerate(reversed(observed)):
        sightings[action] |= 1 << bit
    every = (1 << len(observed)) - 1
    rows = [every]
    for action in reversed(plan):
        row = rows[-1]
        hits = row & sightings.get(action, 0)
        rows.append(((row + hits) | (row - hits)) & every)
    rows.reverse()

    def longest(i: int, j: int) -> int:
        return (~rows[i] & (every >> j)).bit_count()

    matches = {}
    i = j = 0
    while length := longest(i, j):
        if plan[i] == observed[j]:
            matches[i] = j
            i, j = i + 1, j + 1
        elif longest(i + 1, j) == length:
            i += 1
        else:
            j += 1
    return matches
