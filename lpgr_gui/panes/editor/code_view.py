"""A text area for PDDL, with line numbers, matching brackets, and a marked error."""

import re

from PySide6.QtCore import QEvent, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit, QWidget

from lpgr_gui.look.field import is_history_key
from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.panes.editor.highlighter import Highlighter, as_qt_counts, bracket_pairs


class CodeView(QPlainTextEdit):
    """It has no history of its own: Undo is the window's. `error_line` counts from 1."""

    searched = Signal()

    def __init__(self, name: str, themes: Themes) -> None:
        super().__init__()
        self.error_line: int | None = None
        self._themes = themes
        self._pairs: dict[int, int | None] | None = None
        self._gutter = _Gutter(self)
        self._highlighter = Highlighter(self.document())
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setUndoRedoEnabled(False)
        self.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.font().pointSizeF() * 1.05)
        self.setFont(font)
        self.setTabStopDistance(4 * self.fontMetrics().horizontalAdvance(" "))
        self.setTabChangesFocus(True)
        self.document().contentsChange.connect(self._forget_pairs)
        self.blockCountChanged.connect(self._fit_gutter)
        self.updateRequest.connect(lambda: self._gutter.update())
        self.cursorPositionChanged.connect(self._mark)
        themes.changed.connect(self._restyle)
        self._restyle()
        self._fit_gutter()

    def show_text(self, text: str) -> None:
        """Change only what differs, and put the cursor there, as Undo does in any editor."""
        if (old := self.toPlainText()) == text:
            return
        start = _alike(old, text)
        tail = _alike(old[start:][::-1], text[start:][::-1])
        cursor = self.textCursor()
        cursor.setPosition(len(as_qt_counts(old[:start])))
        cursor.setPosition(
            len(as_qt_counts(old[: len(old) - tail])), QTextCursor.MoveMode.KeepAnchor
        )
        cursor.insertText(text[start : len(text) - tail])
        self.setTextCursor(cursor)

    def mark_error(self, line: int | None) -> None:
        self.error_line = line
        self._mark()
        self._gutter.update()

    def go_to(self, line: int) -> None:
        block = self.document().findBlockByNumber(min(line, self.blockCount()) - 1)
        self.setTextCursor(QTextCursor(block))
        self.centerCursor()

    def event(self, event: QEvent) -> bool:
        if is_history_key(event):
            event.ignore()
            return True
        if isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Find):
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self.searched.emit()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            cursor = self.textCursor()
            indent = re.match(r"[ \t]*", cursor.block().text()[: cursor.positionInBlock()])
            self.insertPlainText("\n" + (indent[0] if indent else ""))
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_gutter()

    def paint_numbers(self, painter: QPainter, area: QRect) -> None:
        theme, block = self._themes.current, self.firstVisibleBlock()
        painter.fillRect(area, QColor(theme.floor))
        painter.setFont(self.font())
        while block.isValid():
            place = self.blockBoundingGeometry(block).translated(self.contentOffset())
            if place.top() > area.bottom():
                break
            number = block.blockNumber() + 1
            faulty = number == self.error_line
            painter.setPen(QColor(theme.alarm if faulty else theme.muted))
            box = QRectF(0, place.top(), area.width() - 5, self.fontMetrics().height())
            painter.drawText(box, Qt.AlignmentFlag.AlignRight, f"{'⚠' * faulty}{number}")
            block = block.next()

    def _fit_gutter(self) -> None:
        width = self.fontMetrics().horizontalAdvance(f"⚠{self.blockCount()}") + 12
        self.setViewportMargins(width, 0, 0, 0)
        self._gutter.setGeometry(0, 0, width, self.viewport().height())

    def _forget_pairs(self) -> None:
        self._pairs = None

    def _restyle(self) -> None:
        self._highlighter.set_theme(self._themes.current)
        self._mark()

    def _mark(self) -> None:
        theme, marks = self._themes.current, []
        if self.error_line:
            line = QTextCursor(self.document().findBlockByNumber(self.error_line - 1))
            marks.append(_selection(line, faded(theme.alarm, 0.15), whole_line=True))
        here = self.textCursor().position()
        beside = [at for at in (here, here - 1) if self.document().characterAt(at) in ("(", ")")]
        if beside and self._pairs is None:
            self._pairs = bracket_pairs(self.toPlainText())
        for at in [at for at in beside if self._pairs and at in self._pairs][:1]:
            partner = self._pairs[at] if self._pairs else None
            colour = faded(theme.alarm if partner is None else theme.accent, 0.4)
            for position in (at,) if partner is None else (at, partner):
                cursor = self.textCursor()
                cursor.setPosition(position)
                cursor.setPosition(position + 1, QTextCursor.MoveMode.KeepAnchor)
                marks.append(_selection(cursor, colour))
        self.setExtraSelections(marks)


class _Gutter(QWidget):
    def __init__(self, view: CodeView) -> None:
        super().__init__(view)
        self._view = view

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._view.paint_numbers(painter, self.rect())


def _selection(
    cursor: QTextCursor, colour: QColor, whole_line: bool = False
) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor = cursor
    selection.format.setBackground(colour)
    selection.format.setProperty(QTextFormat.Property.FullWidthSelection, whole_line)
    return selection


def _alike(first: str, second: str) -> int:
    """How many characters the two start with in common."""
    differences = (i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b)
    return next(differences, min(len(first), len(second)))
