"""A plan, replayed step by step so that only a valid one exists."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver_core.planning.sas import Facts, SasTask, State, holds
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom


class Step(NamedTuple):
    """`observation` is the position of the observation that this step accounts for."""

    action: Atom
    cost: int
    observation: int | None


@dataclass(frozen=True)
class Plan:
    """`states` starts with the initial state, so it is one longer than `steps`."""

    steps: tuple[Step, ...]
    states: tuple[State, ...]
    optimal: bool

    @property
    def cost(self) -> int:
        return sum(step.cost for step in self.steps)

    def __str__(self) -> str:
        """In the format that planners print and validators read."""
        return "".join(f"{step.action}\n" for step in self.steps) + f"; cost = {self.cost}\n"


@dataclass(frozen=True)
class NoPlan:
    reason: str
    impossible: bool = False


def replay(
    sas: SasTask, goal: Facts, operators: Sequence[int], observed: Sequence[Atom], optimal: bool
) -> Plan:
    """Check each step and the goal, and match as many observations as their order allows."""
    chosen = [sas.operators[index] for index in operators]
    states = [sas.initial]
    for operator in chosen:
        if not operator.applies(states[-1]):
            raise SolverError(f"the planner's step {operator.action} doesn't apply.")
        states.append(operator.apply(states[-1]))
    if not holds(goal, states[-1]):
        raise SolverError("the planner's plan doesn't reach the goal.")
    matches = match([operator.action for operator in chosen], observed)
    steps = tuple(Step(o.action, o.cost, matches.get(i)) for i, o in enumerate(chosen))
    return Plan(steps, tuple(states), optimal)


def match(plan: Sequence[Atom], observed: Sequence[Atom]) -> dict[int, int]:
    """A longest common subsequence, as observation positions by step. Earlier matches win ties."""
    longest = [[0] * (len(observed) + 1) for _ in range(len(plan) + 1)]
    for i in reversed(range(len(plan))):
        row, below = longest[i], longest[i + 1]
        for j in reversed(range(len(observed))):
            row[j] = below[j + 1] + 1 if plan[i] == observed[j] else max(below[j], row[j + 1])
    matches = {}
    i = j = 0
    while longest[i][j]:
        if plan[i] == observed[j]:
            matches[i] = j
            i, j = i + 1, j + 1
        elif longest[i + 1][j] == longest[i][j]:
            i += 1
        else:
            j += 1
    return matches
