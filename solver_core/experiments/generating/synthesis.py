"""Making recognition tasks from plans, as the paper made its benchmark."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from solver_core.authoring.random_goals import extra_goals
from solver_core.authoring.sensing import Sensor
from solver_core.authoring.simulating import act, deeds_of, sensed
from solver_core.authoring.simulation import Simulation
from solver_core.experiments.generating.recipe import LEVELS, NOISE_RATE, Recipe
from solver_core.experiments.solve import shared_engine
from solver_core.planning.problem import Problem
from solver_core.search.planner import plan_for
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Goal, Observation, Percept, Task
from solver_core.tasks.noise import draw_noise
from solver_core.tasks.sampling import visible_positions


def synthesize_or_fail(recipe: Recipe) -> object:
    """For a child process, which hands an error back as its result."""
    try:
        return synthesize(recipe)
    except (InputError, SolverError) as error:
        return error


def synthesize(recipe: Recipe) -> tuple[dict[Path, bytes], list[str]]:
    """The archives by path, and notes for the user. They depend on the recipe alone."""
    problem = shared_engine().context(recipe.task, Cancel()).problem
    generator = random.Random(recipe.seed)
    true_goals = recipe.task.goals
    plans = {
        (kind, index): _plan(problem, recipe, goal, kind == "optimal")
        for kind in ("optimal", "suboptimal")
        for index, goal in enumerate(true_goals)
    }
    ends = {goal: plans["optimal", index].states[-1] for index, goal in enumerate(true_goals)}
    longest = max(len(plan.steps) for plan in plans.values())
    extras = extra_goals(problem, ends, recipe.extra_goals, longest, generator)
    task = replace(recipe.task, goals=(*true_goals, *extras))
    few = len(extras) < recipe.extra_goals
    notes = [f"Random walks found only {len(extras)} extra goals."] * few
    runs = {key: deeds_of(plan, key[1]) for key, plan in plans.items()}
    if recipe.agent != "steady":
        runs, goals = {}, list(map(problem.goal_facts, task.goals))
        for index in range(len(true_goals)):
            asked = goals, index, recipe.agent, generator, recipe.seconds
            runs[recipe.agent, index], note = act(problem, *asked, Cancel())
            notes += [f"Goal {index + 1}: {note}"] * bool(note)
    archives, sensor, start = {}, Sensor(problem, recipe.observe), problem.sas.initial
    for (kind, index), deeds in runs.items():
        if not (run := sensed(sensor, start, deeds)).percepts:
            cause = "the plan for this goal changes no fact, so it has no trace. Observe actions."
            raise InputError(cause, task.goals_file, true_goals[index].line)
        strays = sensor.strays([start, *(deed.state for deed in deeds)], generator)
        for level, tag, steps, noisy in _traces(len(run.percepts), recipe.samples, generator):
            seen, labels = [run.percepts[step] for step in steps], Labels(true_goal=index)
            if noisy:
                seen, noise = _with_noise(seen, list(run.percepts), strays, generator)
                labels = replace(labels, noise=noise)
            if recipe.agent != "steady":
                labels = _with_agent(labels, run, steps)
            name = f"{recipe.name}{'_noisy' * noisy}_p01_hyp-{index + 1}_{tag}.tar.bz2"
            path = recipe.out / f"{recipe.name}-{kind}{'-noisy' * noisy}" / str(level) / name
            archives[path] = task_archive(_observing(task, seen), labels)
    return archives, notes


def _with_agent(labels: Labels, run: Simulation, steps: Sequence[int]) -> Labels:
    """At noise, the agent's goal is that of the step before, or else of the first one."""
    noise, step, later = labels.noise or frozenset(), steps[0], iter(steps)
    pursued, slips = [], set()
    for position in range(len(steps) + len(noise)):
        if position not in noise and (step := next(later)) in run.slips:
            slips.add(position)
        pursued.append(run.pursued[step])
    return replace(labels, pursued=tuple(pursued), slips=frozenset(slips))


def _observing(task: Task, percepts: Sequence[Percept]) -> Task:
    return replace(task, observations=tuple(map(Observation, percepts)))


def _plan(problem: Problem, recipe: Recipe, goal: Goal, optimal: bool) -> Plan:
    where = recipe.task.goals_file, goal.line
    plan = plan_for(problem.sas, problem.goal_facts(goal), recipe.seconds, Cancel(), optimal)
    if isinstance(plan, NoPlan):
        if plan.impossible:
            why = problem.why_unreachable(goal) or ""
            raise InputError(f"no plan reaches this goal. {why}".strip(), *where)
        raise SolverError(
            f"there is no plan for {goal} yet. {plan.reason} A higher time limit may help."
        )
    if not plan.steps:
        raise InputError("this goal holds from the start, so it has no trace.", *where)
    return plan


def _traces(
    length: int, samples: int, generator: random.Random
) -> Iterator[tuple[int, str, Sequence[int], bool]]:
    """The level, the end of the name, the steps that are seen, and whether to add noise."""
    yield 100, "full", range(length), False
    for level in LEVELS:
        for sample in range(1, samples + 1):
            seen = visible_positions(length, level, generator.getrandbits(32), False)
            if level < 100:
                yield level, f"{level}_{sample}", seen, False
            yield level, f"{level if level < 100 else 'full'}_{sample}", seen, True


def _with_noise(
    seen: list[Percept], plan: list[Percept], strays: Sequence[Percept], generator: random.Random
) -> tuple[list[Percept], frozenset[int]]:
    noise = draw_noise(len(seen), NOISE_RATE, strays, plan, generator.getrandbits(32))
    noisy = list(seen)
    for position, stray in reversed(noise):
        noisy.insert(position, stray)
    return noisy, frozenset(position + earlier for earlier, (position, _) in enumerate(noise))
