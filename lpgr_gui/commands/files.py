"""Opening tasks and saving workspaces."""

from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QMessageBox, QWidget

from lpgr_gui.commands.registry import Commands
from lpgr_gui.commands.saving import Saver
from lpgr_gui.state.workbench import Workbench
from lpgr_gui.views.files_dialog import FilesDialog
from solver_core.tasks.boards import Board
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.archives import SUFFIXES
from solver_core.tasks.files.sandbox import board_task

_Key = QKeySequence.StandardKey
_Answer = QMessageBox.StandardButton


class FileCommands:
    def __init__(self, window: QWidget, bench: Workbench, commands: Commands, saver: Saver) -> None:
        self._window = window
        self._bench = bench
        self._saver = saver
        document, follower, add = bench.document, bench.follower, commands.add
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
        bench.confirm_discard = self._confirm_discard

    def save(self) -> bool:
        path = self._bench.document.workspace
        return self._bench.save(path) if path else self._save_as()

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for location in self._bench.preferences.recent:
            action = menu.addAction(location.name.replace("&", "&&"))
            action.triggered.connect(lambda _=False, where=location: self._bench.opener.open(where))
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _save_as(self) -> bool:
        content = self._bench.document.content
        path = self._saver.ask(content.task.name, workspace.SUFFIX) if content else None
        return path is not None and self._bench.save(path)

    def _confirm_discard(self) -> bool:
        question = "This task has unsaved edits. Save them as a workspace?"
        choices = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = QMessageBox.question(
            self._window, "Unsaved edits", question, choices, _Answer.Save
        )
        return answer == _Answer.Discard or (answer == _Answer.Save and self.save())

    def _new_sandbox(self) -> None:
        self._bench.opener.adopt(Content(board_task(Board()), board=Board()))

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
            self._bench.preferences.set("open_folder", str(Path(chosen).parent))
            self._bench.open(chosen)

    def _open_files(self) -> None:
        FilesDialog(self._window, self._bench.opener.open).open()

    def _folder(self) -> str:
        return str(self._bench.preferences.get("open_folder", ""))

    def _toggle_follow(self) -> None:
        self._bench.follower.enabled = not self._bench.follower.enabled
        self._bench.preferences.set("follow", self._bench.follower.enabled)
