"""A table that shows plain text, and can be copied or saved. Only the rows in view cost time."""

from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QRectF,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import (
    QAction,
    QContextMenuEvent,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QPalette,
    QResizeEvent,
    QStaticText,
)
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QMenu, QTableView

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.rich import SYMBOL_TIPS, literal, symbol_tip, typeset
from lpgr_gui.look.saving import Saver
from solver_core.reports.table import Table, as_csv, as_delimited, as_latex

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_TEXT, _TIP, _SPOKEN = _Role.DisplayRole, _Role.ToolTipRole, _Role.AccessibleTextRole
_ALIGNMENT = _Role.TextAlignmentRole
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable
_WIDEST = 260
_MEASURED_ROWS = 40


class _Header(QHeaderView):
    """A table's heading. It sets h_Ω and Γ^LP with real subscripts and superscripts.

    `groups` names runs of sections, above them.
    """

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.labels: list[QStaticText] = []
        self.left_aligned: set[int] = set()
        self.groups: dict[str, range] = {}
        self.setMinimumSectionSize(20)

    def set_labels(self, labels: Sequence[str]) -> None:
        self.labels = [typeset(label, self.font().toString()) for label in labels]

    def sectionSizeFromContents(self, section: int) -> QSize:
        width = self.labels[section].size().width() if section < len(self.labels) else 0
        return QSize(round(width) + 9, self.fontMetrics().height() + 6 + self._above)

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
        if self.isSortIndicatorShown() and section == self.sortIndicatorSection() > 0:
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


def copy_table(table: Table) -> None:
    QApplication.clipboard().setText(as_delimited(table, "\t"))


class DataTable(QTableView):
    """`exported` gives the same data in full, with the settings that produced it."""

    saved = Signal()

    def __init__(self, name: str, saver: Saver, exported: Callable[[], Table | None]) -> None:
        super().__init__()
        self._saver = saver
        self._exported = exported
        self.row_actions: list[QAction] = []
        self.labels: list[str] = []
        self.tips: dict[str, str] = {}
        self.rows: Sequence[Sequence[str]] = ()
        self.header = _Header()
        self._cells = _Cells(self)
        self.setHorizontalHeader(self.header)
        self.setModel(self._cells)
        self.verticalScrollBar().valueChanged.connect(self._fit_view)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)

    def set_columns(
        self, labels: Sequence[str], text: Sequence[int], tips: dict[str, str] | None = None
    ) -> None:
        """The `text` columns are aligned left, and the last of them takes the spare width."""
        if list(labels) == self.labels:
            return
        sorted_by = self.labels[self.header.sortIndicatorSection() :][:1]
        order = self.header.sortIndicatorOrder()
        self._cells.beginResetModel()
        self.labels, self.tips, self.rows = list(labels), tips or {}, ()
        self.header.set_labels(labels)
        self.header.left_aligned = set(text)
        self._cells.endResetModel()
        self.header.setMinimumHeight(self.header.sectionSizeFromContents(0).height())
        with QSignalBlocker(self.header):
            if sorted_by and sorted_by[0] in self.labels:
                self.header.setSortIndicator(self.labels.index(sorted_by[0]), order)
            else:
                self.header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        mode = QHeaderView.ResizeMode
        for x in range(len(labels)):
            self.header.setSectionResizeMode(x, mode.Stretch if x in text[-1:] else mode.Fixed)
            self.setColumnWidth(x, max(24, self.header.sectionSizeFromContents(x).width()))

    def set_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """The selection stays, and so does an open editor. A column grows to fit, and stays so."""
        cells, before, now = self._cells, len(self.rows), len(rows)
        if now > before:
            cells.beginInsertRows(_ROOT, before, now - 1)
        elif now < before:
            cells.beginRemoveRows(_ROOT, now, before - 1)
        self.rows = rows
        if now != before:
            (cells.endInsertRows if now > before else cells.endRemoveRows)()
        if kept := min(before, now):
            cells.dataChanged.emit(cells.index(0, 0), cells.index(kept - 1, len(self.labels) - 1))
        self._fit_view()

    def narrow_columns(self) -> None:
        measured = {*range(min(len(self.rows), _MEASURED_ROWS)), *self._in_view()}
        for x, width in enumerate(self._widths(measured)):
            if x not in self.header.left_aligned:
                heading = self.header.sectionSizeFromContents(x).width()
                self.setColumnWidth(x, max(22, heading, width))

    def tip(self, y: int, x: int) -> str:
        """A cell's tooltip, as plain text."""
        return self.rows[y][x] if x in self.header.left_aligned else ""

    def spoken(self, y: int, x: int) -> str:
        """What a screen reader says of a cell."""
        return self.rows[y][x]

    def emphasis(self, y: int, x: int) -> tuple[bool, bool]:
        """Whether a cell is bold, and whether it is shaded."""
        return False, False

    def save(self) -> None:
        if table := self._exported():
            forms = {".csv": lambda: as_csv(table), ".tex": lambda: as_latex(table).encode()}
            if self._saver.offer(self.accessibleName().lower(), forms):
                self.saved.emit()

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

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_view()

    def _in_view(self) -> range:
        top = max(0, self.rowAt(0))
        most = self.viewport().height() // self.fontMetrics().height() + 2
        return range(top, min(top + most, len(self.rows)))

    def _widths(self, lines: Iterable[int]) -> list[int]:
        measure = self.fontMetrics().horizontalAdvance
        columns = zip(*(self.rows[y] for y in lines), strict=True)
        return [max(map(measure, sorted(set(texts), key=len)[-3:])) + 10 for texts in columns]

    def _fit_view(self) -> None:
        stretched = max(self.header.left_aligned, default=None)
        for x, width in enumerate(self._widths(self._in_view())):
            if x != stretched and min(width, _WIDEST) > self.columnWidth(x):
                self.setColumnWidth(x, min(width, _WIDEST))
        for y in self._in_view() if self.wordWrap() else ():
            self.resizeRowToContents(y)


class _Cells(QAbstractTableModel):
    def __init__(self, table: DataTable) -> None:
        super().__init__(table)
        self._table = table

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.labels)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _TEXT) -> object:
        table = self._table
        if role == _TEXT:
            return table.rows[index.row()][index.column()]
        if role == _ALIGNMENT and index.column() not in table.header.left_aligned:
            return Qt.AlignmentFlag.AlignCenter
        if role == _Role.FontRole and table.emphasis(index.row(), index.column())[0]:
            bold = table.font()
            bold.setBold(True)
            return bold
        if role == _Role.BackgroundRole and table.emphasis(index.row(), index.column())[1]:
            return table.palette().window()
        if role == _TIP:
            return literal(table.tip(index.row(), index.column()))
        return table.spoken(index.row(), index.column()) if role == _SPOKEN else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _TEXT) -> object:
        if role not in (_TEXT, _TIP) or orientation != Qt.Orientation.Horizontal:
            return None
        label = self._table.labels[section]
        if role == _TEXT:
            return label
        tip = self._table.tips.get(label, "")
        return symbol_tip(label) if label in SYMBOL_TIPS else literal(tip)
