"""The open task, its edits, and their history."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver_core.tasks.boards import Board, move
from solver_core.tasks.content import Content, Step
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.sandbox import board_task
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Goal

_UNDO_DEPTH = 500


class Source(NamedTuple):
    """A file, and its bytes when it was last read or written."""

    path: Path
    data: bytes


class Document(QObject):
    """`location` is where the task was read from, and `workspace` where it is saved.

    `sources` has the user's own PDDL files, by part.
    """

    changed = Signal()
    opened = Signal()
    """Another task has taken the place of the last."""
    gathering = Signal()
    """Whoever holds typed text that isn't in the content yet must put it there now."""

    def __init__(self) -> None:
        super().__init__()
        self.content: Content | None = None
        self.location: Location | None = None
        self.workspace: Path | None = None
        self.sources: dict[str, Source] = {}
        self._saved: Content | None = None
        self._on_disk: Content | None = None
        self.history = QUndoStack(self, undoLimit=_UNDO_DEPTH)
        self.history.indexChanged.connect(self.changed)

    @property
    def edited(self) -> bool:
        return self.content != self._saved

    @property
    def is_as_read(self) -> bool:
        """Whether reading the location again would lose nothing, saved in a workspace or not."""
        return self.content == self._on_disk

    def reset(
        self,
        content: Content,
        location: Location | None,
        workspace: Path | None,
        sources: dict[str, Source],
        saved: bool = True,
    ) -> None:
        self.content, self.location, self.workspace = content, location, workspace
        self._saved, self._on_disk = content if saved else None, content
        self.sources = sources
        with QSignalBlocker(self.history):
            self.history.clear()
        self.changed.emit()

    def mark_saved(self, workspace: Path) -> None:
        self._saved, self.workspace = self.content, workspace
        self.changed.emit()

    def unwritten(self) -> dict[str, str]:
        """The text of each part that differs from the user's file."""
        if not (self.content and self._on_disk):
            return {}
        now, then = self.content.task, self._on_disk.task
        return {
            p: getattr(now, p).text for p in self.sources if getattr(now, p) != getattr(then, p)
        }

    def is_saved_by(self, texts: dict[str, str]) -> bool:
        """Whether writing these parts to their files leaves nothing else to save."""
        saved = self._saved
        for part, text in texts.items():
            saved = saved and saved.with_pddl(part, text)
        return bool(texts) and saved == self.content

    def mark_written(self, part: str, text: str, data: bytes) -> None:
        self.sources[part] = self.sources[part]._replace(data=data)
        self._on_disk = self._on_disk and self._on_disk.with_pddl(part, text)
        if self._saved and not self.workspace:
            self._saved = self._saved.with_pddl(part, text)
        self.changed.emit()

    def undo(self) -> None:
        self.gathering.emit()
        self.history.undo()

    def redo(self) -> None:
        self.gathering.emit()
        self.history.redo()

    def set_pddl(self, part: str, text: str) -> None:
        if self.content and text != getattr(self.content.task, part).text:
            self._edit(self.content.with_pddl(part, text))

    def put_goals(self, index: int, goals: Sequence[Goal], replaced: int = 0) -> None:
        """Put the goals at `index`, in place of so many. There is always one left."""
        if content := self.content:
            every, priors = list(content.task.goals), content.weights
            every[index : index + replaced] = goals
            priors[index : index + replaced] = [priors[index] if replaced else 1.0] * len(goals)
            if every:
                self._edit(content.with_goals(every, priors))

    def set_prior(self, goal: int, prior: float) -> None:
        if content := self.content:
            priors = content.weights
            priors[goal] = prior
            self._edit(content.with_goals(content.task.goals, priors))

    def set_simulated(self, goal: int, actions: Sequence[Atom]) -> None:
        if self.content:
            steps = tuple(map(Step, actions))
            self._edit(replace(self.content, steps=steps, labels=Labels(true_goal=goal)))

    def insert(self, index: int, actions: Sequence[Atom], seen: bool = True) -> None:
        added = (Step(action, enabled=seen) for action in actions)
        self.set_steps([*self._steps[:index], *added, *self._steps[index:]])

    def remove(self, indices: Collection[int]) -> None:
        self.set_steps([step for i, step in enumerate(self._steps) if i not in indices])

    def toggle(self, indices: Collection[int]) -> None:
        enabled = not all(self._steps[i].enabled for i in indices)
        steps = enumerate(self._steps)
        self.set_steps([s._replace(enabled=enabled) if i in indices else s for i, s in steps])

    def move(self, indices: Collection[int], first: int) -> range:
        """Gather the steps so that they start at `first`, and say where they are now."""
        moved = [self._steps[i] for i in sorted(indices)]
        rest = [step for i, step in enumerate(self._steps) if i not in indices]
        first = max(0, min(first, len(rest)))
        self.set_steps([*rest[:first], *moved, *rest[first:]])
        return range(first, first + len(moved))

    def set_board(self, board: Board, same_stroke: bool = False) -> None:
        """A new start ends the walk, and a smaller board cuts it. One stroke is one undo step."""
        if self.content and (old := self.content.board) and board != old:
            steps = self._steps if board.start == old.start else ()
            if (board.width, board.height) != (old.width, old.height):
                possible = {move(*link) for link in board.links()}
                steps = tuple(step for step in steps if step.action in possible)
            task, content = board_task(board), self.content
            kept = {
                goal.key: (goal, p)
                for goal, p in zip(content.task.goals, content.weights, strict=True)
            }
            goals, priors = zip(
                *(kept.get(goal.key, (goal, 1.0)) for goal in task.goals), strict=True
            )
            self._edit(Content(task, steps, board=board).with_goals(goals, priors), same_stroke)

    def walk(self, dx: int, dy: int) -> None:
        if self.content and self.content.board and (here := self.content.walker):
            there = here[0] + dx, here[1] + dy
            if self.content.board.is_floor(there):
                self.insert(len(self._steps), [move(here, there)])

    @property
    def _steps(self) -> tuple[Step, ...]:
        return self.content.steps if self.content else ()

    def set_steps(self, steps: Sequence[Step]) -> None:
        if self.content:
            self._edit(replace(self.content, steps=tuple(steps)))

    def _edit(self, content: Content, merge: bool = False) -> None:
        if self.content and content != self.content:
            self.history.push(_Edit(self, self.content, content, merge))


class _Edit(QUndoCommand):
    """Contents never change, so an edit is the one before and the one after."""

    def __init__(self, document: Document, before: Content, after: Content, merge: bool) -> None:
        super().__init__()
        self._document = document
        self._before = before
        self._after = after
        self._merge = merge

    def id(self) -> int:
        return 0

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (isinstance(other, _Edit) and other._merge):
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._document.content = self._after

    def undo(self) -> None:
        self._document.content = self._before
