"""`lpgr examples`."""

import argparse

from solver_core.reports.table import Table, as_text
from solver_core.tasks.files.examples import example_about, example_names

HELP = "List the bundled examples."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Give a name to `lpgr recognize` or `lpgr gui`."


def run(options: argparse.Namespace) -> int:
    print(as_text(Table(["name", "about"], [[n, example_about(n)[1]] for n in example_names()])))
    return 0
