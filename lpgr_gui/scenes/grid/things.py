"""The things on a grid, each drawn to fit one cell."""

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme, goal_colour, ink_on
from lpgr_gui.scenes.marks import blend
from solver_core.reports.wording import letter

_DARK = "#2a2113"


def paint_target(
    painter: QPainter, at: QPointF, goals: list[int], selected: int, theme: Theme, crowded: bool
) -> None:
    """The goals that want something here. In a `crowded` cell their letters keep to the edge."""
    if selected in goals:
        colour = goal_colour(selected)
        draw.box(
            painter, draw.around(at, 36), blend(theme.floor, colour, 0.28), draw.pen(colour, 2.5), 6
        )
    if len(goals) == 1 and not crowded:
        draw.badge(painter, at, letter(goals[0]), goal_colour(goals[0]), 15)
        return
    goals = sorted(goals, key=lambda goal: goal != selected)
    for slot, goal in enumerate(goals[:3]):
        more = slot == 2 and len(goals) > 3
        text, fill = ("+", QColor(theme.muted)) if more else (letter(goal), goal_colour(goal))
        draw.badge(painter, at + QPointF(12.5 * slot - 12.5, -12.5), text, fill, 8)


def paint_agent(painter: QPainter, at: QPointF, theme: Theme) -> None:
    draw.box(painter, draw.around(at, 23), theme.ink, draw.pen(theme.card, 1.5), 11.5)
    for side in (-4, 4):
        draw.box(painter, draw.around(at + QPointF(side, -1.5), 3.4, 6), theme.card, radius=1.7)


def paint_box(painter: QPainter, at: QPointF, tag: str, fill: QColor) -> None:
    area = draw.around(at, 26)
    draw.box(painter, area, fill, draw.pen(fill.darker(170), 1.5), 3)
    draw.label(painter, area, tag, ink_on(fill), 13, bold=True)


def paint_key(painter: QPainter, at: QPointF, tag: str, theme: Theme) -> None:
    width = draw.text_width(tag, 9, True)
    area = draw.around(at, width + 21, 12)
    draw.box(painter, area, theme.wood, radius=6)
    bow = QPointF(area.left() + 6, at.y())
    draw.box(painter, draw.around(bow, 5), None, draw.pen(_DARK, 1.3), 2.5)
    ends = (((2.5, 0), (10, 0)), ((10, 0), (10, 2.8)), ((7.2, 0), (7.2, 2.2)))
    painter.drawLines([QLineF(bow + QPointF(*a), bow + QPointF(*b)) for a, b in ends])
    draw.label(painter, area.adjusted(18, 0, 0, 0), tag, _DARK, 9, draw.LEFT, bold=True)


def paint_lock(painter: QPainter, at: QPointF, tag: str, is_open: bool, theme: Theme) -> None:
    with draw.saved(painter, 0.3 if is_open else 1):
        painter.setPen(draw.pen(theme.muted, 2.5))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawArc(QRectF(at.x() + (4 if is_open else -6), at.y() - 13, 12, 18), 0, 180 * 16)
        body = draw.around(at + QPointF(0, 4), 22, 16)
        draw.box(painter, body, theme.wood, draw.pen(theme.muted, 1.2), 3)
        draw.label(painter, body, tag, _DARK, 10, bold=True)
