"""The observations as a strip of small pictures, since towers leave no trail."""

import bisect

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import ink_on
from lpgr_gui.scenes.blocks.table import Tabletop
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.sightings import marks_of
from lpgr_gui.state.percepts import kind_of

_LEAST_PANEL, _MOST_PANEL, _GAP = 118, 190, 6
_CAPTION = 22
_LARGEST_SIDE, _LEAST_LETTERED = 20, 11


def paint_strip(painter: QPainter, area: QRectF, frame: Frame, table: Tabletop) -> None:
    """As many as fit, around the present step. A dropped one changes no tower."""
    rows, tags = table.seen, table.tags
    theme, room = frame.theme, min(len(rows), max(1, int(area.width() // (_LEAST_PANEL + _GAP))))
    passed = bisect.bisect(rows, frame.step, key=lambda row: row.time)
    first = max(0, min(passed - (room + 1) // 2, len(rows) - room))
    pitch = min(_MOST_PANEL, (area.width() + _GAP) / room)
    left = area.center().x() - (pitch * room - _GAP) / 2
    height = table.tallest_seen + 1.3
    for more, x, mark in (
        (first, area.left() - 5, "‹"),
        (len(rows) - first - room, area.right() + 5, "›"),
    ):
        if more:
            end = draw.around(QPointF(x, area.center().y()), 24)
            draw.label(painter, end, mark, theme.muted, 18)
    for slot, row in enumerate(rows[first : first + room]):
        panel = QRectF(left + slot * pitch, area.top(), pitch - _GAP, area.height())
        now = row.time == frame.step
        ink = theme.alarm if row.dropped else theme.ink if row.is_step else theme.good
        edge = draw.pen(ink, 1.5) if now or row.dropped else draw.pen(theme.line)
        draw.box(painter, panel, theme.card, edge, 7)
        sign = "✕ " if row.dropped else "" if row.is_step else f"{kind_of(row.what).sign} "
        number = f"{sign}{row.observation}"
        width = max(15, draw.text_width(number, 10, True) + 5)
        draw.badge(painter, panel.topLeft() + QPointF(5 + width / 2, 12), number, ink)
        words = QRectF(panel.left() + width + 9, panel.top() + 3, panel.width() - width - 11, 18)
        draw.label(painter, words, " ".join(text for text, _ in row.pieces), ink, 11, draw.LEFT)
        subjects = {name for m in marks_of(frame, 0, row.what, 0) for name in m.atom.args[:1]}
        inside = panel.adjusted(5, _CAPTION, -5, -5)
        step = inside.width() / table.slots
        side = min(_LARGEST_SIDE, step / 1.1, inside.height() / height)
        hand = QPointF(inside.center().x(), inside.top() + side / 2)
        centres = dict.fromkeys(table.held[row.time], hand)
        centres |= table.standing(row.time, inside.bottomLeft(), step, side)
        with draw.saved(painter, 0.35 if row.dropped else 1):
            for name, at in centres.items():
                fill = QColor(theme.ink if name in subjects else theme.wood)
                draw.box(painter, draw.around(at, side * 0.94), fill, radius=2)
                if side >= _LEAST_LETTERED and len(tags[name]) == 1:
                    draw.label(
                        painter, draw.around(at, side), tags[name], ink_on(fill), 9, bold=True
                    )
