"""Small widgets and layouts that the views share."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QSizePolicy,
    QSlider,
    QSplitter,
    QStyle,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from lpgr_gui.look.rich import literal

W = TypeVar("W", bound=QWidget)
L = TypeVar("L", bound=QBoxLayout)
Margins = tuple[int, int, int, int]
Part = QWidget | QLayout | None
"""None is a stretch."""


def named(widget: W, name: str, tip: str = "") -> W:
    """Give a widget the name that screen readers speak."""
    widget.setAccessibleName(name)
    widget.setToolTip(tip)
    return widget


def row(*parts: Part, grow: Part = None, margins: Margins = (0, 0, 0, 0)) -> QHBoxLayout:
    return _fill(QHBoxLayout(), parts, grow, margins)


def column(*parts: Part, grow: Part = None, margins: Margins = (0, 0, 0, 0)) -> QVBoxLayout:
    return _fill(QVBoxLayout(), parts, grow, margins)


def widget_of(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _fill(layout: L, parts: tuple[Part, ...], grow: Part, margins: Margins) -> L:
    layout.setContentsMargins(*margins)
    layout.setSpacing(5)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QWidget):
            layout.addWidget(part, int(part is grow))
        else:
            layout.addLayout(part, int(part is grow))
    return layout


def splitter(orientation: Qt.Orientation, *parts: QWidget, grow: QWidget) -> QSplitter:
    result = QSplitter(orientation, handleWidth=6, childrenCollapsible=False)
    for index, widget in enumerate(parts):
        result.addWidget(widget)
        result.setStretchFactor(index, int(widget is grow))
    return result


def plain_label(text: str = "", bold: bool = False, wrap: bool = False) -> QLabel:
    label = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if bold:
        font = label.font()
        font.setBold(True)
        label.setFont(font)
    return label


def set_choices(box: QComboBox, choices: Sequence[str]) -> None:
    """Keeps the current choice where it is still among them."""
    if list(choices) != [box.itemText(index) for index in range(box.count())]:
        current = box.currentText()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.clear()
        box.addItems(choices)
        box.setCurrentText(current)


class Card(QFrame):
    """A pane's frame. The window may add buttons to its row of `tools`."""

    tools: QBoxLayout

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(name)

    def arrange(self, layout: QBoxLayout, margins: tuple[int, int] = (10, 7)) -> None:
        layout.setContentsMargins(*margins, *margins)
        self.setLayout(layout)


class Veil(QWidget):
    """Fades the widget that it covers. Switching a graphics effect would leave ghosts."""

    def __init__(self, covered: QWidget) -> None:
        super().__init__(covered)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(16_000, 16_000)  # The parent clips it, so it needn't follow the parent's size.
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(0.55)
            painter.fillRect(event.rect(), self.palette().base())

    def showEvent(self, event: QShowEvent) -> None:
        self.raise_()


class Caption(QWidget):
    """One line of plain text. Changing it never moves the layout, which keeps sliders quick."""

    def __init__(self, muted: bool = True) -> None:
        super().__init__()
        self.text = ""
        self.muted = muted
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_text(self, text: str) -> None:
        if text != self.text:
            self.text = text
            named(self, text, literal(text)).update()

    def sizeHint(self) -> QSize:
        return QSize(40, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        role = QPalette.ColorRole.PlaceholderText if self.muted else QPalette.ColorRole.Text
        text = self.fontMetrics().elidedText(self.text, Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(role))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


class Slider(QSlider):
    """Jumps to a click, and reports only the user's moves."""

    def __init__(self, name: str, most: int, moved: Callable[[int], object], tip: str = "") -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setMaximum(most)
        named(self, name, tip)
        self.valueChanged.connect(moved)

    def show_value(self, value: int, most: int | None = None) -> None:
        with QSignalBlocker(self):
            self.setMaximum(self.maximum() if most is None else most)
            self.setValue(value)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        handle = 16
        span, x = self.width() - handle, round(event.position().x()) - handle // 2
        here = QStyle.sliderPositionFromValue(0, self.maximum(), self.value(), span)
        if event.button() == Qt.MouseButton.LeftButton and abs(x - here) > handle // 2:
            self.setValue(QStyle.sliderValueFromPosition(0, self.maximum(), x, span))
        super().mousePressEvent(event)


def text_button(text: str, run: Callable[[], object], tip: str = "") -> QToolButton:
    button = named(QToolButton(), text, tip)
    button.setText(text)
    button.setProperty("framed", True)
    button.clicked.connect(lambda: run())
    return button


def menu_button(text: str, name: str, menu: QMenu) -> QToolButton:
    button = named(QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup), name, name)
    button.setText(text)
    button.setMenu(menu)
    return button


def hint_label(text: str = "") -> QLabel:
    """Muted text, such as a placeholder for a pane that is still empty."""
    label = plain_label(text, wrap=True)
    label.setObjectName("hint")
    return label


def fault_label() -> QLabel:
    """For an error in place. Hidden until it is given a text with `say`."""
    label = plain_label(wrap=True)
    label.setObjectName("fault")
    label.hide()
    return label


def say(label: QLabel, text: str) -> None:
    label.setText(text)
    label.setVisible(bool(text))
