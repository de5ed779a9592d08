"""The task, and the settings for it, of a command that takes one."""

import argparse
import contextlib
import functools
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING

from solver_core.cli.options import add_settings, settings_from
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.stored import restored
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError, UnknownObservationError
from solver_core.tasks.content import Trace
from solver_core.tasks.files import workspace
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.loader import build_task
from solver_core.tasks.files.locations import Location
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Percept, Task, TextFile
from solver_core.tasks.noise import strays_for
from solver_core.tasks.syntax.text import check_size, decode, read_text
from solver_core.tasks.syntax.traces import with_trace

if TYPE_CHECKING:
    from solver_core.recognizers.engine import Engine

STANDARD_INPUT = "-"
STANDARD_INPUT_NAME = "standard input"


@dataclass(frozen=True)
class Invocation:
    """`numbers` has the window's number for each observation, if that isn't its place from 1."""

    task: Task
    settings: Settings
    labels: Labels = field(default_factory=Labels)
    numbers: tuple[int, ...] = ()


def add_task(parser: argparse.ArgumentParser) -> None:
    about = "an archive, a folder, a workspace or an example"
    parser.add_argument("task", nargs="?", metavar="TASK", help=about)
    add = parser.add_argument_group("in place of TASK, separate files").add_argument
    add("--domain", metavar="FILE")
    add("--problem", metavar="FILE")
    add("--goals", metavar="FILE", help="default: the problem's own goal")
    about = f"also in place of a TASK's own; {STANDARD_INPUT} is {STANDARD_INPUT_NAME}"
    add("--observations", metavar="FILE", help=about)
    add_settings(parser, f"one of {', '.join(METHODS)}")
    parser.set_defaults(method=None)


def request_from(options: argparse.Namespace) -> Invocation:
    if options.observations == STANDARD_INPUT or (options.task and options.observations):
        request = request_without_trace(options)
        trace = _whole_trace(options.observations)
        return replace(request, task=with_trace(request.task, trace, request.settings.episode))
    location = location_from(options, options.observations)
    if location.is_workspace:
        return _from_workspace(location.paths[0], options)
    settings = settings_from(options)
    task = build_task(location.name, location.read(), settings.episode)
    # Read apart, so that not even a warning of the answer depends on the labels.
    labels = load_labelled(location, episode=settings.episode)[1] if options.task else Labels()
    return Invocation(task, settings, labels)


def request_without_trace(options: argparse.Namespace) -> Invocation:
    """For a trace from elsewhere, to which the task's labels don't apply."""
    location = location_from(options)
    if location.is_workspace:
        saved = workspace.load(location.paths[0])
        return Invocation(saved.content.task, _settings(saved, location.paths[0], options))
    files = {part: file for part, file in location.read().items() if part != "observations"}
    return Invocation(build_task(location.name, files), settings_from(options))


def location_from(options: argparse.Namespace, observations: str | None = None) -> Location:
    files = (options.domain, options.problem, options.goals)
    if options.task and not any(files):
        return Location.of(options.task)
    if options.domain and options.problem and not options.task:
        return Location.of_files(*files, observations)
    raise InputError(
        "give a TASK, or else --domain and --problem, with any --goals and --observations."
    )


def _whole_trace(name: str) -> TextFile:
    if name != STANDARD_INPUT:
        return read_text(Path(name))
    data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
    check_size(len(data), STANDARD_INPUT_NAME)
    return decode(data, STANDARD_INPUT_NAME)


def _from_workspace(path: Path, options: argparse.Namespace) -> Invocation:
    """The trace as the window had it: less the steps switched off, with the injected noise."""
    saved = workspace.load(path)
    settings = _settings(saved, path, options)
    content = saved.content
    if settings.episode:
        content = content.with_episode(saved.labelled()[0].find_episode(settings.episode).name)
    strays: Sequence[Percept] = ()
    if saved.injected:
        sas = engine().context(saved.content.task, Cancel()).sas
        strays = strays_for((step.percept for step in content.steps), sas.actions, sas.variables)
    trace = Trace.of(content, saved.injected / 100, strays, settings.seed)
    numbers = tuple(row + 1 for row in trace.rows)
    is_plain = len(trace.rows) == len(trace.entries) == len(content.steps)
    notes = (
        f"{source.path.name} differs from the copy in the workspace, which is the one that is used."
        for part, source in saved.sources.items()
        if source.differs(part)
    )
    task = replace(trace.task, notes=(*trace.task.notes, *dict.fromkeys(notes)))
    return Invocation(task, settings, trace.labels, () if is_plain else numbers)


def _settings(saved: workspace.Workspace, path: Path, options: argparse.Namespace) -> Settings:
    # Asking for Γ^μ is asking for the LP's answer, in the window too.
    record = saved.settings if options.uncertainty else saved.asked
    return settings_from(options, restored(record, path))


@functools.cache
def engine() -> "Engine":
    """Made when it is first needed, since the other commands start quicker without it."""
    from solver_core.pddl.child import warm_up

    warm_up()  # The translator starts while the solvers are imported.
    from solver_core.recognizers.engine import Engine

    return Engine()


@contextlib.contextmanager
def advising_skip_unknown() -> Iterator[None]:
    try:
        yield
    except UnknownObservationError as error:
        cause = f"{error.cause} To set it aside, add --skip-unknown."
        raise InputError(cause, error.file, error.line) from error
