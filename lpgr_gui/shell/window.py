"""The main window, which puts the views together."""

import functools
from collections.abc import Sequence
from importlib import metadata
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox, QWidget

from lpgr_gui.look.banner import Banner
from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.widgets import Card, column, splitter
from lpgr_gui.panes.candidates.candidates import Candidates
from lpgr_gui.panes.charts.insights import Insights
from lpgr_gui.panes.plan.plan_pane import PlanPane
from lpgr_gui.panes.tasks.browser import Browser
from lpgr_gui.panes.trace.controls import Controls
from lpgr_gui.panes.trace.observations import Observations
from lpgr_gui.shell.export_commands import ExportCommands
from lpgr_gui.shell.file_commands import FileCommands
from lpgr_gui.shell.files_dialog import FilesDialog
from lpgr_gui.shell.guide import Guide
from lpgr_gui.shell.menus import build_menus
from lpgr_gui.shell.status import Status
from lpgr_gui.shell.sweep import Sweep
from lpgr_gui.shell.workbench import Workbench

_ABOUT = """<h3>LPGR {version}</h3><p>Goal recognition you can see.</p>
<p>The method is from Santos, Meneguzzi, Pereira and Pereira, <i>An LP-Based Approach for Goal
Recognition as Planning</i>, AAAI 2021. LPGR uses Fast Downward, CBC, HiGHS and Qt.</p>"""
_THEMES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}


class Window(QMainWindow):
    def __init__(self, bench: Workbench) -> None:
        super().__init__()
        self.bench = bench
        self.commands = commands = Commands(self, bench.themes)
        self.saver = saver = Saver(self, bench.notices, bench.preferences)
        session, notices, themes, activity = (
            bench.session,
            bench.notices,
            bench.themes,
            bench.activity,
        )
        self.files = FileCommands(
            self,
            session,
            bench.library,
            bench.opener,
            bench.follower,
            bench.preferences,
            commands,
            saver,
        )
        self.banner = Banner(notices)
        self.browser = Browser(bench.library, bench.opener, notices, commands)
        self.pane = PlanPane(session, bench.plans, bench.playback, themes, commands)
        self.candidates = Candidates(session, commands, saver, self.pane.play_goal)
        self.insights = Insights(session, themes, commands, saver)
        self.controls = Controls(session, commands)
        self.observations = Observations(session, notices, themes, commands)
        self.status = Status(activity, session, notices, commands)
        self._exports = ExportCommands(
            session,
            bench.plans,
            bench.playback,
            activity,
            notices,
            commands,
            saver,
            self.pane,
            self.insights,
        )
        self._sweep = Sweep(self, session, bench.playback, activity, notices, commands, saver)
        self.insights.program_requested.connect(commands.actions["export-program"].trigger)
        for name in ("sandbox", "open"):
            self.browser.add_button(commands.button(name))
        self.candidates.add_button(commands.button("export-ranking"))
        for choice, text in _THEMES.items():
            is_chosen = functools.partial(self._has_theme, choice)
            commands.add(
                f"theme-{choice}",
                text,
                functools.partial(self._set_theme, choice),
                checked=is_chosen,
            )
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
        self.menus = build_menus(self.menuBar(), commands)
        recent = self.menus["Open &recent"]
        recent.aboutToShow.connect(lambda: self.files.fill_recent(recent))
        self._arrange()
        self.setAcceptDrops(True)
        bench.session.changed.connect(self._refresh)
        self._refresh()
        self.pane.stages[0].setFocus()

    @functools.cached_property
    def experiments(self) -> QWidget:
        # Imported when first opened, which spares the start.
        from lpgr_gui.panes.experiments.experiments import Experiments

        bench = self.bench
        made = Experiments(
            self, bench.session, bench.library, bench.themes, bench.preferences, self._show_tasks
        )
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
        self.bench.abandoned = self.bench.opener.may_discard()
        event.setAccepted(self.bench.abandoned)
        if self.bench.abandoned:
            self.bench.preferences.set("geometry", bytes(self.saveGeometry().data()).hex())

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if len(paths) > 1 and any(path.suffix.lower() == ".pddl" for path in paths):
            FilesDialog(self, self.bench.opener.open, paths).open()
        elif len(paths) > 1:
            self.browser.show_tasks("dropped tasks", paths)
        elif paths:
            self.bench.library.open(paths[0])

    def _arrange(self) -> None:
        across, down = Qt.Orientation.Horizontal, Qt.Orientation.Vertical
        trace = Card("Trace")
        trace.arrange(column(self.controls, self.observations, grow=self.observations))
        results = splitter(down, (self.candidates, 255), (self.insights, 245))
        work = splitter(
            down,
            (splitter(across, (self.browser, 190), (self.pane, 550), (results, 520)), 505),
            (trace, 150),
        )
        layout = column(self.banner, work, grow=work)
        layout.setContentsMargins(6, 4, 6, 0)
        central = QWidget()
        central.setLayout(layout)
        self.setCentralWidget(central)
        self.setStatusBar(self.status)
        self.banner.setVisible(bool(self.bench.notices.current))
        self.resize(1280, 720)
        self.restoreGeometry(
            QByteArray.fromHex(self.bench.preferences.get("geometry", "").encode())
        )

    def _refresh(self) -> None:
        document = self.bench.document
        name = document.content.task.name if document.content else "Opening"
        self.setWindowTitle(name.replace("[*]", "[*][*]") + "[*]")
        self.setWindowModified(document.edited)
        self.commands.refresh()

    def _has_theme(self, choice: str) -> bool:
        return self.bench.themes.choice == choice

    def _set_theme(self, choice: str) -> None:
        self.bench.themes.choose(choice)
        self.bench.preferences.set("theme", choice)

    def _about(self) -> None:
        QMessageBox.about(self, "About LPGR", _ABOUT.format(version=metadata.version("lpgr")))


def _bring_up(window: QWidget) -> None:
    window.show()
    window.raise_()
    window.activateWindow()
