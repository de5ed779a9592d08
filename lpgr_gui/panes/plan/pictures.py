"""From the session and its plans to the pictures that the pane shows."""

from dataclasses import replace
from typing import Any

from lpgr_gui.look.theme import Themes
from lpgr_gui.scenes.choice import scenes_for
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.grid.scene import GridScene
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.scenes.scene import Scene
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.session import Session
from solver_core.reports.wording import amount, count
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cache import Last
from solver_core.tasks.boards import Board
from solver_core.worlds.world import World

_NO_SCENE = "No action of this task changes anything, so there is nothing to draw."


class PlanPictures:
    def __init__(self, session: Session, plans: Plans, themes: Themes) -> None:
        self._session = session
        self._plans = plans
        self._themes = themes
        self._scenes = Last[dict[int, list[Scene]]]()
        self._memos = Last[list[Last[dict[str, Any]]]]()
        self._last_plan: tuple[tuple[object, ...], Plan | None] = ((), None)

    def new_scenes(self) -> list[Scene]:
        return scenes_for(self._world, self._board) if self._world else []

    def pictures(self, chosen: int, with_counts: bool) -> list[Picture]:
        """The plan that makes the observations, and in a comparison the direct one too."""
        answer, goal, plans = self._session.answer, self._session.goal, self._plans
        if answer is None or self._world is None:
            return []
        content = self._session.document.content
        memos = self._memos.obtain(self._world, lambda: [Last(), Last()])
        plain = Frame(self._world, self._themes.current, goal, answer.labels[goal], memo=memos[0])
        plain = replace(plain, marks=answer.marks, spots=content.spots if content else ())
        if acted := plans.acted:
            title = f"Acting it out: {count(len(acted.plan.steps), 'step')}"
            title += f", cost {amount(acted.plan.cost)}"
            frame = replace(plain, title=title, plan=acted.plan, kept=acted.kept, acting=True)
            first = self._picture(self.scenes_of(0)[chosen], frame)
        else:
            kept, crossed = answer.sightings(goal)
            explanation = self._session.explanation if with_counts else None
            counts = {c.action: c.used for c in explanation.counts if c.used} if explanation else {}
            frame = replace(plain, kept=kept, crossed=crossed, counts=counts)
            first = self._complying(self.scenes_of(0)[chosen], frame)
        if not plans.compare:
            return [first]
        plain = replace(plain, memo=memos[1])
        second = self._of_outcome(self.scenes_of(1)[chosen], plain, plans.direct, "Direct")
        return [first.with_frame(beside=second.frame), second.with_frame(beside=first.frame)]

    @property
    def _world(self) -> World | None:
        answer = self._session.answer
        return (self._plans.world or answer.world) if answer else None

    @property
    def _board(self) -> Board | None:
        answer, content = self._session.answer, self._session.document.content
        return content.board if answer and content and answer.trace.content.board else None

    def scenes_of(self, stage: int) -> list[Scene]:
        """Each stage has its own, made when it is first shown."""
        scenes = self._scenes.obtain((self._world, self._board), dict)
        if stage not in scenes:
            scenes[stage] = self.new_scenes()
        return scenes[stage]

    def _complying(self, scene: Scene, frame: Frame) -> Picture:
        """While the next plan is sought, the last one for this goal stays, faded."""
        key, outcome = (frame.world, frame.goal), self._plans.complying
        picture = self._of_outcome(scene, frame, outcome, "As observed" * self._plans.compare)
        if isinstance(scene, GridScene) and self._session.document.content:
            scene.walker = self._session.document.content.walker
        if isinstance(outcome, Plan):
            self._last_plan = key, outcome
        elif outcome is None and self._last_plan[0] == key:
            return picture.with_frame(plan=self._last_plan[1], stale=True)
        return picture.with_frame(stale=self._session.stale)

    def _of_outcome(
        self, scene: Scene, frame: Frame, outcome: Plan | NoPlan | None, lead: str
    ) -> Picture:
        if isinstance(outcome, Plan):
            quality = "optimal" if outcome.optimal else "maybe not optimal"
            title = f"{lead}: " * bool(lead) + f"cost {amount(outcome.cost)}, {quality}"
            return self._picture(scene, replace(frame, title=title, plan=outcome))
        if outcome is None:
            return self._picture(scene, replace(frame, title="Looking for a plan…"))
        if self._board:  # The grid has to stay, or the user couldn't mend it.
            return Picture(scene, replace(frame, title=outcome.reason))
        return Picture(scene, replace(frame, title=lead or "No plan"), outcome.reason)

    def _picture(self, scene: Scene, frame: Frame) -> Picture:
        if self._board:
            return Picture(scene, frame)
        if not frame.world.laid_out:
            return Picture(scene, frame, "Drawing…")
        return Picture(scene, frame, "" if frame.world.variables else _NO_SCENE)
