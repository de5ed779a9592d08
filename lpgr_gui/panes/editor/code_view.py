"""A text area for PDDL, with line numbers, matching brackets, and a marked error."""

import re
from collections.abc import Iterator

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
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.panes.editor.highlighter import Highlighter, as_qt_counts, bracket_pairs

_CHARACTERS_AT_ONCE = 4_000
_PIECE = 500
_SCREENFUL = 200
_BRACKET_REACH = 500


class CodeView(QPlainTextEdit):
    """It has no history of its own: Undo is the window's. `error_line` counts from 1.

    A long text arrives in pieces. While it is `loading`, it is read-only.
    """

    searched = Signal()

    def __init__(self, name: str, themes: Themes) -> None:
        super().__init__()
        self.error_line: int | None = None
        self._themes = themes
        self._unloaded = ""
        self._loader = Redraw(self, self._load)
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
        self.blockCountChanged.connect(self._fit_gutter)
        self.updateRequest.connect(lambda: self._gutter.update())
        self.cursorPositionChanged.connect(self._mark)
        themes.changed.connect(self._restyle)
        self._restyle()
        self._fit_gutter()

    @property
    def loading(self) -> bool:
        return self.isReadOnly()

    def finish_loading(self) -> None:
        self._loader.finish()

    def show_text(self, text: str) -> None:
        """Change only what differs, and put the cursor there, as Undo does in any editor."""
        if self.loading or abs(self.document().characterCount() - len(text)) > _CHARACTERS_AT_ONCE:
            self._begin_loading(text)
            return
        if (old := self.toPlainText()) == text:
            return
        start = _alike(old, text)
        tail = _alike(old[start:][::-1], text[start:][::-1])
        if max(len(old), len(text)) - tail - start > _CHARACTERS_AT_ONCE:
            self._begin_loading(text)
            return
        cursor = self._span(*(len(as_qt_counts(old[:end])) for end in (start, len(old) - tail)))
        cursor.insertText(text[start : len(text) - tail])
        self.setTextCursor(cursor)

    def mark_error(self, line: int | None) -> None:
        self.error_line = line
        self._mark()
        self._gutter.update()

    def go_to(self, line: int) -> None:
        if line > 1:
            self.finish_loading()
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
        if event.text():
            self.finish_loading()  # No key may be lost.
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

    def _begin_loading(self, text: str) -> None:
        self.setReadOnly(True)
        self._unloaded = text
        self._loader.request()

    def _load(self) -> Iterator[None]:
        """The new text goes in at the top. The old is pushed out of sight, and then taken away."""
        text, start, cursor = self._unloaded, 0, QTextCursor(self.document())
        cursor.insertText("\n" * _SCREENFUL)
        cursor.setPosition(0)
        while start < len(text):
            end = text.find("\n", start + _PIECE) + 1 or len(text)
            cursor.insertText(text[start:end])
            if not start:
                self.moveCursor(QTextCursor.MoveOperation.Start)
            start = end
            yield
        while (last := self.document().characterCount() - 1) > cursor.position():
            self._span(max(cursor.position(), last - 8 * _PIECE), last).removeSelectedText()
            yield
        self._unloaded = ""
        self.setReadOnly(False)
        self._mark()

    def _span(self, start: int, end: int) -> QTextCursor:
        cursor = QTextCursor(self.document())
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _fit_gutter(self) -> None:
        width = self.fontMetrics().horizontalAdvance(f"⚠{self.blockCount()}") + 12
        self.setViewportMargins(width, 0, 0, 0)
        self._gutter.setGeometry(0, 0, width, self.viewport().height())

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
        pairs = self._pairs_nearby() if beside else {}
        for at in [at for at in beside if at in pairs][:1]:
            partner = pairs[at]
            colour = faded(theme.alarm if partner is None else theme.accent, 0.4)
            for position in (at,) if partner is None else (at, partner):
                marks.append(_selection(self._span(position, position + 1), colour))
        self.setExtraSelections(marks)

    def _pairs_nearby(self) -> dict[int, int | None]:
        """In a long text, a bracket whose partner may be out of reach isn't marked."""
        line, last = self.textCursor().blockNumber(), self.blockCount() - 1
        lines = max(0, line - _BRACKET_REACH), min(last, line + _BRACKET_REACH)
        top, bottom = map(self.document().findBlockByNumber, lines)
        cursor = self._span(start := top.position(), bottom.position() + bottom.length() - 1)
        pairs = bracket_pairs(cursor.selectedText().replace("\u2029", "\n"))
        return {
            start + at: None if partner is None else start + partner
            for at, partner in pairs.items()
            if partner is not None or (lines == (0, last) and not self.loading)
        }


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
    most = min(len(first), len(second))
    for start in range(0, most, _PIECE):
        pieces = first[start : start + _PIECE], second[start : start + _PIECE]
        if pieces[0] != pieces[1]:
            differ = (i for i, (a, b) in enumerate(zip(*pieces, strict=False), start) if a != b)
            return next(differ, most)
    return most
