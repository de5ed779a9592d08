"""`lpgr benchmark`."""

import argparse
import contextlib
import sys
from collections.abc import Sequence
from pathlib import Path

from solver_core.cli.options import add_batch, add_settings, comma_list, seconds, settings_from
from solver_core.cli.progress import ProgressBar
from solver_core.experiments import tables
from solver_core.experiments.batch import Crew, run_jobs
from solver_core.experiments.jobs import BatchJob, TaskFile, collect_tasks
from solver_core.experiments.journal import Journal
from solver_core.experiments.outcomes import Outcome
from solver_core.experiments.solutions import find_solutions
from solver_core.experiments.summary import Summary
from solver_core.experiments.variants import PAPER_TABLES, VARIANTS, PaperTable, variant
from solver_core.reports.table import as_csv, as_latex, as_text
from solver_core.reports.wording import count
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, SolverError
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.labelled import SolutionChoice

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
    add("--online", action="store_true", help="score how early and how surely the goal is named")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, not on local processes")
    about = "give up on a task after this long (default: %(default)s)"
    add("--timeout", type=seconds, default=Crew.timeout, metavar="SECONDS", help=about)
    add("--jsonl", type=Path, metavar="FILE", help="write each result as it comes; resume from it")
    add("--fresh", action="store_true", help="don't resume from the --jsonl file")
    add("--csv", type=Path, metavar="FILE", help="save the table as CSV")
    add("--latex", type=Path, metavar="FILE", help="save the table as LaTeX")


def run(options: argparse.Namespace) -> int:
    paper = PAPER_TABLES.get(options.table)
    if paper and options.online:
        raise InputError("the paper has no online table: give --table or --online, not both.")
    names = paper.variants if paper else comma_list(options.method) or ("",)
    settings = settings_from(options, method="lp")
    summary = Summary([variant(name, settings, options.online) for name in dict.fromkeys(names)])
    for path in filter(None, (options.csv, options.latex)):
        if not path.parent.is_dir():  # Better said before a long run than after it.
            raise InputError("can't write the file: there is no such folder.", str(path))
    tasks = collect_tasks(options.paths, options.every)
    jobs = [
        BatchJob(task.path, each, solution)
        for task, solution in zip(tasks, _solutions(tasks, options.references), strict=True)
        for each in summary.variants
    ]
    try:
        _run_into(summary, jobs, options)
    except SolverError as error:
        if not summary.cells:
            raise
        _report(summary, paper, options)
        done = len(list(summary))
        advice = " Run again to resume." if options.jsonl else ""
        kept = f"The table has the {done:,} of {len(jobs):,} results that were finished."
        raise SolverError(f"{error} {kept}{advice}") from error
    _report(summary, paper, options)
    _report_unusable_sets(summary, jobs)
    return 0


def _solutions(tasks: Sequence[TaskFile], folder: Path | None) -> Sequence[SolutionChoice]:
    if folder is None:
        return ["own"] * len(tasks)
    if not folder.is_dir():
        raise InputError("there is no such folder.", str(folder))
    found = find_solutions(tasks, folder)
    if missing := [task for task, path in zip(tasks, found, strict=True) if path is None]:
        print(
            f"{folder} has no current reference set for {count(len(missing), 'task')}, "
            f"such as {missing[0].path}. Run lpgr reference on them with --out {folder}.",
            file=sys.stderr,
        )
    return found


def _report_unusable_sets(summary: Summary, jobs: Sequence[BatchJob]) -> None:
    unscored = {o.task for o in summary if o.error is None and o.measures["|Γ*|"] is None}
    sets = [j.solution for j in jobs if isinstance(j.solution, Path) and str(j.task) in unscored]
    if sets:
        print(
            f"Ignored {count(len(set(sets)), 'reference set')}, such as {sets[0]}: "
            "it can't be read, or holds a goal that is no candidate.",
            file=sys.stderr,
        )


def _report(summary: Summary, paper: PaperTable | None, options: argparse.Namespace) -> None:
    table = tables.wide_table(summary, paper.measures) if paper else tables.long_table(summary)
    print(as_text(table, decimals=2 if paper else 3))
    if chart := tables.reliability_table(summary):
        print(f"\n{as_text(chart, decimals=3)}")
    answered = [outcome for outcome in summary if outcome.error is None]
    if summary.online and (unscored := {o.task for o in answered if "precision" not in o.measures}):
        tasks = count(len(unscored), "task")
        print(f"No online scores for {tasks} without a true goal (real_hyp.dat).", file=sys.stderr)
    if options.csv:
        saved = tables.with_settings(table, summary) if paper else tables.full_table(summary)
        write_atomically(options.csv, as_csv(saved))
    if options.latex:
        write_atomically(options.latex, as_latex(table).encode(errors="replace"))


def _run_into(summary: Summary, jobs: list[BatchJob], options: argparse.Namespace) -> None:
    journal = Journal(options.jsonl, jobs, resume=not options.fresh) if options.jsonl else None
    finished = journal.finished if journal else {}
    progress = ProgressBar(len(jobs), len(finished))
    if journal and journal.set_aside:
        progress.say(
            "Results of other tasks, settings or versions of LPGR moved "
            f"from {options.jsonl} to {journal.set_aside}."
        )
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
