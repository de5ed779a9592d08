"""Choosing the files of a task. Only the domain and the problem are needed."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from lpgr_gui.look.path_field import PathField
from solver_core.tasks.files.locations import Location
from solver_core.tasks.files.parts import PDDL_PARTS, REQUIRED, assign_parts, by_kind

_HINTS = {
    "domain": "A PDDL domain",
    "problem": "A PDDL problem",
    "goals": "Optional: one candidate a line, in place of the problem's goal",
    "observations": "Optional: one action a line, a planner's output, or a CSV table",
}
_WORDS = {"domain": "domain.", "problem": ".pddl", "goals": "goal", "observations": ""}


class FilesDialog(QDialog):
    """`dropped` files are put in the fields that their contents and names suggest."""

    def __init__(
        self, parent: QWidget, chosen: Callable[[Location], object], dropped: Sequence[Path] = ()
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Open a domain and a problem")
        self.fields = {part: PathField(part.capitalize(), _HINTS[part]) for part in REQUIRED}
        kinds = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(kinds.Open | kinds.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for part, field in self.fields.items():
            form.addRow(f"&{part.capitalize()}", field)
            field.edit.setMinimumWidth(440)
            field.edit.textChanged.connect(self._check)
        form.addRow(self.buttons)
        self.accepted.connect(lambda: chosen(Location.of_files(*self._paths())))
        parts = assign_parts(path.as_posix() for path in dropped)
        parts |= {part: found[0].as_posix() for part, found in by_kind(dropped).items() if found}
        left = [path.as_posix() for path in dropped if path.as_posix() not in parts.values()]
        for part, field in self.fields.items():
            guess = parts.get(part) or next(
                (p for p in left if _WORDS[part] in Path(p).name.lower()), ""
            )
            left = [path for path in left if path != guess]
            field.edit.setText(guess)
        self._check()

    def _paths(self) -> list[Path | None]:
        return [field.path for field in self.fields.values()]

    def _check(self) -> None:
        self.buttons.button(QDialogButtonBox.StandardButton.Open).setEnabled(
            all(self._paths()[: len(PDDL_PARTS)])
        )
