"""The task, and the settings for it, of a command that takes one."""

import argparse
import contextlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from solver_core.cli.options import add_settings, settings_from
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import Settings
from solver_core.support.errors import InputError, UnknownObservationError
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import REQUIRED, Location
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Task


@dataclass(frozen=True)
class Request:
    """`numbers` has the window's number for each observation, if that isn't its place from 1."""

    task: Task
    settings: Settings
    labels: Labels
    numbers: tuple[int, ...] = ()


def add_task(parser: argparse.ArgumentParser) -> None:
    about = "an archive, a folder, a workspace or an example"
    parser.add_argument("task", nargs="?", metavar="TASK", help=about)
    files = parser.add_argument_group("in place of TASK, separate files")
    for part in REQUIRED:
        files.add_argument(f"--{part}", metavar="FILE")
    add_settings(parser, f"one of {', '.join(METHODS)}")
    parser.set_defaults(method=None)


def request_from(options: argparse.Namespace) -> Request:
    settings = settings_from(options)
    files = [getattr(options, part) for part in REQUIRED]
    if options.task and not any(files):
        location = Location.of(options.task)
    elif all(files) and not options.task:
        location = Location(tuple(map(Path, files)))
    else:
        raise InputError(
            "give a TASK, or else all of --domain, --problem, --goals and --observations."
        )
    task, labels = load_labelled(location)
    return Request(task, settings, labels)


@contextlib.contextmanager
def advising_skip_unknown() -> Iterator[None]:
    try:
        yield
    except UnknownObservationError as error:
        cause = f"{error.cause} To set it aside, add --skip-unknown."
        raise InputError(cause, error.file, error.line) from error
