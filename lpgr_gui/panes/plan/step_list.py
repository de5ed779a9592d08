"""The plan as a list of steps. Choosing one goes there."""

from PySide6.QtCore import QModelIndex, QRectF, QSize, QStringListModel, Qt, Signal
from PySide6.QtGui import QFocusEvent, QPainter
from PySide6.QtWidgets import QFrame, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.data_table import Index
from lpgr_gui.look.rich import literal
from lpgr_gui.scenes import steps
from lpgr_gui.scenes.facts import changes
from lpgr_gui.scenes.frame import Frame

_ROOT = QModelIndex()


class _Steps(QStringListModel):
    """Its strings are blanks. They let Qt count the rows with no call into Python for each."""

    def __init__(self) -> None:
        super().__init__()
        self.frame: Frame | None = None
        self.rows: list[steps.StepRow] = []

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        if not (frame := self.frame) or index.row() not in range(len(self.rows)):
            return None
        row = self.rows[index.row()]
        text = f"{row.time}. " * row.is_step + f"{row.told}, {row.fate(frame)}"
        if role == Qt.ItemDataRole.ToolTipRole:
            if row.dropped:
                return literal(f"{text}: the plan leaves this observation out")
            if not row.is_step:
                when = f"after step {row.time}" if row.time else "at the start"
                return literal(f"{text}: in this plan it holds {when}")
            effect = changes(frame.world, *frame.states[row.time - 1 : row.time + 1])
            return literal(f"{text}. Then: {effect or 'nothing changes'}")
        return text if role == Qt.ItemDataRole.DisplayRole else None


class _RowPainter(QStyledItemDelegate):
    def __init__(self, model: _Steps) -> None:
        super().__init__()
        self._model = model
        self.scale = 1.0
        self.height = steps.ROW

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(40, round(self.height * self.scale))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        frame, row = self._model.frame, self._model.rows[index.row()]
        assert frame
        with draw.saved(painter, 0.4 if frame.stale else 1):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(option.rect.topLeft())
            painter.scale(self.scale, self.scale)
            box = QRectF(0, 0, option.rect.width() / self.scale, self.height)
            steps.paint_row(painter, box, row, frame, row.time == frame.step and row.is_step)
            if option.state & QStyle.StateFlag.State_HasFocus:
                draw.box(painter, box.adjusted(1, 1, -1, -1), None, draw.pen(frame.theme.accent))


class StepList(QListView):
    chosen = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._steps = _Steps()
        self._painter = _RowPainter(self._steps)
        self._following = False
        self.setAccessibleName(name)
        self.setModel(self._steps)
        self.setItemDelegate(self._painter)
        self.setUniformItemSizes(True)
        self.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.selectionModel().currentChanged.connect(self._choose)
        self.clicked.connect(self._choose)

    def set_look(self, scale: float, one_line: bool) -> None:
        look = scale, steps.LINE + 1 if one_line else steps.ROW
        if look != (self._painter.scale, self._painter.height):
            self._painter.scale, self._painter.height = look
            self.scheduleDelayedItemsLayout()

    def show_frame(self, frame: Frame | None) -> None:
        model, old = self._steps, self._steps.frame
        self._following = True
        if not (frame and old and (frame.story, frame.stale) == (old.story, old.stale)):
            model.frame, model.rows = frame, steps.rows_of(frame) if frame else []
            model.setStringList([""] * len(model.rows))
            old = None
        model.frame = frame
        if frame and (not old or (frame.step, frame.theme) != (old.step, old.theme)):
            self._follow(frame.step)
            self.viewport().update()
        self._following = False

    def _follow(self, step: int) -> None:
        rows, current = self._steps.rows, self.currentIndex()
        if not (current.isValid() and rows[current.row()].time == step):
            place = next((i for i, row in enumerate(rows) if row.time == step), -1)
            self.setCurrentIndex(self._steps.index(place) if step else _ROOT)
        if step:
            self.scrollTo(self.currentIndex())
        else:
            self.scrollToTop()

    def _choose(self, index: QModelIndex) -> None:
        if index.isValid() and not self._following:
            self.chosen.emit(self._steps.rows[index.row()].time)

    def focusInEvent(self, event: QFocusEvent) -> None:
        # Gaining the focus makes the first row current, which is no choice of the user's.
        self._following = True
        super().focusInEvent(event)
        self._following = False
