"""Keeping unsaved edits on disk, so that they outlast a crash."""

import contextlib
import uuid
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.background import Background
from solver_core.recognizers.stored import restored
from solver_core.support.errors import InputError
from solver_core.support.folders import user_folder
from solver_core.support.storage import write_atomically
from solver_core.tasks.files import workspace

_DELAY_MS = 300


class Recovery(QObject):
    """Each window holds a lock on a file of its own. A file with no live lock is orphaned."""

    def __init__(self, session: Session, opener: Opener, notices: Notices) -> None:
        super().__init__()
        self._session = session
        self._opener = opener
        self._notices = notices
        self._folder = user_folder("state") / "recovery"
        self._path = self._folder / f"{uuid.uuid4().hex}{workspace.SUFFIX}"
        self._locks: dict[Path, QLockFile] = {}
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write_meanwhile)
        self._writer = Background()
        session.changed.connect(self._schedule)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def write(self) -> bool:
        """Back up at once, and say whether the edits are now safe."""
        unsaved = self._unsaved()
        return unsaved is None or self._report(self._store(unsaved))

    def _write_meanwhile(self) -> None:
        """Back up on another thread, as a large task or a slow disk would hold up the window."""
        if self._writer.busy:
            self._timer.start()
        elif unsaved := self._unsaved():
            self._writer.start(lambda _: [self._store(unsaved)], self._report, self._report)

    def _unsaved(self) -> workspace.Workspace | None:
        """The workspace to back up. If nothing is edited, the last backup is removed."""
        self._timer.stop()
        self._writer.finish()
        if not self._session.document.edited or (unsaved := self._session.workspace()) is None:
            self.discard(self._path)
            return None
        with contextlib.suppress(OSError):  # Storing fails then too, and says why.
            self._folder.mkdir(parents=True, exist_ok=True)
            self._claim(self._path)
        return unsaved

    def _store(self, unsaved: workspace.Workspace) -> str:
        """Write the backup, and return what went wrong, if anything."""
        try:
            write_atomically(self._path, workspace.encode(unsaved, self._path))
        except InputError as error:
            return str(error)
        return ""

    def _report(self, fault: str) -> bool:
        if fault:
            text = f"Your edits wouldn't survive a crash, so save soon. {fault}"
            self._notices.inform("backup", text)
        else:
            self._notices.clear("backup")
        return not fault

    def offer(self) -> None:
        """Offer the edits that a crashed window left, if there are any."""
        if (path := self.orphan()) is None:
            return

        def done() -> None:
            if self.write():
                self.discard(path)
            self.offer()

        try:
            found = workspace.load(path)
            settings = restored(found.settings, path)
        except InputError as error:
            self._notices.error(
                "recovery", f"Unsaved edits can't be restored. {error}", ("Discard", done)
            )
            return
        text = f"LPGR closed with unsaved edits to {found.content.task.name}."
        restore = ("Restore them", lambda: self._opener.restore(found, settings, done))
        self._notices.inform("recovery", text, restore, ("Discard them", done))

    def orphan(self) -> Path | None:
        """Claim a file that a crashed window left, so that no other window offers it too."""
        with contextlib.suppress(OSError):
            for path in sorted(self._folder.glob(f"*{workspace.SUFFIX}")):
                if path not in self._locks and path != self._path and self._claim(path):
                    return path
        return None

    def discard(self, path: Path) -> None:
        if lock := self._locks.pop(path, None):
            with contextlib.suppress(OSError):
                path.unlink()
            lock.unlock()

    def close(self, abandoned: bool) -> None:
        """Edits stay on disk unless the user has `abandoned` them."""
        self._session.document.gathering.emit()
        self._timer.stop()
        self._writer.finish()
        if abandoned:
            self.discard(self._path)
        else:
            self.write()
        for lock in self._locks.values():
            lock.unlock()

    def _claim(self, path: Path) -> bool:
        lock = self._locks.get(path) or QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # Stale only once its process is gone, however old it is.
        if lock.isLocked() or lock.tryLock(0):
            self._locks[path] = lock
        return path in self._locks
