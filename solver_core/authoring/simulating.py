"""An agent that heads for a goal, by a cheapest way or with detours."""

import random
import time
from dataclasses import replace

from solver_core.authoring.simulation import Simulation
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
    problem: Problem, goal: Facts | None, wandering: bool, seed: int, seconds: float, cancel: Cancel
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
    if wandering:
        return _wander(problem, goal, plan, generator, time.monotonic() + seconds, cancel)
    note = "No plan was proved optimal in time, so the agent took a quick one."
    return Simulation(tuple(step.action for step in plan.steps), "" if plan.optimal else note)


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
) -> Simulation:
    """Now and then it strays a few steps, and plans again from where it has got to."""
    done: list[Atom] = []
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
                plan = onward
                break
    note = "" if done else "No detour was found from which the goal can still be reached."
    return Simulation((*done, *(step.action for step in plan.steps)), note)
