"""`lpgr reference`."""

import argparse
from collections import Counter
from pathlib import Path

from solver_core.cli.options import add_batch, seconds
from solver_core.cli.progress import ProgressBar
from solver_core.experiments.batch import run_reference_jobs
from solver_core.experiments.jobs import ReferenceJob, collect_tasks
from solver_core.experiments.solutions import is_current, store
from solver_core.reports.wording import count
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError

HELP = "Compute the reference set Γ* of tasks that have a true goal."


def configure(parser: argparse.ArgumentParser) -> None:
    add_batch(parser)
    about = "where the .solution files go; tasks with a current one there are skipped"
    parser.add_argument("--out", type=Path, required=True, metavar="FOLDER", help=about)
    about = "for each task (default: %(default)s)"
    parser.add_argument("--time-limit", type=seconds, default=60, metavar="SECONDS", help=about)


def run(options: argparse.Namespace) -> int:
    tasks = collect_tasks(options.paths, options.every)
    jobs = [ReferenceJob(t.path, t.solution_under(options.out), options.time_limit) for t in tasks]
    if clashes := [target for target, n in Counter(job.target for job in jobs).items() if n > 1]:
        raise InputError(
            "several tasks would write this file. Name their common folder.", str(clashes[0])
        )
    todo = [job for job in jobs if not is_current(job.target, job.task)]
    tally = Counter({"already there": len(jobs) - len(todo)})
    progress = ProgressBar(len(jobs), tally["already there"])
    for job, outcome in run_reference_jobs(todo, options.jobs, Cancel()):
        store(job.target, outcome.content, outcome.digest)
        if outcome.state != "written" or outcome.differs:
            progress.say(
                f"{job.task} {'differs' if outcome.differs else outcome.state}: {outcome.detail}"
            )
        tally[outcome.state] += 1
        if outcome.differs is not None:
            tally["unlike the stored set" if outcome.differs else "equal to the stored set"] += 1
        progress.advance()
    progress.clear()
    print(
        f"{count(len(jobs), 'task')}: "
        + ", ".join(f"{n:,} {state}" for state, n in tally.items() if n)
        + "."
    )
    return 2 if tally["failed"] == len(jobs) else 1 if tally["failed"] or tally["unfinished"] else 0
