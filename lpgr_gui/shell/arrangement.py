"""Where the panes stand: at work, with the PDDL in place of the scene, or presenting."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMainWindow, QStackedWidget, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.widgets import splitter
from lpgr_gui.panes.candidates.candidates import Candidates
from lpgr_gui.panes.editor.editor import Editor
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.shell.start_screen import StartScreen

_ACROSS, _DOWN = Qt.Orientation.Horizontal, Qt.Orientation.Vertical


class Arrangement(QStackedWidget):
    """`tasks`, `charts` and `trace` are the panes that a presentation does without."""

    def __init__(
        self,
        window: QMainWindow,
        commands: Commands,
        start: StartScreen,
        plan: PlanPane,
        editor: Editor,
        candidates: Candidates,
        tasks: QWidget,
        charts: QWidget,
        trace: QWidget,
    ) -> None:
        super().__init__()
        self._window = window
        self._plan = plan
        self._editor = editor
        self._candidates = candidates
        self._extras = [tasks, charts, trace]
        self._put_away: list[QWidget] | None = None
        self._before = (window.windowState(), list[int]())
        self._centre = QStackedWidget()
        self._centre.addWidget(plan)
        self._centre.addWidget(editor)
        results = splitter(_DOWN, (candidates, 305), (charts, 207))
        # The task list takes its room from the scene, so the ranking keeps its columns.
        left = splitter(_ACROSS, (tasks, 160), (self._centre, 586))
        left.setStretchFactor(0, 0)
        self._top = splitter(_ACROSS, (left, 752), (results, 510))
        self._work = splitter(_DOWN, (self._top, 518), (trace, 146))
        self.start = start
        self.start.closed.connect(self.show_scene)
        self.addWidget(self._work)
        self.addWidget(self.start)
        editor.wanted.connect(self.show_pddl)
        commands.add("start", "S&tart screen", self._show_start, "Alt+Home")
        commands.add("pddl", "Show the P&DDL", self._toggle_pddl, "F4", checked=editor.isVisible)
        commands.add("scene", "Back to the scene", self.show_scene)
        text, checked = "&Present on the full screen", lambda: self.presenting
        commands.add(
            "present", text, self.toggle_presenting, "F11", symbol="present", checked=checked
        )

    @property
    def presenting(self) -> bool:
        return self._put_away is not None

    def show_work(self) -> None:
        self.setCurrentWidget(self._work)

    def show_scene(self) -> None:
        self.show_work()
        self._centre.setCurrentWidget(self._plan)
        self._plan.stages[0].setFocus()

    def show_pddl(self) -> None:
        self.show_work()
        self._centre.setCurrentWidget(self._editor)
        self._editor.go_to_error()

    def toggle_presenting(self) -> None:
        window, presenting = self._window, not self.presenting
        if presenting:
            self._before = window.windowState(), self._top.sizes()
            parts = [*self._extras, window.menuBar(), window.statusBar()]
            self._put_away = [part for part in parts if not part.isHidden()]
        for part in self._put_away or ():
            part.setVisible(not presenting)
        self._plan.set_presenting(presenting)
        self._candidates.set_presenting(presenting)
        if presenting:
            self.show_scene()
            window.showFullScreen()
            self._top.setSizes([2_000, 1_000])
        else:
            self._put_away = None
            window.setWindowState(self._before[0])
            self._top.setSizes(self._before[1])

    def _toggle_pddl(self) -> None:
        (self.show_scene if self._editor.isVisible() else self.show_pddl)()

    def _show_start(self) -> None:
        self.setCurrentWidget(self.start)
        self.start.setFocus()
