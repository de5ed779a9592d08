"""A plan, replayed step by step so that only a valid one exists."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from solver_core.planning.evidence import Evidence
from solver_core.planning.replay import trajectory
from solver_core.planning.sas import Facts, SasTask, State, holds
from solver_core.support.cost_units import amount
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom


class PlanStep(NamedTuple):
    """`observation` is the position of the observation that this step accounts for."""

    action: Atom
    cost: Fraction | int
    observation: int | None


@dataclass(frozen=True)
class Plan:
    """`states` starts with the initial state, so it is one longer than `steps`.

    Costs are exact, and in the user's units. `readings` has each observation that a state accounts
    for, with that state's index. A `complete` plan was sought with no unseen step among the seen.
    """

    steps: tuple[PlanStep, ...]
    states: tuple[State, ...]
    optimal: bool
    readings: tuple[tuple[int, int], ...] = ()
    complete: bool = False

    @property
    def made(self) -> int:
        """How many observations it accounts for."""
        return len(self.readings) + sum(step.observation is not None for step in self.steps)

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


def checked_states(sas: SasTask, goal: Facts, operators: Sequence[int]) -> list[State]:
    """The states of a plan. Raises unless each step applies and the goal is reached."""
    if len(states := trajectory(sas, operators)) <= len(operators):
        action = sas.operators[operators[len(states) - 1]].action
        raise SolverError(f"the planner's step {action} doesn't apply.")
    if not holds(goal, states[-1]):
        raise SolverError("the planner's plan doesn't reach the goal.")
    return states


def replay(
    sas: SasTask,
    goal: Facts,
    operators: Sequence[int],
    evidence: Evidence,
    optimal: bool,
    unit: Fraction = Fraction(1),
) -> Plan:
    """Check the plan, and match as many observations as their order allows."""
    chosen = [sas.operators[index] for index in operators]
    states, moments = checked_states(sas, goal, operators), evidence.matches(sas, operators)
    by_step = {moment // 2: index for index, moment in moments.items() if moment % 2}
    steps = (PlanStep(o.action, o.cost * unit, by_step.get(i)) for i, o in enumerate(chosen))
    readings = tuple((index, moment // 2) for index, moment in moments.items() if moment % 2 == 0)
    return Plan(tuple(steps), tuple(states), optimal, readings, evidence.complete)
