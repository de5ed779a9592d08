"""Taking steps in a SAS+ task: those of a plan, observed ones, and random ones."""

import random
from collections.abc import Iterable, Set

from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import Operator, SasTask, State


def trajectory(sas: SasTask, plan: Iterable[int]) -> list[State]:
    """The initial state and the state after each step, up to the first that doesn't apply."""
    states = [sas.initial]
    for operator in map(sas.operators.__getitem__, plan):
        if not operator.applies(states[-1]):
            break
        states.append(sas.successor(states[-1], operator))
    return states


def observed_step(sas: SasTask, state: State, observation: SasObservation) -> Operator | None:
    """The first of the observation's candidates that applies in the state."""
    operators = map(sas.operators.__getitem__, observation.candidates)
    return next((operator for operator in operators if operator.applies(state)), None)


def random_walk(
    sas: SasTask,
    state: State,
    steps: int,
    generator: random.Random,
    avoid: Set[State] = frozenset(),
) -> tuple[list[Operator], State]:
    """Its operators and its last state. A dead end cuts it short.

    Given states to `avoid`, it enters none of those, and none of its own twice.
    """
    taken, visited = [], set(avoid)
    for _ in range(steps):
        options = [sas.operators[index] for index in sas.applicable(state)]
        if avoid:
            options = [o for o in options if sas.successor(state, o) not in visited]
        if not options:
            break
        taken.append(generator.choice(options))
        visited.add(state := sas.successor(state, taken[-1]))
    return taken, state
