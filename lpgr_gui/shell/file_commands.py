"""Opening tasks and saving workspaces."""

from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.saving import Saver
from lpgr_gui.shell.files_dialog import FilesDialog
from lpgr_gui.state.files.follower import Follower
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.session import Session
from solver_core.tasks.boards import Board
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.archives import SUFFIXES
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.sandbox import board_task

_Key = QKeySequence.StandardKey
_Answer = QMessageBox.StandardButton


class FileCommands:
    def __init__(
        self,
        window: QWidget,
        session: Session,
        library: Library,
        opener: Opener,
        follower: Follower,
        preferences: Preferences,
        commands: Commands,
        saver: Saver,
    ) -> None:
        self._window = window
        self._session = session
        self._library = library
        self._opener = opener
        self._follower = follower
        self._preferences = preferences
        self._saver = saver
        document, add = session.document, commands.add
        add("sandbox", "&New sandbox", self._new_sandbox, _Key.New, symbol="sandbox")
        add("open", "&Open archive or workspace…", self._open, _Key.Open, symbol="open")
        add("open-folder", "Open task &folder or data set…", self._open_folder, "Ctrl+Shift+O")
        add("open-files", "Open four fi&les…", self._open_files, "Ctrl+Alt+O")
        add("reload", "Re&load", follower.reload, "F5", enabled=lambda: document.location)
        add(
            "follow",
            "Follo&w changes on disk",
            self._toggle_follow,
            checked=lambda: follower.enabled,
        )
        add("save", "&Save workspace", self.save, _Key.Save, enabled=lambda: document.content)
        add(
            "save-as",
            "Save workspace &as…",
            self._save_as,
            "Ctrl+Shift+S",
            enabled=lambda: document.content,
        )
        add("quit", "&Quit", window.close, "Ctrl+Q")
        opener.confirm_discard = self._confirm_discard

    def save(self) -> bool:
        path = self._session.document.workspace
        return self._save_to(path) if path else self._save_as()

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for location in self._preferences.recent:
            action = menu.addAction(location.name.replace("&", "&&"))
            action.triggered.connect(lambda _=False, where=location: self._opener.open(where))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _save_as(self) -> bool:
        content = self._session.document.content
        path = self._saver.ask(content.task.name, workspace.SUFFIX) if content else None
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        current = self._session.workspace()
        if current is None or not self._saver.write(path, workspace.encode(current)):
            return False
        self._session.document.mark_saved(path)
        self._preferences.add_recent(Location((path,)))
        return True

    def _confirm_discard(self) -> bool:
        question = "This task has unsaved edits. Save them as a workspace?"
        choices = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = QMessageBox.question(
            self._window, "Unsaved edits", question, choices, _Answer.Save
        )
        return answer == _Answer.Discard or (answer == _Answer.Save and self.save())

    def _new_sandbox(self) -> None:
        self._opener.adopt(Content(board_task(Board()), board=Board()))

    def _open(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, workspace.SUFFIX))
        kinds = f"Tasks and workspaces ({patterns});;All files (*)"
        self._open_path(QFileDialog.getOpenFileName(self._window, "Open", self._folder(), kinds)[0])

    def _open_folder(self) -> None:
        self._open_path(
            QFileDialog.getExistingDirectory(self._window, "Open folder", self._folder())
        )

    def _open_path(self, chosen: str) -> None:
        if chosen:
            self._preferences.set("open_folder", str(Path(chosen).parent))
            self._library.open(chosen)

    def _open_files(self) -> None:
        FilesDialog(self._window, self._opener.open).open()

    def _folder(self) -> str:
        return str(self._preferences.get("open_folder", ""))

    def _toggle_follow(self) -> None:
        self._follower.enabled = not self._follower.enabled
        self._preferences.set("follow", self._follower.enabled)
