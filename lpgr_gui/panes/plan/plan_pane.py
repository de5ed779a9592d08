"""The plan for the selected goal, played in the scene that fits."""

import functools
from dataclasses import replace

from PySide6.QtCore import QPointF, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, column, named, plain_label, row, set_choices
from lpgr_gui.panes.plan.sandbox_bar import SandboxBar
from lpgr_gui.panes.plan.stage import Stage
from lpgr_gui.panes.plan.transport import Transport
from lpgr_gui.scenes.choice import scenes_for
from lpgr_gui.scenes.grid.scene import GridScene
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.scenes.scene import Frame, Scene
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.priority import Priority
from solver_core.planning.sas import State
from solver_core.search.plans import NoPlan, Plan

_ZOOM_STEP = 1.3
_NO_SCENE = "No action of this task changes anything, so there is nothing to draw."


class PlanPane(Card):
    objects_clicked = Signal(list)

    def __init__(
        self, session: Session, plans: Plans, playback: Playback, themes: Themes, commands: Commands
    ) -> None:
        super().__init__("Plan")
        self._session = session
        self._plans = plans
        self._playback = playback
        self._themes = themes
        self._commands = commands
        self.show_counts = False
        self._autoplay = False
        self._scenes: dict[int, list[Scene]] = {}
        self._scenes_key: tuple[object, ...] = ()
        self._pictures: list[Picture] = []
        self._last_plan: tuple[tuple[object, ...], Plan | None] = ((), None)
        self.stages = [Stage("Plan with the observations"), Stage("Plan without the observations")]
        self.stages[1].hide()
        self.choice = named(QComboBox(), "Scene", "How to draw the plan")

        self.choice.activated.connect(self._refresh)
        self.sandbox = SandboxBar(session.document, self.stages[0].setFocus)
        self.sandbox.hide()
        self.transport = Transport(playback, commands)
        commands.add(
            "counts",
            "Overlay the operator &counts",
            self._toggle_counts,
            "O",
            checked=lambda: self.show_counts,
        )
        text = "Compare with the goal's &optimal plan"
        commands.add(
            "compare",
            text,
            lambda: plans.set_compare(not plans.compare),
            "C",
            checked=lambda: plans.compare,
        )
        for name, text, keys, symbol, factor in (
            ("zoom-in", "Zoom &in", "Ctrl++ Ctrl+=", "zoom-in", _ZOOM_STEP),
            ("zoom-out", "Zoom o&ut", "Ctrl+-", "zoom-out", 1 / _ZOOM_STEP),
            ("zoom-fit", "&Zoom to fit", "Ctrl+0", "fit", 0),
        ):
            commands.add(name, text, functools.partial(self._zoom, factor), keys, symbol=symbol)
        toggles = commands.button("counts", "Counts"), commands.button("compare", "Compare")
        zooms = map(commands.button, ("zoom-out", "zoom-in", "zoom-fit"))
        self._heading = QWidget()
        self._buttons = row(plain_label("Plan", bold=True), self.choice, None, *toggles, *zooms)
        self._heading.setLayout(self._buttons)
        self._side: QWidget | None = None
        self._stages = stages = row(*self.stages)
        self.arrange(column(self._heading, self.sandbox, stages, self.transport, grow=stages))
        for stage in self.stages:
            stage.pressed.connect(functools.partial(self._press, stage))
            stage.stroked.connect(functools.partial(self._stroke, stage))
            stage.arrowed.connect(self._arrow)
            stage.spaced.connect(playback.toggle)
        session.lane.wish(
            Priority.EXPLANATION, lambda: session.explanation_jobs() if self.show_counts else []
        )
        session.lane.answered.connect(self._on_answer)
        plans.changed.connect(self._refresh)
        themes.changed.connect(self._refresh)
        playback.changed.connect(self._present)
        session.document.opened.connect(self._on_opened)

    def add_button(self, button: QWidget, first: bool = False) -> None:
        self._buttons.insertWidget(0 if first else -1, button)

    def set_side_panel(self, panel: QWidget | None) -> None:
        if self._side:
            self._side.hide()
        self._side = panel
        if panel:
            panel.setFixedWidth(240)
            self._stages.addWidget(panel)
            panel.show()

    def set_presenting(self, presenting: bool) -> None:
        self._heading.setVisible(not presenting)

    def state_on_screen(self) -> State | None:
        return self.pictures()[0].frame.motion()[1] if self._pictures else None

    def pictures(self, private: bool = False) -> list[Picture]:
        """What is on the stages now. `private` pictures share no scene with them."""
        time = self._playback.time
        now = [
            replace(p, frame=replace(p.frame, time=min(time, p.frame.length)))
            for p in self._pictures
        ]
        return (
            [replace(p, scene=self._fitting_scenes()[self.choice.currentIndex()]) for p in now]
            if private
            else now
        )

    def play_goal(self, goal: int) -> None:
        """Play the goal's plan beside its optimal one, as soon as both are found."""
        self._session.select(goal)
        self._autoplay = True
        self._plans.set_compare(True)

    def _fitting_scenes(self) -> list[Scene]:
        answer, content = self._session.answer, self._session.document.content
        assert answer and content
        return scenes_for(
            self._plans.world or answer.world, content.board if answer.trace.content.board else None
        )

    def _scenes_of(self, stage: int) -> list[Scene]:
        """Each stage has its own, made when it is first shown."""
        if stage not in self._scenes:
            self._scenes[stage] = self._fitting_scenes()
        return self._scenes[stage]

    def _refresh(self) -> None:
        answer, content, goal = (
            self._session.answer,
            self._session.document.content,
            self._session.goal,
        )
        if answer is None or content is None:
            return
        world = self._plans.world or answer.world
        if (key := (world, content.board)) != self._scenes_key:
            self._scenes_key, self._scenes = key, {}
            names = [scene.name for scene in self._scenes_of(0)]
            if names[0] != self.choice.itemText(0):
                self.choice.clear()
            set_choices(self.choice, names)
        kept, crossed = answer.sightings(goal)
        explanation = self._session.explanation if self.show_counts else None
        counts = {c.action: c.used for c in explanation.counts if c.used} if explanation else {}
        frame = Frame(world, self._themes.current, goal)
        self._pictures = [
            self._complying(replace(frame, kept=kept, crossed=crossed, counts=counts))
        ]
        if acted := self._plans.acted:
            shown = replace(frame, plan=acted.plan, kept=acted.kept, title="Acting it out")
            self._pictures = [Picture(self._pictures[0].scene, shown)]
        if self._plans.compare:
            self._pictures.append(self._picture(1, frame, self._plans.direct, "Direct"))
        for stage in self.stages:
            stage.drawing = content.board is not None
        self.stages[1].setVisible(self._plans.compare)
        length = 0 if self._pictures[0].frame.stale else max(p.frame.length for p in self._pictures)
        if length != self._playback.length:
            self._playback.load(length)
        self._commands.refresh()
        if acted:
            self._playback.seek(length)
        if self._autoplay and not self._plans.searching:
            self._autoplay = False
            self._playback.seek(0)
            self._playback.toggle()
        self._present()

    def _complying(self, frame: Frame) -> Picture:
        """While the next plan is sought, the last one for this goal stays, faded."""
        key = (frame.world, frame.goal)
        lead = "As observed" if self._plans.compare else ""
        picture = self._picture(0, frame, self._plans.complying, lead)
        if isinstance(picture.scene, GridScene) and self._session.document.content:
            picture.scene.walker = self._session.document.content.walker
        if plan := picture.frame.plan:
            if plan is not self._last_plan[1]:
                self._last_plan = key, plan
                self._playback.load(len(plan.steps))
                self._playback.seek(self._plans.start)
        elif self._plans.complying is None and self._last_plan[0] == key:
            return replace(
                picture, frame=replace(picture.frame, plan=self._last_plan[1], stale=True)
            )
        return replace(picture, frame=replace(picture.frame, stale=self._session.stale))

    def _picture(
        self, stage: int, frame: Frame, outcome: Plan | NoPlan | None, lead: str
    ) -> Picture:
        scene = self._scenes_of(stage)[self.choice.currentIndex()]
        sentence = "" if frame.world.variables or self.sandbox.isVisible() else _NO_SCENE
        title = "Looking for a plan…"
        if isinstance(outcome, Plan):
            quality = "optimal" if outcome.optimal else "quick, maybe not optimal"
            goal = frame.world.goals[frame.goal].words
            title = f"cost {outcome.cost} ({quality})"
            title = f"{lead}: {title}" if lead else f"Plan of {title} for {goal}"
            frame = replace(frame, plan=outcome)
        elif outcome and self.sandbox.isVisible():
            title = outcome.reason  # The grid has to stay, or the user couldn't mend it.
        elif outcome:
            title, sentence = lead or "No plan", outcome.reason
        return Picture(scene, replace(frame, title=title), sentence)

    def _present(self) -> None:
        for stage, picture in zip(self.stages, self.pictures(), strict=False):
            stage.show_picture(picture)

    def _on_answer(self) -> None:
        if self.show_counts:
            self._refresh()

    def _on_opened(self) -> None:
        self._zoom(0)
        if self.sandbox.isVisible():
            self.stages[0].setFocus()

    def _toggle_counts(self) -> None:
        self.show_counts = not self.show_counts
        self._session.lane.refresh()
        self._refresh()

    def _zoom(self, factor: float) -> None:
        for stage in self.stages:
            stage.zoom_by(factor)

    def _press(self, stage: Stage, point: QPointF) -> None:
        assert stage.picture
        scene, session = stage.picture.scene, self._session
        if stage.drawing and isinstance(scene, GridScene):
            self.sandbox.press(scene.cell_at(stage.area(), point))
        elif goals := scene.goals_at(stage.picture.frame, stage.area(), point):
            # Where goals share a cell, each click takes the next.
            session.select(next((goal for goal in goals if goal > session.goal), goals[0]))

    def _stroke(self, stage: Stage, point: QPointF) -> None:
        if stage.picture and isinstance(scene := stage.picture.scene, GridScene):
            self.sandbox.stroke(scene.cell_at(stage.area(), point))

    def _arrow(self, dx: int, dy: int) -> None:
        if self.sandbox.isVisible():
            self._playback.seek(0)
            self._session.document.walk(dx, dy)
        else:
            self._playback.step(dx + dy)
