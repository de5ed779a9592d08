"""Where the panes stand, and which are shown: at work, with the PDDL, or presenting."""

import functools
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMainWindow, QSplitter, QStackedWidget, QToolButton, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.widgets import Card, column, row, splitter, widget_of
from lpgr_gui.panes.candidates.candidates import Candidates
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.editor.editor import Editor
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.panes.tasks.browser import Browser
from lpgr_gui.panes.trace.trace_pane import TracePane
from lpgr_gui.shell.start_screen import StartScreen
from lpgr_gui.state.files.preferences import Preferences

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
_TASKS_WIDTH = 210
_ANSWER_WIDTH, _ANSWER_SHARE = 426, 0.29
_TRACE_SHARE = 0.145
_CHARTS_SHARE, _ACTIONS_SHARE = 0.27, 0.45
_LEAST_CHARTS = 150
_RAIL = {
    "show-tasks": "Tasks",
    "pddl": "PDDL",
    "show-steps": "Steps",
    "show-charts": "Charts",
    "show-trace": "Trace",
    "present": "Present",
}


class Panes(NamedTuple):
    start: StartScreen
    tasks: Browser
    plan: PlanPane
    editor: Editor
    candidates: Candidates
    charts: Insights
    chooser: QWidget
    trace: TracePane


class Arrangement(QStackedWidget):
    """A pane takes the room that it needs and the scene the rest, until the user drags a divider.

    The preferences keep that pane's share of the room from then on, and which panes are hidden.
    """

    def __init__(
        self, window: QMainWindow, commands: Commands, preferences: Preferences, panes: Panes
    ) -> None:
        super().__init__()
        self._window = window
        self._preferences = preferences
        self._panes = panes
        self._put_away: list[QWidget] | None = None
        self._state_before = window.windowState()
        self._refit = Redraw(self, self._fit)
        self._centre = QStackedWidget()
        self._centre.addWidget(panes.plan)
        self._centre.addWidget(panes.editor)
        self._lower, actions = QStackedWidget(), Card("Acting")
        actions.arrange(column(panes.chooser))
        self._lower.addWidget(panes.charts)
        self._lower.addWidget(actions)
        self._lower.setMinimumHeight(_LEAST_CHARTS)
        results = splitter(_DOWN, panes.candidates, self._lower, grow=panes.candidates)
        # The task list takes its room from the scene, so the ranking keeps its columns.
        left = splitter(_ACROSS, panes.tasks, self._centre, grow=self._centre)
        top = splitter(_ACROSS, left, results, grow=left)
        whole = splitter(_DOWN, top, panes.trace, grow=top)
        # Outer ones first, each with the side whose size is set.
        self.dividers = {
            "trace": (whole, 1),
            "answer": (top, 1),
            "tasks": (left, 0),
            "charts": (results, 1),
        }
        for name, (divider, _) in self.dividers.items():
            divider.splitterMoved.connect(functools.partial(self._remember_size, name))
            divider.installEventFilter(self)
        self._add_commands(commands)
        self._rail = widget_of(column(*(_rail_button(commands, name) for name in _RAIL), None))
        self._work = widget_of(row(self._rail, whole, grow=whole))
        self.start = panes.start
        self.start.closed.connect(self.show_scene)
        self.addWidget(self._work)
        self.addWidget(self.start)
        panes.editor.wanted.connect(self.show_pddl)
        panes.charts.wanted.connect(lambda: self._set_hidden("charts", False))
        panes.tasks.offered.connect(self._offer_tasks)
        for pane in (panes.candidates, panes.trace):
            pane.needs_changed.connect(self._refit.request)
        self._show_panes()

    @property
    def presenting(self) -> bool:
        return self._put_away is not None

    def show_work(self) -> None:
        self.setCurrentWidget(self._work)

    def show_scene(self) -> None:
        self.show_work()
        self._centre.setCurrentWidget(self._panes.plan)
        self._panes.plan.stages[0].setFocus()

    def show_pddl(self) -> None:
        self.show_work()
        self._centre.setCurrentWidget(self._panes.editor)
        self._panes.editor.go_to_error()

    def set_acting(self, acting: bool) -> None:
        """The actions to choose from take the place of the charts, so the scene keeps its size."""
        if acting != self._is_acting:
            self._lower.setCurrentIndex(int(acting))
            self._show_panes()

    def toggle_presenting(self) -> None:
        window, panes, presenting = self._window, self._panes, not self.presenting
        if presenting:
            self._state_before = window.windowState()
            parts = [panes.tasks, self._lower, panes.trace, self._rail]
            parts += [window.menuBar(), window.statusBar()]
            self._put_away = [part for part in parts if not part.isHidden()]
        for part in self._put_away or ():
            part.setVisible(not presenting)
        panes.plan.set_presenting(presenting)
        panes.candidates.set_presenting(presenting)
        if presenting:
            self.show_scene()
            window.showFullScreen()
        else:
            self._put_away = None
            window.setWindowState(self._state_before)
        self._fit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._refit.request()  # By then the divider has shared out its new room.
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def _add_commands(self, commands: Commands) -> None:
        panes, add = self._panes, commands.add
        add("start", "S&tart screen", self._show_start, "Alt+Home")
        add("pddl", "P&DDL", self._toggle_pddl, "F4", symbol="code", checked=panes.editor.isVisible)
        add("scene", "Back to the scene", self.show_scene)
        for name, text, keys in (
            ("tasks", "Tas&k list", "Ctrl+B"),
            ("steps", "List of &steps", "Ctrl+L"),
            ("charts", "&Charts", "Ctrl+H"),
            ("trace", "T&race", "Ctrl+J"),
        ):
            toggle, is_shown = (functools.partial(f, name) for f in (self._toggle, self._is_shown))
            add(f"show-{name}", text, toggle, keys, symbol=name, checked=is_shown)
        add("reset-panes", "Restore the panes", self._reset)
        text, checked = "&Present on the full screen", lambda: self.presenting
        add("present", text, self.toggle_presenting, "F11", symbol="present", checked=checked)

    @property
    def _is_acting(self) -> bool:
        return self._lower.currentWidget() is not self._panes.charts

    @property
    def _hidden(self) -> list[str]:
        hidden: list[str] = self._preferences.get("hidden_panes", ["steps"])
        return hidden

    def _is_shown(self, name: str) -> bool:
        return not self._panes.tasks.isHidden() if name == "tasks" else name not in self._hidden

    def _toggle(self, name: str) -> None:
        self._set_hidden(name, self._is_shown(name))
        if name == "steps" and self._panes.editor.isVisible():
            self.show_scene()

    def _set_hidden(self, name: str, hidden: bool) -> None:
        others = [other for other in self._hidden if other != name]
        self._preferences.set("hidden_panes", others + [name] * hidden)
        if name == "tasks":
            self._panes.tasks.setHidden(hidden)
        self._show_panes()

    def _offer_tasks(self, is_useful: bool, is_asked_for: bool) -> None:
        if not self.presenting:
            self._panes.tasks.setVisible(
                is_asked_for or (is_useful and "tasks" not in self._hidden)
            )
            self._fit()

    def _show_panes(self) -> None:
        panes, hidden = self._panes, self._hidden
        panes.plan.set_steps_shown("steps" not in hidden)
        if not self.presenting:
            self._lower.setHidden("charts" in hidden and not self._is_acting)
            panes.trace.setHidden("trace" in hidden)
            if "tasks" in hidden:
                panes.tasks.hide()
        self._fit()

    def _reset(self) -> None:
        self._preferences.set("pane_shares", {})
        self._preferences.set("hidden_panes", ["steps"])
        self._show_panes()

    def _remember_size(self, name: str, *_: int) -> None:
        divider, side = self.dividers[name]
        shares = self._preferences.get("pane_shares", {})
        share = round(divider.sizes()[side] / sum(divider.sizes()), 3)
        self._preferences.set("pane_shares", shares | {name: share})
        self._fit()

    def _fit(self) -> None:
        shares = {} if self.presenting else self._preferences.get("pane_shares", {})
        for name, (divider, side) in self.dividers.items():
            room, share = sum(divider.sizes()), shares.get(name, 0)
            is_set = isinstance(share, float) and 0 < share < 1
            size = round(share * room if is_set else self._wanted(name, room))
            if name == "answer" and self._panes.candidates.table.is_full:
                size = max(size, min(self._panes.candidates.wanted_width, round(room * 0.55)))
            _resize(divider, side, size)

    def _wanted(self, name: str, room: int) -> float:
        panes = self._panes
        if name == "trace":
            return panes.trace.wanted_height(round(room * _TRACE_SHARE))
        if name == "answer":
            least = min(_ANSWER_WIDTH * 1.5, room * 0.5) if self.presenting else _ANSWER_WIDTH
            return max(least, room * _ANSWER_SHARE, min(panes.candidates.wanted_width, room * 0.43))
        if name == "charts":
            share = _ACTIONS_SHARE if self._is_acting else _CHARTS_SHARE
            return max(room * share, room - panes.candidates.wanted_height)
        return _TASKS_WIDTH

    def _toggle_pddl(self) -> None:
        (self.show_scene if self._panes.editor.isVisible() else self.show_pddl)()

    def _show_start(self) -> None:
        self.setCurrentWidget(self.start)
        self.start.setFocus()


def _resize(divider: QSplitter, side: int, size: int) -> None:
    sizes = divider.sizes()
    if all(sizes) and sizes[side] != size:
        sizes = [size, sum(sizes) - size]
        divider.setSizes(sizes[::-1] if side else sizes)


def _rail_button(commands: Commands, name: str) -> QToolButton:
    button = commands.button(name, _RAIL[name])
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
    button.setProperty("rail", True)
    button.setFixedWidth(44)
    return button
