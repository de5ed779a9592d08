"""Taking steps in a SAS+ task: those of a plan, observed ones, and random ones."""

from collections.abc import Iterable

from solver_core.planning.evidence import SasObservation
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
