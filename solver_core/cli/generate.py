"""`lpgr generate`."""

import argparse
from dataclasses import replace
from pathlib import Path

from solver_core.authoring.simulation import OBSERVED
from solver_core.cli.options import add_jobs, positive, seconds
from solver_core.cli.progress import ProgressBar
from solver_core.experiments.generating.generator import generate
from solver_core.experiments.generating.recipe import Recipe, default_name
from solver_core.recognizers.settings import AGENTS
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError
from solver_core.tasks.files.loader import load_files, load_task
from solver_core.tasks.model import Task

HELP = "Make a data set from a domain, a problem and goals, as the paper did."


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "task",
        nargs="?",
        metavar="TASK",
        help="take all three from this task, workspace or example",
    )
    for part in ("domain", "problem", "goals"):
        add(f"--{part}", type=Path, metavar="FILE")
    add("--out", type=Path, required=True, metavar="FOLDER")
    add("--name", help="starts each folder's name (default: the domain's)")
    add("--seed", type=int, default=Recipe.seed)
    add(
        "--extra-goals",
        type=int,
        default=Recipe.extra_goals,
        metavar="N",
        help="default: %(default)s",
    )
    about = "traces for each plan and level (default: %(default)s)"
    add("--samples", type=positive, default=Recipe.samples, metavar="N", help=about)
    about = "each step itself, what it changes, or the state after it (default: %(default)s)"
    add("--observe", choices=list(OBSERVED), default=Recipe.observe, help=about)
    about = "one that takes a good plan, slips, or runs errands first (default: %(default)s)"
    add("--agent", choices=AGENTS, default=Recipe.agent, help=about)
    about = "for each search (default: %(default)s)"
    add("--time-limit", type=seconds, default=Recipe.seconds, metavar="SECONDS", help=about)
    add_jobs(parser)


def run(options: argparse.Namespace) -> int:
    task = _task(options)
    name = options.name or default_name(task)
    recipe = Recipe(
        task,
        name,
        options.out,
        options.seed,
        options.extra_goals,
        options.samples,
        options.time_limit,
        options.observe,
        options.agent,
    )
    steps = generate(recipe, options.jobs, Cancel())
    first = next(steps)
    progress = ProgressBar(first.total, first.done)
    if first.note:
        progress.say(first.note)
    for step in steps:
        if step.note:
            progress.say(step.note)
        progress.advance()
    progress.clear()
    print(f"{first.total:,} tasks are in {options.out}.")
    return 0


def _task(options: argparse.Namespace) -> Task:
    files = (options.domain, options.problem, options.goals)
    if options.task and not any(files):
        return replace(load_task(options.task), observations=())
    if all(files[:2]) and not options.task:
        return load_files(*files)
    raise InputError("give a TASK, or else --domain and --problem, and perhaps --goals.")
