"""The status bar: what is running, a way to stop it, and the notes on the open task."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.widgets import Caption, hint_label, named, plain_label, say
from lpgr_gui.shell.workbench import Workbench
from lpgr_gui.state.session import Session
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import SOLVERS, Settings
from solver_core.reports.wording import count

# Work that is over sooner than this isn't worth a flicker.
_DELAY_MS = 200
_REMARK_MS = 6_000


class Status(QStatusBar):
    def __init__(self, bench: Workbench, commands: Commands, summary: Caption) -> None:
        """`summary` is another pane's line of text, which has the most room."""
        super().__init__(sizeGripEnabled=False)
        activity, session, notices = bench.activity, bench.session, bench.notices
        self._activity = activity
        self._session = session
        self._commands = commands
        commands.add(
            "cancel",
            "&Cancel running work",
            activity.cancel,
            "Esc",
            enabled=lambda: activity.description and self.isVisible(),
        )
        commands.add(
            "resume", "Res&ume", activity.resume, "Ctrl+R", enabled=lambda: activity.paused
        )
        self.caption = named(hint_label(), "Work under way")
        self.caption.setWordWrap(False)
        self.spinner = named(QProgressBar(maximum=0, textVisible=False), "Working")
        self.spinner.setFixedSize(60, 8)
        self._cancel, self._resume = commands.button("cancel", "Cancel"), commands.button("resume")
        self.notes = named(QToolButton(), "Notes on this task", "Show the notes on this task")
        self.notes.clicked.connect(lambda: notices.inform("notes", "\n".join(self._notes()[:8])))
        self.setContentsMargins(8, 0, 6, 0)
        self.setFixedHeight(self._cancel.sizeHint().height() + 1)
        self.addWidget(summary, 1)
        for widget in (self.caption, self.spinner, self._cancel, self._resume, self.notes):
            self.addPermanentWidget(widget)
            widget.hide()
        self.method = named(plain_label(), "Method", "These settings carry over to the next task.")
        self.addPermanentWidget(self.method)
        self._soon = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._soon.timeout.connect(self._refresh)
        for signal in (activity.changed, session.changed):
            signal.connect(self._schedule)
        notices.remarked.connect(lambda text: self.showMessage(text, _REMARK_MS))
        session.document.opened.connect(lambda: notices.clear("notes"))

    def _schedule(self) -> None:
        if self.spinner.isVisible() and not self._activity.description:
            self._refresh()
        elif not self._soon.isActive():
            self._soon.start()

    def _notes(self) -> tuple[str, ...]:
        return self._session.answer.result.warnings if self._session.answer else ()

    def _refresh(self) -> None:
        work, notes = self._activity.description, self._notes()
        self.method.setText(_method(self._session))
        say(self.caption, work or "Cancelled." * self._activity.paused)
        self.spinner.setVisible(bool(work))
        self._cancel.setVisible(bool(work))
        self._resume.setVisible(self._activity.paused)
        self.notes.setText(f"ℹ {count(len(notes), 'note')}")
        self.notes.setVisible(bool(notes))
        self._commands.refresh()


def _method(session: Session) -> str:
    """Whatever differs from the default, since it carries over from task to task."""
    settings, proving, default = session.settings, session.proving, Settings()
    parts = {
        METHODS[settings.method].title: session.by_another_method,
        f"threshold {settings.threshold:g}": settings.threshold,
        ", ".join(settings.constraints): settings.constraints != default.constraints,
        "integer": settings.integer,
        SOLVERS[settings.solver]: settings.solver != default.solver,
        "no proofs": not (proving.enabled or session.by_another_method),
        "search is unavailable on this machine": not proving.available,
        f"proofs in {settings.time_limit:g} s": settings.time_limit != default.time_limit,
        "within μ": settings.uncertainty,
        f"β = {settings.beta:g}": settings.beta != default.beta,
    }
    changed = " · ".join(part for part, differs in parts.items() if differs)
    return changed and f"Method: {changed}"
