"""The table of goals, with a bar for each probability, and priors edited in their rows."""

import functools
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QPointF,
    QRect,
    QRectF,
    QSize,
    Qt,
)
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.data_table import DataTable, Index
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import faded, goal_colour
from lpgr_gui.look.widgets import named
from lpgr_gui.panes.candidates.ranking_columns import (
    GOAL_COLUMN,
    PRIOR,
    PROBABILITY,
    TIPS,
    Column,
    columns_for,
    groups_of,
)
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import ranking_table
from solver_core.recognizers.result import GoalEstimate
from solver_core.reports.table import shown
from solver_core.reports.wording import letter, percent

_ELIDE_END = Qt.TextElideMode.ElideRight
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
        self._brief = self._following = False
        self._widest_label = 0
        self.setIconSize(QSize(24, 18))
        self.setMinimumHeight(self.fontMetrics().height() * 10)
        self.setItemDelegate(_PriorEditor(self))
        self.header.setSectionsClickable(True)
        self.header.setSortIndicatorShown(True)
        self.header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        session.document.opened.connect(self._sort_by_rank)
        self.header.sortIndicatorChanged.connect(self._redraw)
        self.selectionModel().selectionChanged.connect(self._on_selection)
        session.changed.connect(self._refresh)
        self._refresh()

    def set_brief(self, brief: bool) -> None:
        self._brief = brief
        self.setIconSize(
            QSize(24, 18) * self.fontMetrics().height() / 15 if brief else QSize(24, 18)
        )
        self._redraw()

    def holds_probability(self, column: int) -> bool:
        return column < len(self.labels) and self.labels[column] in (PROBABILITY, PRIOR)

    def edit_prior(self) -> None:
        if self.session.shows_current_goals and self.holds_probability(_BAR_COLUMN):
            self.edit(self.currentIndex().siblingAtColumn(_BAR_COLUMN))

    def step(self, step: int) -> None:
        row = self.order.index(self.session.goal) + step
        self.session.select(self.order[row % len(self.order)])

    def tip(self, y: int, x: int) -> str:
        if not self.answer or x != GOAL_COLUMN:
            return ""
        goal, fault = self.answer.task.goals[self.order[y]], self.answer.faults[self.order[y]]
        fault = fault and f"This goal is invalid: {fault}"
        return "\n".join(filter(None, (goal.name, str(goal), fault)))

    def spoken(self, y: int, x: int) -> str:
        return f"Goal {letter(self.order[y])}: " * (x == GOAL_COLUMN) + self.rows[y][x]

    def paintEvent(self, event: QPaintEvent) -> None:
        """Whole rows, with no call from Qt into a delegate for each cell."""
        if not (answer := self.answer):
            return
        first, last = (self.rowAt(y) for y in (event.rect().top(), event.rect().bottom()))
        with QPainter(self.viewport()) as painter:
            painter.setFont(self.font())
            for y in range(max(0, first), len(self.rows) if last < 0 else last + 1):
                self._paint_row(painter, y, answer.result.goals[self.order[y]].probability or 0)

    def _paint_row(self, painter: QPainter, y: int, probability: float) -> None:
        goal, texts, icon = self.order[y], self.rows[y], self.iconSize()
        top, height = self.rowViewportPosition(y), self.rowHeight(y)
        if y == self.currentIndex().row():
            painter.fillRect(0, top, self.header.length(), height, self.palette().highlight())
        upper, lower = (top + 2, top + height // 2 - 1) if self.two_lines else (top, top)
        height = height // 2 if self.two_lines else height
        cells = [
            QRect(self.columnViewportPosition(x), lower, self.columnWidth(x), height)
            for x in range(len(texts))
        ]
        for cell in cells[:_BAR_COLUMN]:
            cell.moveTop(upper)
        label = cells[GOAL_COLUMN]
        _goal_icon(goal).paint(painter, QRect(label.x() + 3, upper, icon.width(), height))
        label.setLeft(label.x() + icon.width() + 9)
        bar = QRectF(cells[_BAR_COLUMN]).adjusted(2, 2, -2, -2)
        if self.two_lines:  # The label has the whole of its line, and the bar the label's column.
            label.setRight(self.viewport().width())
            bar.setLeft(label.x())
        bar.setWidth(bar.width() * probability)
        draw.box(painter, bar, faded(goal_colour(goal), 0.38), radius=2)
        painter.setPen(self.palette().text().color())
        for x, (cell, text) in enumerate(zip(cells, texts, strict=True)):
            if x == GOAL_COLUMN:
                text = self.fontMetrics().elidedText(text, _ELIDE_END, cell.width() - 3)
            if text:
                painter.drawText(cell, draw.LEFT if x == GOAL_COLUMN else draw.CENTRE, text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        others = sum(self.columnWidth(x) for x in range(len(self.labels)) if x != GOAL_COLUMN)
        room = self.viewport().width() - others - self.iconSize().width() - 13
        # Going back takes room to spare, or a scroll bar could flip it to and fro.
        self.two_lines = self._widest_label > room - _SPARE_PIXELS * self.two_lines
        height = self.fontMetrics().height()
        self.verticalHeader().setDefaultSectionSize(
            2 * height + 6 if self.two_lines else height + 8
        )

    def _on_selection(self) -> None:
        if not self._following and (cells := self.selectedIndexes()):
            self.session.select(self.order[cells[0].row()])

    def _sort_by_rank(self) -> None:
        self.header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)

    def _redraw(self) -> None:
        self.answer = None
        self._refresh()

    def _refresh(self) -> None:
        self._following = True
        if (answer := self.session.answer) is None:
            self.answer, self.order = None, []
            self.set_rows([])
        else:
            if answer is not self.answer:
                self._fill(answer)
            line = self.order.index(self.session.goal)
            if self.currentIndex().row() != line or not self.selectionModel().hasSelection():
                self.setCurrentIndex(self.model().index(line, GOAL_COLUMN))
        self._following = False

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
        self.set_rows(_Rows(goals, columns))
        if not answer.searching or before is None or before.world is not answer.world:
            self.narrow_columns()
        metrics = self.fontMetrics()
        widest = metrics.horizontalAdvance(percent(0.999)) + 12
        self.setColumnWidth(_BAR_COLUMN, max(widest, metrics.height() * (5 if self._brief else 3)))
        self._fit_rows()


class _Rows(Sequence[Sequence[str]]):
    """Each is put into words when it is first looked at."""

    def __init__(self, goals: Sequence[GoalEstimate], columns: Sequence[Column]) -> None:
        self._length = len(goals)
        self._row = functools.cache(lambda y: [shown(c.value(goals[y])) for c in columns])

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, y: Any) -> Any:
        return self._row(y)


class _PriorEditor(QStyledItemDelegate):
    def __init__(self, table: RankingTable) -> None:
        super().__init__(table)
        self._table = table
        self._edited = 0

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        table = self._table
        assert table.answer
        self._edited = table.order[index.row()]
        box = named(
            QDoubleSpinBox(parent, prefix="prior ", maximum=_MOST_PRIOR, decimals=3), "Prior"
        )
        box.setValue(table.answer.trace.content.weights[self._edited])
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """A new answer must not undo what is being typed."""

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, option.rect.width(), 0))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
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
