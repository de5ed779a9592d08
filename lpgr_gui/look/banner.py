"""The notices, above the work."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from lpgr_gui.look.widgets import column, named, plain_label, row
from lpgr_gui.state.notices import Notice, Notices, Offer


class Banner(QWidget):
    def __init__(self, notices: Notices) -> None:
        super().__init__()
        self._notices = notices
        self._layout = column()
        self._frames: list[QFrame] = []
        self.setLayout(self._layout)
        notices.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        for frame in self._frames:
            frame.hide()
            frame.deleteLater()
        self._frames = [self._frame(*item) for item in self._notices.current.items()]
        for frame in self._frames:
            self._layout.addWidget(frame)
        self.setVisible(bool(self._frames) and self.parent() is not None)

    def _frame(self, topic: str, notice: Notice) -> QFrame:
        kind, sign = ("Error", "⚠") if notice.is_error else ("Notice", "ℹ")
        frame = named(QFrame(), kind)
        frame.setObjectName(kind.lower())
        text = plain_label(notice.text, wrap=True)
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        text.setMinimumWidth(200)
        offers = (*notice.offers, (notice.dismissal, lambda: None))
        buttons = [self._button(topic, offer) for offer in offers]
        icon = plain_label(sign, bold=True)
        frame.setLayout(row(icon, text, *buttons, grow=text, margins=(10, 4, 6, 4)))
        return frame

    def _button(self, topic: str, offer: Offer) -> QPushButton:
        def accept() -> None:
            self._notices.clear(topic)
            offer[1]()

        button = QPushButton(offer[0])
        button.clicked.connect(accept)
        return button
