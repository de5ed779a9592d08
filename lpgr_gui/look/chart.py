"""What the pyqtgraph charts share: the theme, clicks, a crisp export, and axes that hold still."""

from collections.abc import Iterator, Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QShowEvent, QTransform
from PySide6.QtWidgets import QGraphicsSimpleTextItem

from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.rich import symbols
from lpgr_gui.look.theme import Theme, Themes

SHARE_TICKS = [(step / 5, f"{step / 5:g}") for step in range(6)]
_MARGIN = 4


class Chart(pg.PlotWidget):
    """Subclasses say what they `depict` and how to `draw` it. A hidden chart does no work.

    `key` is the line above the chart that says how to read it. Its parts have " · " between them,
    and exports leave out those that start with "click".
    """

    name = key = ""
    axis_labels = "", ""

    def __init__(self, themes: Themes) -> None:
        super().__init__(enableMenu=False)
        self.themes = themes
        self.axes = self.getPlotItem()
        self._key = self.key
        self._guides: list[tuple[Any, bool]] = []
        self._drawn: object = None
        self._resized = False
        self._kept: dict[str, object] = {}
        self._texts: list[QGraphicsSimpleTextItem] = []
        self.redraw = Redraw(self, self._prepare_and_draw)
        self.setAccessibleName(self.name)
        self.setAccessibleDescription(self.key)
        self.setMinimumSize(200, 100)
        self.setAntialiasing(True)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.axes.hideButtons()
        self.axes.setMouseEnabled(False, False)
        self.axes.disableAutoRange()
        self.axes.layout.setContentsMargins(0, 0, 6, 0)
        self.axes.getAxis("left").setWidth(46)
        themes.changed.connect(self._restyle)

    @property
    def theme(self) -> Theme:
        return self.themes.current

    def depicts(self) -> object:
        """A value that changes when the chart must, or None if there is nothing to draw."""
        raise NotImplementedError

    def preparation(self) -> Iterator[None]:
        """Slow work that `depicts` would otherwise do at once, in pieces."""
        return iter(())

    def draw(self) -> None:
        raise NotImplementedError

    def clicked(self, x: float, y: float) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        subject = self.depicts() if self.isVisible() else None
        if subject is not None and (self._resized or subject != self._drawn):
            self._drawn, self._resized = subject, False
            self.draw()

    def add_guide(self, angle: float, muted: bool = False) -> Any:
        """A dashed line right across the plot."""
        self.axes.addItem(line := pg.InfiniteLine(angle=angle))
        self._guides.append((line, muted))
        return line

    def set_key(self, key: str) -> None:
        if self._differs("key", (key, self.theme)):
            self._key = key
            self.axes.setTitle(symbols(key), color=self.theme.muted, size="8pt")
            self._wrap_key()

    def set_labels(self, x: str, y: str) -> None:
        self.axis_labels = x, y
        if self._differs("labels", (x, y, self.theme)):
            for side, label in (("bottom", x), ("left", y)):
                axis = self.axes.getAxis(side)
                axis.setLabel(symbols(label), color=self.theme.muted)
                axis.showLabel(bool(label))

    def set_range(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        if self._differs("range", (x, y)):
            self.axes.setRange(xRange=x, yRange=y, padding=0)

    def set_ticks(self, side: str, ticks: Sequence[tuple[float, str]]) -> None:
        if self._differs(side, ticks):
            self.axes.getAxis(side).setTicks([ticks])

    def set_round_ticks(
        self, side: str, top: float, both_ways: bool = False, whole: bool = True
    ) -> None:
        """At most six, at multiples of 1, 2 or 5."""
        powers = range(0 if whole else -12, 30)
        step = next(s * 10**e for e in powers for s in (1, 2, 5) if s * 10**e * 6 >= top)
        last = int(top / step)
        values = (number * step for number in range(-last * both_ways, last + 1))
        self.set_ticks(side, [(value, f"{value:.10g}") for value in values])

    def set_texts(
        self, texts: Sequence[tuple[float, float, str]], anchor: tuple[float, float]
    ) -> None:
        # pyqtgraph's own text items take a millisecond each.
        while len(self._texts) < len(texts):
            self._texts.append(item := QGraphicsSimpleTextItem(self.axes.vb.childGroup))
            item.setFlag(item.GraphicsItemFlag.ItemIgnoresTransformations)
            item.setZValue(10)
        for item, (x, y, text) in zip(self._texts, texts, strict=False):
            item.setText(text)
            item.setBrush(QColor(self.theme.ink))
            item.setPos(x, y)
            size = item.boundingRect().size() + QSizeF(2 * _MARGIN, 2 * _MARGIN)
            shift = _MARGIN - size.width() * anchor[0], _MARGIN - size.height() * anchor[1]
            item.setTransform(QTransform.fromTranslate(*shift))
        for index, item in enumerate(self._texts):
            item.setVisible(index < len(texts))

    def point(self, x: float, y: float) -> QPointF:
        """Where a point of the data lies in the widget."""
        return QPointF(self.mapFromScene(self.axes.vb.mapViewToScene(QPointF(x, y))))

    def paint_on(self, painter: QPainter) -> None:
        self.refresh()
        key = self._key
        self.set_key(" · ".join(p for p in key.split(" · ") if not p.startswith("click")))
        self.render(painter, QRectF(self.rect()), self.viewport().rect())
        self.set_key(key)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._restyle()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self.isVisible():
            self._wrap_key()
            self._resized = True
            self.redraw.request()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton and self._drawn is not None:
            where = self.axes.vb.mapSceneToView(self.mapToScene(event.position().toPoint()))
            self.clicked(where.x(), where.y())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _prepare_and_draw(self) -> Iterator[None]:
        if self.isVisible():
            yield from self.preparation()
            self.refresh()

    def _wrap_key(self) -> None:
        """Left alone, a long key would push the plot out of the widget."""
        label, room = self.axes.titleLabel, self.width() - 56
        label.item.setTextWidth(-1)
        if label.item.boundingRect().width() > room:
            label.item.setTextWidth(room)
        height = label.item.boundingRect().height() + 2
        label.updateMin()
        label.setMinimumWidth(0)
        label.setMaximumHeight(height)
        self.axes.layout.setRowFixedHeight(0, height)
        self.axes.layout.activate()
        label.resizeEvent(None)

    def _differs(self, what: str, value: object) -> bool:
        """Axes are slow to redraw, so they are told only of real changes."""
        differs = self._kept.get(what) != value
        self._kept[what] = value
        return differs

    def _restyle(self) -> None:
        if not self.isVisible():
            return
        if self._differs("theme", self.theme):
            self.setBackground(self.theme.card)
            for side in ("bottom", "left"):
                axis = self.axes.getAxis(side)
                axis.enableAutoSIPrefix(False)
                axis.setPen(self.theme.line)
                axis.setTextPen(self.theme.muted)
                axis.setStyle(tickLength=3, hideOverlappingLabels=False)
            for line, muted in self._guides:
                colour = self.theme.muted if muted else self.theme.ink
                line.setPen(pg.mkPen(colour, style=Qt.PenStyle.DashLine))
            self._drawn = None
        self.set_labels(*self.axis_labels)
        self.set_key(self._key)
        self.redraw.request()
