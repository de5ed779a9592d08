"""An agent that heads for a goal: by a cheapest way, with slips, or after other errands."""

import itertools
import random
import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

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
_TRIES = 6
_ERRANDS = 4
_SHARE_GIVEN_UP = 1 / 3


class Deed(NamedTuple):
    """An action, the state after it, and the goal that the agent had, by index."""

    action: Atom
    state: State
    goal: int
    slip: bool = False


def simulate(
    problem: Problem,
    goals: Sequence[Facts | None],
    goal: int,
    agent: str,
    seed: int,
    seconds: float,
    cancel: Cancel,
    observe: Observe = "actions",
) -> Simulation:
    """The agent ends at the `goal`. The seed chooses among equally cheap plans, and all else."""
    deeds, note = act(problem, goals, goal, agent, random.Random(seed), seconds, cancel)
    if not (found := sensed(Sensor(problem, observe), problem.sas.initial, deeds)).percepts:
        raise SolverError("The agent's steps change no fact. Observe its actions.")
    return replace(found, note=note)


def sensed(sensor: Sensor, start: State, deeds: Sequence[Deed]) -> Simulation:
    """A step that the sensor misses leaves no label either."""
    befores = (start, *(deed.state for deed in deeds))
    seen = [
        (percept, deed)
        for before, deed in zip(befores, deeds, strict=False)
        for percept in sensor.trace([deed.action], [before, deed.state])
    ]
    return Simulation(
        tuple(percept for percept, _ in seen),
        pursued=tuple(deed.goal for _, deed in seen),
        slips=frozenset(position for position, (_, deed) in enumerate(seen) if deed.slip),
    )


def act(
    problem: Problem,
    goals: Sequence[Facts | None],
    goal: int,
    agent: str,
    generator: random.Random,
    seconds: float,
    cancel: Cancel,
) -> tuple[list[Deed], str]:
    """What the agent does, and a note of where that falls short of what was asked for."""
    operators = list(problem.sas.operators)
    generator.shuffle(operators)
    problem = replace(problem, sas=replace(problem.sas, operators=tuple(operators)))
    plan = _plan(problem, problem.sas.initial, goals[goal], seconds, cancel)
    if isinstance(plan, NoPlan):
        raise SolverError(plan.reason)
    deeds, deadline = list[Deed](), time.monotonic() + seconds
    if agent == "fallible":
        deeds, plan = _wander(problem, goals, goal, plan, generator, deadline, cancel)
        note = "" if deeds else "No detour was found from which the goal can still be reached."
    elif agent == "changing":
        deeds, plan = _run_errands(problem, goals, goal, plan, generator, deadline, cancel)
        note = "" if deeds else "No other goal was found that the agent could take up first."
    else:
        note = "No plan was proved optimal in time, so the agent took a quick one." * (
            not plan.optimal
        )
    if not plan.steps:
        raise SolverError("This goal holds from the start, so an agent has nothing to do.")
    return deeds + deeds_of(plan, goal), note


def deeds_of(plan: Plan, goal: int) -> list[Deed]:
    pairs = zip(plan.steps, plan.states[1:], strict=True)
    return [Deed(step.action, state, goal) for step, state in pairs]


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
    goals: Sequence[Facts | None],
    goal: int,
    plan: Plan,
    generator: random.Random,
    deadline: float,
    cancel: Cancel,
) -> tuple[list[Deed], Plan]:
    """Now and then it strays a few steps, and plans again from where it has got to.

    Gives its steps to the end of the last detour, and the plan from there.
    """
    done: list[Deed] = []
    detours = min(_MOST_DETOURS, -(-len(plan.steps) // _STEPS_A_DETOUR))
    for left in range(detours, 0, -1):
        for _ in range(_TRIES):
            along = generator.randrange(
                max(1, min(len(plan.steps), 2 * len(plan.steps) // (left + 1)))
            )
            start, steps = plan.states[along], generator.randint(1, _LONGEST_DETOUR)
            strayed, state = random_walk(problem.sas, start, steps, generator, set(plan.states))
            seconds = (deadline - time.monotonic()) / left
            if seconds <= 0 or holds(goals[goal] or (), state):
                continue
            onward = _plan(problem, state, goals[goal], seconds, cancel) if strayed else None
            if isinstance(onward, Plan):
                _, *states = itertools.accumulate(strayed, problem.sas.successor, initial=start)
                done += deeds_of(plan, goal)[:along]
                done += (
                    Deed(o.action, s, goal, True) for o, s in zip(strayed, states, strict=True)
                )
                plan = onward
                break
    return done, plan


def _run_errands(
    problem: Problem,
    goals: Sequence[Facts | None],
    last: int,
    plan: Plan,
    generator: random.Random,
    deadline: float,
    cancel: Cancel,
) -> tuple[list[Deed], Plan]:
    """It takes up other goals at random, and gives some of them up on the way.

    Gives its steps for those, and the plan for the `last` goal from there. It leaves out an errand
    after which that goal would be out of reach, or already done.
    """
    done: list[Deed] = []
    for left in range(_ERRANDS - 1, 0, -1):
        barred = {deed.goal for deed in done[-1:]} | ({last} if left == 1 or not done else set())
        others = [index for index in range(len(goals)) if index not in barred]
        for goal in generator.sample(others, min(len(others), _TRIES)):
            if (seconds := (deadline - time.monotonic()) / left / 2) <= 0:
                break
            errand = _plan(problem, plan.states[0], goals[goal], seconds, cancel)
            if isinstance(errand, NoPlan) or not (steps := len(errand.steps)):
                continue
            if generator.random() < _SHARE_GIVEN_UP or goal == last:
                steps = generator.randint(-(-steps // 3), -(-2 * steps // 3))
            onward = _plan(problem, errand.states[steps], goals[last], seconds, cancel)
            if isinstance(onward, Plan) and onward.steps:
                done, plan = done + deeds_of(errand, goal)[:steps], onward
                break
    return done, plan
