"""The marks that mean the same in every scene, and the key that explains them."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme, goal_colour
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import sightings_shown
from lpgr_gui.state.percepts import PerceptKind, short_words
from solver_core.reports.wording import letter, shortened

Symbol = Callable[[QPainter, QPointF], None]

KEY_LINE = 15
STEP_WORDS = ("observed", "fact seen", "seen false", "inferred", "unseen", "LP count")
_LONGEST_DROPPED = 48
_MOST_DROPS_LISTED = 6
_KEY_PIXELS = 10
_SYMBOL = 24
_SPACE = 13
_RING, _RING_EDGE = "#fff23d", "#221e08"


class KeyEntry(NamedTuple):
    """An entry of a picture's key. One with an `ink` of its own is set in bold."""

    words: str
    symbol: Symbol | None = None
    ink: str | None = None

    @property
    def width(self) -> float:
        words = draw.text_width(self.words, _KEY_PIXELS, bool(self.ink))
        return words + _SYMBOL * bool(self.symbol)


def blend(first: draw.Colour, second: draw.Colour, share: float) -> QColor:
    """Opaque, so that what lies beneath doesn't show through."""
    return _blend(QColor(first).rgb(), QColor(second).rgb(), share)


@functools.lru_cache(maxsize=512)
def _blend(first: int, second: int, share: float) -> QColor:
    channels = ((first >> shift & 255, second >> shift & 255) for shift in (16, 8, 0))
    red, green, blue = (round(a + (b - a) * share) for a, b in channels)
    return QColor(red, green, blue)


def stroke_of(colour: QColor, theme: Theme) -> QColor:
    """A thin line of a deep colour is lost on a dark ground."""
    is_dark = QColor(theme.card).lightness() < 128
    return blend(colour, theme.ink, 0.25) if is_dark else colour


def ghost_pen(colour: QColor, theme: Theme) -> QPen:
    pen = QPen(stroke_of(colour, theme), 1.6, c=Qt.PenCapStyle.FlatCap)
    pen.setDashPattern([2.6, 1.7])
    return pen


def line_symbol(pen: QPen) -> Symbol:
    def paint(painter: QPainter, at: QPointF) -> None:
        painter.setPen(pen)
        painter.drawLine(QLineF(at - QPointF(8, 0), at + QPointF(8, 0)))

    return paint


def box_symbol(
    width: int, height: int, fill: draw.Colour | None, edge: QPen | None = None, radius: int = 3
) -> Symbol:
    return lambda p, at: draw.box(p, draw.around(at, width, height), fill, edge, radius)


def goal_entry(mark: int, label: str, pixels: int = 9) -> KeyEntry:
    return KeyEntry(label, lambda p, at: draw.badge(p, at, letter(mark), goal_colour(mark), pixels))


def goal_entries(frame: Frame) -> list[KeyEntry]:
    colour, theme = frame.colour, frame.theme
    ghost = box_symbol(17, 10, blend(theme.card, colour, 0.13), ghost_pen(colour, theme))
    return [KeyEntry("goal wants", ghost), KeyEntry("goal has", box_symbol(18, 11, colour))]


def paint_ring(painter: QPainter, box: QRectF, radius: float, inside: str | None = None) -> None:
    """Bright with a dark edge, so that it shows on a light card and inside a dark carrier."""
    halo = box.adjusted(-3, -3, 3, 3)
    draw.box(painter, halo, _RING, draw.pen(_RING_EDGE, 1.4), radius + 3)
    if inside:
        draw.box(painter, box, inside, radius=radius)


def paint_diamond(
    painter: QPainter, at: QPointF, reach: float, theme: Theme, hollow: bool = False
) -> None:
    """Where a fact was seen to hold, or if `hollow`, not to."""
    corners = [at + QPointF(x, y) * reach for x, y in ((0, -1), (1, 0), (0, 1), (-1, 0))]
    painter.setBrush(QColor(theme.card if hollow else theme.good))
    painter.setPen(draw.pen(theme.good if hollow else theme.card, 1.5))
    painter.drawPolygon(corners)


def ring_pens() -> tuple[QPen, QPen]:
    """Stroked in turn, they put the ring around any outline."""
    return draw.pen(_RING_EDGE, 7.4), draw.pen(_RING, 4.6)


def ring_entry(frame: Frame) -> KeyEntry:
    card = frame.theme.card
    return KeyEntry("just changed", lambda p, at: paint_ring(p, draw.around(at, 12, 6), 2, card))


def step_entries(frame: Frame) -> list[KeyEntry]:
    theme = frame.theme
    entries = []
    kept = sightings_shown(replace(frame, since=None))[0]
    signs = frame.derived("signs", lambda: {mark.sign for mark in kept})
    if "" in signs:
        entries.append(KeyEntry("observed", lambda p, at: _observed(p, at, frame)))
    if PerceptKind.FACT.sign in signs:
        entries.append(KeyEntry("fact seen", lambda p, at: paint_diamond(p, at, 6, theme)))
    if PerceptKind.FALSE_FACT.sign in signs:
        entries.append(KeyEntry("seen false", lambda p, at: paint_diamond(p, at, 6, theme, True)))
    if frame.plan:
        entries.append(KeyEntry(frame.unobserved, line_symbol(draw.pen(frame.colour, 3, True))))
    if frame.counts:
        entries.append(KeyEntry("LP count", lambda p, at: draw.badge(p, at, "1×", theme.accent, 8)))
    return entries


def dropped_entries(frame: Frame) -> list[KeyEntry]:
    """The key names the dropped observations, which a cross in the scene can't do."""
    crossed, alarm = frame.crossed, frame.theme.alarm
    if not crossed:
        return []
    numbers = ", ".join(str(each.number) for each in crossed)
    words = f"dropped observation {numbers}:" if len(crossed) == 1 else f"dropped {numbers}"
    if len(crossed) > _MOST_DROPS_LISTED:
        words = f"{len(crossed):,} dropped"
    cross = KeyEntry(words, lambda p, at: draw.cross(p, at, 7, draw.pen(alarm, 2.2)), alarm)
    action = KeyEntry(shortened(short_words(crossed[0].percept), _LONGEST_DROPPED), ink=alarm)
    return [cross, action] if len(crossed) == 1 else [cross]


def _observed(painter: QPainter, at: QPointF, frame: Frame) -> None:
    line_symbol(draw.pen(frame.theme.ink, 2.5))(painter, at)
    draw.badge(painter, at, "1", frame.theme.ink, 7)


def key_lines(entries: Sequence[KeyEntry], width: float) -> list[list[KeyEntry]]:
    """Wrapped, so that no entry is cut off. Those in bold go first, on a spare line if any."""
    lines = draw.wrapped(entries, width, _SPACE)
    apart = draw.wrapped([entry for entry in entries if entry.ink], width, _SPACE)
    apart += draw.wrapped([entry for entry in entries if not entry.ink], width, _SPACE)
    return apart if len(apart) <= max(2, len(lines)) else lines


def paint_key(painter: QPainter, entries: Sequence[KeyEntry], area: QRectF, ink: str) -> None:
    for number, line in enumerate(key_lines(entries, area.width())):
        used = sum(entry.width + _SPACE for entry in line) - _SPACE
        x, y = area.left() + max(0, area.width() - used) / 2, area.top() + number * KEY_LINE
        for entry in line:
            if entry.symbol:
                entry.symbol(painter, QPointF(x + 10, y + KEY_LINE / 2))
            left = x + _SYMBOL * bool(entry.symbol)
            box = QRectF(left, y, area.right() - left + 1, KEY_LINE)
            draw.label(
                painter, box, entry.words, entry.ink or ink, _KEY_PIXELS, draw.LEFT, bool(entry.ink)
            )
            x += entry.width + _SPACE
