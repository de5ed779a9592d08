"""A row of gauges, for a scene that doesn't draw the counters itself."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.marks import blend
from lpgr_gui.scenes.scene import Scene
from solver_core.planning.counters import NumericVariable

_HEIGHT = 28
_GAP, _LEAST_WIDTH, _MORE_WIDTH = 14, 110, 60


def gauges_height(scene: Scene, frame: Frame) -> int:
    return _HEIGHT if frame.world.counters and not scene.draws_counters else 0


def paint_gauges(painter: QPainter, frame: Frame, area: QRectF) -> None:
    """Those that the plan changes come first, in case not all fit."""
    counters, theme, left = frame.world.counters, frame.theme, area.left() + 6
    before, after, progress = frame.motion()
    order = sorted(counters, key=lambda v: all(state[v] == after[v] for state in frame.states))
    for done, variable in enumerate(order):
        counter, waiting = counters[variable], len(order) - done
        box = QRectF(left, area.top(), max(_LEAST_WIDTH, widest_words(counter, 12)), 17)
        if done and box.right() + _MORE_WIDTH * (waiting > 1) > area.right():
            box.setWidth(_MORE_WIDTH)
            draw.label(painter, box, f"+{waiting} more", theme.muted, 11, draw.LEFT)
            return
        draw.label(painter, box, counter.words(after[variable]), theme.ink, 12, draw.LEFT)
        bar = QRectF(left, box.bottom() + 1, box.width(), 5)
        draw.box(painter, bar, blend(theme.card, theme.ink, 0.2), radius=2)
        old, new = (counter.share(state[variable]) for state in (before, after))
        bar.setWidth(bar.width() * (old + (new - old) * progress))
        draw.box(painter, bar, theme.accent, radius=2)
        left = box.right() + _GAP


def widest_words(counter: NumericVariable, pixels: int) -> float:
    """Near enough that nothing need move as it changes: the longest are at the ends."""
    last = len(counter.numbers) - 1
    values = {0, min(1, last), last // 2, max(0, last - 1), last}
    return max(draw.text_width(counter.words(value), pixels) for value in values) + pixels
