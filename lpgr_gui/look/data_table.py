"""A table widget that shows plain text, and can be copied or saved."""

import itertools
from collections.abc import Callable, Sequence

from PySide6.QtCore import QRect, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QStaticText,
)
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHeaderView,
    QMenu,
    QTableWidget,
    QTableWidgetItem,
)

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.rich import SYMBOL_TIPS, literal, symbol_tip, symbols
from lpgr_gui.look.saving import Saver
from solver_core.reports.table import Table, as_csv, as_delimited, as_latex

# A short table is filled whole, so that it never holds rows of two answers.
_SHORT, _ROWS_A_TURN = 24, 10
_TURN_MS = 10


def copy_table(table: Table) -> None:
    QApplication.clipboard().setText(as_delimited(table, "\t"))


class SymbolHeader(QHeaderView):
    """Sets h_Ω and Γ^LP with real subscripts and superscripts.

    `groups` names runs of sections, above them.
    """

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.labels: list[QStaticText] = []
        self.left_aligned: set[int] = set()
        self.groups: dict[str, range] = {}
        self.setMinimumSectionSize(20)

    def set_labels(self, labels: Sequence[str]) -> None:
        self.labels = [QStaticText(f"<nobr>{symbols(label)}</nobr>") for label in labels]
        for label in self.labels:
            label.setTextFormat(Qt.TextFormat.RichText)
            label.prepare(font=self.font())

    def sectionSizeFromContents(self, section: int) -> QSize:
        width = self.labels[section].size().width() if section < len(self.labels) else 0
        return QSize(round(width) + 9, self.fontMetrics().height() + 9 + self._above)

    @property
    def _above(self) -> int:
        return self.fontMetrics().height() - 4 if self.groups else 0

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for title, sections in self.groups.items():
                left = self.sectionViewportPosition(sections[0]) + 3
                width = sum(map(self.sectionSize, sections)) - 6
                area = QRectF(left, 0, width, self._above + 1)
                colour = self.palette().color(QPalette.ColorRole.PlaceholderText)
                draw.label(painter, area, title, colour, self._above - 1)
                painter.fillRect(QRectF(left, area.bottom(), width, 1), self.palette().mid())

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        palette, label = self.palette(), self.labels[section]
        painter.fillRect(rect, palette.base())
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), palette.mid())
        if self.isSortIndicatorShown() and section == self.sortIndicatorSection():
            rising = self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
            painter.fillRect(
                QRect(rect.x() + 4, rect.bottom() - 1 if rising else 0, rect.width() - 8, 2),
                palette.link(),
            )
        rect = rect.adjusted(0, self._above, 0, 0)
        margin = 4 if section in self.left_aligned else (rect.width() - label.size().width()) / 2
        painter.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
        painter.drawStaticText(
            round(rect.x() + margin), round(rect.center().y() - label.size().height() / 2), label
        )


class DataTable(QTableWidget):
    """`exported` gives the same data in full, with the settings that produced it."""

    def __init__(self, name: str, saver: Saver, exported: Callable[[], Table | None]) -> None:
        super().__init__()
        self._saver = saver
        self._exported = exported
        self.row_actions: list[QAction] = []
        self._labels: list[str] = []
        self.rows: Sequence[Sequence[str]] = ()
        self._texts: dict[int, Sequence[str]] = {}
        self._waiting: dict[int, None] = {}
        self._later = QTimer(self, singleShot=True, interval=_TURN_MS)
        self._later.timeout.connect(self._fill_some)
        self.verticalScrollBar().valueChanged.connect(self._fill_some)
        self.header = SymbolHeader()
        self.setHorizontalHeader(self.header)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def set_columns(
        self, labels: Sequence[str], text: Sequence[int], tips: dict[str, str] | None = None
    ) -> None:
        """The `text` columns are aligned left, and the last of them takes the spare width."""
        if list(labels) == self._labels:
            return
        self._labels, self._texts, self._waiting = list(labels), {}, {}
        self.setRowCount(0)
        self.header.set_labels(labels)
        self.header.left_aligned = set(text)
        self.header.setMinimumHeight(self.header.sectionSizeFromContents(0).height())
        self.setColumnCount(len(labels))
        self.header.blockSignals(True)
        self.header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.header.blockSignals(False)
        for index, label in enumerate(labels):
            item = QTableWidgetItem(label)
            item.setToolTip(
                symbol_tip(label) if label in SYMBOL_TIPS else literal((tips or {}).get(label, ""))
            )
            self.setHorizontalHeaderItem(index, item)
            mode = QHeaderView.ResizeMode
            self.header.setSectionResizeMode(
                index, mode.Stretch if index in text[-1:] else mode.Fixed
            )
            self.setColumnWidth(index, max(24, self.header.sectionSizeFromContents(index).width()))

    def set_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """Touches only the cells that differ. A column grows to fit, and stays so.

        The rows in view are filled at once, and the others a few at a time, so that nothing stalls.
        """
        self.setRowCount(len(rows))
        self.rows = rows
        self._texts = {y: texts for y, texts in self._texts.items() if y < len(rows)}
        self._waiting = dict.fromkeys(range(len(rows)))
        self._fill_some()

    def narrow_columns(self) -> None:
        for x in set(range(self.columnCount())) - self.header.left_aligned:
            longest = max((texts[x] for texts in self.rows), key=len, default="")
            heading = self.header.sectionSizeFromContents(x).width()
            self.setColumnWidth(
                x, max(22, heading, self.fontMetrics().horizontalAdvance(longest) + 10)
            )

    def row_filled(self, y: int) -> None:
        """For a subclass to add to the row's items."""

    def _fill_some(self) -> None:
        top = max(0, self.rowAt(0))
        in_view = range(top, top + self.viewport().height() // self.fontMetrics().height() + 2)
        more = itertools.islice(self._waiting, _SHORT if len(self.rows) <= _SHORT else _ROWS_A_TURN)
        wanted = [y for y in (*in_view, *more) if y in self._waiting]
        for y in dict.fromkeys(wanted):
            del self._waiting[y]
            old, texts = self._texts.get(y), self.rows[y]
            for x, text in enumerate(texts):
                if old is None or old[x] != text:
                    self._set_cell(y, x, text)
            self._texts[y] = texts
            if self.wordWrap():
                self.resizeRowToContents(y)
            self.row_filled(y)
        if self._waiting:
            self._later.start()

    def cell(self, y: int, x: int) -> QTableWidgetItem:
        if (item := self.item(y, x)) is None:
            item = QTableWidgetItem()
            if x not in self.header.left_aligned:
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.setItem(y, x, item)
        return item

    def save(self) -> None:
        if table := self._exported():
            forms = {".csv": lambda: as_csv(table), ".tex": lambda: as_latex(table).encode()}
            self._saver.offer(self.accessibleName().lower(), forms)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy) and (table := self._exported()):
            copy_table(table)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if table := self._exported():
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addActions(self.row_actions)
            menu.addSeparator()
            menu.addAction("&Copy table", lambda: copy_table(table))
            menu.addAction("&Save table as…", self.save)
            menu.popup(event.globalPos())

    def _set_cell(self, y: int, x: int, text: str) -> None:
        item = self.cell(y, x)
        item.setText(text)
        if x in self.header.left_aligned:
            item.setToolTip(literal(text))
        if self.header.sectionResizeMode(x) == QHeaderView.ResizeMode.Fixed:
            width = self.fontMetrics().horizontalAdvance(text) + 10
            if width > self.columnWidth(x):
                self.setColumnWidth(x, min(width, 260))
