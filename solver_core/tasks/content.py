"""What the user edits, and the trace that it gives."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from solver_core.support.errors import InputError
from solver_core.tasks.boards import Board, Cell, named_cell
from solver_core.tasks.groups import inserted, ungrouped
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Episode, Goal, Observation, Percept, Task, TextFile
from solver_core.tasks.noise import draw_noise
from solver_core.tasks.syntax.goals import own_goal
from solver_core.tasks.syntax.measurements import watches
from solver_core.tasks.syntax.text import pddl_code

OWN_GOAL_NOTE = "There is no goals file, so the problem's own goal is the one candidate."

Spot = tuple[float, float]
"""Where a place lies, as shares of the map's width and height."""


class Step(NamedTuple):
    """A line of the trace. One that isn't `enabled` went unseen, and `noise` never happened."""

    percept: Percept
    enabled: bool = True
    noise: bool = False


class Run(NamedTuple):
    """An episode of the log, as edited."""

    name: str
    steps: tuple[Step, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Content:
    """`task` has no observations, so that results for it outlast edits of the `steps`.

    `priors` has a weight for each goal, or is empty if they are equal. `own_goal` is the problem's,
    as of its last text that could be read, once that text has been edited.

    The `steps` and the `trace_notes` are those of the named `episode`. Where the log has several,
    `shelf` holds them all in order, with that one's place left empty. Unless the user has chosen
    it, a growing log goes on to its latest. `spots` has each place of the map that the
    user has dragged, by name.
    """

    task: Task
    steps: tuple[Step, ...] = ()
    labels: Labels = field(default_factory=Labels)
    board: Board | None = None
    priors: tuple[float, ...] = ()
    own_goal: Goal | None = field(default=None, compare=False)
    trace_notes: tuple[str, ...] = ()
    episode: str = ""
    shelf: tuple[Run, ...] = ()
    episode_is_chosen: bool = field(default=False, compare=False)
    spots: tuple[tuple[str, Spot], ...] = ()

    def __post_init__(self) -> None:
        # Every job on the task must get the same translation, whichever of the steps it sees.
        watched = watches(self.task.domain, (step.percept for step in self.steps))
        if watched != self.task.watched:
            object.__setattr__(self, "task", replace(self.task, watched=watched))

    @staticmethod
    def of(task: Task, labels: Labels) -> "Content":
        noise = labels.noise or frozenset()
        steps = tuple(Step(percept, noise=i in noise) for i, percept in enumerate(task.percepts))
        shelf = tuple(
            Run(each.name, ())
            if each.name == task.episode
            else Run(each.name, tuple(Step(o.percept) for o in each.observations), each.notes)
            for each in task.episodes
            if len(task.episodes) > 1 and not each.faults
        )
        # Labels by position wouldn't outlast an edit.
        labels = replace(labels, noise=None, pursued=None, slips=None)
        content = Content(task.without_trace(), steps, labels)
        return replace(content, trace_notes=task.trace_notes, episode=task.episode, shelf=shelf)

    @property
    def runs(self) -> tuple[Run, ...]:
        """Every episode, whichever is shown."""
        shown = Run(self.episode, self.steps, self.trace_notes)
        return tuple(shown if run.name == self.episode else run for run in self.shelf) or (shown,)

    def with_episode(self, name: str) -> "Content":
        """The one that was shown keeps its edits. An unknown name changes nothing."""
        return self.with_runs(self.runs, name) if any(r.name == name for r in self.shelf) else self

    def with_runs(self, runs: Sequence[Run], episode: str) -> "Content":
        """It shows the episode of this name, or else the last."""
        shown = next((run for run in runs if run.name == episode), runs[-1])
        shelf = tuple(Run(run.name, ()) if run is shown else run for run in runs if runs[1:])
        return replace(
            self, steps=shown.steps, trace_notes=shown.notes, episode=shown.name, shelf=shelf
        )

    def with_goals(self, goals: Sequence[Goal], priors: Sequence[float]) -> "Content":
        """Labels and marks follow their goals. A new goal has no place in Γ*, or on a board."""
        old, task = [goal.key for goal in self.task.goals], self.task
        places = {goal.key: index for index, goal in enumerate(goals)}
        moved = {index: places[key] for index, key in enumerate(old) if key in places}
        true_goal, reference = self.labels.true_goal, self.labels.reference
        if reference is not None:
            is_whole = len(moved) == len(goals) and true_goal in (None, *moved)
            reference = frozenset(moved[i] for i in reference if i in moved) if is_whole else None
        labels = replace(
            self.labels,
            true_goal=None if true_goal is None else moved.get(true_goal),
            reference=reference,
        )
        same = list(places) == old
        notes = tuple(note for note in task.notes if same or note != OWN_GOAL_NOTE)
        return replace(
            self,
            task=replace(task, goals=tuple(goals), notes=notes, marks=_marks(task, goals)),
            labels=labels,
            board=self.board if same else None,
            priors=tuple(priors) if any(priors) and set(priors) != {1} else (),
        )

    def with_pddl(self, part: str, text: str, has_goals_file: bool = False) -> "Content":
        """`part` is "domain" or "problem". Γ* and a board were made for the PDDL as it was.

        Without a goals file, the candidate that is the problem's own goal follows that goal.
        """
        file: TextFile = getattr(self.task, part)
        changes: dict[str, Any] = {part: replace(file, text=text)}
        if pddl_code(file) == pddl_code(changes[part]):
            return replace(self, task=replace(self.task, **changes))
        labels = replace(self.labels, reference=None)
        edited = replace(self, task=replace(self.task, **changes), labels=labels, board=None)
        if part == "domain" or has_goals_file:
            return edited
        before = _own_goal(self.task.problem) or self.own_goal
        after = _own_goal(edited.task.problem) or before
        edited, keys = replace(edited, own_goal=after), [goal.key for goal in self.task.goals]
        if not (before and after) or before.key not in keys or after.key in keys:
            return edited
        goals = [replace(after, name=g.name) if g.key == before.key else g for g in self.task.goals]
        return edited.with_goals(goals, self.weights)

    @property
    def has_only_own_goal(self) -> bool:
        goal = _own_goal(self.task.problem)
        return goal is not None and self.task.goals == (goal,)

    @property
    def weights(self) -> list[float]:
        return list(self.priors or [1.0] * len(self.task.goals))

    @property
    def walker(self) -> Cell | None:
        """Where the sandbox's agent stands now."""
        if self.board is None:
            return None
        percepts = (ungrouped(step.percept) for step in reversed(self.steps) if step.enabled)
        ends = (named_cell(p.args[-1]) for p in percepts if isinstance(p, Atom) and p.args)
        return next((cell for cell in ends if cell and self.board.is_floor(cell)), self.board.start)


def _marks(task: Task, goals: Sequence[Goal]) -> tuple[int, ...]:
    """A goal that is edited in place keeps its mark too. A new one gets the next."""
    before = task.marks or range(len(task.goals))
    by_key = {goal.key: mark for goal, mark in zip(task.goals, before, strict=True)}
    marks = [by_key.pop(goal.key, None) for goal in goals]
    if len(goals) == len(task.goals):
        free = set(by_key.values())
        marks = [
            old if new is None and old in free else new
            for old, new in zip(before, marks, strict=True)
        ]
    fresh = itertools.count(max(before, default=-1) + 1)
    found = tuple(next(fresh) if mark is None else mark for mark in marks)
    return () if found == tuple(range(len(found))) else found


def _own_goal(problem: TextFile) -> Goal | None:
    try:
        return own_goal(problem)
    except InputError:
        return None


class TraceEntry(NamedTuple):
    """A step, with its index in the content as `source`. Injected noise has none."""

    step: Step
    source: int | None


@dataclass(frozen=True, eq=False)
class Trace:
    """The steps with the injected noise among them. Those that are switched on make the `task`."""

    content: Content
    entries: tuple[TraceEntry, ...]

    @staticmethod
    def of(content: Content, rate: float, strays: Sequence[Percept], seed: int) -> "Trace":
        entries = [TraceEntry(step, index) for index, step in enumerate(content.steps)]
        real = [step.percept for step in content.steps]
        for position, stray in reversed(draw_noise(len(real), rate, strays, real, seed)):
            step = Step(inserted(stray, real, position), noise=True)
            entries.insert(position, TraceEntry(step, None))
        return Trace(content, tuple(entries))

    @cached_property
    def rows(self) -> tuple[int, ...]:
        """The entry of each of the task's observations."""
        return tuple(row for row, entry in enumerate(self.entries) if entry.step.enabled)

    @cached_property
    def task(self) -> Task:
        observations = tuple(Observation(self.entries[row].step.percept) for row in self.rows)
        content = self.content
        return content.task.with_episode(
            Episode(content.episode, observations, content.trace_notes)
        )

    @property
    def labels(self) -> Labels:
        noise = frozenset(i for i, row in enumerate(self.rows) if self.entries[row].step.noise)
        return replace(self.content.labels, noise=noise or None)
