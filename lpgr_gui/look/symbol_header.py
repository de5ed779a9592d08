"""A table's heading, with the paper's symbols set as they are there."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QStaticText
from PySide6.QtWidgets import QHeaderView

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.rich import typeset


class SymbolHeader(QHeaderView):
    """Sets h_Ω and Γ^LP with real subscripts and superscripts.

    `groups` names runs of sections, above them.
    """

    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.labels: list[QStaticText] = []
        self.left_aligned: set[int] = set()
        self.groups: dict[str, range] = {}
        self.setMinimumSectionSize(20)

    def set_labels(self, labels: Sequence[str]) -> None:
        self.labels = [typeset(label, self.font().toString()) for label in labels]

    def sectionSizeFromContents(self, section: int) -> QSize:
        width = self.labels[section].size().width() if section < len(self.labels) else 0
        return QSize(round(width) + 9, self.fontMetrics().height() + 6 + self._above)

    @property
    def _above(self) -> int:
        return self.fontMetrics().height() - 4 if self.groups else 0

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            for title, sections in self.groups.items():
                left = self.sectionViewportPosition(sections[0]) + 3
                width = sum(map(self.sectionSize, sections)) - 6
                area = QRectF(left, 0, width, self._above + 1)
                colour = self.palette().color(QPalette.ColorRole.PlaceholderText)
                draw.label(painter, area, title, colour, self._above - 1)
                painter.fillRect(QRectF(left, area.bottom(), width, 1), self.palette().mid())

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        palette, label = self.palette(), self.labels[section]
        painter.fillRect(rect, palette.base())
        painter.fillRect(rect.adjusted(0, rect.height() - 1, 0, 0), palette.mid())
        if self.isSortIndicatorShown() and section == self.sortIndicatorSection() > 0:
            rising = self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder
            painter.fillRect(
                QRect(rect.x() + 4, rect.bottom() - 1 if rising else 0, rect.width() - 8, 2),
                palette.link(),
            )
        rect = rect.adjusted(0, self._above, 0, 0)
        margin = 4 if section in self.left_aligned else (rect.width() - label.size().width()) / 2
        painter.setPen(palette.color(QPalette.ColorRole.PlaceholderText))
        painter.drawStaticText(
            round(rect.x() + margin), round(rect.center().y() - label.size().height() / 2), label
        )
