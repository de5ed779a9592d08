"""Saving: the user's PDDL files as they were written, and the workspace."""

import contextlib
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
        """Edited PDDL goes to its own files. Whatever else was edited needs a workspace.

        Every question comes before the first write, so that Cancel changes nothing.
        """
        document = self._document
        document.gathering.emit()
        edits = document.unwritten()
        answers = {part: self._may_overwrite(part) for part in edits}
        if _Answer.Cancel in answers.values():
            return False
        edits = {part: text for part, text in edits.items() if answers[part] == _Answer.Yes}
        path = document.workspace
        if not (path or document.is_saved_by(edits) or (path := self._ask_path())):
            return False
        written = all(self._write_pddl(part, text) for part, text in edits.items())
        return written and (path is None or self._save_to(path))

    def _write_pddl(self, part: str, text: str) -> bool:
        path, before = self._document.sources[part]
        try:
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

    def _may_overwrite(self, part: str) -> _Answer:
        path, before = self._document.sources[part]
        with contextlib.suppress(InputError):  # Writing will say what is wrong with it.
            if read_bytes(path) != before:
                return self._ask_overwrite(path)
        return _Answer.Yes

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
        path = self._ask_path()
        return path is not None and self._save_to(path)

    def _ask_path(self) -> Path | None:
        """Beside the user's own files, and named after their folder if need be."""
        document, source = self._document, self._document.sources.get("problem")
        name = document.content.task.name.removesuffix(workspace.SUFFIX) if document.content else ""
        folder = source.path.absolute().parent if source else None
        name = folder.name if folder and name in ("problem", "template") else name
        return self._saver.ask(name, workspace.SUFFIX, folder)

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
