"""`lpgr benchmark`."""

import argparse
import contextlib
from pathlib import Path

from solver_core.cli.options import add_batch, add_settings, comma_list, seconds, settings_from
from solver_core.cli.progress import Progress
from solver_core.experiments.batch import Crew, run_jobs
from solver_core.experiments.jobs import Job, collect_tasks, find_solution
from solver_core.experiments.journal import Journal
from solver_core.experiments.summary import Outcome, Summary
from solver_core.experiments.variants import PAPER_TABLES, VARIANTS, variant
from solver_core.reports.table import as_csv, as_latex, as_text
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError
from solver_core.support.storage import write_atomically

HELP = "Run and score many tasks."


def configure(parser: argparse.ArgumentParser) -> None:
    add_batch(parser)
    add_settings(parser, f"any of {', '.join(VARIANTS)}, with commas between")
    add = parser.add_argument
    add(
        "--table",
        type=int,
        choices=PAPER_TABLES,
        help="the methods and columns of this table of the paper",
    )
    add(
        "--references",
        type=Path,
        metavar="FOLDER",
        help="score against the sets that lpgr reference wrote",
    )
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, not on local processes")
    about = "give up on a task after this long (default: %(default)s)"
    add("--timeout", type=seconds, default=Crew.timeout, metavar="SECONDS", help=about)
    add("--jsonl", type=Path, metavar="FILE", help="write each result as it comes; resume from it")
    add("--fresh", action="store_true", help="don't resume from the --jsonl file")
    add("--csv", type=Path, metavar="FILE", help="save the table as CSV")
    add("--latex", type=Path, metavar="FILE", help="save the table as LaTeX")


def run(options: argparse.Namespace) -> int:
    paper = PAPER_TABLES.get(options.table)
    names = paper.variants if paper else comma_list(options.method) or ("",)
    variants = [variant(name, settings_from(options, method="lp")) for name in dict.fromkeys(names)]
    if options.references and not options.references.is_dir():
        raise InputError("there is no such folder.", str(options.references))
    for path in filter(None, (options.csv, options.latex)):
        if not path.parent.is_dir():  # Better said before a long run than after it.
            raise InputError("can't write the file: there is no such folder.", str(path))
    jobs = [
        Job(task.path, each, options.references and find_solution(task.path, options.references))
        for task in collect_tasks(options.paths, options.every)
        for each in variants
    ]
    summary = Summary([each.label for each in variants])
    _run_into(summary, jobs, options)
    table = summary.wide_table(paper.measures) if paper else summary.long_table()
    print(as_text(table, decimals=2 if paper else 3))
    if options.csv:
        write_atomically(options.csv, as_csv(table if paper else summary.long_table(variants)))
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
    crew = Crew(options.jobs, options.timeout, options.scheduler)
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
