"""Doors, locks and bridges, each drawn across the way that it opens or shuts."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from lpgr_gui.look import drawing as draw
from lpgr_gui.look.theme import Theme
from lpgr_gui.scenes.facts import is_named
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.cards import Box, Sprite
from lpgr_gui.scenes.map.contents import Item, Kind, Mood
from lpgr_gui.scenes.map.routes import Router
from lpgr_gui.scenes.map.tokens import paint_sprite
from lpgr_gui.scenes.marks import KeyEntry, blend, paint_ring
from solver_core.planning.sas import State
from solver_core.worlds.maps.model import Gate

_HALF = 12
_PIXELS, _LINE = 10, 12
_WISH = 18
_SWING_DEGREES = 72


class Doorway(NamedTuple):
    """A gate lies along `span`, from its hinge, and its words go in `label`."""

    gate: Gate
    span: QLineF
    label: QRectF

    @property
    def box(self) -> QRectF:
        return draw.around(self.span.center(), 2 * _HALF + 4)


def doorways(
    gates: Sequence[Gate], router: Router, cards: list[QRectF], frame: Frame
) -> Iterator[Doorway]:
    """Each label goes on the side of the way where it covers least."""
    taken = [card.adjusted(-2, -9, 2, 2) for card in cards]
    for gate in gates:
        first, last = sorted(gate.road)
        row = [other for other in gates if {*other.road} == {first, last}]
        row.sort(key=lambda other: (other.near == last) - (other.near == first))
        share = (row.index(gate) + 0.5) / len(row)
        if len(row) == 1 and gate.near:
            share = 0.3 if gate.near == first else 0.7
        way = router.route(first, last).part(0, share)
        across = draw.right_of(way.heading())
        wish = _wish(gate, frame, frame.states[0])
        words = [gate.name, *{_state_word(gate, frame, state) for state in frame.states}]
        width = max(draw.text_width(text, _PIXELS, True) for text in words)
        width = max(width, draw.text_width(f"✓ {wish.text}", 11) + 10 if wish else 0)
        height = _LINE * (1 + bool(gate.name)) + _WISH * bool(wish)
        reach = _HALF + 6 + (abs(across.x()) * width + abs(across.y()) * height) / 2
        sides = (draw.around(way.end + across * reach * side, width, height) for side in (1, -1))
        label = min(sides, key=lambda box: sum(_area(box & other) for other in taken))
        taken.append(label)
        yield Doorway(gate, QLineF(way.end - across * _HALF, way.end + across * _HALF), label)


def paint_doorway(painter: QPainter, doorway: Doorway, frame: Frame) -> None:
    (gate, span, label), theme = doorway, frame.theme
    before, after, progress = frame.motion()
    was, now = gate.is_open(before), gate.is_open(after)
    if gate.is_open(frame.states[frame.latest.start]) != now:
        paint_ring(painter, doorway.box, _HALF + 2, theme.card)
    _paint_leaf(painter, span, was + (now - was) * draw.ease(progress), theme)
    state = after if progress > 0.5 else before
    line = QRectF(label.left(), label.top(), label.width(), _LINE)
    if gate.name:
        draw.label(painter, line, gate.name, theme.muted, _PIXELS)
        line.translate(0, _LINE)
    word, is_open = _state_word(gate, frame, state), gate.is_open(state)
    draw.label(painter, line, word, theme.muted if is_open else theme.ink, _PIXELS, bold=True)
    if wish := _wish(gate, frame, state):
        box = Box(line.left(), line.bottom() + 1, line.width(), _WISH - 1)
        paint_sprite(painter, Sprite(wish, box, box), theme, frame.colour)


def gate_entries(theme: Theme) -> list[KeyEntry]:
    def entry(words: str, openness: float) -> KeyEntry:
        def paint(painter: QPainter, at: QPointF) -> None:
            painter.save()
            painter.translate(at)
            painter.scale(0.55, 0.55)
            _paint_leaf(painter, QLineF(-_HALF, 8 * openness, _HALF, 8 * openness), openness, theme)
            painter.restore()

        return KeyEntry(words, paint)

    return [entry("way shut", 0), entry("way open", 1)]


def _paint_leaf(painter: QPainter, span: QLineF, openness: float, theme: Theme) -> None:
    """As on a floor plan: between its posts when shut, and swung aside when open."""
    leaf = QLineF(span)
    leaf.setAngle(span.angle() + _SWING_DEGREES * openness)
    leaf.setLength(span.length() * (1 - 0.2 * openness))
    wood = QColor(theme.wood)
    for colour, width in ((wood.darker(190), 8), (blend(wood.darker(125), wood, openness), 5.6)):
        painter.setPen(draw.pen(colour, width - 3 * openness))
        painter.drawLine(leaf)
    for post in (span.p1(), span.p2()):
        draw.box(painter, draw.around(post, 7), theme.ink, radius=2)


def _state_word(gate: Gate, frame: Frame, state: State) -> str:
    """What shuts it is told in the domain's own word, such as `locked`, where there is one."""
    unmet = [(v, state[v]) for v, values in gate.needs if state[v] not in values]
    names = (frame.world.variables[f[0]][f[1]].name for f in unmet if is_named(frame.world, f))
    return next(names, "shut") if unmet else "open"


def _wish(gate: Gate, frame: Frame, state: State) -> Item | None:
    """What the goal wants of the gate, if anything."""
    needs = dict(gate.needs)
    if not (wanted := [fact for fact in frame.goal_facts if fact[0] in needs]):
        return None
    opens = all(value in needs[variable] for variable, value in wanted)
    met = all(state[variable] == value for variable, value in wanted)
    return Item(gate, Kind.BADGE, "open" if opens else "shut", Mood.MET if met else Mood.GHOST)


def _area(box: QRectF) -> float:
    return box.width() * box.height()
