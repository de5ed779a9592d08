"""Reading a trace: plain lines, planners' output, trajectories, tables, JSON and YAML."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Episode, Observation, Percept, Task, TextFile
from solver_core.tasks.syntax.logs.documents import values
from solver_core.tasks.syntax.logs.entries import Listing, LogEntry, listed
from solver_core.tasks.syntax.logs.episodes import Steps, episodes_of
from solver_core.tasks.syntax.logs.plans import is_console, plans, step_entry
from solver_core.tasks.syntax.logs.readings import readings_come_first
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.logs.structured import structured_listings
from solver_core.tasks.syntax.logs.tables import headed_table, headless_table
from solver_core.tasks.syntax.logs.trajectories import (
    is_trajectory,
    trajectories,
    with_forms_joined,
)
from solver_core.tasks.syntax.percepts import PerceptReader
from solver_core.tasks.syntax.text import fence_notes, unwrapped

_PLAIN = re.compile(r"(?:\([\w -]+\)\n*)+")
# FF ends a plan with this step of its own where the goal is a formula.
_GOAL_STEP = re.compile(r"reach[-_]?goal")


def with_trace(task: Task, file: TextFile, episode: str = "") -> Task:
    """The task with this file's last episode, or the one named. Raises its first fault."""
    episodes = read_episodes(file, Signatures(task.domain.text, task.problem.text))
    task = replace(task, episodes=episodes, observations_file=file.name)
    return task.with_episode(task.find_episode(episode) if episode else episodes[-1])


def read_trace(
    file: TextFile, domain: TextFile | None = None, problem: TextFile | None = None
) -> tuple[tuple[Observation, ...], tuple[str, ...]]:
    """The last episode's observations, and its notes. The PDDL settles doubtful forms."""
    signatures = Signatures(*(pddl.text if pddl else "" for pddl in (domain, problem)))
    last = read_episodes(file, signatures)[-1]
    last.check()
    return last.observations, last.notes


def read_episodes(
    file: TextFile, signatures: Signatures, growing: bool = False
) -> tuple[Episode, ...]:
    """There is at least one. A line that can't be read is left out, and gives a fault.

    It is no fault that a list or a group in a `growing` file isn't closed yet.
    """
    notes = fence_notes(file, "trace")
    listings = _listings(unwrapped(file).text, signatures, growing, notes) or [Listing([])]
    found = [steps for listing in listings for steps in episodes_of(listing)]
    names = [steps.name for steps in found]
    if len(found) > 1 and (not all(names) or len(set(names)) < len(names)):
        names = [str(number) for number in range(1, len(found) + 1)]
    episodes = [_episode(steps, file.name, signatures, growing) for steps in found]
    notes += signatures.notes
    return tuple(
        replace(e, name=name, notes=(*notes, *_choice_note(steps, name, names), *e.notes))
        for name, steps, e in zip(names, found, episodes, strict=True)
    )


def parse_percepts(text: str, signatures: Signatures | None = None) -> list[Percept]:
    """The observations on one line, less any step number, duration and cost."""
    reader = PerceptReader("", signatures or Signatures(""))
    found = reader.read(step_entry(0, text.strip()).text, None)
    for fault in reader.left_open():
        raise fault
    return [observation.percept for observation in found]


def _listings(text: str, signatures: Signatures, growing: bool, notes: list[str]) -> list[Listing]:
    if _PLAIN.fullmatch(text):
        return [Listing([LogEntry(n, line) for n, line in enumerate(text.split("\n"), 1) if line])]
    if (found := values(text, growing)) is not None:
        return structured_listings(text, found, signatures, notes)
    if is_trajectory(text):
        return trajectories(text, growing)
    rows = None
    if not re.match(r"\s*\([^\n,\t|]*\)[^\n,\t|;]*(\n(?![ \t]*\w+[ \t]*$)|$)", text, re.MULTILINE):
        rows = headed_table(text, signatures, growing)
        if rows is None and not is_console(text):
            rows = headless_table(text, signatures)
    return plans(with_forms_joined(text, growing)) if rows is None else [Listing(rows)]


def _episode(steps: Steps, file: str, signatures: Signatures, growing: bool) -> Episode:
    reader, notes = PerceptReader(file, signatures), list(steps.notes)
    rows: list[tuple[LogEntry, list[Observation]]] = []
    faults = []
    for entry in steps.entries:
        try:
            if not entry.text:
                raise InputError(entry.fault)
            rows.append((entry, reader.read(entry.text, entry.line)))
        except InputError as fault:
            faults.append(InputError(fault.cause, file, entry.line))
    faults += () if growing else reader.left_open()
    observations = _with_readings(rows, signatures, notes)
    named = (set(re.findall(r"\?[\w-]+", entry.text)) for entry, _ in rows if "?" in entry.text)
    if again := [name for name, times in Counter(chain(*named)).items() if times > 1]:
        notes.append(f"{listed(sorted(again))} may stand for another object in each observation.")
    if beyond := observations[limits.OBSERVATIONS :]:
        cause = f"more observations than the limit of {limits.OBSERVATIONS:,}."
        faults.append(InputError(cause, file, beyond[0].line))
        del observations[limits.OBSERVATIONS :]
    last = observations[-1].percept if observations else None
    is_goal_step = isinstance(last, Atom) and _GOAL_STEP.fullmatch(last.words)
    if is_goal_step and is_goal_step[0] not in signatures.parameters:
        notes.append(f"The last step, {observations.pop()}, is the planner's own, and is left out.")
    faults.sort(key=lambda fault: fault.line or 0)
    return Episode(steps.name, tuple(observations), tuple(notes), tuple(faults))


def _with_readings(
    rows: list[tuple[LogEntry, list[Observation]]], signatures: Signatures, notes: list[str]
) -> list[Observation]:
    """What each row's text observes, with the facts of its other fields before or after that."""
    both = [(entry.reading, own[0].percept.words) for entry, own in rows if entry.reading and own]
    come_first = readings_come_first(both, signatures)
    if both:
        when = "before" if come_first else "after"
        notes.append(f"A row's facts are taken to hold just {when} its action.")
    observations = []
    for entry, own in rows:
        seen = [Observation(entry.reading, entry.line)] if entry.reading else []
        observations += seen + own if come_first else own + seen
    return observations


def _choice_note(steps: Steps, name: str, names: list[str]) -> Iterator[str]:
    if len(names) == 1:
        return
    place = f", from line {min(entry.line for entry in steps.entries)}" if steps.entries else ""
    which = "the last" if name == names[-1] else f"{steps.kind} {excerpt(name)}"
    if steps.kind == "plan":
        yield f"The trace holds {len(names)} plans. Only {which} is used{place}."
    else:
        holds = f"The trace holds {len(names):,} episodes: {listed(names)}."
        yield f"{holds} Only {which} is used{place}. Another can be chosen (--episode)."
