"""The widget that shows a picture, with zooming, panning and clicks."""

import math
import time
from collections.abc import Iterator

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QKeyEvent,
    QMouseEvent,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame

from lpgr_gui.look.drawing import badge, box, label, pen, smooth_painter
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.scenes.picture import Picture, caption, unzoomed
from solver_core.tasks.content import Spot

_PROMPT = "Click a place or a thing, to observe a fact about it"
_MOST_ZOOM = 10
_PATIENCE_SECONDS = 0.006
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Stage(QAbstractScrollArea):
    """Points in signals are the scene's. While `drawing`, a drag draws and doesn't pan.

    `place_moved` gives a dragged place and its spot, as in `Content.spots`. The title keeps
    `title_inset` pixels free at its right. A right click has `asked` what is there, with the
    point on the screen too, and so has any click while `observing`. With no picture, it shows its
    `placeholder`.
    """

    pressed = Signal(QPointF)
    asked = Signal(QPointF, QPoint)
    stroked = Signal(QPointF)
    arrowed = Signal(int, int)
    spaced = Signal()
    place_moved = Signal(str, object)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.picture: Picture | None = None
        self.zoom = 1.0
        self.drawing = False
        self.observing = False
        self.title_inset = 0.0
        self.placeholder = ""
        self._scale = 1.0
        self._grip = self._pressed_at = QPointF()
        self._held: tuple[str, QPointF] | None = None
        self._dragged: tuple[str, Spot] | None = None
        self._painted: tuple[Picture, QRectF, QRectF, float] | None = None
        self._preparing: tuple[object, Iterator[None]] = (None, iter(()))
        self._redraw = Redraw(self, self._prepare_and_paint)
        self.setAccessibleName(name)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumSize(160, 170)
        self._bars = self.horizontalScrollBar(), self.verticalScrollBar()
        for bar in self._bars:
            bar.setSingleStep(20)

    def set_scale(self, scale: float) -> None:
        """Draw the whole picture larger, title and key too."""
        self._scale = scale
        self._fit_bars()
        self.viewport().update()

    def show_picture(self, picture: Picture | None) -> None:
        if picture is None:
            self.picture = self._painted = self._held = self._dragged = None
            self._preparing = None, iter(())
            self.setAccessibleDescription("")
            self.viewport().update()
            return
        if self._dragged:
            spots = tuple(dict((*picture.frame.spots, self._dragged)).items())
            picture = picture.with_frame(spots=spots)
        moved = self.picture is not None and picture.frame.time != self.picture.frame.time
        self.picture, frame = picture, picture.frame
        self.setAccessibleDescription(
            picture.sentence or f"{frame.title} for {frame.label}. {caption(frame)}"
        )
        self._fit_bars()
        scrolls = any(bar.maximum() for bar in self._bars)
        if moved and scrolls and (focus := picture.scene.focus(frame, self.area())) is not None:
            self._reveal(focus * self.zoom)
        if moved:
            self.viewport().update()
        else:
            self._redraw.request()

    def zoom_by(self, factor: float, anchor: QPointF | None = None) -> None:
        """The point at `anchor`, or else the middle, stays where it is."""
        zoom = max(1, min(self.zoom * factor, _MOST_ZOOM))
        if self.picture is None:
            self.zoom = zoom
            return
        anchor = self._window().center() if anchor is None else anchor
        offset = (anchor - self._canvas().topLeft()) * zoom / self.zoom
        self.zoom = zoom
        self._fit_bars()
        self._scroll_by(self._canvas().topLeft() + offset - anchor)
        self.viewport().update()

    def area(self) -> QRectF:
        """The rectangle that the scene fills, in its own units."""
        return unzoomed(self._canvas(), self.zoom)

    def place_centres(self) -> dict[str, QPointF]:
        """Where each place of a map is drawn, in the viewport's pixels."""
        if not (picture := self.picture) or picture.sentence:
            return {}
        centres = picture.scene.place_centres(picture.frame, self.area())
        return {place: centre * self.zoom * self._scale for place, centre in centres.items()}

    def paintEvent(self, event: QPaintEvent) -> None:
        # While a large scene is laid out, in slices, the last picture stays.
        if self.picture and self._is_ready():
            self._painted = self.picture, self._whole(), self._canvas(), self.zoom
        if self._painted:
            picture, whole, canvas, zoom = self._painted
            with smooth_painter(self.viewport(), self._scale) as painter:
                picture.paint(painter, whole, canvas, zoom, self.title_inset / self._scale)
                if self.observing and not picture.sentence:
                    top = QPointF(whole.center().x(), picture.scene_area(whole).top() + 13)
                    badge(painter, top, _PROMPT, picture.frame.theme.good, 12)
                if self.hasFocus():
                    edge = whole.adjusted(0.5, 0.5, -0.5, -0.5)
                    box(painter, edge, None, pen(picture.frame.theme.selection))
            if picture.scene.unfinished and not picture.sentence:
                self._redraw.request()
        else:
            with smooth_painter(self.viewport()) as painter:
                ink = self.palette().placeholderText().color()
                label(painter, QRectF(self.viewport().rect()), self.placeholder, ink, 14)

    def _preparation(self) -> Iterator[None]:
        """What is left of the scene's slow work, for this picture."""
        if not (picture := self.picture) or picture.sentence:
            return iter(())
        if (key := (picture.scene, picture.frame.story, picture.frame.spots)) != self._preparing[0]:
            self._preparing = key, picture.scene.preparation(picture.frame)
        return self._preparing[1]

    def _is_ready(self) -> bool:
        """A small scene is prepared on the spot, so that it follows a drag with no lag."""
        deadline = time.perf_counter() + _PATIENCE_SECONDS
        if all(time.perf_counter() < deadline for _ in self._preparation()):
            return True
        self._redraw.request()
        return False

    def _prepare_and_paint(self) -> Iterator[None]:
        # `yield from` would close the preparation each time that this is started again.
        for _ in self._preparation():
            yield
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_bars()

    def wheelEvent(self, event: QWheelEvent) -> None:
        scrolls = self.picture is not None and not self.picture.least_size.isEmpty()
        if scrolls and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            self.zoom_by(1.0015 ** event.angleDelta().y(), event.position() / self._scale)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._grip, self._pressed_at = event.position() / self._scale, event.position()
        is_inside = self.picture and self._window().contains(self._grip)
        takes_hold = event.button() == Qt.MouseButton.LeftButton and not self.observing
        if self.picture and not self.picture.sentence and is_inside and takes_hold:
            scene, frame, point = self.picture.scene, self.picture.frame, self._grip / self.zoom
            if place := scene.place_at(frame, self.area(), point):
                self._held = place, scene.place_centres(frame, self.area())[place] - point
            self.pressed.emit(point)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._ask(QPointF(self.viewport().mapFromGlobal(event.globalPos())))

    def _ask(self, position: QPointF) -> None:
        point = position / self._scale
        if self.picture and not self.picture.sentence and self._window().contains(point):
            self.asked.emit(point / self.zoom, self.viewport().mapToGlobal(position.toPoint()))

    def set_observing(self, observing: bool) -> None:
        self.observing = observing
        self.viewport().setCursor(
            Qt.CursorShape.CrossCursor if observing else Qt.CursorShape.ArrowCursor
        )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drawing and not self.observing and event.buttons() & Qt.MouseButton.LeftButton:
            self.stroked.emit(event.position() / self._scale / self.zoom)
        elif self._held:
            self._drag(*self._held, event.position() / self._scale)
        elif event.buttons():
            self._scroll_by(self._grip - event.position() / self._scale)
            self._grip = event.position() / self._scale

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        dragged, self._held, self._dragged = self._dragged, None, None
        self.set_observing(self.observing)
        if dragged:
            self.place_moved.emit(*dragged)
        elif self.observing and event.button() == Qt.MouseButton.LeftButton:
            panned = (event.position() - self._pressed_at).manhattanLength()
            if panned < QApplication.startDragDistance():
                self._ask(event.position())

    def _drag(self, place: str, offset: QPointF, point: QPointF) -> None:
        far = (point - self._grip).manhattanLength() >= QApplication.startDragDistance()
        if (picture := self.picture) and (far or self._dragged) and self._is_ready():
            centre = point / self.zoom + offset
            self._dragged = place, picture.scene.spot_at(picture.frame, self.area(), place, centre)
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.show_picture(picture)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if arrow := _ARROWS.get(Qt.Key(event.key())):
            self.arrowed.emit(*arrow)
        elif event.key() == Qt.Key.Key_Space:
            self.spaced.emit()
        else:
            super().keyPressEvent(event)

    def _whole(self) -> QRectF:
        return unzoomed(QRectF(self.viewport().rect()), self._scale)

    def _window(self) -> QRectF:
        assert self.picture
        return self.picture.scene_area(self._whole())

    def _canvas(self) -> QRectF:
        assert self.picture
        window = self._window()
        size = window.size().expandedTo(self.picture.least_size) * self.zoom
        scrolled = QPointF(self._bars[0].value(), self._bars[1].value())
        return QRectF(window.topLeft() - scrolled, size)

    def _fit_bars(self) -> None:
        if self.picture:
            window = self._window().size()
            spare = (self._canvas().size() - window) * (not self.picture.sentence)
            self.horizontalScrollBar().setRange(0, math.ceil(spare.width()))
            self.horizontalScrollBar().setPageStep(round(window.width()))
            self.verticalScrollBar().setRange(0, math.ceil(spare.height()))
            self.verticalScrollBar().setPageStep(round(window.height()))

    def _scroll_by(self, shift: QPointF) -> None:
        for bar, amount in zip(self._bars, (shift.x(), shift.y()), strict=True):
            bar.setValue(bar.value() + round(amount))

    def _reveal(self, point: QPointF) -> None:
        """Scroll until the point is a little right of the middle. A coordinate of NaN is free."""
        window = self._window()
        width, height = window.width(), window.height()
        calm = window.adjusted(width * 0.5, height * 0.25, -width * 0.2, -height * 0.25)

        def excess(value: float, low: float, high: float) -> float:
            return value - high if value > high else value - low if value < low else 0

        across = excess(point.x(), calm.left(), calm.right())
        self._scroll_by(QPointF(across, excess(point.y(), calm.top(), calm.bottom())))
