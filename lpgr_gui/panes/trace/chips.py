"""The trace as a flow of chips. Each shows its fate by shape and word as well as colour."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import (
    QRectF,
    QSize,
    QStringListModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QDropEvent, QPainter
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
_WORDED = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole)
_PIXELS = 11
_WIDEST_ACTION = 260
_FATE_WIDTH = 92
_MOST_MEASURED = 60


class Chip(NamedTuple):
    """`noise` is the word for a step that is known to be noise, if it is."""

    action: str
    fate: str
    noise: str = ""


class Chips(QListView):
    dragged = Signal(int)
    """The selected chips were dropped before this row."""
    selected = Signal()

    def __init__(self, themes: Themes) -> None:
        super().__init__()
        self.chips: Sequence[Chip] = ()
        self.themes = themes
        self.stale = False
        self.action_width = 0.0
        self._words = _Words(self)
        self.setModel(self._words)
        self.selectionModel().selectionChanged.connect(self.selected)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setAccessibleName("Observations")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setUniformItemSizes(True)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QListView.DragDropMode.DragDrop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setItemDelegate(_Painter(self))
        self.setMinimumHeight(28)

    def show_chips(self, chips: Sequence[Chip], stale: bool) -> None:
        if (chips, stale) == (self.chips, self.stale):
            return
        before = len(self.chips)
        self._words.removeRows(len(chips), before - len(chips))
        self.chips, self.stale = chips, stale
        self._words.insertRows(before, len(chips) - before)
        longest = heapq.nlargest(_MOST_MEASURED, set(map(_action_text, chips)), key=_length)
        widths = (draw.text_width(text, _PIXELS) for text in longest)
        if (width := min(_WIDEST_ACTION, max(widths, default=0))) != self.action_width:
            self.action_width = width
            self.scheduleDelayedItemsLayout()
        self.viewport().update()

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
        text = f"{index.row() + 1}. {chip.action}: {chip.fate}"
        text += f" ({chip.noise})" * bool(chip.noise)
        is_tip = role == Qt.ItemDataRole.ToolTipRole
        return literal(f"{text}\n{_MEANINGS[chip.fate]}") if is_tip else text


def _length(text: str) -> tuple[int, str]:
    return len(text), text


def _action_text(chip: Chip) -> str:
    return f"⚡ {chip.action}" if chip.noise else chip.action


class _Painter(QStyledItemDelegate):
    def __init__(self, view: Chips) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        least = round(self._view.action_width) + _FATE_WIDTH + 42
        room = self._view.width() - self._view.verticalScrollBar().sizeHint().width() - 4
        return QSize(room // max(1, room // least), 25)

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
            number = QRectF(area.left() + 1, area.top(), 26, area.height())
            draw.label(painter, number, str(index.row() + 1), colour, 10, bold=True)
            draw.label(
                painter,
                area.adjusted(28, 0, -_FATE_WIDTH - 4, 0),
                _action_text(chip),
                colour,
                _PIXELS,
                draw.LEFT,
            )
            fate = f"{_SHAPES.get(chip.fate, '✕')} {chip.fate}"
            draw.label(
                painter,
                area.adjusted(0, 0, -6, 0),
                fate,
                theme.muted if chip.fate == KEPT else colour,
                10,
                draw.RIGHT,
            )
