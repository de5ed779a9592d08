"""A trace that arrives bit by bit, in a growing file or through a pipe."""

import argparse
import contextlib
import os
import re
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from solver_core.cli.one_task import (
    STANDARD_INPUT,
    STANDARD_INPUT_NAME,
    Invocation,
    engine,
    location_from,
    request_without_trace,
)
from solver_core.planning.gaps import first_gap
from solver_core.planning.problem import Problem
from solver_core.planning.resolution import resolver
from solver_core.recognizers.probability import check_priors
from solver_core.recognizers.question import pose
from solver_core.recognizers.settings import Settings
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.support.errors import InputError
from solver_core.tasks.model import Percept, Task, TextFile
from solver_core.tasks.syntax.growing import finished_part, whole_text, with_readable_lines
from solver_core.tasks.syntax.text import check_size, read_bytes

_POLL_SECONDS = 0.05

_Version = tuple[TextFile, bool]
"""The trace's text, and whether more may come."""


def is_live(options: argparse.Namespace) -> bool:
    return bool(options.follow or options.observations == STANDARD_INPUT)


def live_requests(options: argparse.Namespace) -> Iterator[Invocation]:
    """A request each time the observations change. Each bad line is reported once, and left out."""
    request = request_without_trace(options)
    check_priors(request.settings, len(request.task.goals))
    versions, last = _versions(options)
    problem = engine().context(request.task, Cancel()).problem
    episode, reported, answered = request.settings.episode, set[str](), False
    task = request.task
    for version, growing in versions:
        task, unreadable = with_readable_lines(request.task, version, episode, growing)
        faults = list(unreadable)
        if not request.settings.skip_unknown:
            task = _without_unknown(task, resolver(problem).fault, faults)
        if request.settings.complete:
            task = _without_gaps(task, problem, request.settings, faults)
        faults.sort(key=lambda fault: fault.line or 0)
        _report(dict.fromkeys(f"{fault} The line is left out." for fault in faults), reported)
        if task.percepts != last:
            last, answered = task.percepts, True
            yield replace(request, task=task)
    if episode:
        task.find_episode(episode)  # It is an error that it never came.
    if not answered:
        yield replace(request, task=task)


def _versions(options: argparse.Namespace) -> tuple[Iterator[_Version], tuple[Percept, ...] | None]:
    """The trace's text as it changes, and the observations that need no first answer."""
    if options.observations == STANDARD_INPUT:
        return _piped(sys.stdin.fileno(), STANDARD_INPUT_NAME, options.follow), ()
    given = options.observations or location_from(options).files().get("observations")
    if not given:
        raise InputError(
            "--follow needs a trace in a file of its own. Name it with --observations."
        )
    if (path := Path(given)).is_fifo():
        return _piped(os.open(path, os.O_RDONLY), str(path), each_line=True), ()
    return _followed(path), None


def _piped(descriptor: int, name: str, each_line: bool) -> Iterator[_Version]:
    """Unless `each_line`, lines that arrive together make one version."""
    data, shown = b"", 0
    while chunk := os.read(descriptor, limits.MEGABYTE):
        check_size(len(data := data + chunk), name)
        text = finished_part(data, name).text
        if each_line:
            for line_end in re.compile(r"\n|\Z").finditer(text, shown):
                if line_end.end() > shown:
                    yield TextFile(name, text[: (shown := line_end.end())]), True
        elif chunk.rstrip(b"\0").endswith(b"\n"):
            yield TextFile(name, text), True
    yield whole_text(data, name), False


def _followed(path: Path) -> Iterator[_Version]:
    stamp, data = _stamp(path), read_bytes(path)
    while True:
        yield finished_part(data, str(path)), True
        while (now := _stamp(path)) in (stamp, None):
            time.sleep(_POLL_SECONDS)
        stamp, before = now, data
        try:
            if not (data := read_bytes(path)).startswith(before):
                time.sleep(_POLL_SECONDS)  # A file that is written anew is empty for a moment.
                data = read_bytes(path)
        except InputError as fault:
            # Its writer may be replacing it, or hold it locked.
            if not isinstance(fault.__cause__, OSError):
                raise
            stamp, data = None, before
            time.sleep(_POLL_SECONDS)
        if not data.startswith(before):
            _say(f"{path} was cut short or rewritten, so the trace starts again.")


def _stamp(path: Path) -> tuple[int, ...] | None:
    with contextlib.suppress(OSError):
        status = path.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns
    return None


def _without_unknown(
    task: Task, fault_of: Callable[[Percept], str | None], faults: list[InputError]
) -> Task:
    causes = {o.line: cause for o in task.observations if (cause := fault_of(o.percept))}
    faults += (InputError(cause, task.observations_file, line) for line, cause in causes.items())
    return replace(task, observations=tuple(o for o in task.observations if o.line not in causes))


def _without_gaps(
    task: Task, problem: Problem, settings: Settings, faults: list[InputError]
) -> Task:
    """A line that doesn't follow from those before it is left out, as any bad line is."""
    while (evidence := pose(task, settings)[0].evidence(problem)).complete and (
        gap := first_gap(problem.sas, evidence, Cancel())
    ):
        line = task.observations[gap.position].line
        faults.append(InputError(gap.cause, task.observations_file, line))
        task = replace(task, observations=tuple(o for o in task.observations if o.line != line))
    return task


def _report(messages: dict[str, None], reported: set[str]) -> None:
    for message in messages:
        if message not in reported:
            _say(message)
    reported.clear()
    reported.update(messages)


def _say(message: str) -> None:
    print(f"lpgr: {message}", file=sys.stderr, flush=True)
