"""Reading a task again when its files change on disk, or are mended after an error."""

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from lpgr_gui.look.notices import Notices
from lpgr_gui.state.files.opener import Attempt, Opener
from lpgr_gui.state.session import Session

_POLL_MS = 250


class Follower(QObject):
    """Polls, because change events miss editors that replace a file, and network drives."""

    def __init__(self, session: Session, opener: Opener, notices: Notices, enabled: bool) -> None:
        super().__init__()
        self.enabled = enabled
        self._session = session
        self._opener = opener
        self._notices = notices
        self._noticed: set[str] = set()
        self.timer = QTimer(self, interval=_POLL_MS)
        self.timer.timeout.connect(self._poll)
        self.timer.start()

    @property
    def watched(self) -> list[Attempt]:
        """The task that failed to open, if any, and then the open one."""
        location, settings = self._session.document.location, self._session.settings
        current = Attempt(location, True, settings.skip_unknown, stamp=self._opener.stamp)
        failure = self._opener.failure or Attempt()
        attempts = [failure] if failure.location == location else [failure, current]
        return [attempt for attempt in attempts if attempt.location]

    def reload(self) -> None:
        for attempt in self.watched[:1]:
            self._retry(attempt)

    def _retry(self, attempt: Attempt, following: bool = False) -> None:
        self._notices.clear("follow")
        self._noticed.clear()
        self._opener.attempt(replace(attempt, stand_in=False, following=following))

    def _poll(self) -> None:
        document = self._session.document
        for attempt in self.watched if self.enabled and not self._opener.busy else ():
            stamp = attempt.location.stamp() if attempt.location else ""
            if stamp == attempt.stamp or stamp in self._noticed:
                continue
            document.gathering.emit()
            if document.is_as_read and not document.edited:
                self._retry(attempt, following=attempt.is_reload)
            else:
                self._offer(attempt, stamp)
            return

    def _offer(self, attempt: Attempt, stamp: str) -> None:
        self._noticed.add(stamp)
        text = "The task changed on disk. Reloading it would put your edits aside."
        self._notices.inform("follow", text, ("Reload", lambda: self._retry(attempt)))
