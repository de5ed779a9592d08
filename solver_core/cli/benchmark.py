"""`lpgr benchmark`."""

import argparse
import contextlib
from pathlib import Path

from solver_core.cancel import Cancel
from solver_core.cli.options import add_batch, add_settings, comma_list, seconds, settings_from
from solver_core.cli.progress import Progress
from solver_core.experiments.batch import Crew, run_jobs
from solver_core.experiments.jobs import Job, Variant, collect_tasks
from solver_core.experiments.journal import Journal
from solver_core.experiments.summary import Outcome, Summary
from solver_core.reports.table import as_csv, as_latex, as_text
from solver_core.storage import write_atomically

HELP = "Run and score many tasks."


def configure(parser: argparse.ArgumentParser) -> None:
    add_batch(parser)
    add_settings(parser, "one or more, with commas between")
    add = parser.add_argument
    about = "give up on a task after this long (default: %(default)s)"
    add("--timeout", type=seconds, default=Crew.timeout, metavar="SECONDS", help=about)
    add("--jsonl", type=Path, metavar="FILE", help="write each result as it comes; resume from it")
    add("--fresh", action="store_true", help="don't resume from the --jsonl file")
    add("--csv", type=Path, metavar="FILE", help="save the table as CSV")
    add("--latex", type=Path, metavar="FILE", help="save the table as LaTeX")


def run(options: argparse.Namespace) -> int:
    variants = [Variant(m, settings_from(options, method=m)) for m in comma_list(options.method)]
    tasks = collect_tasks(options.paths, options.every)
    jobs = [Job(task.path, variant) for task in tasks for variant in variants]
    summary = Summary([variant.label for variant in variants])
    _run_into(summary, jobs, options)
    table = summary.long_table()
    print(as_text(table, decimals=3))
    if options.csv:
        write_atomically(options.csv, as_csv(table))
    if options.latex:
        write_atomically(options.latex, as_latex(table).encode(errors="replace"))
    return 0


def _run_into(summary: Summary, jobs: list[Job], options: argparse.Namespace) -> None:
    journal = Journal(options.jsonl, jobs, resume=not options.fresh) if options.jsonl else None
    finished = journal.finished if journal else {}
    progress = Progress(len(jobs), len(finished))
    if journal and journal.set_aside:
        progress.say(f"Results of another run moved from {options.jsonl} to {journal.set_aside}.")
    if finished:
        progress.say(
            f"Resuming: {len(finished):,} of {len(jobs):,} results are in {options.jsonl}."
        )
    for record in finished.values():
        summary.add(Outcome.of(record))
    crew = Crew(options.jobs, options.timeout)
    with contextlib.ExitStack() as stack:
        stack.callback(progress.clear)
        if journal:
            stack.callback(journal.close)
        for record in run_jobs([job for job in jobs if job not in finished], crew, Cancel()):
            if journal:
                journal.add(record)
            if "error" in record:
                progress.say(f"{record['task']} failed: {record['error']}")
            summary.add(Outcome.of(record))
            progress.advance()
