"""The short guide to the symbols and the keys."""

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QDialog, QTextBrowser, QWidget

from lpgr_gui.look.commands import Commands
from lpgr_gui.look.widgets import column, named
from solver_core.tasks.files.examples import resource_path


class Guide(QDialog):
    def __init__(self, parent: QWidget, commands: Commands) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Guide")
        rows = (
            f"<tr><td><b>{html.escape(keys)}</b></td>"
            f"<td>{html.escape(action.text().replace('&', ''))}</td></tr>"
            for action in commands.actions.values()
            if (keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
        )
        self.page = named(QTextBrowser(), "Guide")
        self.page.document().setDocumentMargin(18)
        self.page.setHtml(
            resource_path("guide.html").read_text("utf-8").replace("<!-- keys -->", "".join(rows))
        )
        self.setLayout(column(self.page))
        self.resize(660, 620)
