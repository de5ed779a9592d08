"""The status bar: what is running, a way to stop it, and the notes on the open task."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.notices import Notices
from lpgr_gui.look.widgets import Caption, named, plain_label
from lpgr_gui.state.activity import Activity
from lpgr_gui.state.session import Session
from solver_core.recognizers.methods import METHODS
from solver_core.reports.wording import count

# Work that is over sooner than this isn't worth a flicker.
_DELAY_MS = 200
_REMARK_MS = 6_000


class Status(QStatusBar):
    def __init__(
        self, activity: Activity, session: Session, notices: Notices, commands: Commands
    ) -> None:
        super().__init__(sizeGripEnabled=False)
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
        self.caption = Caption()
        self.spinner = named(QProgressBar(maximum=0, textVisible=False), "Working")
        self.spinner.setFixedSize(90, 10)
        self._cancel, self._resume = commands.button("cancel", "Cancel"), commands.button("resume")
        self.notes = named(QToolButton(), "Notes on this task", "Show the notes on this task")
        self.notes.clicked.connect(lambda: notices.inform("notes", "\n".join(self._notes()[:8])))
        self.setContentsMargins(8, 0, 6, 0)
        self.setFixedHeight(self._cancel.sizeHint().height() + 5)
        self.addWidget(self.caption, 1)
        for widget in (self.spinner, self._cancel, self._resume, self.notes):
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
        method = _method(self._session)
        self.method.setText(method)
        self.caption.set_text(work or ("Cancelled." if self._activity.paused else "Ready"))
        self.spinner.setVisible(bool(work))
        self._cancel.setVisible(bool(work))
        self._resume.setVisible(self._activity.paused)
        self.notes.setText(f"ℹ {count(len(notes), 'note')}")
        self.notes.setVisible(bool(notes))
        self._commands.refresh()


def _method(session: Session) -> str:
    settings, proving = session.settings, session.proving
    parts = [", ".join(settings.constraints), "integer" * settings.integer, settings.solver]
    if METHODS[settings.method].rival:
        parts.insert(0, METHODS[settings.method].title)
        parts.append(f"threshold {settings.threshold:g}" * (settings.threshold > 0))
    else:
        search = f"proofs in {settings.time_limit:g} s" if proving.enabled else "no proofs"
        parts += [search if proving.available else "search is unavailable on this machine"]
        parts += ["within μ" * settings.uncertainty, f"β = {settings.beta:g}"]
    return " · ".join(filter(None, parts))
