"""Taking in the task's files when they change on disk, or are mended after an error."""

import functools
from collections.abc import Collection, Iterator
from dataclasses import replace

from PySide6.QtCore import QObject, QTimer

from lpgr_gui.state.document import Document
from lpgr_gui.state.files.opener import Attempt, Opener
from lpgr_gui.state.files.reading import TaskReading, read
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.work.background import Background
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import REQUIRED
from solver_core.tasks.files.sources import FileSource, read_sources

_POLL_MS = 250


class Follower(QObject):
    """Polls, because change events miss editors that replace a file, and network drives.

    A file is taken in unasked only if that puts none of the user's work aside.
    """

    def __init__(self, document: Document, opener: Opener, notices: Notices, enabled: bool) -> None:
        super().__init__()
        self.enabled = enabled
        self.reader = Background()
        self._document = document
        self._opener = opener
        self._notices = notices
        self._stamp: str | None = None
        self._noticed: dict[str, str] = {}
        self._offered: set[str] = set()
        self.timer = QTimer(self, interval=_POLL_MS)
        self.timer.timeout.connect(self._poll)
        self.timer.start()
        opener.opened.connect(self._on_opened)
        self._document.reload_undone.connect(self._tell_undone)

    @property
    def can_reload(self) -> bool:
        return bool(self._failed or self._document.sources.keys() >= {"domain", "problem"})

    def reload(self) -> None:
        """The task that failed to open, or else each file that differs from what was read."""
        if failed := self._failed:
            self._opener.attempt(replace(failed, stand_in=False))
        else:
            self._reload(REQUIRED)

    @property
    def _failed(self) -> Attempt | None:
        failure = self._opener.failure
        return failure if failure and failure.location else None

    def _on_opened(self, location: Location | None) -> None:
        self.reader.cancel()
        self._noticed, self._offered = _digests(self._document.sources), set()
        # A workspace, or a backup, may be older than its files.
        self._stamp = self._opener.stamp if location and not location.is_workspace else None
        if self._stamp is None:
            self._look()

    def _poll(self) -> None:
        if not self.enabled or self._opener.busy or self.reader.busy:
            return
        if (failed := self._failed) and failed.location and failed.location.stamp() != failed.stamp:
            self._document.gathering.emit()
            if not self._document.edited:
                self.reload()
                return
        if (location := self._document.location) and location.stamp() != self._stamp:
            self._look()

    def _look(self) -> None:
        """Reread the files. A text is new unless it is the one in use, or was already offered."""
        if not (location := self._document.location) or not self._document.sources:
            return
        at_opening, self._stamp = self._stamp is None, location.stamp()
        in_use = _digests(self._document.sources)
        known = {*self._noticed.items(), *in_use.items()}

        def news(_: object) -> Iterator[tuple[dict[str, FileSource], TaskReading | None]]:
            found = read_sources(location)
            is_news = not _digests(found).items() <= known
            yield found, read(location, growing=True) if is_news and not at_opening else None

        def consider(result: tuple[dict[str, FileSource], TaskReading | None]) -> None:
            found, reading = result
            differing = {part for part in found if found[part].digest != in_use.get(part)}
            parts = {part for part in differing if (part, found[part].digest) not in known}
            self._noticed, self._offered = _digests(found), self._offered & differing
            self._document.gathering.emit()
            # Any edit would end the chance to redo.
            is_free = reading and not self._document.history.canRedo()
            free = {p for p in parts - self._offered if is_free and not self._document.is_edited(p)}
            if reading and free:
                self._take(reading, free, growing=True)
            self._notices.clear("unreadable")
            if parts - free or not self._offered:
                self._offer(self._offered | (parts - free), found, at_opening)

        self.reader.start(news, consider, self._fail)

    def _offer(self, parts: set[str], found: dict[str, FileSource], at_opening: bool) -> None:
        self._offered = parts
        if not parts:
            self._notices.clear("follow")
            return
        names = _names(parts, found)
        if at_opening:
            text = f"The copy in this workspace differs from {names} on disk."
        else:
            text = f"{names} changed on disk."
        text += " Reloading replaces only that, and Undo takes it back."
        reload = ("Reload", functools.partial(self._reload, parts))
        self._notices.inform("follow", text, reload, dismissal="Keep this version")

    def _reload(self, parts: Collection[str]) -> None:
        def take(reading: TaskReading) -> None:
            self._document.gathering.emit()
            in_use = _digests(self._document.sources)
            found = _digests(reading.sources)
            self._noticed, self._offered = found, self._offered - set(parts)
            self._notices.clear("unreadable")
            if not self._offered:
                self._notices.clear("follow")
            if changed := {p for p in parts if p in found and found[p] != in_use.get(p)}:
                self._take(reading, changed, growing=False)
            else:
                self._notices.remarked.emit("No file has changed since it was read.")

        if location := self._document.location:
            self._stamp = location.stamp()
            self.reader.start(lambda _: [read(location)], take, self._fail)

    def _take(self, reading: TaskReading, parts: set[str], growing: bool) -> None:
        self._document.reload(reading.content, {p: reading.sources[p] for p in parts}, growing)
        self._notices.remarked.emit(
            f"Reloaded {_names(parts, reading.sources)}. Undo takes it back."
        )
        if "observations" in parts:
            now = ("Read it now", functools.partial(self._reload, ["observations"]))
            if reading.remark:
                self._notices.inform("trace", reading.remark, *[now] * reading.waiting)
            else:
                self._notices.clear("trace")

    def _tell_undone(self, sources: dict[str, FileSource]) -> None:
        self._notices.remarked.emit(
            f"This is no longer {_names(sources, sources)} as on disk. F5 reloads it."
        )

    def _fail(self, message: str) -> None:
        self._notices.error("unreadable", f"{message} The task stays as it was.")


def _digests(sources: dict[str, FileSource]) -> dict[str, str]:
    return {part: source.digest for part, source in sources.items()}


def _names(parts: Collection[str], sources: dict[str, FileSource]) -> str:
    return " and ".join(dict.fromkeys(sources[p].path.name for p in REQUIRED if p in parts))
