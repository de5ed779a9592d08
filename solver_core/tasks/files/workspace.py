"""The workspace file: the task, its edits and the settings, as versioned JSON."""

import json
import re
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.boards import LARGEST_SIDE, Board, Cell
from solver_core.tasks.content import Content, Run, Spot, Step, Trace
from solver_core.tasks.files.locations import WORKSPACE_SUFFIX
from solver_core.tasks.files.parts import REQUIRED
from solver_core.tasks.files.sources import FileSource
from solver_core.tasks.groups import groups_of, in_groups, marked_text
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Episode, Percept, Task, TextFile
from solver_core.tasks.syntax.goals import parse_goal
from solver_core.tasks.syntax.text import decode, read_bytes
from solver_core.tasks.syntax.traces import parse_percepts

T = TypeVar("T")

SUFFIX = WORKSPACE_SUFFIX
VERSION = 3
MOST_INJECTED = 50
_MOST_MARKS = 10**6
_FORMAT = "lpgr-workspace"


@dataclass(frozen=True)
class Workspace:
    """`settings` is a record of the fields of `Settings`, which this layer doesn't know.

    `proving` says whether search checked the LP's answer. None leaves that to the preferences.
    `sources` has the user's files that the task was read from, by part.
    """

    content: Content
    settings: dict[str, Any]
    injected: int = 0
    picked: int | None = None
    proving: bool | None = None
    sources: dict[str, FileSource] = field(default_factory=dict)

    @property
    def asked(self) -> dict[str, Any]:
        """The settings that give the answer that the window showed."""
        by_lp = self.settings.get("method", "lp") == "lp" and not self.settings.get("uncertainty")
        return self.settings | {"method": "exact"} if self.proving and by_lp else self.settings

    def labelled(self) -> tuple[Task, Labels]:
        """The task with the steps that are switched on, and no injected noise."""
        trace = Trace.of(self.content, 0, (), 0)
        tasks = (
            Trace.of(Content(trace.task, run.steps), 0, (), 0).task for run in self.content.runs
        )
        episodes = tuple(
            Episode(run.name, task.observations, run.notes)
            for run, task in zip(self.content.runs, tasks, strict=True)
        )
        return replace(trace.task, episodes=episodes), trace.labels


def encode(workspace: Workspace, path: Path) -> bytes:
    """For the file at `path`, from which the sources are found again."""
    content = workspace.content
    task, labels, board = content.task, content.labels, content.board
    data = {
        "format": _FORMAT,
        "version": VERSION,
        "name": task.name,
        "domain": task.domain.text,
        "problem": task.problem.text,
        "goals": [goal.parts for goal in task.goals],
        "goal_names": [goal.name for goal in task.goals],
        "goal_marks": task.marks,
        "notes": task.notes,
        "trace": _step_records(content.steps),
        "trace_notes": content.trace_notes,
        "episode": content.episode,
        "episodes": [run._asdict() | {"steps": _step_records(run.steps)} for run in content.shelf],
        "sources": {part: source.record(path) for part, source in workspace.sources.items()},
        "true_goal": labels.true_goal,
        "reference": None if labels.reference is None else sorted(labels.reference),
        "reference_borrowed": labels.borrowed,
        "board": board and asdict(board) | {"walls": sorted(board.walls)},
        "spots": dict(content.spots),
        "settings": workspace.settings,
        "proving": workspace.proving,
        "injected_noise": workspace.injected,
        "selected_goal": workspace.picked,
    }
    return json.dumps(data, indent=1).encode() + b"\n"


def _step_records(steps: tuple[Step, ...]) -> list[dict[str, Any]]:
    return [
        {"action": marked_text(percept), "enabled": enabled, "noise": noise}
        | ({"groups": groups_of(percept)} if groups_of(percept) else {})
        for percept, enabled, noise in steps
    ]


def load(path: Path) -> Workspace:
    """The limits on a task's files don't apply, since edits may pass them and must open again."""
    try:
        data = json.loads(decode(read_bytes(path, limits.WORKSPACE_BYTES), str(path)).text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"this is not a whole workspace: {error.msg}.", str(path), error.lineno
        ) from error
    except RecursionError as error:
        raise InputError("this is not a workspace: it nests too deeply.", str(path)) from error
    if not isinstance(data, dict) or data.get("format") != _FORMAT:
        raise InputError("this is not an LPGR workspace.", str(path))
    if isinstance(version := data.get("version"), int) and version > VERSION:
        cause = f"this workspace has format version {version}. It needs a newer LPGR."
        raise InputError(cause, str(path))
    fields = _Fields(data)
    try:
        return _workspace(_migrated(fields), path)
    except KeyError as error:
        raise InputError(f"the workspace is damaged: {error} is missing.", str(path)) from error
    except (AttributeError, TypeError, ValueError) as error:
        detail = f" ({error.cause.rstrip('.')})" if isinstance(error, InputError) else ""
        cause = f"the workspace is damaged: '{fields.last}' has the wrong form{detail}."
        raise InputError(cause, str(path)) from error


class _Fields(dict[str, Any]):
    """Remembers the key that was read `last`, so that a message can name it."""

    last = ""

    def __getitem__(self, key: str) -> Any:
        self.last = key
        return super().__getitem__(key)


def _migrated(data: _Fields) -> _Fields:
    if (version := _within(data["version"], 1, VERSION)) < 2:
        data.update(goal_names=[None] * len(data["goals"]), proving=None)
    if version < 3:
        data.update(trace_notes=[], episode="", episodes=[], sources={}, goal_marks=[], spots={})
    return data


def _workspace(data: _Fields, file: Path) -> Workspace:
    goals = tuple(parse_goal(", ".join(_typed(parts, list))) for parts in data["goals"])
    if not goals:
        raise InputError("there is no goal")
    names = zip(goals, _typed(data["goal_names"], list), strict=True)
    goals = tuple(replace(goal, name=_typed(name, str | None)) for goal, name in names)

    def goal(index: Any) -> int:
        return _within(index, 0, len(goals) - 1)

    task = Task(
        name=_typed(data["name"], str),
        domain=TextFile(f"{file} (domain)", _typed(data["domain"], str)),
        problem=TextFile(f"{file} (problem)", _typed(data["problem"], str)),
        goals=goals,
        observations=(),
        goals_file=f"{file} (goals)",
        observations_file=f"{file} (trace)",
        notes=_texts(data["notes"]),
        marks=tuple(_within(mark, 0, _MOST_MARKS) for mark in data["goal_marks"]),
    )
    if task.marks and not len(set(task.marks)) == len(task.marks) == len(goals):
        raise InputError("there must be one mark for each goal")
    labels = Labels(
        true_goal=None if data["true_goal"] is None else goal(data["true_goal"]),
        reference=None if data["reference"] is None else frozenset(map(goal, data["reference"])),
        borrowed=bool(data["reference_borrowed"]),
    )
    priors = tuple(_typed(data["settings"], dict).get("priors", ()))
    if len(priors) not in (0, len(goals)):
        raise InputError("there must be one prior for each goal")
    content = Content(
        task,
        _steps(data["trace"]),
        labels,
        _board(data["board"]) if data["board"] else None,
        priors,
        trace_notes=_texts(data["trace_notes"]),
        episode=_typed(data["episode"], str),
        episode_is_chosen=any(run["name"] == data["episode"] for run in data["episodes"][:-1]),
        shelf=tuple(
            Run(_typed(run["name"], str), _steps(run["steps"]), _texts(run["notes"]))
            for run in data["episodes"]
        ),
        spots=tuple((name, _spot(*spot)) for name, spot in data["spots"].items()),
    )
    sources = {
        part: FileSource.of_record(_typed(record["path"], str), _typed(record["digest"], str), file)
        for part, record in data["sources"].items()
        if part in REQUIRED
    }
    return Workspace(
        content,
        data["settings"],
        _within(data["injected_noise"], 0, MOST_INJECTED),
        None if data["selected_goal"] is None else goal(data["selected_goal"]),
        _typed(data["proving"], bool | None),
        {part: source for part, source in sources.items() if source.is_there(part)},
    )


def _board(data: dict[str, Any]) -> Board:
    width, height = (_within(data[side], 1, LARGEST_SIDE) for side in ("width", "height"))

    def cell(pair: Any) -> Cell:
        x, y = pair
        return _within(x, 0, width - 1), _within(y, 0, height - 1)

    walls, goals = frozenset(map(cell, data["walls"])), tuple(map(cell, data["goals"]))
    return Board(width, height, walls, cell(data["start"]), goals)


def _steps(records: Any) -> tuple[Step, ...]:
    return tuple(Step(_percept(s), bool(s["enabled"]), bool(s["noise"])) for s in records)


def _percept(record: Any) -> Percept:
    """An action is read by the exact inverse of `str`, so that even an unknown one comes back."""
    text = _typed(record["action"], str)
    groups = tuple(_typed(number, int) for number in record.get("groups", ()))
    if re.fullmatch(r"\((?!:state\))[^()\s][^()]*\)", text):
        name, *args = text[1:-1].lower().split()
        return in_groups(Atom(name, tuple(args)), groups)
    found = parse_percepts(text) if text.startswith(("(", "~", "|")) else []
    if len(found) != 1:
        raise InputError(f"{json.dumps(text)[:40]} is no observation")
    return in_groups(found[0], groups)


def _spot(x: Any, y: Any) -> Spot:
    if not (0 <= x <= 1 and 0 <= y <= 1):
        raise InputError("a place lies off the map")
    return x, y


def _texts(texts: Any) -> tuple[str, ...]:
    return tuple(_typed(text, str) for text in texts)


def _within(value: Any, least: int, most: int) -> int:
    if not least <= _typed(value, int) <= most:
        raise InputError(f"{value} is not from {least} to {most}.")
    return int(value)


def _typed(value: T, kind: Any) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{json.dumps(value)[:40]} is of the wrong kind.")
    return value
