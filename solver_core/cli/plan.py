"""`lpgr plan`."""

import argparse
import json
from collections import deque

from solver_core.cli.one_task import add_task, advising_skip_unknown, engine, request_from
from solver_core.recognizers.result import kept_positions
from solver_core.reports.plan import PlanReport
from solver_core.reports.ranking import ranked
from solver_core.reports.wording import letter
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Task

HELP = "Find a plan for one goal that makes the kept observations."


def configure(parser: argparse.ArgumentParser) -> None:
    add_task(parser)
    about = "a goal's index from 0, its letter or its name (default: the first selected)"
    parser.add_argument("--goal", metavar="N", help=about)
    parser.add_argument("--json", action="store_true", help="print JSON, not the plan")


def run(options: argparse.Namespace) -> int:
    from solver_core.search.planner import find_plans
    from solver_core.worlds.world import describe

    request, cancel = request_from(options), Cancel()
    task, settings = request.task, request.settings
    goal = None if options.goal is None else _goal_index(task, options.goal)
    with advising_skip_unknown():
        result = engine().recognize(task, settings, cancel)
    if goal is None:
        goal = result.selected[0] if result.selected else ranked(result, settings)[0].index
    context = engine().context(task, cancel, settings.skip_unknown)
    kept = kept_positions(result, goal)
    trace = [task.percepts[position] for position in kept]
    facts = context.facts(task.goals)[goal]
    (plan,) = deque(
        find_plans(context.problem, facts, trace, settings.time_limit, cancel, result.complete),
        maxlen=1,
    )
    report = PlanReport(task, result, goal, plan)
    if options.json:
        print(json.dumps({"scene": describe(context.problem, task.goals).scene} | report.record()))
    else:
        print(report.page(request.numbers))
    return 0


def _goal_index(task: Task, given: str) -> int:
    indices = range(len(task.goals))
    letters = map(letter, task.marks or indices)
    for names in (map(str, indices), (goal.name for goal in task.goals), letters):
        for index, name in enumerate(names):
            if name and name.casefold() == given.casefold():
                return index
    raise InputError(
        f"there is no goal {excerpt(given)}. Give an index from 0 to {indices[-1]}, "
        "a goal's letter or its name."
    )
