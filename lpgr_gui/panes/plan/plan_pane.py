"""The plan for the selected goal, played in the scene that fits."""

import functools
import itertools
from dataclasses import replace

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QMenu

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, column, menu_button, row, widget_of
from lpgr_gui.panes.plan.fact_menu import FactMenu
from lpgr_gui.panes.plan.pictures import PlanPictures
from lpgr_gui.panes.plan.sandbox_bar import SandboxBar
from lpgr_gui.panes.plan.stage import Stage
from lpgr_gui.panes.plan.step_list import StepList
from lpgr_gui.panes.plan.transport import Transport
from lpgr_gui.scenes.grid.scene import GridScene
from lpgr_gui.scenes.picture import Picture
from lpgr_gui.state.plans import Plans
from lpgr_gui.state.playback import Playback
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.priority import Priority
from solver_core.planning.sas import State
from solver_core.search.plans import Plan

_ZOOM_STEP = 1.3
_LIST_WIDTH, _LIST_HEIGHT = 196, 104
# Presented, everything is drawn larger by as much as the pane is larger than this.
_PLAIN_WIDTH, _PLAIN_HEIGHT = 860, 540
_ANY_SIZE = 16_777_215


class PlanPane(Card):
    objects_clicked = Signal(list)

    def __init__(
        self, session: Session, plans: Plans, playback: Playback, themes: Themes, commands: Commands
    ) -> None:
        super().__init__("Plan")
        self._session = session
        self._plans = plans
        self._playback = playback
        self._commands = commands
        self.show_counts = False
        self._autoplay = False
        self._presenting = False
        self._source = PlanPictures(session, plans, themes)
        self._redraw = Redraw(self, self._refresh)
        self._pictures: list[Picture] = []
        self._cue: tuple[Plan | None, float] = (None, 0)
        self.stages = [Stage("Plan with the observations"), Stage("Plan without the observations")]
        self.lists = [StepList("Steps of the plan"), StepList("Steps of the direct plan")]
        self.as_timeline = self._has_choice = False
        self._steps_shown = False
        self.sandbox = SandboxBar(session.document, self.stages[0].setFocus)
        self.sandbox.hide()
        self.transport = Transport(playback, themes, commands)
        self._add_commands(commands)
        self.menu = QMenu(self)
        more = menu_button("⋯", "More ways to see the plan", self.menu)
        self.facts = FactMenu(self)
        buttons = commands.button("observe", "+ Fact"), commands.button("compare", "Compare")
        self._tools = widget_of(row(*buttons, more))
        self._grid = QGridLayout()
        self._arrangement: tuple[object, ...] = ()
        middle = row(self._grid)
        self.arrange(column(middle, self.sandbox, self.transport, grow=middle), margins=(3, 2))
        self._arrange_stages()
        for steps in self.lists:
            steps.chosen.connect(playback.seek)
        for stage in self.stages:
            stage.pressed.connect(functools.partial(self._press, stage))
            stage.asked.connect(functools.partial(self._offer_facts, stage))
            stage.stroked.connect(functools.partial(self._stroke, stage))
            stage.arrowed.connect(self._arrow)
            stage.spaced.connect(playback.toggle)
            stage.place_moved.connect(session.document.move_place)
        session.lane.wish(
            Priority.EXPLANATION, lambda: session.explanation_jobs() if self.show_counts else []
        )
        session.lane.answered.connect(self._on_answer)
        plans.changed.connect(self._redraw.request)
        themes.changed.connect(self._redraw.request)
        playback.changed.connect(self._present)
        session.document.opened.connect(self._on_opened)
        self._redraw.request()

    def set_steps_shown(self, shown: bool) -> None:
        self._steps_shown = shown
        self._arrange_stages()

    def set_presenting(self, presenting: bool) -> None:
        self._presenting = presenting
        self._tools.setVisible(not presenting)
        self._arrange_stages()

    def state_on_screen(self) -> State | None:
        pictures = self.pictures()
        return pictures[0].frame.motion()[1] if pictures else None

    def pictures(self, private: bool = False) -> list[Picture]:
        """What is on the stages now. `private` pictures share no scene with them."""
        self._redraw.finish()
        if private:
            return [replace(p, scene=self._source.new_scenes()[self._chosen]) for p in self._now()]
        return self._now()

    def play_goal(self, goal: int) -> None:
        """Play the goal's plan beside its optimal one, as soon as both are found."""
        self._session.select(goal)
        self._autoplay = True
        self._plans.set_compare(True)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange_stages()

    def _add_commands(self, commands: Commands) -> None:
        add, plans, document = commands.add, self._plans, self._session.document
        text = "Overlay the operator &counts"
        add("counts", text, self._toggle_counts, "O", checked=lambda: self.show_counts)
        text, checked = "Compare with the goal's &optimal plan", lambda: plans.compare
        add("compare", text, lambda: plans.set_compare(not plans.compare), "C", checked=checked)
        text, checked = "&Observe a fact by clicking it", lambda: self.stages[0].observing
        add(
            "observe",
            text,
            lambda: self._set_observing(not self.stages[0].observing),
            "F",
            checked=checked,
        )
        add("zoom-in", "Zoom &in", lambda: self._zoom(_ZOOM_STEP), "Ctrl++ Ctrl+=")
        add("zoom-out", "Zoom o&ut", lambda: self._zoom(1 / _ZOOM_STEP), "Ctrl+-")
        add("zoom-fit", "&Zoom to fit", lambda: self._zoom(0), "Ctrl+0")
        add(
            "timeline",
            "Draw as a time&line",
            self._toggle_timeline,
            "T",
            enabled=lambda: self._has_choice,
            checked=lambda: self.as_timeline,
        )
        add(
            "reset-places",
            "Put the dragged places bac&k",
            document.reset_places,
            enabled=lambda: document.content and document.content.spots,
        )

    @property
    def _chosen(self) -> int:
        return -1 if self.as_timeline else 0

    def _now(self) -> list[Picture]:
        return [picture.at(self._playback.time) for picture in self._pictures]

    def _arrange_stages(self) -> None:
        """One plan has its steps beside it. Two need the width, so theirs go beneath."""
        larger = min(self.width() / _PLAIN_WIDTH, self.height() / _PLAIN_HEIGHT)
        scale = round(max(1, larger), 1) if self._presenting else 1
        two, listed = len(self._pictures) > 1, self._steps_shown
        if (arrangement := (two, listed, scale, self._presenting)) == self._arrangement:
            return
        self._arrangement = arrangement
        while self._grid.takeAt(0):
            pass
        for number, (stage, steps) in enumerate(zip(self.stages, self.lists, strict=True)):
            stage.set_scale(scale)
            steps.set_look(scale, one_line=two)
            self._grid.addWidget(stage, 0, number)
            self._grid.addWidget(steps, *((1, number) if two else (0, 2 + number)))
            self._grid.setColumnStretch(number, int(two or not number))
            steps.setMinimumSize(0, 0)
            steps.setMaximumSize(_ANY_SIZE, _ANY_SIZE)
            if two:
                steps.setFixedHeight(round(_LIST_HEIGHT * scale))
            else:
                steps.setFixedWidth(round(_LIST_WIDTH * scale))
            stage.setVisible(two or not number)
            steps.setVisible(listed and (two or not number))
        self._grid.setRowStretch(0, 1)
        # The tools lie over the end of the last picture's title.
        for number, stage in enumerate(self.stages):
            is_last = number == two and not self._presenting
            stage.title_inset = self._tools.sizeHint().width() * is_last
            stage.viewport().update()
        corner = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight
        self._grid.addWidget(self._tools, 0, int(two), corner)
        self._tools.raise_()

    def _refresh(self) -> None:
        self._has_choice = len(self._source.scenes_of(0)) > 1
        self._pictures = self._source.pictures(self._chosen, self.show_counts)
        content = self._session.document.content
        for stage in self.stages:
            stage.drawing = bool(content and content.board)
            stage.placeholder = "Loading the task…" * self._session.loading
        self._arrange_stages()
        first, second = self.stages
        joins = second.picture is None and len(self._pictures) > 1
        self._cue_playback()
        self._commands.refresh()
        self._present()
        if joins:
            second.zoom_by(first.zoom / second.zoom)

    def _cue_playback(self) -> None:
        playback, frames = self._playback, [picture.frame for picture in self._pictures]
        length = max(frame.length for frame in frames) if frames and not frames[0].stale else 0
        (last, start), plan = self._cue, frames[0].plan if frames else None
        if length != playback.length:
            playback.load(length)
        if plan and frames[0].acting:
            if plan != last:
                grew = last is not None and plan.steps[:-1] == last.steps
                playback.seek(len(plan.steps) - grew)
                if grew:
                    playback.step(1)
        elif plan and (plan is not last or start != self._plans.start):
            playback.seek(self._plans.start)
        self._cue = plan or last, self._plans.start
        if self._autoplay and not self._plans.searching:
            self._autoplay = False
            playback.seek(0)
            playback.toggle()

    def _present(self) -> None:
        shown = itertools.zip_longest(self.stages, self.lists, self._now())
        for stage, steps, picture in shown:
            stage.show_picture(picture)
            steps.show_frame(picture.frame if picture else None)
        self.transport.scrubber.show_frame(self._pictures[0].frame if self._pictures else None)

    def _toggle_timeline(self) -> None:
        self.as_timeline = not self.as_timeline
        self._refresh()

    def _on_answer(self) -> None:
        if self.show_counts:
            self._redraw.request()

    def _on_opened(self) -> None:
        self.as_timeline = self.show_counts = False
        self._set_observing(False)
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
        scene, frame, session = stage.picture.scene, stage.picture.frame, self._session
        if stage.drawing and isinstance(scene, GridScene):
            self.sandbox.press(scene.cell_at(stage.area(), point))
            return
        self.objects_clicked.emit(scene.objects_at(frame, stage.area(), point))
        if not frame.acting and (goals := scene.goals_at(frame, stage.area(), point)):
            # Where goals share a cell, each click takes the next.
            session.select(next((goal for goal in goals if goal > session.goal), goals[0]))

    def _set_observing(self, observing: bool) -> None:
        for stage in self.stages:
            stage.set_observing(observing)
            stage.viewport().update()

    def _offer_facts(self, stage: Stage, point: QPointF, on_screen: QPoint) -> None:
        assert stage.picture
        scene, frame = stage.picture.scene, stage.picture.frame
        self.facts.offer(scene.facts_at(frame, stage.area(), point), frame, on_screen)

    def _stroke(self, stage: Stage, point: QPointF) -> None:
        if stage.picture and isinstance(scene := stage.picture.scene, GridScene):
            self.sandbox.stroke(scene.cell_at(stage.area(), point))

    def _arrow(self, dx: int, dy: int) -> None:
        if self.sandbox.isVisible():
            self._playback.seek(0)
            self._session.document.walk(dx, dy)
        else:
            self._playback.step(dx + dy)
