"""Opening tasks, by menu or by dropping them on the window."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.shell.files_dialog import FilesDialog
from lpgr_gui.shell.workbench import Workbench
from solver_core.authoring.sandbox import board_task
from solver_core.support.errors import InputError
from solver_core.tasks.boards import Board
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.archives import SUFFIXES, is_archive
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import by_kind

_Key = QKeySequence.StandardKey


class OpenCommands:
    def __init__(
        self,
        window: QWidget,
        bench: Workbench,
        commands: Commands,
        show_tasks: Callable[[str, Sequence[Path]], object],
    ) -> None:
        self._window = window
        self._bench = bench
        self._show_tasks = show_tasks
        self._unopened: list[Path] = []
        bench.opener.opened.connect(lambda _: self._unopened.clear())
        add, follower = commands.add, bench.follower
        add("sandbox", "&New sandbox", self._new_sandbox, _Key.New, symbol="sandbox")
        add("open", "&Open…", self._open, _Key.Open, symbol="open")
        add("open-folder", "Open task &folder or data set…", self._open_folder, "Ctrl+Shift+O")
        add("open-files", "Open a &domain and a problem…", self._open_files, "Ctrl+Alt+O")
        add("reload", "Re&load", follower.reload, "F5", enabled=lambda: follower.can_reload)
        add("follow", "Follo&w changes on disk", self._toggle, checked=lambda: follower.enabled)
        add("quit", "&Quit", window.close, "Ctrl+Q")

    def drop(self, paths: Sequence[Path]) -> None:
        """A domain and a problem open at once. A dialog shows any part that is a guess."""
        kinds = by_kind(path for path in paths if path.is_file() and not is_archive(path))
        pair = [found[0] for found in kinds.values() if len(found) == 1]
        if len(pair) == len(paths) == len(kinds):
            self._bench.opener.open(Location.of_files(*pair))
        elif any(kinds.values()) and not (len(paths) == 1 and _is_whole(paths[0])):
            FilesDialog(self._window, self._open_chosen, paths).open()
        elif len(paths) > 1:
            self._show_tasks("dropped tasks", paths)
        elif paths:
            self._bench.library.open(paths[0])

    def fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for location in self._bench.preferences.recent:
            open_it = functools.partial(self._bench.opener.open, location)
            menu.addAction(location.name.replace("&", "&&"), open_it)
        if menu.isEmpty():
            menu.addAction("Nothing yet").setEnabled(False)

    def _new_sandbox(self) -> None:
        self._bench.opener.adopt(Content(board_task(Board()), board=Board()))

    def _open(self) -> None:
        patterns = " ".join(f"*{suffix}" for suffix in (*SUFFIXES, workspace.SUFFIX, ".pddl"))
        kinds = f"Tasks and workspaces ({patterns});;All files (*)"
        self._open_path(QFileDialog.getOpenFileName(self._window, "Open", self._folder(), kinds)[0])

    def _open_folder(self) -> None:
        self._open_path(
            QFileDialog.getExistingDirectory(self._window, "Open folder", self._folder())
        )

    def _open_path(self, chosen: str) -> None:
        if chosen:
            self._bench.preferences.set("open_folder", str(Path(chosen).parent))
            self._bench.library.open(chosen)

    def _open_files(self) -> None:
        FilesDialog(self._window, self._open_chosen, self._unopened).open()

    def _open_chosen(self, location: Location) -> None:
        """If these don't open, the next dialog starts with them."""
        self._unopened = list(location.files().values())
        self._bench.opener.open(location)

    def _folder(self) -> str:
        return str(self._bench.preferences.get("open_folder", ""))

    def _toggle(self) -> None:
        self._bench.follower.enabled = not self._bench.follower.enabled
        self._bench.preferences.set("follow", self._bench.follower.enabled)


def _is_whole(file: Path) -> bool:
    """Whether the rest of the task lies beside the file."""
    try:
        Location.of(file)
    except InputError:
        return False
    return True
