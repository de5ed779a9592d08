"""The table of goals, with a bar for each probability, and priors edited in their rows."""

import functools

from PySide6.QtCore import (
    QAbstractItemModel,
    QModelIndex,
    QPersistentModelIndex,
    QPointF,
    QRect,
    QRectF,
    QSize,
    Qt,
)
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.rich import literal
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import faded, goal_colour
from lpgr_gui.look.widgets import named
from lpgr_gui.panes.candidates.ranking_columns import (
    GOAL_COLUMN,
    PRIOR,
    PROBABILITY,
    TIPS,
    columns_for,
    groups_of,
)
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import ranking_table
from solver_core.reports.table import shown
from solver_core.reports.wording import letter, percent

_Index = QModelIndex | QPersistentModelIndex
_BAR_COLUMN = GOAL_COLUMN + 1
_SPARE_PIXELS = 24
_MOST_PRIOR = 1e6


class RankingTable(DataTable):
    """`order` has the goal of each row, and `answer` is the one that is drawn.

    Where labels don't fit their column, each row has `two_lines`: the label, and then the numbers.
    """

    def __init__(self, session: Session, saver: Saver) -> None:
        super().__init__("Ranking", saver, lambda: ranking_table(session))
        self.session = session
        self.order: list[int] = []
        self.answer: Answer | None = None
        self.two_lines = False
        self._brief = False
        self._widest_label = 0
        self.setIconSize(QSize(24, 18))
        self.setMinimumHeight(self.fontMetrics().height() * 10)
        self.setItemDelegate(_Cells(self))
        self.header.setSectionsClickable(True)
        self.header.setSortIndicatorShown(True)
        self.header.sortIndicatorChanged.connect(self._redraw)
        self.itemSelectionChanged.connect(self._on_selection)
        session.changed.connect(self._refresh)
        self._refresh()

    def set_brief(self, brief: bool) -> None:
        self._brief = brief
        self.setIconSize(
            QSize(24, 18) * self.fontMetrics().height() / 15 if brief else QSize(24, 18)
        )
        self._redraw()

    def holds_probability(self, column: int) -> bool:
        heading = self.horizontalHeaderItem(column)
        return heading is not None and heading.text() in (PROBABILITY, PRIOR)

    def edit_prior(self) -> None:
        if self.session.shows_current_goals and self.holds_probability(_BAR_COLUMN):
            self.edit(self.model().index(self.currentRow(), _BAR_COLUMN))

    def step(self, step: int) -> None:
        row = self.order.index(self.session.goal) + step
        self.session.select(self.order[row % len(self.order)])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not (self.two_lines and self.order):
            return
        left = self.columnViewportPosition(GOAL_COLUMN) + self.iconSize().width() + 9
        width, last = self.viewport().width() - left, self.rowAt(event.rect().bottom())
        with QPainter(self.viewport()) as painter:
            painter.setFont(self.font())
            for row in range(max(0, self.rowAt(0)), len(self.order) if last < 0 else last + 1):
                area = QRect(
                    left, self.rowViewportPosition(row) + 2, width, self.rowHeight(row) // 2
                )
                text = self.rows[row][GOAL_COLUMN]
                text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width)
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        others = sum(self.columnWidth(x) for x in range(self.columnCount()) if x != GOAL_COLUMN)
        room = self.viewport().width() - others - self.iconSize().width() - 13
        # Going back takes room to spare, or a scroll bar could flip it to and fro.
        self.two_lines = self._widest_label > room - _SPARE_PIXELS * self.two_lines
        height = self.fontMetrics().height()
        self.verticalHeader().setDefaultSectionSize(
            2 * height + 6 if self.two_lines else height + 8
        )

    def _redraw(self) -> None:
        self.answer = None
        self._refresh()

    def _refresh(self) -> None:
        self.blockSignals(True)
        if (answer := self.session.answer) is None:
            self.answer, self.order = None, []
            self.set_rows([])
        else:
            if answer is not self.answer:
                self._fill(answer)
            line = self.order.index(self.session.goal)
            if self.currentRow() != line or not self.selectedIndexes():
                self.setCurrentCell(line, GOAL_COLUMN)
        self.blockSignals(False)
        self.viewport().update()

    def _fill(self, answer: Answer) -> None:
        columns, before = columns_for(answer, self._brief), self.answer
        self.answer = answer
        self.header.groups = groups_of(columns)
        self.set_columns([column.label for column in columns], text=[GOAL_COLUMN], tips=TIPS)
        falling = self.header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        key = columns[self.header.sortIndicatorSection()].sort_key
        goals = sorted(answer.ranking, key=key, reverse=falling)
        self.order = [goal.index for goal in goals]
        if before is None or before.world is not answer.world:
            # One long label in ten may be elided, so that it doesn't halve the rows in view.
            long = sorted(answer.labels, key=len)[-1 - len(goals) // 10]
            self._widest_label = self.fontMetrics().horizontalAdvance(long)
        self.set_rows([[shown(column.value(goal)) for column in columns] for goal in goals])
        if not answer.searching or before is None or before.world is not answer.world:
            self.narrow_columns()
        metrics = self.fontMetrics()
        widest = metrics.horizontalAdvance(percent(0.999)) + 12
        self.setColumnWidth(_BAR_COLUMN, max(widest, metrics.height() * (5 if self._brief else 3)))
        self._fit_rows()

    def row_filled(self, y: int) -> None:
        answer, index, item = self.answer, self.order[y], self.cell(y, GOAL_COLUMN)
        assert answer
        goal, spoken = answer.task.goals[index], f"Goal {letter(index)}: {item.text()}"
        if item.data(Qt.ItemDataRole.AccessibleTextRole) != spoken:
            item.setData(Qt.ItemDataRole.AccessibleTextRole, spoken)
            item.setIcon(_goal_icon(index))
        fault = answer.faults[index] and f"This goal is invalid: {answer.faults[index]}"
        item.setToolTip(literal("\n".join(filter(None, (goal.name, str(goal), fault)))))

    def _on_selection(self) -> None:
        if cells := self.selectedIndexes():
            self.session.select(self.order[cells[0].row()])


class _Cells(QStyledItemDelegate):
    def __init__(self, table: RankingTable) -> None:
        super().__init__(table)
        self._table = table
        self._edited = 0

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        table, cell = self._table, QStyleOptionViewItem(option)
        self.initStyleOption(cell, index)
        style = table.style()
        style.drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, cell, painter, table)
        cell.state &= ~(QStyle.StateFlag.State_Selected | QStyle.StateFlag.State_HasFocus)
        if table.two_lines:
            half = cell.rect.height() // 2
            if index.column() <= GOAL_COLUMN:
                cell.rect = cell.rect.adjusted(0, 2, 0, 2 - half)
                cell.text = cell.text if index.column() < GOAL_COLUMN else ""
            else:
                cell.rect = cell.rect.adjusted(0, half - 1, 0, 0)
        if table.answer and index.column() == _BAR_COLUMN and index.row() < len(table.order):
            goal = table.answer.result.goals[table.order[index.row()]]
            area = QRectF(cell.rect).adjusted(2, 2, -2, -2)
            if table.two_lines:  # The bar has the label's column to itself.
                area.setLeft(
                    table.columnViewportPosition(GOAL_COLUMN) + table.iconSize().width() + 9
                )
            area.setWidth(area.width() * (goal.probability or 0))
            with draw.saved(painter):
                painter.setClipping(False)
                draw.box(painter, area, faded(goal_colour(goal.index), 0.38), radius=2)
        style.drawControl(QStyle.ControlElement.CE_ItemViewItem, cell, painter, table)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: _Index) -> QWidget:
        table = self._table
        assert table.answer
        self._edited = table.order[index.row()]
        box = named(
            QDoubleSpinBox(parent, prefix="prior ", maximum=_MOST_PRIOR, decimals=3), "Prior"
        )
        box.setValue(table.answer.trace.content.weights[self._edited])
        return box

    def setEditorData(self, editor: QWidget, index: _Index) -> None:
        """A new answer must not undo what is being typed."""

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: _Index
    ) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, option.rect.width(), 0))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: _Index) -> None:
        if isinstance(editor, QDoubleSpinBox) and self._table.session.shows_current_goals:
            editor.interpretText()
            self._table.session.document.set_prior(self._edited, editor.value())


@functools.lru_cache(maxsize=512)
def _goal_icon(index: int) -> QIcon:
    pixmap = QPixmap(72, 54)
    pixmap.setDevicePixelRatio(3)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw.badge(painter, QPointF(12, 9), letter(index), goal_colour(index), 11)
    icon = QIcon(pixmap)
    icon.addPixmap(pixmap, QIcon.Mode.Selected)
    return icon
