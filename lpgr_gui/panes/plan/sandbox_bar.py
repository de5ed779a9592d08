"""The tools for drawing a grid."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QButtonGroup, QSpinBox, QToolButton, QWidget

from lpgr_gui.look.widgets import Caption, column, named, plain_label, row
from lpgr_gui.state.document import Document
from solver_core.tasks.boards import LARGEST_SIDE, Board, Cell

_HINTS = {
    "Walls": "Drag to draw or rub out walls.",
    "Start": "Click where the agent starts.",
    "Goals": "Click to add or remove a goal.",
}


class SandboxBar(QWidget):
    def __init__(self, document: Document, after_choice: Callable[[], object]) -> None:
        super().__init__()
        self._document = document
        self._building = True
        self._stroke_began = False
        self._last: Cell = (0, 0)
        self.tools = {name: named(QToolButton(), name, hint) for name, hint in _HINTS.items()}
        self._group = QButtonGroup(self)
        for name, button in self.tools.items():
            button.setText(name)
            button.setCheckable(True)
            self._group.addButton(button)
        self.tools["Walls"].setChecked(True)
        self._group.buttonClicked.connect(self._refresh)
        self._group.buttonClicked.connect(lambda: after_choice())
        self.sides = [named(QSpinBox(), name, name) for name in ("Columns", "Rows")]
        for side in self.sides:
            side.setRange(2, LARGEST_SIDE)
            side.setKeyboardTracking(False)
            side.valueChanged.connect(self._resize)
        self._hint = Caption()
        size = (plain_label("Size"), self.sides[0], plain_label("×"), self.sides[1])
        self.setLayout(column(row(*self.tools.values(), None, *size), self._hint))
        document.changed.connect(self._refresh)

    @property
    def _board(self) -> Board | None:
        return self._document.content.board if self._document.content else None

    @property
    def _tool(self) -> str:
        return next(name for name, button in self.tools.items() if button.isChecked())

    def press(self, cell: Cell) -> None:
        board, tool = self._board, self._tool
        self._stroke_began, self._last = False, cell
        if board is None or not board.contains(cell):
            return
        if tool == "Walls":
            self._building = cell not in board.walls
            self.stroke(cell)
        else:
            self._document.set_board(
                board.with_start(cell) if tool == "Start" else board.with_goal_toggled(cell)
            )

    def stroke(self, cell: Cell) -> None:
        """Fill in the cells that a quick drag jumps over."""
        if (before := self._board) is None or self._tool != "Walls":
            return
        board, (x, y), self._last = before, self._last, cell
        steps = max(abs(cell[0] - x), abs(cell[1] - y), 1)
        for step in range(steps + 1):
            dx, dy = (cell[0] - x) * step / steps, (cell[1] - y) * step / steps
            passed = round(x + dx), round(y + dy)
            board = board.with_wall(passed, self._building) if board.contains(passed) else board
        self._document.set_board(board, same_stroke=self._stroke_began)
        self._stroke_began |= board != before

    def _resize(self) -> None:
        if board := self._board:
            self._document.set_board(board.resized(*(side.value() for side in self.sides)))

    def _refresh(self) -> None:
        self.setVisible(self._board is not None)
        self._hint.set_text(f"{_HINTS[self._tool]} Walk with the arrow keys.")
        if board := self._board:
            for side, value in zip(self.sides, (board.width, board.height), strict=True):
                with QSignalBlocker(side):
                    side.setValue(value)
