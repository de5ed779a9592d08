"""Saving: the user's PDDL files as they were written, and the workspace."""

import functools
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.rich import literal
from lpgr_gui.look.saving import Saver
from lpgr_gui.shell.workbench import Workbench
from lpgr_gui.state.files.reading import workspace_file
from solver_core.support.errors import InputError
from solver_core.support.storage import is_read_only
from solver_core.tasks.files import workspace
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS
from solver_core.tasks.files.sources import FileSource
from solver_core.tasks.syntax.text import read_bytes, text_format

_Answer = QMessageBox.StandardButton


class SaveCommands:
    def __init__(self, window: QWidget, bench: Workbench, commands: Commands, saver: Saver) -> None:
        self._window = window
        self._bench = bench
        self._document = document = bench.document
        self._saver = saver
        add = functools.partial(commands.add, enabled=lambda: document.content)
        add("save", "&Save", self.save, QKeySequence.StandardKey.Save)
        add("save-as", "Save workspace &as…", self._save_as, "Ctrl+Shift+S")
        for part in PDDL_PARTS:
            export = functools.partial(self._export, part)
            add(f"export-{part}", f"{part.capitalize()} as PDDL…", export)
        bench.opener.confirm_discard = self._confirm_discard

    def save(self) -> bool:
        """Edited PDDL goes to its own files. Whatever else was edited needs a workspace.

        Every question comes before the first write, so that Cancel changes nothing.
        """
        document = self._document
        document.gathering.emit()
        edits = document.unwritten()
        answers = {part: self._may_write(part) for part in edits}
        if _Answer.Cancel in answers.values():
            return False
        edits = {part: text for part, text in edits.items() if answers[part] == _Answer.Yes}
        answer = self._may_replace(document.workspace) if document.workspace else _Answer.No
        if answer == _Answer.Cancel:
            return False
        path = document.workspace.path if document.workspace and answer == _Answer.Yes else None
        needs_one = document.workspace or not document.is_saved_by(edits)
        if path is None and needs_one and (path := self._ask_path()) is None:
            return False
        written = all(self._write_pddl(part, text) for part, text in edits.items())
        return written and (path is None or self._save_to(path, answer == _Answer.Yes))

    def _write_pddl(self, part: str, text: str) -> bool:
        source = self._document.sources[part]
        path = source.path
        try:
            before = source.data or (read_bytes(path) if path.exists() else b"")
            data = text_format(before).encode(text, str(path))
        except InputError as error:
            self._bench.notices.file_error(str(error))
            return False
        if written := self._saver.write(path, data, even_read_only=True):
            self._document.mark_written(part, text)
        return written

    def _may_write(self, part: str) -> _Answer:
        source = self._document.sources[part]
        return self._ask_overwrite(source.path, source.differs(part), "a workspace")

    def _may_replace(self, saved: FileSource) -> _Answer:
        changed = saved.path.exists() and workspace_file(saved.path) != saved
        return self._ask_overwrite(saved.path, changed, "another file")

    def _ask_overwrite(self, path: Path, changed: bool, elsewhere: str) -> _Answer:
        reasons = ["has changed on disk since it was read"] * changed
        reasons += ["is read-only"] * is_read_only(path)
        if not reasons:
            return _Answer.Yes
        question = (
            f"{path.name} {', and '.join(reasons)}. Overwrite it with your edits?\n"
            f"With No, the file stays as it is, and your edits go to {elsewhere}."
        )
        choices = _Answer.Yes | _Answer.No | _Answer.Cancel
        title = "Overwrite the file?"
        return QMessageBox.question(self._window, title, literal(question), choices, _Answer.Cancel)

    def _export(self, part: str) -> None:
        self._document.gathering.emit()
        if content := self._document.content:
            self._saver.offer(part, {".pddl": getattr(content.task, part).text.encode})

    def _save_as(self) -> bool:
        self._document.gathering.emit()
        path = self._ask_path()
        return path is not None and self._save_to(path)

    def _ask_path(self) -> Path | None:
        """Beside the user's own files, and named after their folder if need be."""
        document, source = self._document, self._document.sources.get("problem")
        name = document.content.task.name.removesuffix(workspace.SUFFIX) if document.content else ""
        folder = source.path.absolute().parent if source else None
        name = folder.name if folder and name in ("problem", "template") else name
        chosen = self._saver.choose(name, [workspace.SUFFIX], folder)
        return chosen[0] if chosen else None

    def _save_to(self, path: Path, even_read_only: bool = False) -> bool:
        if (current := self._bench.session.workspace()) is None:
            return False
        if not self._saver.write(path, workspace.encode(current, path), even_read_only):
            return False
        self._document.mark_saved(workspace_file(path))
        self._bench.preferences.add_recent(Location((path,)))
        return True

    def _confirm_discard(self) -> bool:
        question = "This task has unsaved edits. Save them?"
        choices = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = QMessageBox.question(
            self._window, "Unsaved edits", question, choices, _Answer.Save
        )
        return answer == _Answer.Discard or (answer == _Answer.Save and self.save())
