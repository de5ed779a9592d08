"""Reading observed actions: plain lines, planners' output, calls, tables, JSON and YAML."""

import re
from collections.abc import Iterator
from dataclasses import replace

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Episode, Observation, Task, TextFile
from solver_core.tasks.syntax.atoms import parse_atoms
from solver_core.tasks.syntax.logs.documents import values
from solver_core.tasks.syntax.logs.entries import Listing, LogEntry, listed
from solver_core.tasks.syntax.logs.episodes import Steps, episodes_of
from solver_core.tasks.syntax.logs.plans import is_console, plans, step_entry
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.logs.structured import structured_listings
from solver_core.tasks.syntax.logs.tables import headed_table, headless_table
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

    It is no fault that a list in a `growing` file isn't closed yet.
    """
    notes = fence_notes(file, "trace")
    listings = _listings(unwrapped(file).text, signatures, growing, notes) or [Listing([])]
    found = [steps for listing in listings for steps in episodes_of(listing)]
    names = [steps.name for steps in found]
    if len(found) > 1 and (not all(names) or len(set(names)) < len(names)):
        names = [str(number) for number in range(1, len(found) + 1)]
    episodes = [_episode(steps, file.name, signatures) for steps in found]
    notes += signatures.notes
    return tuple(
        replace(e, name=name, notes=(*notes, *_choice_note(steps, name, names), *e.notes))
        for name, steps, e in zip(names, found, episodes, strict=True)
    )


def parse_actions(text: str, signatures: Signatures | None = None) -> list[Atom]:
    """The actions on one line, less any step number, duration and cost."""
    return _actions(step_entry(0, text.strip()).text, "", None, signatures or Signatures(""))


def _listings(text: str, signatures: Signatures, growing: bool, notes: list[str]) -> list[Listing]:
    if _PLAIN.fullmatch(text):
        return [Listing([LogEntry(n, line) for n, line in enumerate(text.split("\n"), 1) if line])]
    if (found := values(text, growing)) is not None:
        return structured_listings(text, found, signatures, notes)
    rows = None
    if not re.match(r"\s*\([^\n,\t|]*\)[^\n,\t|]*(\n|$)", text):
        rows = headed_table(text, signatures)
        if rows is None and not is_console(text):
            rows = headless_table(text, signatures)
    return plans(text) if rows is None else [Listing(rows)]


def _episode(steps: Steps, file: str, signatures: Signatures) -> Episode:
    observations: list[Observation] = []
    faults, notes = [], list(steps.notes)
    for entry in steps.entries:
        try:
            if not entry.text:
                raise InputError(entry.fault, file, entry.line)
            actions = _actions(entry.text, file, entry.line, signatures)
        except InputError as fault:
            faults.append(fault.with_traceback(None))
            continue
        if len(observations) + len(actions) > limits.OBSERVATIONS:
            cause = f"more observations than the limit of {limits.OBSERVATIONS:,}."
            faults.append(InputError(cause, file, entry.line))
            break
        observations += (Observation(action, entry.line) for action in actions)
    last = observations[-1].action.words if observations else ""
    if _GOAL_STEP.fullmatch(last) and last not in signatures.parameters:
        observations.pop()
        notes.append(f"The last step, ({last}), is the planner's own, and is left out.")
    faults.sort(key=lambda fault: fault.line or 0)
    return Episode(steps.name, tuple(observations), tuple(notes), tuple(faults))


def _actions(text: str, file: str, line: int | None, signatures: Signatures) -> list[Atom]:
    bare = text
    if bare.startswith("[") and bare.endswith("]"):  # As Python prints a list.
        bare = bare[1:-1].replace("'", "")
    actions = parse_atoms(bare, file, line)
    if any(action.negated for action in actions) or ("(" in bare and not actions):
        raise InputError(f"{excerpt(text)} is not an action.", file, line)
    try:
        return list(map(signatures.plain, actions))
    except ValueError as error:
        raise InputError(f"{error}. Write it with spaces.", file, line) from None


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
