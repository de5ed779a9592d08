"""Complete traces for a data set's problems: python -m tests.benchmarks.complete_traces SET OUT

Each is a plan from weighted A* for a task's true goal. With --other-goals it is for another of the
candidates, drawn at random, which gives traces that no tuning has seen.
"""

import argparse
import random
from dataclasses import replace
from pathlib import Path

from solver_core.recognizers.engine import Engine
from solver_core.search.planner import plan_for
from solver_core.search.plans import NoPlan
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location, find_tasks
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Observation


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("set", type=Path, help="holds DOMAIN/OBSERVABILITY/TASK")
    parser.add_argument("out", type=Path)
    parser.add_argument("--other-goals", metavar="SEED")
    parser.add_argument("--seconds", type=float, default=5)
    options = parser.parse_args()
    engine, tried, written = Engine(), set(), 0
    for path in sorted(find_tasks(options.set), key=lambda path: (path.parts[-3], path.name)):
        task, labels = load_labelled(Location((path,)))
        goal = labels.true_goal
        if options.other_goals:
            others = [index for index in range(len(task.goals)) if index != goal]
            goal = random.Random(options.other_goals + path.name).choice(others)
        if goal is None or (key := (task.problem, task.goals, goal)) in tried:
            continue
        tried.add(key)
        context = engine.context(task, Cancel())
        facts = context.facts(task.goals)[goal]
        plan = plan_for(context.sas, facts, options.seconds, Cancel(), optimal=False)
        if isinstance(plan, NoPlan) or not plan.steps:
            print(f"{path.name}: no trace", flush=True)
            continue
        task = replace(task, observations=tuple(Observation(step.action) for step in plan.steps))
        target = options.out / f"{path.parts[-3]}-{options.out.name}" / "100" / path.name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes(task_archive(task, Labels(true_goal=goal)))
        written += 1
    print(f"{written} traces, of {len(tried)} goals")


if __name__ == "__main__":
    main()
