"""The table of goals, with a bar for each probability, and priors edited in their rows."""

import functools
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap, QResizeEvent
from PySide6.QtWidgets import QDoubleSpinBox, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.cutting import cut_apart
from lpgr_gui.look.data_table import DataTable, Index
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes, faded, goal_colour
from lpgr_gui.look.widgets import named
from lpgr_gui.panes.candidates.ranking_columns import (
    ANSWER,
    CHANCE,
    CHANCE_COLUMN,
    GOAL_COLUMN,
    PRIOR,
    TIPS,
    RankingColumn,
    columns_for,
    groups_of,
)
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import ranking_table
from solver_core.recognizers.result import GoalEstimate
from solver_core.reports.table import shown
from solver_core.reports.wording import letter

_WRAPPED = int(Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop)
_MOST_PRIOR = 1e6
_MOST_LINES = 5
_LEAST_ROWS = 3
_LEAST_LABEL, _MOST_LABEL = 175, 300


class RankingTable(DataTable):
    """One line a goal. The selected row grows to show its whole label.

    `order` has the goal of each row, and `answer` is the one that is drawn. It `is_full` while it
    shows all the numbers.
    """

    def __init__(self, session: Session, themes: Themes, saver: Saver, is_full: bool) -> None:
        super().__init__("Ranking", saver, lambda: ranking_table(session))
        self.session = session
        self.order: list[int] = []
        self.answer: Answer | None = None
        self.is_full = is_full
        self._themes = themes
        self._following = False
        self._opened = self._long_label = self._line = 0
        self._labels: list[str] = []
        self._cut = functools.cache(self._cut_label)
        self.setItemDelegate(_PriorEditor(self))
        self.setVerticalScrollMode(DataTable.ScrollMode.ScrollPerPixel)
        self.header.setSectionsClickable(True)
        self.header.setSortIndicatorShown(True)
        self._sort_by_rank()
        session.document.opened.connect(self._sort_by_rank)
        self.header.sortIndicatorChanged.connect(self._redraw)
        self.header.sectionResized.connect(self._open_row)
        self.selectionModel().selectionChanged.connect(self._on_selection)
        session.changed.connect(self._refresh)
        self.set_all_numbers(is_full)

    @property
    def wanted_height(self) -> int:
        """With room for one row to open, if any label is cut, so that a click resizes nothing."""
        longest = max(self._labels, key=len, default="")
        rows = len(self.order) * self._line + self._opening(longest)
        return self.header.sizeHint().height() + rows + 2

    @property
    def wanted_width(self) -> int:
        """Wide enough for nine labels in ten, up to a limit that leaves the scene its room."""
        label = min(
            self._long_label + self._indent + 8, _LEAST_LABEL if self.is_full else _MOST_LABEL
        )
        return label + sum(map(self.columnWidth, range(1, len(self.labels)))) + 12

    def set_all_numbers(self, is_full: bool) -> None:
        self.is_full, self._line = is_full, round(self.fontMetrics().height() * 1.4)
        self.verticalHeader().setDefaultSectionSize(self._line)
        self.setMinimumHeight(self._line * (_LEAST_ROWS + 1))
        self._redraw()

    def holds_probability(self, column: int) -> bool:
        return column < len(self.labels) and self.labels[column] in (CHANCE, PRIOR)

    def edit_prior(self) -> None:
        if self.session.shows_current_goals and self.holds_probability(CHANCE_COLUMN):
            self.edit(self.currentIndex().siblingAtColumn(CHANCE_COLUMN))

    def step(self, step: int) -> None:
        row = self.order.index(self.session.goal) + step
        self.session.select(self.order[row % len(self.order)])

    def label_shown(self, y: int) -> str:
        text = self.rows[y][GOAL_COLUMN]
        return text if self.rowHeight(y) > self._line else self._cut(text, self._label_width)

    def tip(self, y: int, x: int) -> str:
        if not self.answer or x != GOAL_COLUMN:
            return ""
        goal, fault = self.answer.task.goals[self.order[y]], self.answer.faults[self.order[y]]
        fault = fault and f"This goal is invalid: {fault}"
        return "\n".join(filter(None, (goal.name, str(goal), fault)))

    def spoken(self, y: int, x: int) -> str:
        assert self.answer
        lead = f"Goal {letter(self.answer.marks[self.order[y]])}: " * (x == GOAL_COLUMN)
        return lead + self.rows[y][x]

    def paintEvent(self, event: QPaintEvent) -> None:
        """Whole rows, with no call from Qt into a delegate for each cell."""
        if not (answer := self.answer):
            return
        first, last = (self.rowAt(y) for y in (event.rect().top(), event.rect().bottom()))
        with draw.smooth_painter(self.viewport()) as painter:
            for y in range(max(0, first), len(self.rows) if last < 0 else last + 1):
                self._paint_row(painter, y, answer)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._open_row()

    def _paint_row(self, painter: QPainter, y: int, answer: Answer) -> None:
        goal, theme, line = answer.result.goals[self.order[y]], self._themes.current, self._line
        top, mark, indent = self.rowViewportPosition(y), answer.marks[goal.index], self._indent
        if y == self.currentIndex().row():
            whole = QRectF(0, top, self.viewport().width(), self.rowHeight(y))
            draw.box(painter, whole, theme.selection, radius=5)
        cells = [
            QRect(self.columnViewportPosition(x), top, self.columnWidth(x), line)
            for x in range(len(self.labels))
        ]
        painter.drawPixmap(
            cells[0].left(), top, _badge(mark, indent, line, self.devicePixelRatio())
        )
        bar = cells[CHANCE_COLUMN].adjusted(2, line // 6, -2, -(line // 6))
        painter.fillRect(bar, faded(theme.muted, 0.08))
        bar.setWidth(round(bar.width() * (goal.score or goal.probability or 0)))
        painter.fillRect(bar, faded(goal_colour(mark), 0.4))
        painter.setFont(self.font())
        painter.setPen(theme.ink)
        margin = (line - self.fontMetrics().height()) // 2
        label = QRect(cells[0].left() + indent, top + margin, self._whole_width, 0)
        label.setBottom(top + self.rowHeight(y) - margin)
        text = self.label_shown(y)
        painter.drawText(label, _WRAPPED, self._broken(text) if self.rowHeight(y) > line else text)
        for name, cell, text in zip(self.labels[1:], cells[1:], self.rows[y][1:], strict=True):
            if text:
                painter.setPen(theme.good if name == ANSWER and text == "✓" else theme.ink)
                painter.drawText(cell, draw.CENTRE, text)

    @property
    def _indent(self) -> int:
        """Letters past Z take more room."""
        return round(self._line * (1.65 if self.answer and self.answer.marks[-1] > 25 else 1.3))

    @property
    def _label_width(self) -> int:
        return max(20, self.columnWidth(GOAL_COLUMN) - self._indent - 4)

    def _cut_label(self, text: str, width: int) -> str:
        elided = self.fontMetrics().elidedText
        return cut_apart(
            text, self._labels, lambda t: elided(t, Qt.TextElideMode.ElideRight, width)
        )

    @property
    def _whole_width(self) -> int:
        return self.viewport().width() - self._indent - 4

    def _broken(self, label: str) -> str:
        """The label with a break where its first line meets the numbers. The rest runs under."""
        measure = self.fontMetrics().horizontalAdvance
        if measure(label) <= self._label_width:
            return label
        ends = (i for i, character in enumerate(label[:200]) if character == " ")
        end = max((i for i in ends if measure(label[:i]) <= self._label_width), default=0)
        return f"{label[:end]}\n{label[end:].lstrip()}"

    def _opening(self, label: str) -> int:
        """How much higher than a line the whole label is."""
        metrics, room = self.fontMetrics(), QRect(0, 0, self._whole_width, 0)
        height = metrics.boundingRect(room, _WRAPPED, self._broken(label)).height()
        return max(0, min(height, _MOST_LINES * metrics.lineSpacing()) - metrics.height())

    def _open_row(self) -> None:
        y = self.currentIndex().row()
        if self._opened != y:
            self.setRowHeight(self._opened, self._line)
        if 0 <= y < len(self.rows):
            self._opened = y
            self.setRowHeight(y, self._line + self._opening(self.rows[y][GOAL_COLUMN]))

    def _on_selection(self) -> None:
        if not self._following and (cells := self.selectedIndexes()):
            self.session.select(self.order[cells[0].row()])

    def _sort_by_rank(self) -> None:
        self.header.setSortIndicator(GOAL_COLUMN, Qt.SortOrder.AscendingOrder)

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
            self._open_row()
        self._following = False

    def _fill(self, answer: Answer) -> None:
        columns, before = columns_for(answer, self.is_full), self.answer
        self.answer = answer
        self.header.groups = groups_of(columns)
        self.set_columns([column.label for column in columns], text=[GOAL_COLUMN], tips=TIPS)
        goals = sorted(answer.ranking, key=columns[self.header.sortIndicatorSection()].sort_key)
        is_falling = self.header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder
        if is_falling and self.header.sortIndicatorSection() != GOAL_COLUMN:
            goals.reverse()
        self.order = [goal.index for goal in goals]
        self.set_rows(_Rows(goals, columns))
        if before is None or before.world is not answer.world:
            self._labels = sorted(answer.labels)
            long = sorted(self._labels, key=len)[-1 - len(goals) // 10]
            self._long_label = self.fontMetrics().horizontalAdvance(long)
            self._cut.cache_clear()
            self.narrow_columns()
        self.setColumnWidth(CHANCE_COLUMN, round(self._line * (2.6 if self.is_full else 3.3)))


class _Rows(Sequence[Sequence[str]]):
    """The ranking's rows, each put into words when it is first looked at."""

    def __init__(self, goals: Sequence[GoalEstimate], columns: Sequence[RankingColumn]) -> None:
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
def _badge(mark: int, width: int, height: int, sharpness: float) -> QPixmap:
    """A goal's letter as a picture. Painting it anew would take a quarter of a row's time."""
    pixmap = QPixmap(round(width * sharpness), round(height * sharpness))
    pixmap.setDevicePixelRatio(sharpness)
    pixmap.fill(Qt.GlobalColor.transparent)
    with draw.smooth_painter(pixmap) as painter:
        centre = QPointF(width / 2, height / 2)
        draw.badge(painter, centre, letter(mark), goal_colour(mark), round(height * 0.52))
    return pixmap
