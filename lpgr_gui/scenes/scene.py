"""What a scene is given, and what it owes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from lpgr_gui.look.theme import Theme
from lpgr_gui.state.answer import Sighting
from solver_core.planning.sas import State
from solver_core.search.plans import Plan
from solver_core.tasks.model import Atom
from solver_core.worlds.world import World


@dataclass(frozen=True)
class Frame:
    """One moment of one plan. The plan's steps refer to the `kept` observations by position.

    `counts` are the operator counts to overlay, if any. A `stale` plan answers an earlier question.
    """

    world: World
    theme: Theme
    goal: int
    title: str = ""
    plan: Plan | None = None
    time: float = 0
    kept: Sequence[Sighting] = ()
    crossed: Sequence[Sighting] = ()
    counts: Mapping[Atom, float] = field(default_factory=dict)
    stale: bool = False

    @property
    def length(self) -> int:
        return len(self.plan.steps) if self.plan else 0

    @property
    def step(self) -> int:
        """The step under way or just finished, counted from 1. It is 0 at the start."""
        return min(math.ceil(self.time), self.length)

    def motion(self) -> tuple[State, State, float]:
        """The states before and after the step under way, and how far along it is."""
        if not self.plan or not self.step:
            return self.world.initial, self.world.initial, 1
        progress = min(1, self.time - self.step + 1)
        return self.plan.states[self.step - 1], self.plan.states[self.step], progress

    def number_of(self, step: int) -> int | None:
        """The number of the observation that a step, counted from 0, accounts for."""
        position = self.plan.steps[step].observation if self.plan and not self.stale else None
        return None if position is None else self.kept[position].number


class Scene(Protocol):
    name: str
    draws_counts: bool

    def least_size(self, frame: Frame) -> QSizeF:
        """In less room than this the picture scrolls."""
        ...

    def paint(self, painter: QPainter, frame: Frame, area: QRectF, visible: QRectF) -> None:
        """Fill `area`, of which only `visible` is on screen."""
        ...

    def focus(self, frame: Frame, area: QRectF) -> QPointF | None:
        """The point to keep in view while the plan plays. A coordinate of NaN is free."""
        ...

    def goals_at(self, frame: Frame, area: QRectF, point: QPointF) -> list[int]:
        """The goals that are drawn at a point."""
        ...
