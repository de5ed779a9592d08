"""The status bar: what is running, a way to stop it, and the notes on the open task."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from lpgr_gui.commands.registry import Commands
from lpgr_gui.state.workbench import Workbench
from lpgr_gui.views.widgets import Caption, named
from solver_core.reports.wording import count
from solver_core.worker.messages import Describe, Solve

# Work that is over sooner than this isn't worth a flicker.
_DELAY_MS = 200
_REMARK_MS = 6_000


class Status(QStatusBar):
    def __init__(self, bench: Workbench, commands: Commands) -> None:
        super().__init__(sizeGripEnabled=False)
        self._bench = bench
        self._commands = commands
        commands.add("cancel", "&Cancel running work", bench.cancel, "Esc", enabled=self._work)
        commands.add("resume", "Res&ume", bench.resume, "Ctrl+R", enabled=self._paused)
        self.caption = Caption()
        self.spinner = named(QProgressBar(maximum=0, textVisible=False), "Working")
        self.spinner.setFixedSize(90, 10)
        self._cancel, self._resume = commands.button("cancel", "Cancel"), commands.button("resume")
        self.notes = named(QToolButton(), "Notes on this task", "Show the notes on this task")
        self.notes.clicked.connect(
            lambda: bench.notices.inform("notes", "\n".join(self._notes()[:8]))
        )
        self.setContentsMargins(8, 0, 6, 0)
        self.setFixedHeight(self._cancel.sizeHint().height() + 5)
        self.addWidget(self.caption, 1)
        for widget in (self.spinner, self._cancel, self._resume, self.notes):
            self.addPermanentWidget(widget)
            widget.hide()
        self._soon = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._soon.timeout.connect(self._refresh)
        signals = (bench.lane.activity, bench.search_lane.activity, bench.session.changed)
        for signal in (*signals, bench.exporter.changed, bench.opener.reader.changed):
            signal.connect(self._schedule)
        bench.notices.remarked.connect(lambda text: self.showMessage(text, _REMARK_MS))
        bench.opener.opened.connect(lambda: bench.notices.clear("notes"))

    def _schedule(self) -> None:
        if self.spinner.isVisible() and not self._work():
            self._refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def _paused(self) -> bool:
        return self._bench.lane.paused or self._bench.search_lane.paused

    def _notes(self) -> tuple[str, ...]:
        return self._bench.session.shown.result.warnings if self._bench.session.shown else ()

    def _work(self) -> str:
        bench = self._bench
        if bench.opener.reader.busy or isinstance(bench.lane.running, Describe):
            return "Translating the task…"
        if bench.lane.running_is_urgent:
            return "Solving…"
        if bench.exporter.busy:
            return "Making the animation…"
        if isinstance(bench.search_lane.running, Solve):
            return "Proving the answer…"
        if bench.search_lane.running:
            return "Searching for a plan…"
        return "Solving ahead, for the sliders and charts…" if bench.lane.running else ""

    def _refresh(self) -> None:
        work, notes, settings = self._work(), self._notes(), self._bench.session.settings
        kind = "integer" if settings.integer else "linear"
        method = f"{', '.join(settings.constraints)} · {kind} · {settings.solver}"
        self.caption.set_text(work or ("Cancelled." if self._paused() else f"Ready · {method}"))
        self.spinner.setVisible(bool(work))
        self._cancel.setVisible(bool(work))
        self._resume.setVisible(self._paused())
        self.notes.setText(f"ℹ {count(len(notes), 'note')}")
        self.notes.setVisible(bool(notes))
        self._commands.refresh()
