"""The trace as a flow of chips. Each shows its fate by shape and word as well as colour."""

import heapq
import itertools
import math
from collections.abc import Sequence

from PySide6.QtCore import (
    QRectF,
    QSize,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QDropEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.data_table import Index
from lpgr_gui.look.rich import literal
from lpgr_gui.look.theme import Theme, Themes, faded
from lpgr_gui.panes.trace.chip import BRACKET, PIXELS, Chip, number_width
from lpgr_gui.state.answer import HIDDEN, KEPT, OFF
from lpgr_gui.state.percepts import is_action
from solver_core.tasks.groups import groups_of
from solver_core.tasks.model import Atom

_WORDED = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
_HEIGHT = 25
# Beyond this many, all chips are as wide as the widest of a few, since measuring takes time.
_MOST_MEASURED = 200


class Chips(QListView):
    dragged = Signal(int)
    """The selected chips were dropped before this row."""
    selected = Signal()
    lines_changed = Signal()

    def __init__(self, themes: Themes) -> None:
        super().__init__()
        self.chips: Sequence[Chip] = ()
        self.themes = themes
        self.stale = False
        self.placeholder = ""
        self.lines = 1
        self.widths: list[int] = []
        self._words = _Words(self)
        self.setModel(self._words)
        self.selectionModel().selectionChanged.connect(self.selected)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setAccessibleName("Observations")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QListView.DragDropMode.DragDrop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Painter(self))
        self.setMinimumHeight(_HEIGHT)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def show_chips(self, chips: Sequence[Chip], stale: bool) -> None:
        if (chips, stale) == (self.chips, self.stale):
            return
        before = len(self.chips)
        has_grown = 0 < before < len(chips) and all(
            old.percept == new.percept for old, new in zip(self.chips, chips, strict=False)
        )
        self._words.removeRows(len(chips), before - len(chips))
        self.chips, self.stale = chips, stale
        is_long = len(chips) > _MOST_MEASURED
        if is_long:
            widths = [math.ceil(_widest(chips))]
        else:
            widths = [math.ceil(chip.width(number)) for number, chip in enumerate(chips, 1)]
        self.setUniformItemSizes(is_long)
        resized, self.widths = widths != self.widths, widths
        self._words.insertRows(before, len(chips) - before)
        if resized:
            self.scheduleDelayedItemsLayout()
        self._count_lines()
        if has_grown:
            self.scrollToBottom()
        self.viewport().update()

    def set_placeholder(self, text: str) -> None:
        if text != self.placeholder:
            self.placeholder = text
            self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._count_lines()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.chips:
            with QPainter(self.viewport()) as painter:
                area, ink = QRectF(0, 0, self.width(), _HEIGHT), self.themes.current.muted
                draw.label(painter, area, self.placeholder, ink, PIXELS, draw.LEFT)

    def _count_lines(self) -> None:
        room, used, lines = self.width() - self.verticalScrollBar().sizeHint().width() - 1, 0, 1
        for width in itertools.islice(itertools.cycle(self.widths), min(len(self.chips), 500)):
            lines, used = (lines + 1, width) if used + width > room else (lines, used + width)
        if lines != self.lines:
            self.lines = lines
            self.lines_changed.emit()

    def selected_rows(self) -> list[int]:
        return sorted(index.row() for index in self.selectedIndexes())

    def dropEvent(self, event: QDropEvent) -> None:
        if event.source() is self:
            point = event.position().toPoint()
            target = self.indexAt(point)
            after = point.x() > self.visualRect(target).center().x()
            self.dragged.emit(target.row() + after if target.isValid() else len(self.chips))
        # The document does the moving. Qt must neither add nor remove an item.
        event.setDropAction(Qt.DropAction.IgnoreAction)
        event.ignore()


class _Words(QStringListModel):
    """Holds only the number of chips, and words one when it is asked about."""

    def __init__(self, view: Chips) -> None:
        super().__init__(view)
        self._view = view

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if role not in _WORDED or not index.isValid():
            return None
        chip, number = self._view.chips[index.row()], index.row() + 1
        is_tip = role == Qt.ItemDataRole.ToolTipRole
        return literal(chip.tip(number)) if is_tip else chip.spoken(number)


def _widest(chips: Sequence[Chip]) -> float:
    """Actions are quick to put into words. Of the other kinds a sample has to do."""
    sample = chips[:: 1 + len(chips) // _MOST_MEASURED]
    tried = {chip for chip in chips if isinstance(chip.percept, Atom)}.union(sample)
    longest = heapq.nlargest(20, tried, key=lambda chip: len(chip.text + chip.word))
    return max(chip.width(len(chips)) for chip in longest)


def _paint_groups(painter: QPainter, cell: QRectF, chip: Chip, theme: Theme) -> None:
    """A band behind the members of each group, from its opening bracket to its closing one."""
    (opening, closing), depth = chip.brackets, len(groups_of(chip.percept))
    for level in range(depth):
        band, inner = cell.adjusted(0, 0.5, 0, -0.5), depth - level
        if inner <= len(opening):
            band.setLeft(cell.left() + BRACKET * (len(opening) - inner))
        if inner <= len(closing):
            band.setRight(cell.right() - 2 - BRACKET * (len(closing) - inner))
        painter.fillRect(band, faded(theme.accent, 0.16))
    for marks, left in (
        (opening, cell.left()),
        (closing, cell.right() - 2 - BRACKET * len(closing)),
    ):
        for place, mark in enumerate(marks):
            box = QRectF(left + BRACKET * place - 3, cell.top() - 1, BRACKET + 7, cell.height())
            draw.label(painter, box, mark, theme.accent, 18, bold=True)


class _Painter(QStyledItemDelegate):
    def __init__(self, view: Chips) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        widths = self._view.widths
        return QSize(widths[index.row() % len(widths)] if widths else 0, _HEIGHT)

    def paint(
        self,
        painter: QPainter,
        option: QStyleOptionViewItem,
        index: Index,
    ) -> None:
        view = self._view
        chip, theme = view.chips[index.row()], view.themes.current
        absent = chip.fate in (HIDDEN, OFF)
        colour = theme.muted if absent else theme.ink if chip.fate == KEPT else theme.alarm
        before, after = (BRACKET * len(marks) for marks in chip.brackets)
        area = QRectF(option.rect).adjusted(1.5 + before, 1.5, -3.5 - after, -1.5)
        fill = None if absent else theme.floor if chip.fate == KEPT else faded(theme.alarm, 0.1)
        outline = draw.pen(theme.line if chip.fate == KEPT else colour, 1, dotted=absent)
        is_step = is_action(chip.percept)
        if chip.fate == KEPT and not is_step:
            fill, outline = theme.card, draw.pen(theme.good, 1.2)
        if option.state & QStyle.StateFlag.State_Selected:
            fill = theme.selection
        if option.state & QStyle.StateFlag.State_HasFocus:
            outline = draw.pen(theme.accent, 1.5)
        with draw.saved(painter, 0.5 if view.stale else 1):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            _paint_groups(painter, QRectF(option.rect), chip, theme)
            draw.box(painter, area, fill, outline, 5 if is_step else area.height() / 2)
            number, area = index.row() + 1, area.adjusted(6, 0, -5, 0)
            lead = f"{chip.shape} {number}"
            draw.label(painter, area, lead, colour, 11, draw.LEFT, bold=True)
            ink = theme.accent if chip.fate == KEPT else colour
            draw.label(painter, area, chip.word, ink, 10, draw.RIGHT, bold=True)
            word = draw.text_width(chip.word, 10, True) + 4 if chip.word else 0
            action = area.adjusted(number_width(number), 0, 2 - word, 0)
            draw.label(painter, action, chip.text, colour, PIXELS, draw.LEFT)
