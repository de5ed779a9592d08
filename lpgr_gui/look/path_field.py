"""A field for a path, with a button to browse for it."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QLineEdit, QPushButton, QWidget

from lpgr_gui.look.widgets import named, row


class PathField(QWidget):
    def __init__(self, name: str, hint: str = "", folder: bool = False) -> None:
        super().__init__()
        self._name = name
        self._folder = folder
        self.edit = named(QLineEdit(placeholderText=hint), name)
        self.edit.setMinimumWidth(300)
        button = named(QPushButton("Browse…", autoDefault=False), f"Browse for {name.lower()}")
        button.clicked.connect(self._browse)
        self.setLayout(row(self.edit, button, grow=self.edit))
        self.setFocusProxy(self.edit)

    @property
    def path(self) -> Path | None:
        text = self.edit.text().strip().strip('"')
        return Path(text).expanduser() if text else None

    def _browse(self) -> None:
        if self._folder:
            chosen = QFileDialog.getExistingDirectory(self, self._name, self.edit.text())
        else:
            chosen, _ = QFileDialog.getOpenFileName(self, self._name, self.edit.text())
        if chosen:
            self.edit.setText(chosen)
