from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from lpgr_gui.shell.files_dialog import FilesDialog
from tests.data import PLAIN
from tests.lpgr_gui.driver import LEFT


def test_four_dropped_files_open_as_a_task(app):
    data = QMimeData()
    data.setUrls(
        [QUrl.fromLocalFile(str(path)) for path in PLAIN.iterdir() if path.suffix != ".json"]
    )
    app.window.dropEvent(
        QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, Qt.KeyboardModifier.NoModifier)
    )
    QTest.mouseClick(
        app.window.findChild(FilesDialog).buttons.button(QDialogButtonBox.StandardButton.Open), LEFT
    )
    assert app.settle().actions == ["move c3 c4", "move c4 c5"]
