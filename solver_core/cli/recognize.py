"""`lpgr recognize`."""

import argparse
import json
from pathlib import Path

import solver_core
from solver_core.cli.options import add_settings, settings_from
from solver_core.recognizers.methods import METHODS
from solver_core.reports.ranking import ranking_page, ranking_table
from solver_core.reports.records import result_record
from solver_core.reports.table import as_csv
from solver_core.support.errors import InputError, UnknownObservationError
from solver_core.support.storage import write_atomically
from solver_core.tasks.files.locations import REQUIRED
from solver_core.tasks.model import Task

HELP = "Rank the candidate goals of one task."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "task", nargs="?", metavar="TASK", help="an archive, a folder or an example"
    )
    files = parser.add_argument_group("in place of TASK, four files")
    for part in REQUIRED:
        files.add_argument(f"--{part}", metavar="FILE")
    add_settings(parser, f"one of {', '.join(METHODS)}")
    parser.add_argument("--json", action="store_true", help="print JSON, not a table")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also save the ranking as CSV")


def run(options: argparse.Namespace) -> int:
    settings = settings_from(options)
    task = _task(options)
    try:
        result = solver_core.recognize(task, settings)
    except UnknownObservationError as error:
        cause = f"{error.cause} To set it aside, add --skip-unknown."
        raise InputError(cause, error.file, error.line) from error
    if options.csv:
        write_atomically(options.csv, as_csv(ranking_table(task, settings, result)))
    print(json.dumps(result_record(result)) if options.json else ranking_page(task, result))
    return 0


def _task(options: argparse.Namespace) -> Task:
    files = [getattr(options, part) for part in REQUIRED]
    if options.task and not any(files):
        return solver_core.load_task(options.task)
    if all(files) and not options.task:
        return solver_core.load_files(*files)
    raise InputError("give a TASK, or else all of --domain, --problem, --goals and --observations.")
