"""Reloading a task when its files change on disk."""

from PySide6.QtCore import QObject, QTimer

from lpgr_gui.look.notices import Notices
from lpgr_gui.state.files.opener import Opener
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
        self._stamp = ""
        self.timer = QTimer(self, interval=_POLL_MS)
        self.timer.timeout.connect(self._poll)
        self.timer.start()
        opener.opened.connect(self._restart)

    def reload(self) -> None:
        self._notices.clear("follow")
        if location := self._session.document.location:
            self._opener.open(
                location, is_reload=True, skip_unknown=self._session.settings.skip_unknown
            )

    def _restart(self) -> None:
        self._notices.clear("follow")
        self._stamp = self._opener.stamp

    def _poll(self) -> None:
        document = self._session.document
        if not self.enabled or not document.location or self._opener.busy:
            return
        if (stamp := document.location.stamp()) != self._stamp:
            self._stamp = stamp
            if document.edited:
                text = "The task changed on disk. Reloading it would discard your edits."
                self._notices.inform("follow", text, ("Reload", self.reload))
            else:
                self.reload()
