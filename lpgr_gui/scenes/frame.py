"""What a scene is given to draw."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar, cast

from PySide6.QtGui import QColor

from lpgr_gui.look.theme import Theme, goal_colour
from lpgr_gui.state.answer import Sighting
from solver_core.planning.sas import Facts, State
from solver_core.reports.wording import letter
from solver_core.search.plans import Plan
from solver_core.support.cache import Last
from solver_core.tasks.content import Spot
from solver_core.tasks.model import Atom
from solver_core.worlds.world import World

T = TypeVar("T")


@dataclass(frozen=True)
class Frame:
    """One moment of one plan. The plan's steps refer to the `kept` observations by position.

    `label` is the goal's, and `title` says what kind of plan it is. `counts` are the operator
    counts to overlay, if any. A `stale` plan answers an earlier question. While `acting`, the
    steps are the user's own, and need reach no goal. In a comparison, the frame `beside` this one
    is drawn on the same ground. A still picture stands for all the steps `since` an earlier time.
    `marks` has the number of each goal's letter and colour, and `spots` the dragged places.
    The frames of one stage share a `memo`.
    """

    world: World
    theme: Theme
    goal: int
    label: str = ""
    title: str = ""
    plan: Plan | None = None
    time: float = 0
    kept: Sequence[Sighting] = ()
    crossed: Sequence[Sighting] = ()
    counts: Mapping[Atom, float] = field(default_factory=dict)
    stale: bool = False
    acting: bool = False
    beside: "Frame | None" = None
    since: int | None = None
    marks: Sequence[int] = ()
    spots: tuple[tuple[str, Spot], ...] = ()
    memo: Last[dict[str, Any]] = field(default_factory=Last, compare=False, repr=False)

    def derived(self, name: str, make: Callable[[], T]) -> T:
        """What is worked out from the plan and the observations, once for all its moments."""
        known = self.memo.obtain((self.world, self.plan, self.kept, self.crossed, self.stale), dict)
        if name not in known:
            known[name] = make()
        return cast(T, known[name])

    def mark(self, goal: int) -> int:
        # Just after an edit, the world may still have a goal that the marks no longer do.
        return self.marks[goal] if goal < len(self.marks) else goal

    @property
    def letter(self) -> str:
        return letter(self.mark(self.goal))

    @property
    def colour(self) -> QColor:
        return goal_colour(self.mark(self.goal))

    @cached_property
    def story(self) -> tuple[object, ...]:
        """Equal for frames that differ only in their time and their look."""
        sightings = tuple(self.kept), tuple(self.crossed)
        other = self.beside and self.beside.story
        return self.world, self.goal, self.plan, sightings, self.acting, self.still, other

    @property
    def still(self) -> bool:
        """A storyboard's frame marks only its own steps, since the others have theirs."""
        return self.since is not None

    @property
    def pair(self) -> tuple["Frame", ...]:
        """This frame, and the one beside it if there is one."""
        return (self, self.beside) if self.beside else (self,)

    @property
    def goal_facts(self) -> Facts:
        return self.world.goal_facts[self.goal] or ()

    @property
    def states(self) -> Sequence[State]:
        return self.plan.states if self.plan else (self.world.initial,)

    @property
    def length(self) -> int:
        return len(self.states) - 1

    @cached_property
    def step(self) -> int:
        """The step under way or just finished, counted from 1. It is 0 at the start."""
        return min(math.ceil(self.time), self.length)

    @cached_property
    def latest(self) -> range:
        """The steps to point out, counted from 0."""
        return range(max(0, self.step - 1) if self.since is None else self.since, self.step)

    @property
    def unobserved(self) -> str:
        """The word for a step that accounts for no observation."""
        return "unseen" if self.acting else "inferred"

    def motion(self) -> tuple[State, State, float]:
        """The states before and after the step under way, and how far along it is."""
        progress = min(1, self.time - self.step + 1) if self.step else 1
        return self.states[max(0, self.step - 1)], self.states[self.step], progress

    def number_of(self, step: int) -> int | None:
        """The number of the observation that a step, counted from 0, accounts for."""
        position = self.plan.steps[step].observation if self.plan and not self.stale else None
        return None if position is None else self.kept[position].number
