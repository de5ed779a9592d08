"""A line of input that shares the keyboard with the window."""

from typing import cast

from PySide6.QtCore import QEvent, QMetaMethod, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QLineEdit


def is_history_key(event: QEvent) -> bool:
    """Whether a text field is asked if it wants Undo or Redo for itself."""
    keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
    is_override = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride
    return is_override and any(map(cast(QKeyEvent, event).matches, keys))


class Field(QLineEdit):
    """While it is empty, Undo and Redo are the window's. Escape is its own, if anything listens."""

    escaped = Signal()
    focus_changed = Signal()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusIn, QEvent.Type.FocusOut):
            self.focus_changed.emit()
        if is_history_key(event) and not self.text():
            event.ignore()
            return True
        is_escape = isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape
        if is_escape and self.isSignalConnected(QMetaMethod.fromSignal(self.escaped)):
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.escaped.emit()
            return True
        return super().event(event)
