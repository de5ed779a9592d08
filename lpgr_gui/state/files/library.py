"""The data sets on show, and opening whatever the user names or drops."""

import contextlib
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from lpgr_gui.state.document import Document
from lpgr_gui.state.files.opener import Attempt, Opener
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.notices import Notices
from lpgr_gui.state.work.background import Background
from solver_core.support.errors import InputError
from solver_core.tasks.files.examples import FIRST_EXAMPLE
from solver_core.tasks.files.locations import WORKSPACE_SUFFIX, Location, find_tasks, is_task_folder

_KEPT_FOLDERS = 10


class Library(QObject):
    """`finder` searches the `folders`."""

    folders_changed = Signal()

    def __init__(
        self, document: Document, opener: Opener, preferences: Preferences, notices: Notices
    ) -> None:
        super().__init__()
        self.folders = [Path(str(folder)) for folder in preferences.get("folders", [])]
        self.finder = Background()
        self._document = document
        self._opener = opener
        self._preferences = preferences
        self._notices = notices
        self._fell_back = False
        opener.opened.connect(self._remember)
        opener.failed.connect(self._never_empty)

    @property
    def recent(self) -> list[Location]:
        return self._preferences.recent

    def open_first(self, name: str | None) -> None:
        """What was asked for, or else the last task, or else an example."""
        recent = [r for r in self.recent[:1] if r.exists]
        if name:
            self.open(name)
        else:
            location = recent[0] if recent else Location.of(FIRST_EXAMPLE)
            self._opener.attempt(Attempt(location, resuming=True))

    def open(self, name: str | Path) -> None:
        """A task, a workspace, or a folder of tasks."""
        try:
            location = Location.of(name)
        except InputError as error:
            self._opener.refuse(str(error))
            return
        path = location.paths[0]
        if not path.is_dir() or is_task_folder(path):
            self._opener.open(location)
            return

        def show(first: Path | None) -> None:
            if first:
                self.add_folder(path)
            # With no task below it, opening the folder itself says which files it lacks.
            self._opener.open(Location(((first or path).absolute(),)))

        self._opener.reader.start(
            lambda _: [next(find_tasks(path), None)], show, self._notices.file_error
        )

    def add_folder(self, path: Path) -> None:
        others = [folder for folder in self.folders if folder != path.absolute()]
        self.set_folders([*others[1 - _KEPT_FOLDERS :], path.absolute()])

    def set_folders(self, folders: list[Path]) -> None:
        self.folders = folders
        self._preferences.set("folders", [str(folder) for folder in folders])
        self.folders_changed.emit()

    def _remember(self, location: Location | None) -> None:
        if location:
            self._preferences.add_recent(location)
            self._offer_workspace(location)

    def _offer_workspace(self, location: Location) -> None:
        """Goals and steps that were saved beside the task's files would seem to be lost."""
        folder = location.paths[0]
        with contextlib.suppress(OSError):
            saved = list(folder.glob(f"*{WORKSPACE_SUFFIX}")) if folder.is_dir() else []
            if latest := max(saved, key=lambda path: path.stat().st_mtime, default=None):
                text = f"This folder also holds the workspace {latest.name}."
                self._notices.inform("workspace", text, ("Open it", lambda: self.open(latest)))

    def _never_empty(self) -> None:
        if self._document.content is None and not self._fell_back:
            self._fell_back = True
            self._opener.attempt(Attempt(Location.of(FIRST_EXAMPLE), stand_in=True))
