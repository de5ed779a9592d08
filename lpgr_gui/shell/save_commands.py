"""Saving: the user's PDDL files as they were written, and the workspace."""

import functools
from pathlib import Path

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMessageBox, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.notices import Notices
from lpgr_gui.look.rich import literal
from lpgr_gui.look.saving import Saver
from lpgr_gui.state.files.opener import Opener
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.session import Session
from solver_core.support.errors import InputError
from solver_core.tasks.files import workspace
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS
from solver_core.tasks.syntax.text import read_bytes, text_format

_Answer = QMessageBox.StandardButton


class SaveCommands:
    def __init__(
        self,
        window: QWidget,
        session: Session,
        opener: Opener,
        preferences: Preferences,
        notices: Notices,
        commands: Commands,
        saver: Saver,
    ) -> None:
        self._window = window
        self._session = session
        self._document = document = session.document
        self._opener = opener
        self._preferences = preferences
        self._notices = notices
        self._saver = saver
        add = functools.partial(commands.add, enabled=lambda: document.content)
        add("save", "&Save", self.save, QKeySequence.StandardKey.Save)
        add("save-as", "Save workspace &as…", self._save_as, "Ctrl+Shift+S")
        for part in PDDL_PARTS:
            add(
                f"export-{part}",
                f"{part.capitalize()} as PDDL…",
                functools.partial(self._export, part),
            )
        opener.confirm_discard = self._confirm_discard

    def save(self) -> bool:
        """Edited PDDL goes to its own files. Whatever else was edited needs a workspace."""
        document = self._document
        document.gathering.emit()
        edits = document.unwritten()
        if not all(self._write_pddl(part, text) for part, text in edits.items()):
            return False
        if document.workspace:
            return self._save_to(document.workspace)
        return bool(edits and not document.edited) or self._save_as()

    def _write_pddl(self, part: str, text: str) -> bool:
        """Say whether saving may go on."""
        path, before = self._document.sources[part]
        try:
            if path.exists() and read_bytes(path) != before:
                answer = self._ask_overwrite(path)
                if answer != _Answer.Yes:
                    return answer == _Answer.No
            data = text_format(before).encode(text, str(path))
        except InputError as error:
            self._notices.file_error(str(error))
            return False
        location = self._document.location
        was_current = location and location.stamp() == self._opener.stamp
        if not self._saver.write(path, data):
            return False
        if location and was_current:  # Our own write is no news.
            self._opener.stamp = location.stamp()
        self._document.mark_written(part, text, data)
        return True

    def _ask_overwrite(self, path: Path) -> _Answer:
        question = (
            f"{path.name} has changed on disk since it was opened. Overwrite it with your edits?\n"
            "With No, the file stays as it is, and your edits go to a workspace."
        )
        choices = _Answer.Yes | _Answer.No | _Answer.Cancel
        title = "The file has changed"
        return QMessageBox.question(self._window, title, literal(question), choices, _Answer.Cancel)

    def _export(self, part: str) -> None:
        self._document.gathering.emit()
        if content := self._document.content:
            self._saver.offer(part, {".pddl": getattr(content.task, part).text.encode})

    def _save_as(self) -> bool:
        self._document.gathering.emit()
        content = self._document.content
        name = content.task.name.removesuffix(workspace.SUFFIX) if content else ""
        path = self._saver.ask(name, workspace.SUFFIX) if content else None
        return path is not None and self._save_to(path)

    def _save_to(self, path: Path) -> bool:
        current = self._session.workspace()
        if current is None or not self._saver.write(path, workspace.encode(current)):
            return False
        self._document.mark_saved(path)
        self._preferences.add_recent(Location((path,)))
        return True

    def _confirm_discard(self) -> bool:
        question = "This task has unsaved edits. Save them?"
        choices = _Answer.Save | _Answer.Discard | _Answer.Cancel
        answer = QMessageBox.question(
            self._window, "Unsaved edits", question, choices, _Answer.Save
        )
        return answer == _Answer.Discard or (answer == _Answer.Save and self.save())
