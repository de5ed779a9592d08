"""The open task, its edits, and their history."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver_core.tasks.boards import Board, move
from solver_core.tasks.content import Content, Step
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.sandbox import board_task
from solver_core.tasks.model import Atom

_UNDO_DEPTH = 500


class Document(QObject):
    """`location` is where the task was read from, and `workspace` where it is saved."""

    changed = Signal()
    opened = Signal()
    """Another task has taken the place of the last."""

    def __init__(self) -> None:
        super().__init__()
        self.content: Content | None = None
        self.location: Location | None = None
        self.workspace: Path | None = None
        self._saved: Content | None = None
        self.history = QUndoStack(self, undoLimit=_UNDO_DEPTH)
        self.history.indexChanged.connect(self.changed)

    @property
    def edited(self) -> bool:
        return self.content != self._saved

    def reset(
        self,
        content: Content,
        location: Location | None,
        workspace: Path | None,
        saved: bool = True,
    ) -> None:
        self.content, self.location, self.workspace = content, location, workspace
        self._saved = content if saved else None
        with QSignalBlocker(self.history):
            self.history.clear()
        self.changed.emit()

    def mark_saved(self, workspace: Path) -> None:
        self._saved, self.workspace = self.content, workspace
        self.changed.emit()

    def insert(self, index: int, actions: Sequence[Atom]) -> None:
        self._set_steps([*self._steps[:index], *map(Step, actions), *self._steps[index:]])

    def remove(self, indices: Collection[int]) -> None:
        self._set_steps([step for i, step in enumerate(self._steps) if i not in indices])

    def toggle(self, indices: Collection[int]) -> None:
        enabled = not all(self._steps[i].enabled for i in indices)
        steps = enumerate(self._steps)
        self._set_steps([s._replace(enabled=enabled) if i in indices else s for i, s in steps])

    def move(self, indices: Collection[int], first: int) -> range:
        """Gather the steps so that they start at `first`, and say where they are now."""
        moved = [self._steps[i] for i in sorted(indices)]
        rest = [step for i, step in enumerate(self._steps) if i not in indices]
        first = max(0, min(first, len(rest)))
        self._set_steps([*rest[:first], *moved, *rest[first:]])
        return range(first, first + len(moved))

    def set_board(self, board: Board, same_stroke: bool = False) -> None:
        """A new start ends the walk, and a smaller board cuts it. One stroke is one undo step."""
        if self.content and (old := self.content.board) and board != old:
            steps = self._steps if board.start == old.start else ()
            if (board.width, board.height) != (old.width, old.height):
                possible = {move(*link) for link in board.links()}
                steps = tuple(step for step in steps if step.action in possible)
            self._edit(Content(board_task(board), steps, board=board), same_stroke)

    def walk(self, dx: int, dy: int) -> None:
        if self.content and self.content.board and (here := self.content.walker):
            there = here[0] + dx, here[1] + dy
            if self.content.board.is_floor(there):
                self.insert(len(self._steps), [move(here, there)])

    @property
    def _steps(self) -> tuple[Step, ...]:
        return self.content.steps if self.content else ()

    def _set_steps(self, steps: Sequence[Step]) -> None:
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
