"""Making recognition tasks from plans, as the paper made its benchmark."""

import random
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from solver_core.experiments.generating.recipe import LEVELS, NOISE_RATE, Recipe
from solver_core.experiments.solve import shared_engine
from solver_core.planning.problem import Problem
from solver_core.search.compliance import compile_task
from solver_core.search.downward import OPTIMAL, WEIGHTED, Search, Status
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Goal, Observation, Task
from solver_core.tasks.noise import draw_noise
from solver_core.tasks.sampling import visible_positions

_WALKS_A_GOAL = 60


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
        (kind, index): _plan(problem, recipe, goal, search)
        for kind, search in (("optimal", OPTIMAL), ("suboptimal", WEIGHTED))
        for index, goal in enumerate(true_goals)
    }
    extras = _extra_goals(problem, recipe, max(map(len, plans.values())), generator)
    task = replace(recipe.task, goals=(*true_goals, *extras))
    archives = {}
    for (kind, index), plan in plans.items():
        for level, tag, seen, noisy in _traces(plan, recipe.samples, generator):
            labels = Labels(true_goal=index)
            if noisy:
                seen, noise = _with_noise(seen, plan, problem, generator)
                labels = replace(labels, noise=noise)
            name = f"{recipe.name}{'_noisy' * noisy}_p01_hyp-{index + 1}_{tag}.tar.bz2"
            path = recipe.out / f"{recipe.name}-{kind}{'-noisy' * noisy}" / str(level) / name
            archives[path] = task_archive(_observing(task, seen), labels)
    few = len(extras) < recipe.extra_goals
    return archives, [f"Random walks found only {len(extras)} extra goals."] * few


def _observing(task: Task, actions: Sequence[Atom]) -> Task:
    return replace(task, observations=tuple(map(Observation, actions)))


def _plan(problem: Problem, recipe: Recipe, goal: Goal, configuration: str) -> list[Atom]:
    unreachable = InputError("no plan reaches this goal.", recipe.task.goals_file, goal.line)
    if (facts := problem.goal_facts(goal)) is None:
        raise unreachable
    with closing(Search(compile_task(problem.sas, facts, (), 0), configuration)) as search:
        search.advance(time.monotonic() + recipe.seconds, Cancel())
    if search.status is Status.UNSOLVABLE:
        raise unreachable
    if search.status is not Status.SOLVED:
        raise SolverError(
            f"no plan for {goal} was found in {recipe.seconds:g} s. Raise the time limit."
        )
    if not search.plan:
        raise InputError(
            "this goal holds from the start, so it has no trace.", recipe.task.goals_file, goal.line
        )
    return [problem.sas.operators[index].action for index in search.plan]


def _traces(
    plan: list[Atom], samples: int, generator: random.Random
) -> Iterator[tuple[int, str, list[Atom], bool]]:
    """The level, the end of the name, the observations, and whether noise is to be added."""
    yield 100, "full", plan, False
    for level in LEVELS:
        for sample in range(1, samples + 1):
            seen = [
                plan[i]
                for i in visible_positions(len(plan), level, generator.getrandbits(32), False)
            ]
            if level < 100:
                yield level, f"{level}_{sample}", seen, False
            yield level, f"{level if level < 100 else 'full'}_{sample}", seen, True


def _with_noise(
    seen: list[Atom], plan: list[Atom], problem: Problem, generator: random.Random
) -> tuple[list[Atom], frozenset[int]]:
    noise = draw_noise(
        len(seen), NOISE_RATE, list(problem.sas.by_action), plan, generator.getrandbits(32)
    )
    noisy = list(seen)
    for position, action in reversed(noise):
        noisy.insert(position, action)
    return noisy, frozenset(position + earlier for earlier, (position, _) in enumerate(noise))


def _extra_goals(
    problem: Problem, recipe: Recipe, length: int, generator: random.Random
) -> list[Goal]:
    """Each is shaped like a given goal and read off a random walk, so it is reachable."""
    sas, given = problem.sas, recipe.task.goals
    goals = {goal.key: goal for goal in given}
    for _ in range(_WALKS_A_GOAL * recipe.extra_goals):
        if len(goals) == len(given) + recipe.extra_goals:
            break
        state = sas.initial
        for _ in range(generator.randint(length, 8 * length)):
            if options := [operator for operator in sas.operators if operator.applies(state)]:
                state = generator.choice(options).apply(state)
        true = [
            atoms[value]
            for atoms, value in zip(sas.variables, state, strict=True)
            if value < len(atoms)
        ]
        picked: dict[Atom, None] = {}
        for model in generator.choice(given).atoms:
            alike = [atom for atom in true if atom.name == model.name and atom not in picked]
            same_variable = [
                a for a in alike if sas.facts[a][0] == sas.facts.get(model, (None,))[0]
            ]
            if alike and not model.negated:
                picked[generator.choice(same_variable or alike)] = None
        if any(
            sas.initial[variable] != value for variable, value in map(sas.facts.__getitem__, picked)
        ):
            goals.setdefault(frozenset(picked), Goal(tuple(picked)))
    return list(goals.values())[len(given) :]
