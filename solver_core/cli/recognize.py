"""`lpgr recognize`."""

import argparse
import json
from pathlib import Path

import solver_core
from solver_core.cli.one_task import add_task, advising_skip_unknown, request_from
from solver_core.reports.page import ranking_page
from solver_core.reports.ranking import ranking_table
from solver_core.reports.records import answer_record
from solver_core.reports.table import as_csv
from solver_core.support.storage import write_atomically

HELP = "Rank the candidate goals of one task."


def configure(parser: argparse.ArgumentParser) -> None:
    add_task(parser)
    parser.add_argument("--json", action="store_true", help="print JSON, not a table")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also save the ranking as CSV")


def run(options: argparse.Namespace) -> int:
    request = request_from(options)
    with advising_skip_unknown():
        result = solver_core.recognize(request.task, request.settings)
    subject = (request.task, request.settings, result, request.labels, request.numbers)
    if options.csv:
        write_atomically(options.csv, as_csv(ranking_table(*subject)))
    record = answer_record(result, request.settings)
    print(json.dumps(record) if options.json else ranking_page(*subject))
    return 0
