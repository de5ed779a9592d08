"""The open task, its edits, and their history."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver_core.authoring import grouping
from solver_core.authoring.merging import merged, part_of
from solver_core.authoring.sandbox import board_task
from solver_core.tasks.boards import Board, move
from solver_core.tasks.content import Content, Spot, Step
from solver_core.tasks.files.archives import is_archive
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS
from solver_core.tasks.files.sources import FileSource, text_digest
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Goal, Percept


class Document(QObject):
    """`location` is where the task was read from, and `workspace` where it is saved.

    `sources` has the user's own files by part, each as it was when the content took it in.
    """

    changed = Signal()
    opened = Signal()
    """Another task has taken the place of the last."""
    reload_undone = Signal(object)
    """With the sources that the reload had taken in."""
    gathering = Signal()
    """Whoever holds typed text that isn't in the content yet must put it there now."""

    def __init__(self) -> None:
        super().__init__()
        self.content: Content | None = None
        self.location: Location | None = None
        self.workspace: FileSource | None = None
        self.sources: dict[str, FileSource] = {}
        self._saved: Content | None = None
        self.history = QUndoStack(self)
        self.history.indexChanged.connect(self.changed)

    @property
    def edited(self) -> bool:
        """Looking at another episode is no edit."""
        content, saved = self.content, self._saved
        return (content.with_episode(saved.episode) if content and saved else content) != saved

    def is_edited(self, part: str) -> bool:
        """Whether reading this part's file again would put any of the user's work aside."""
        source, content = self.sources.get(part), self.content
        if content is None:
            return False
        if source is None:
            return bool(content.steps) if part == "observations" else not content.has_only_own_goal
        if part in PDDL_PARTS:
            return text_digest(getattr(content.task, part).text) != source.digest
        if part == "goals" and source.gave is not None:  # Further goals outlast a reload.
            return content.task.goals[: len(source.gave)] != source.gave
        return part_of(content, part) != source.gave

    def reset(
        self,
        content: Content,
        location: Location | None,
        workspace: FileSource | None,
        sources: dict[str, FileSource],
        saved: bool = True,
    ) -> None:
        self.content, self.location, self.workspace = content, location, workspace
        self._saved, self.sources = content if saved else None, dict(sources)
        with QSignalBlocker(self.history):
            self.history.clear()
        self.changed.emit()

    def mark_saved(self, workspace: FileSource) -> None:
        self._saved, self.workspace = self.content, workspace
        self.changed.emit()

    def unwritten(self) -> dict[str, str]:
        """The text of each part that differs from the user's file."""
        files = (
            p for p in PDDL_PARTS if p in self.sources and not is_archive(self.sources[p].path)
        )
        task = self.content and self.content.task
        return {part: getattr(task, part).text for part in files if self.is_edited(part)}

    def is_saved_by(self, texts: dict[str, str]) -> bool:
        """Whether writing these parts to their files leaves nothing else to save."""
        saved, has_goals_file = self._saved, "goals" in self.sources
        for part, text in texts.items():
            saved = saved and saved.with_pddl(part, text, has_goals_file)
        if not (texts and saved and self.content):
            return False
        opens_whole = has_goals_file or saved.has_only_own_goal
        return opens_whole and saved.with_episode(self.content.episode) == self.content

    def mark_written(self, part: str, text: str) -> None:
        self.sources[part] = replace(self.sources[part], digest=text_digest(text))
        if self._saved and not self.workspace:
            self._saved = self._saved.with_pddl(part, text, "goals" in self.sources)
        self.changed.emit()

    def reload(self, on_disk: Content, changed: dict[str, FileSource], growing: bool) -> None:
        """Take in the `changed` files, as one edit. A `growing` trace extends the last such."""
        if (before := self.content) is None:
            return
        listed = self.sources["goals"].gave if "goals" in self.sources else None
        how = (on_disk, changed, listed, "goals" in self.sources | changed)
        after = merged(before, *how)
        if self._saved and not self.workspace:
            self._saved = merged(self._saved, *how)
        if after == before:
            self.sources |= changed
            self.changed.emit()
            return
        grew = all(
            new.steps[: len(old.steps)] == old.steps
            for old, new in zip(before.runs, after.runs, strict=False)
        )
        grew &= len(after.runs) >= len(before.runs)
        merge = growing and grew and changed.keys() == {"observations"}
        self.history.push(_Reload(self, before, after, merge, changed))

    def undo(self) -> None:
        self.gathering.emit()
        self.history.undo()

    def redo(self) -> None:
        self.gathering.emit()
        self.history.redo()

    def set_pddl(self, part: str, text: str) -> None:
        if self.content and text != getattr(self.content.task, part).text:
            self._edit(self.content.with_pddl(part, text, "goals" in self.sources))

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

    def set_simulated(self, goal: int, percepts: Sequence[Percept]) -> None:
        if self.content:
            steps, labels = tuple(map(Step, percepts)), Labels(true_goal=goal)
            self._edit(replace(self.content, steps=steps, labels=labels, trace_notes=()))

    def move_place(self, name: str, spot: Spot) -> None:
        if self.content:
            spots = dict(self.content.spots) | {name: spot}
            self._edit(replace(self.content, spots=tuple(spots.items())))

    def reset_places(self) -> None:
        if self.content:
            self._edit(replace(self.content, spots=()))

    def set_episode(self, name: str) -> None:
        if self.content:
            self._edit(replace(self.content.with_episode(name), episode_is_chosen=True))

    def insert(self, index: int, percepts: Sequence[Percept], seen: bool = True) -> None:
        self.set_steps(grouping.with_inserted(self._steps, index, percepts, seen))

    def remove(self, indices: Collection[int]) -> None:
        gone = set(indices)
        self.set_steps(grouping.tidied([s for i, s in enumerate(self._steps) if i not in gone]))

    def group(self, indices: Collection[int]) -> None:
        self.set_steps(grouping.with_group(self._steps, indices))

    def ungroup(self, indices: Collection[int]) -> None:
        self.set_steps(grouping.without_group(self._steps, indices))

    def toggle(self, indices: Collection[int]) -> None:
        enabled = not all(self._steps[i].enabled for i in indices)
        steps, chosen = enumerate(self._steps), set(indices)
        self.set_steps([s._replace(enabled=enabled) if i in chosen else s for i, s in steps])

    def move(self, indices: Collection[int], first: int, joins: bool = False) -> range:
        """Gather the steps so that they start at `first`, and say where they are now."""
        steps, moved = grouping.with_moved(self._steps, indices, first, joins)
        self.set_steps(steps)
        return moved

    def set_board(self, board: Board, same_stroke: bool = False) -> None:
        """A new start ends the walk, and a smaller board cuts it. One stroke is one undo step."""
        if self.content and (old := self.content.board) and board != old:
            steps = self._steps if board.start == old.start else ()
            if (board.width, board.height) != (old.width, old.height):
                steps = tuple(grouping.tidied(_on_board(steps, board)))
            task, content = board_task(board), self.content
            kept = {
                goal.key: (goal, p)
                for goal, p in zip(content.task.goals, content.weights, strict=True)
            }
            goals, priors = zip(
                *(kept.get(goal.key, (goal, 1.0)) for goal in task.goals), strict=True
            )
            task = replace(task, goals=content.task.goals, marks=content.task.marks)
            edited = Content(task, steps).with_goals(goals, priors)
            self._edit(replace(edited, board=board), same_stroke)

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
            notes = self.content.trace_notes if steps else ()
            self._edit(replace(self.content, steps=tuple(steps), trace_notes=notes))

    def _edit(self, content: Content, merge: bool = False) -> None:
        if self.content and content != self.content:
            self.history.push(_Edit(self, self.content, content, merge))


def _on_board(steps: Sequence[Step], board: Board) -> list[Step]:
    """Without the moves that the board no longer has. Other observations stay."""
    possible = {move(*link) for link in board.links()}
    members = ((step, ungrouped(step.percept)) for step in steps)
    return [s for s, m in members if not (isinstance(m, Atom) and m.is_ground) or m in possible]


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


class _Reload(_Edit):
    """Undoing it also forgets that the files were read, so saving asks before it overwrites."""

    def __init__(
        self,
        document: Document,
        before: Content,
        after: Content,
        merge: bool,
        changed: dict[str, FileSource],
    ) -> None:
        super().__init__(document, before, after, merge)
        self._new = changed
        self._old = {part: document.sources[part] for part in changed if part in document.sources}

    def id(self) -> int:
        return 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not (self._merge and isinstance(other, _Reload) and super().mergeWith(other)):
            return False
        self._new = other._new
        return True

    def redo(self) -> None:
        super().redo()
        self._document.sources |= self._new

    def undo(self) -> None:
        super().undo()
        kept = self._document.sources.items()
        self._document.sources = {p: s for p, s in kept if p not in self._new} | self._old
        self._document.reload_undone.emit(self._new)
