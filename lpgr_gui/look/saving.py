"""Asking where to save, and saving there. A failure becomes a notice."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.notices import Notices
from solver_core.support.errors import InputError
from solver_core.support.storage import write_atomically

FILE_KINDS = {
    ".csv": "CSV table",
    ".tex": "LaTeX table",
    ".png": "PNG picture",
    ".svg": "SVG drawing",
    ".gif": "GIF animation",
    ".plan": "Plan",
    ".pddl": "PDDL",
    ".lp": "Linear program",
    ".tar.bz2": "Task archive",
    ".lpgr": "LPGR workspace",
}


# Text is the same under any name, so another ending that the user types is kept.
_TEXTS = (".csv", ".tex", ".plan", ".lp", ".pddl")


class Saver:
    """`subject` gives the name of the task or data set, which files are named after."""

    def __init__(
        self,
        parent: QWidget,
        notices: Notices,
        preferences: Preferences,
        subject: Callable[[], str],
    ) -> None:
        self._subject = subject
        self._parent = parent
        self._notices = notices
        self._preferences = preferences

    def ask(self, what: str, ending: str) -> Path | None:
        """Where to save this part of the subject, or None if the user thinks better of it."""
        chosen = self.choose(f"{self._subject()}-{what}", [ending])
        return chosen[0] if chosen else None

    def offer(self, what: str, makers: dict[str, Callable[[], bytes]]) -> bool:
        """Save whichever of the forms, by file ending, the user picks. Say whether it was saved."""
        if (chosen := self.choose(f"{self._subject()}-{what}", list(makers))) is None:
            return False
        try:
            return self.write(chosen[0], makers[chosen[1]]())
        except InputError as error:
            self._notices.file_error(f"Can't save {chosen[0].name}: {error}")
            return False

    def write(self, path: Path, data: bytes, even_read_only: bool = False) -> bool:
        try:
            write_atomically(path, data, even_read_only)
        except InputError as error:
            self._notices.file_error(str(error))
            return False
        self._notices.clear("file")
        self._notices.remarked.emit(f"Saved {path}")
        return True

    def choose(
        self, name: str, endings: list[str], folder: Path | None = None
    ) -> tuple[Path, str] | None:
        """A path and its kind's ending. The dialog starts in `folder`, or else in the last used."""
        filters = {f"{FILE_KINDS[ending]} (*{ending})": ending for ending in endings}
        folder = folder or Path(self._preferences.get("save_folder", str(Path.cwd())))
        proposal = folder / (re.sub(r"[^\w.-]+", "-", name).strip("-.") + endings[0])
        while True:
            chosen, kind = QFileDialog.getSaveFileName(
                self._parent, "Save as", str(proposal), ";;".join(filters)
            )
            if not chosen:
                return None
            typed = next((ending for ending in endings if chosen.lower().endswith(ending)), None)
            ending = typed or filters.get(kind, endings[0])
            as_typed = typed or (ending in _TEXTS and re.search(r"\.[^\W\d]\w{0,3}$", chosen))
            proposal = Path(chosen if as_typed else chosen + ending)
            # The dialog asked about overwriting the name as typed, not the name with its ending.
            if as_typed or not proposal.exists():
                self._preferences.set("save_folder", str(proposal.parent))
                return proposal, ending
