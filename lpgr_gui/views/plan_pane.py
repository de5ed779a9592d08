"""The plan for the selected goal, played in the scene that fits."""

import functools
from dataclasses import replace

from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QComboBox

from lpgr_gui.commands.registry import Commands
from lpgr_gui.scenes.choice import scenes_for
from lpgr_gui.scenes.grid import GridScene
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.scenes.scene import Frame, Scene
from lpgr_gui.state.workbench import Workbench
from lpgr_gui.views.sandbox_bar import SandboxBar
from lpgr_gui.views.stage import Stage
from lpgr_gui.views.transport import Transport
from lpgr_gui.views.widgets import Card, column, named, plain_label, row, set_choices
from solver_core.search.plans import NoPlan, Plan

_ZOOM_STEP = 1.3
_NO_SCENE = "No action of this task changes anything, so there is nothing to draw."


class PlanPane(Card):
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__("Plan")
        self._bench = bench
        self._commands = commands
        self.show_counts = False
        self._autoplay = False
        self._scenes: list[list[Scene]] = []
        self._scenes_key: tuple[object, ...] = ()
        self._pictures: list[Picture] = []
        self._last_plan: tuple[tuple[object, ...], Plan | None] = ((), None)
        self.stages = [Stage("Plan with the observations"), Stage("Plan without the observations")]
        self.stages[1].hide()
        self.choice = named(QComboBox(), "Scene", "How to draw the plan")

        self.choice.activated.connect(self._refresh)
        self.sandbox = SandboxBar(bench.document, self.stages[0].setFocus)
        self.sandbox.hide()
        self.transport = Transport(bench.playback, commands)
        plans = bench.plans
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
        heading = row(plain_label("Plan", bold=True), self.choice, None, *toggles, *zooms)
        stages = row(*self.stages)
        self.arrange(column(heading, self.sandbox, stages, self.transport, grow=stages))
        for stage in self.stages:
            stage.pressed.connect(functools.partial(self._press, stage))
            stage.stroked.connect(functools.partial(self._stroke, stage))
            stage.arrowed.connect(self._arrow)
            stage.spaced.connect(bench.playback.toggle)
        bench.lane.idle.insert(
            0, lambda: bench.session.explanation_jobs() if self.show_counts else []
        )
        bench.lane.answered.connect(self._on_answer)
        bench.plans.changed.connect(self._refresh)
        bench.themes.changed.connect(self._refresh)
        bench.playback.changed.connect(self._present)
        bench.opener.opened.connect(self._on_opened)

    def pictures(self, private: bool = False) -> list[Picture]:
        """What is on the stages now. `private` pictures share no scene with them."""
        time = self._bench.playback.time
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
        self._bench.session.select(goal)
        self._autoplay = True
        self._bench.plans.set_compare(True)

    def _fitting_scenes(self) -> list[Scene]:
        shown, content = self._bench.session.shown, self._bench.document.content
        assert shown and content
        return scenes_for(shown.world, content.board if shown.trace.content.board else None)

    def _refresh(self) -> None:
        bench = self._bench
        shown, content, goal = bench.session.shown, bench.document.content, bench.session.goal
        if shown is None or content is None:
            return
        if (key := (shown.world, content.board)) != self._scenes_key:
            self._scenes_key, self._scenes = key, [self._fitting_scenes() for _ in self.stages]
            names = [scene.name for scene in self._scenes[0]]
            if names[0] != self.choice.itemText(0):
                self.choice.clear()
            set_choices(self.choice, names)
        kept, crossed = shown.sightings(goal)
        explanation = bench.session.explanation if self.show_counts else None
        counts = {c.action: c.used for c in explanation.counts if c.used} if explanation else {}
        frame = Frame(shown.world, bench.themes.current, goal)
        self._pictures = [
            self._complying(replace(frame, kept=kept, crossed=crossed, counts=counts))
        ]
        if bench.plans.compare:
            self._pictures.append(self._picture(1, frame, bench.plans.direct, "Direct"))
        for stage in self.stages:
            stage.drawing = content.board is not None
        self.stages[1].setVisible(bench.plans.compare)
        length = 0 if self._pictures[0].frame.stale else max(p.frame.length for p in self._pictures)
        if length != bench.playback.length:
            bench.playback.load(length)
            self._commands.refresh()
        if self._autoplay and not bench.plans.searching:
            self._autoplay = False
            bench.playback.seek(0)
            bench.playback.toggle()
        self._present()

    def _complying(self, frame: Frame) -> Picture:
        """While the next plan is sought, the last one for this goal stays, faded."""
        bench, key = self._bench, (frame.world, frame.goal)
        lead = "As observed" if bench.plans.compare else ""
        picture = self._picture(0, frame, bench.plans.complying, lead)
        if isinstance(picture.scene, GridScene) and bench.document.content:
            picture.scene.walker = bench.document.content.walker
        if plan := picture.frame.plan:
            if plan is not self._last_plan[1]:
                self._last_plan = key, plan
                bench.playback.seek(0)
        elif bench.plans.complying is None and self._last_plan[0] == key:
            return replace(
                picture, frame=replace(picture.frame, plan=self._last_plan[1], stale=True)
            )
        return replace(picture, frame=replace(picture.frame, stale=bench.session.stale))

    def _picture(
        self, stage: int, frame: Frame, outcome: Plan | NoPlan | None, lead: str
    ) -> Picture:
        scene = self._scenes[stage][self.choice.currentIndex()]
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
        self._bench.lane.refresh()
        self._refresh()

    def _zoom(self, factor: float) -> None:
        for stage in self.stages:
            stage.zoom_by(factor)

    def _press(self, stage: Stage, point: QPointF) -> None:
        assert stage.picture
        scene, session = stage.picture.scene, self._bench.session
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
            self._bench.playback.seek(0)
            self._bench.document.walk(dx, dy)
        else:
            self._bench.playback.step(dx + dy)
