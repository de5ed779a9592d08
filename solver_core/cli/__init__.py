"""The `lpgr` command. Each command is a module with `HELP`, `configure` and `run`."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence

from solver_core.cli import benchmark, examples, generate, gui, plan, recognize, reference
from solver_core.support import logs
from solver_core.support.endings import is_closed_pipe
from solver_core.support.errors import InputError

_COMMANDS = {
    "recognize": recognize,
    "plan": plan,
    "benchmark": benchmark,
    "reference": reference,
    "generate": generate,
    "examples": examples,
    "gui": gui,
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status 0 is an answer, 2 is bad input, and 1 is anything else."""

    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(arguments)
    # Unwind as for Ctrl+C, so that solvers are stopped and temporary files removed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        status: int = options.run(options)
        if sys.stdout:  # A windowed program on Windows has none.
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _fail("interrupted.")
    except Exception as error:
        if not (sys.stdout and is_closed_pipe(error)):
            return _fail(logs.message_for(error), 2 if isinstance(error, InputError) else 1)
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # A reader that has seen enough of an endless stream is no failure.
        return 0 if getattr(options, "follow", False) else 1
    return status


def _parser() -> argparse.ArgumentParser:
    about = "Say which goal an agent is after, from a PDDL domain and a trace of its actions."
    parser = argparse.ArgumentParser(prog="lpgr", description=about, allow_abbrev=False)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, command in _COMMANDS.items():
        sub = commands.add_parser(
            name, help=command.HELP, description=command.HELP, allow_abbrev=False
        )
        command.configure(sub)
        sub.set_defaults(run=command.run)
    return parser


def _fail(message: str, status: int = 1) -> int:
    print(f"lpgr: {message}", file=sys.stderr)
    return status
