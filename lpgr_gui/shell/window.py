"""The main window, which puts the views together."""

import functools
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QWidget

from lpgr_gui.look.banner import Banner
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.widgets import column, text_button, widget_of
from lpgr_gui.panes.acting.action_chooser import ActionChooser
from lpgr_gui.panes.acting.simulate_dialog import SimulateDialog
from lpgr_gui.panes.candidates.candidates import Candidates
from lpgr_gui.panes.candidates.method_panel import MethodButton
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.editor.editor import Editor
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.panes.tasks.browser import Browser
from lpgr_gui.panes.trace.controls import Controls
from lpgr_gui.panes.trace.observations import Observations
from lpgr_gui.panes.trace.trace_pane import TracePane
from lpgr_gui.shell.arrangement import Arrangement, Panes
from lpgr_gui.shell.export_commands import ExportCommands
from lpgr_gui.shell.guide import Guide
from lpgr_gui.shell.menus import MENU_BAR, PLAN_VIEWS, fill_menu
from lpgr_gui.shell.open_commands import OpenCommands
from lpgr_gui.shell.save_commands import SaveCommands
from lpgr_gui.shell.start_screen import StartScreen
from lpgr_gui.shell.status import Status
from lpgr_gui.shell.workbench import Workbench

if TYPE_CHECKING:
    from lpgr_gui.panes.experiments.experiments import Experiments

_ABOUT = """<h3>LPGR {version}</h3><p>Goal recognition you can see.</p>
<p>The method is from Santos, Meneguzzi, Pereira and Pereira, <i>An LP-Based Approach for Goal
Recognition as Planning</i>, AAAI 2021. LPGR uses Fast Downward, CBC, HiGHS and Qt.</p>"""
_FIRST_STEPS = {
    "act": "Act a trace out, step by step",
    "simulate": "Simulate an agent…",
    "add": "Type an action or a fact",
}
_THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


class Window(QMainWindow):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        self.commands = commands = Commands(self, bench.themes)
        self.saver = saver = Saver(self, bench.notices, bench.preferences, self._task_name)
        self._build_panes()
        self._join_panes()
        self._opening = OpenCommands(self, bench, commands, self._show_tasks)
        self._saving = SaveCommands(self, bench, commands, saver)
        self._exports = ExportCommands(bench, commands, saver, self.pane, self.insights)
        commands.add_choices("theme", _THEMES, lambda: bench.themes.choice, self._set_theme)
        commands.add("guide", "&Guide to h, δ, μ and ε", lambda: Guide(self, commands).show(), "F1")
        commands.add(
            "experiments",
            "&Experiments…",
            lambda: _bring_up(self.experiments),
            "Ctrl+T",
            symbol="experiments",
        )
        commands.add("generate", "&Generate a data set…", lambda: _bring_up(self.generator))
        commands.add("about", "&About LPGR", self._about)
        self.menus = fill_menu(self.menuBar(), MENU_BAR, commands)
        recent = self.menus["Open &recent"]
        recent.aboutToShow.connect(lambda: self._opening.fill_recent(recent))
        self._place_buttons()
        self._arrange()
        self.setAcceptDrops(True)
        bench.session.changed.connect(self._refresh)
        self._refresh()
        self.pane.stages[0].setFocus()

    @functools.cached_property
    def experiments(self) -> "Experiments":
        # Imported when first opened, which spares the start.
        from lpgr_gui.panes.experiments.experiments import Experiments

        bench = self.bench
        made = Experiments(self, bench.library, bench.themes, bench.preferences, self._show_tasks)
        bench.activity.end_with_window(made.experiment.runner)
        return made

    @functools.cached_property
    def generator(self) -> QWidget:
        from lpgr_gui.panes.experiments.generate_dialog import GenerateDialog

        made = GenerateDialog(self, self.bench.document, self.bench.library)
        self.bench.activity.end_with_window(made.runner)
        return made

    def _show_tasks(self, title: str, paths: Sequence[Path]) -> None:
        self.browser.show_tasks(title, paths)
        _bring_up(self)

    def closeEvent(self, event: QCloseEvent) -> None:
        results_are_safe = "experiments" not in vars(self) or self.experiments.may_discard()
        self.bench.abandoned = results_are_safe and self.bench.opener.may_discard()
        event.setAccepted(self.bench.abandoned)
        if self.bench.abandoned and not self.arrangement.presenting:
            self.bench.preferences.set("geometry", bytes(self.saveGeometry().data()).hex())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        self._opening.drop(paths)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.arrangement.presenting:
            self.commands.actions["present"].trigger()

    def _build_panes(self) -> None:
        bench, commands, saver = self.bench, self.commands, self.saver
        session, notices, themes = bench.session, bench.notices, bench.themes
        self.banner = Banner(notices)
        self.browser = Browser(session, bench.library, bench.opener, notices, commands)
        self.pane = pane = PlanPane(session, bench.plans, bench.playback, themes, commands)
        self.chooser = ActionChooser(bench.acting)
        self.editor = Editor(session, notices, themes)
        self.candidates = Candidates(
            session,
            bench.authoring,
            bench.preferences,
            themes,
            commands,
            saver,
            pane.play_goal,
            pane.state_on_screen,
        )
        self.method = MethodButton(session)
        self.insights = Insights(session, themes, commands, saver)
        self.controls = Controls(session, commands)
        self.observations = Observations(session, bench.plans, notices, themes, commands)
        self.trace = TracePane(self.controls, self.observations)
        self.status = Status(bench, commands, self.observations.summary)
        panes = Panes(
            StartScreen(commands, themes),
            self.browser,
            pane,
            self.editor,
            self.candidates,
            self.insights,
            self.chooser,
            self.trace,
        )
        self.arrangement = Arrangement(self, commands, bench.preferences, panes)

    def _join_panes(self) -> None:
        bench, add = self.bench, self.commands.add
        self.pane.objects_clicked.connect(self.chooser.narrow)
        self.pane.facts.observed.connect(lambda reading: self.observations.add([reading]))
        self.insights.program_requested.connect(
            lambda: self.commands.actions["export-program"].trigger()
        )
        bench.acting.changed.connect(lambda: self.arrangement.set_acting(bench.acting.active))
        bench.opener.editing_offered.connect(self.arrangement.show_pddl)
        bench.document.opened.connect(self.arrangement.show_work)
        add("method", "Choose the me&thod…", self.method.open_panel, "Ctrl+M")
        add("act", "&Act it out", self._toggle_acting, "F6", checked=lambda: bench.acting.active)
        add(
            "simulate",
            "Si&mulate an agent…",
            self._simulate,
            "F7",
            enabled=lambda: bench.authoring.ready,
        )

    def _place_buttons(self) -> None:
        button = self.commands.button
        self.browser.tools.addWidget(button("start", "+ New", framed=True))
        self.browser.tools.addWidget(button("open"))
        self.editor.tools.addWidget(button("scene", "Close", framed=True))
        self.candidates.tools.addWidget(self.method)
        self.insights.tools.addWidget(button("export-chart"))
        for name, text in _FIRST_STEPS.items():
            self.insights.add_offer(text_button(text, self.commands.actions[name].trigger))
        self.trace.add_button(button("act", framed=True))
        self.trace.add_button(button("simulate", "Simulate…", framed=True))
        for name in ("undo", "redo"):
            self.trace.add_button(button(name), last=True)
        exports = ("-", "export-scene", "export-storyboard", "export-animation", "export-plan")
        fill_menu(self.pane.menu, (*PLAN_VIEWS, *exports), self.commands)

    def _toggle_acting(self) -> None:
        self.bench.acting.set_active(not self.bench.acting.active)
        if self.bench.acting.active:
            self.arrangement.show_scene()
            self.chooser.filter.setFocus()

    def _simulate(self) -> None:
        if answer := self.bench.session.answer:
            SimulateDialog(self, answer, self.bench.session.goal, self.bench.authoring).open()

    def _arrange(self) -> None:
        layout = column(self.banner, self.arrangement, grow=self.arrangement, margins=(4, 4, 6, 0))
        self.setCentralWidget(widget_of(layout))
        self.setStatusBar(self.status)
        self.banner.setVisible(bool(self.bench.notices.current))
        self.resize(1280, 720)
        self.restoreGeometry(
            QByteArray.fromHex(self.bench.preferences.get("geometry", "").encode())
        )

    def _refresh(self) -> None:
        document = self.bench.document
        self.setWindowTitle(self._task_name().replace("[*]", "[*][*]") + "[*]")
        self.setWindowModified(document.edited)
        self.commands.refresh()

    def _task_name(self) -> str:
        content = self.bench.document.content
        return content.task.name if content else "Opening"

    def _set_theme(self, choice: str) -> None:
        self.bench.themes.choose(choice)
        self.bench.preferences.set("theme", choice)

    def _about(self) -> None:
        QMessageBox.about(self, "About LPGR", _ABOUT.format(version=metadata.version("lpgr")))


def _bring_up(window: QWidget) -> None:
    window.show()
    window.raise_()
    window.activateWindow()
