"""`lpgr recognize`."""

import argparse
import contextlib
import json
from pathlib import Path

from solver_core.cli.live import is_live, live_requests
from solver_core.cli.one_task import (
    Invocation,
    add_task,
    advising_skip_unknown,
    engine,
    request_from,
)
from solver_core.reports.page import ranking_page
from solver_core.reports.ranking import ranking_table
from solver_core.reports.records import answer_record
from solver_core.reports.table import as_csv
from solver_core.support.storage import write_atomically

HELP = "Rank the candidate goals of one task."


def configure(parser: argparse.ArgumentParser) -> None:
    add_task(parser)
    parser.add_argument("--follow", action="store_true", help="answer each time the trace grows")
    parser.add_argument("--json", action="store_true", help="print JSON, not a table")
    parser.add_argument("--csv", type=Path, metavar="FILE", help="also save the ranking as CSV")


def run(options: argparse.Namespace) -> int:
    if not is_live(options):
        print(_answer(request_from(options), options))
        return 0
    # Ctrl+C is the usual way to stop following.
    with contextlib.suppress(*[KeyboardInterrupt] * options.follow):
        for number, request in enumerate(live_requests(options)):
            gap = "\n" if number and not options.json else ""
            print(gap + _answer(request, options), flush=True)
    return 0


def _answer(request: Invocation, options: argparse.Namespace) -> str:
    with advising_skip_unknown():
        result = engine().recognize(request.task, request.settings)
    subject = (request.task, request.settings, result, request.labels, request.numbers)
    if options.csv:
        write_atomically(options.csv, as_csv(ranking_table(*subject)))
    if options.json:
        return json.dumps(answer_record(result, request.settings))
    return ranking_page(*subject)
