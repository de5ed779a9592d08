"""An agent that heads for a goal, by a cheapest way or with detours."""

import itertools
import random
import time
from dataclasses import replace

from solver_core.authoring.sensing import Sensor
from solver_core.authoring.simulation import Observe, Simulation
from solver_core.planning.problem import Problem
from solver_core.planning.replay import random_walk
from solver_core.planning.sas import Facts, State, holds
from solver_core.search.planner import find_plans, plan_for
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom

_STEPS_A_DETOUR = 4
_MOST_DETOURS = 8
_LONGEST_DETOUR = 3
_TRIES_A_DETOUR = 6


def simulate(
    problem: Problem,
    goal: Facts | None,
    wandering: bool,
    seed: int,
    seconds: float,
    cancel: Cancel,
    observe: Observe = "actions",
) -> Simulation:
    """The seed chooses among equally cheap plans, and draws the detours."""
    generator = random.Random(seed)
    operators = list(problem.sas.operators)
    generator.shuffle(operators)
    problem = replace(problem, sas=replace(problem.sas, operators=tuple(operators)))
    plan = _plan(problem, problem.sas.initial, goal, seconds, cancel)
    if isinstance(plan, NoPlan):
        raise SolverError(plan.reason)
    if goal is None or not plan.steps:
        raise SolverError("This goal holds from the start, so an agent has nothing to do.")
    actions, states, note = list[Atom](), list[State](), ""
    if wandering:
        deadline = time.monotonic() + seconds
        actions, states, plan = _wander(problem, goal, plan, generator, deadline, cancel)
        if not actions:
            note = "No detour was found from which the goal can still be reached."
    elif not plan.optimal:
        note = "No plan was proved optimal in time, so the agent took a quick one."
    actions += (step.action for step in plan.steps)
    if not (seen := Sensor(problem, observe).trace(actions, [*states, *plan.states])):
        raise SolverError("The agent's steps change no fact. Observe its actions.")
    return Simulation(tuple(seen), note)


def _plan(
    problem: Problem, start: State, goal: Facts | None, seconds: float, cancel: Cancel
) -> Plan | NoPlan:
    """The searches that give the same plan in every run come first."""
    sas = replace(problem.sas, initial=start)
    for optimal, share in ((True, 0.5), (False, 0.25)):
        found = plan_for(sas, goal, seconds * share, cancel, optimal)
        if isinstance(found, Plan) or found.impossible:
            return found
    *_, last = find_plans(replace(problem, sas=sas), goal, (), seconds * 0.25, cancel)
    return last


def _wander(
    problem: Problem,
    goal: Facts,
    plan: Plan,
    generator: random.Random,
    deadline: float,
    cancel: Cancel,
) -> tuple[list[Atom], list[State], Plan]:
    """Now and then it strays a few steps, and plans again from where it has got to.

    Gives its steps to the end of the last detour, the state before each, and the plan from there.
    """
    done: list[Atom] = []
    states: list[State] = []
    detours = min(_MOST_DETOURS, -(-len(plan.steps) // _STEPS_A_DETOUR))
    for left in range(detours, 0, -1):
        for _ in range(_TRIES_A_DETOUR):
            along = generator.randrange(
                max(1, min(len(plan.steps), 2 * len(plan.steps) // (left + 1)))
            )
            start, steps = plan.states[along], generator.randint(1, _LONGEST_DETOUR)
            strayed, state = random_walk(problem.sas, start, steps, generator, set(plan.states))
            if (seconds := (deadline - time.monotonic()) / left) <= 0 or holds(goal, state):
                continue
            onward = _plan(problem, state, goal, seconds, cancel) if strayed else None
            if isinstance(onward, Plan):
                done += [step.action for step in plan.steps[:along]] + [o.action for o in strayed]
                states += plan.states[:along]
                states += itertools.accumulate(strayed[:-1], problem.sas.successor, initial=start)
                plan = onward
                break
    return done, states, plan
