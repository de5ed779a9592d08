"""The trace as a flow of chips. Each shows its fate by shape and word as well as colour."""

import heapq
import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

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
from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.state.answer import HIDDEN, IMPOSSIBLE, INVALID, KEPT, OFF

_SHAPES = {KEPT: "●", HIDDEN: "○", OFF: "–", IMPOSSIBLE: "⊘", INVALID: "⚠", "partly dropped": "◐"}
_MEANINGS = {
    KEPT: "The explanation of the selected goal includes it.",
    HIDDEN: "The observability slider hides it.",
    OFF: "The recognizer doesn't see it: it was switched off, or taken unseen.",
    INVALID: "The domain, as it now stands, has no such action. It is set aside, and kept.",
    IMPOSSIBLE: "It can never happen here, so it is set aside and uses up the noise budget.",
    "dropped": "Every cheapest explanation of the selected goal treats it as noise.",
    "dropped?": "One cheapest explanation treats it as noise. Another may drop a different one.",
    "partly dropped": "The linear program drops a fraction of it.",
}
_WORDS = {KEPT: "", OFF: "unseen", "dropped?": "dropped"}
_WORDED = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
_EMPTY = "No observations yet. Act them out, simulate an agent, or type one."
_PIXELS = 12
_WIDEST_ACTION = 260
_HEIGHT = 25
# Beyond this many, all chips are as wide as the widest of a few, since measuring takes time.
_MOST_MEASURED = 200


class Chip(NamedTuple):
    """`noise` is the word for a step that is known to be noise, if it is."""

    action: str
    fate: str
    noise: str = ""

    @property
    def text(self) -> str:
        return f"⚡ {self.action}" if self.noise else self.action

    @property
    def word(self) -> str:
        """A kept step needs none."""
        return _WORDS.get(self.fate, self.fate)

    def width(self, number: int) -> float:
        action = min(_WIDEST_ACTION, draw.text_width(self.text, _PIXELS))
        word = draw.text_width(self.word, 10, True) + 6 if self.word else 0
        return _number_width(number) + action + word + 16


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
            old.action == new.action for old, new in zip(self.chips, chips, strict=False)
        )
        self._words.removeRows(len(chips), before - len(chips))
        self.chips, self.stale = chips, stale
        is_long = len(chips) > _MOST_MEASURED
        if is_long:
            longest = heapq.nlargest(20, set(chips), key=lambda chip: len(chip.text + chip.word))
            widths = [math.ceil(max(chip.width(len(chips)) for chip in longest))]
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

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._count_lines()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.chips:
            with QPainter(self.viewport()) as painter:
                area = QRectF(0, 0, self.width(), _HEIGHT)
                draw.label(painter, area, _EMPTY, self.themes.current.muted, _PIXELS, draw.LEFT)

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
        chip = self._view.chips[index.row()]
        text = f"{index.row() + 1}. {chip.action}: {chip.word or chip.fate}"
        text += f" ({chip.noise})" * bool(chip.noise)
        is_tip = role == Qt.ItemDataRole.ToolTipRole
        return literal(f"{text}\n{_MEANINGS[chip.fate]}") if is_tip else text


def _number_width(number: int) -> float:
    """With its shape before it."""
    return draw.text_width(f"● {'0' * len(str(number))}", 11, True) + 6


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
        area = QRectF(option.rect).adjusted(1.5, 1.5, -3.5, -1.5)
        fill = None if absent else theme.floor if chip.fate == KEPT else faded(theme.alarm, 0.1)
        outline = draw.pen(theme.line if chip.fate == KEPT else colour, 1, dotted=absent)
        if option.state & QStyle.StateFlag.State_Selected:
            fill = theme.selection
        if option.state & QStyle.StateFlag.State_HasFocus:
            outline = draw.pen(theme.accent, 1.5)
        with draw.saved(painter, 0.5 if view.stale else 1):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            draw.box(painter, area, fill, outline, 5)
            number, area = index.row() + 1, area.adjusted(6, 0, -5, 0)
            lead = f"{_SHAPES.get(chip.fate, '✕')} {number}"
            draw.label(painter, area, lead, colour, 11, draw.LEFT, bold=True)
            draw.label(painter, area, chip.word, colour, 10, draw.RIGHT, bold=True)
            word = draw.text_width(chip.word, 10, True) + 4 if chip.word else 0
            action = area.adjusted(_number_width(number), 0, 2 - word, 0)
            draw.label(painter, action, chip.text, colour, _PIXELS, draw.LEFT)
