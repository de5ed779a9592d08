"""What the user edits, and the trace that it gives."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from solver_core.tasks.boards import Board, Cell, named_cell
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import Atom, Observation, Task
from solver_core.tasks.noise import draw_noise


class Step(NamedTuple):
    """A line of the trace. `noise` is a label from the task's files."""

    action: Atom
    enabled: bool = True
    noise: bool = False


@dataclass(frozen=True)
class Content:
    """`task` has no observations, so that results for it outlast edits of the `steps`."""

    task: Task
    steps: tuple[Step, ...] = ()
    labels: Labels = field(default_factory=Labels)
    board: Board | None = None

    @staticmethod
    def of(task: Task, labels: Labels) -> "Content":
        noise = labels.noise or frozenset()
        steps = tuple(Step(action, noise=i in noise) for i, action in enumerate(task.actions))
        return Content(replace(task, observations=()), steps, replace(labels, noise=None))

    @property
    def walker(self) -> Cell | None:
        """Where the sandbox's agent stands now."""
        if self.board is None:
            return None
        ends = (
            named_cell(s.action.args[-1])
            for s in reversed(self.steps)
            if s.enabled and s.action.args
        )
        return next((cell for cell in ends if cell and self.board.is_floor(cell)), self.board.start)


class Entry(NamedTuple):
    """A step, with its index in the content as `source`. Injected noise has none."""

    step: Step
    source: int | None


@dataclass(frozen=True, eq=False)
class Trace:
    """The steps with the injected noise among them. Those that are switched on make the `task`."""

    content: Content
    entries: tuple[Entry, ...]

    @staticmethod
    def of(content: Content, rate: float, actions: Sequence[Atom], seed: int) -> "Trace":
        entries = [Entry(step, index) for index, step in enumerate(content.steps)]
        real = [step.action for step in content.steps]
        for position, action in reversed(draw_noise(len(real), rate, actions, real, seed)):
            entries.insert(position, Entry(Step(action, noise=True), None))
        return Trace(content, tuple(entries))

    @cached_property
    def rows(self) -> tuple[int, ...]:
        """The entry of each of the task's observations."""
        return tuple(row for row, entry in enumerate(self.entries) if entry.step.enabled)

    @cached_property
    def task(self) -> Task:
        observations = tuple(Observation(self.entries[row].step.action) for row in self.rows)
        return replace(self.content.task, observations=observations)

    @property
    def labels(self) -> Labels:
        noise = frozenset(i for i, row in enumerate(self.rows) if self.entries[row].step.noise)
        return replace(self.content.labels, noise=noise or None)
