"""Packing the items of one place into a card."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.map.contents import Item, Kind, Mood

PAD = 7
HEADER = 25
NAME_PIXELS = 13
PROW = 6
_GAP, _PILE_GAP = 4, 9
_BASES_A_ROW = 3
_LINE = 21
_SMALL_LINE = 18
_WIDEST_TEXT = 360


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.x + dx, self.y + dy, self.width, self.height)

    def centred_on(self, x: float, y: float) -> "Box":
        return self.moved(x - self.centre[0], y - self.centre[1])


class Sprite(NamedTuple):
    """An item's outline, and where its text goes. Its text and trim are drawn at `scale`."""

    item: Item
    box: Box
    label: Box
    scale: float = 1

    def scaled(self, scale: float) -> "Sprite":
        box, label = (Box(*(side * scale for side in own)) for own in (self.box, self.label))
        return Sprite(self.item, box, label, self.scale * scale)

    def moved(self, dx: float, dy: float) -> "Sprite":
        return Sprite(self.item, self.box.moved(dx, dy), self.label.moved(dx, dy), self.scale)


class CardBlock(NamedTuple):
    """An item's own sprite, and the blocks that lie within it, each at an offset."""

    width: float
    height: float
    own: Sprite | None = None
    within: tuple[tuple[float, float, "CardBlock"], ...] = ()

    def at(self, x: float, y: float) -> list[Sprite]:
        """A holder comes before what it holds."""
        inner = (s for dx, dy, block in self.within for s in block.at(x + dx, y + dy))
        return [self.own.moved(x, y), *inner] if self.own else list(inner)


def lettering(item: Item) -> tuple[str, int, bool]:
    """The text, its size, and whether it is bold."""
    text = f"✓ {item.text}" if item.mood is Mood.MET else item.text
    return text, 12 if item.kind in (Kind.CARRIER, Kind.THING) else 11, item.kind is Kind.CARRIER


def sections(items: tuple[Item, ...], width: float) -> tuple[CardBlock, CardBlock]:
    """What hangs from a card's top, fixtures and then carriers, and what rests on its floor.

    Fixtures and bases come first in theirs, so that they stay put as the rest comes and goes.
    """

    def blocks(*kinds: Kind) -> list[CardBlock]:
        return [_block(item, width) for item in items if item.kind in kinds]

    hung = _flow(blocks(Kind.FIXTURE), width, 0), _flow(blocks(Kind.CARRIER), width, 0, _GAP + 2)
    bases = blocks(Kind.BASE)
    rows = [bases[i : i + _BASES_A_ROW] for i in range(0, len(bases), _BASES_A_ROW)]
    piles = [_flow(row, math.inf, 1, _PILE_GAP) for row in rows]
    # Rows are kept further apart where there are piles, or they would look like one.
    gap = _PILE_GAP if bases or any(item.above for item in items) else _GAP + 2
    loose = blocks(Kind.THING, Kind.GAUGE, Kind.BADGE, Kind.FOLD)
    top = _flow([row for row in hung if row.height], 0, 0, _GAP + 2)
    return top, _flow(piles + loose, width, 1, gap)


def extent(items: tuple[Item, ...], width: float) -> tuple[float, float]:
    """The room that a card's items take, when wrapped at this width."""
    top, bottom = sections(items, width)
    gap = (_GAP + 3) * bool(top.height and bottom.height)
    return max(top.width, bottom.width), top.height + gap + bottom.height


def name_width(name: str) -> float:
    return draw.text_width(name, NAME_PIXELS, True)


def natural_width(item: Item) -> float:
    """The width that it takes however it is wrapped, or 0 if that depends."""
    return 0 if item.parts and item.kind is not Kind.BASE else _block(item, math.inf).width


def _block(item: Item, width: float) -> CardBlock:
    """The item, under whatever is piled on it. A base is as wide as its piles."""
    if item.mood is Mood.BLANK:
        return CardBlock(item.room, _LINE if item.kind is Kind.THING else _SMALL_LINE)
    body, is_base = _body(item, width), item.kind is Kind.BASE
    if not item.above and not is_base:
        return body._replace(width=max(body.width, item.room))
    piles = _flow([_block(top, width) for top in item.above], math.inf, 1)
    whole = max(body.width, max(piles.width + 6, item.room) if is_base else piles.width)
    indent = (whole - body.width) / 2
    if is_base and (plate := body.own):
        body = body._replace(own=plate._replace(box=Box(-indent, 0, whole, body.height)))
    within = (indent, piles.height + 1, body), ((whole - piles.width) / 2, 0, piles)
    return CardBlock(max(whole, item.room), piles.height + 1 + body.height, within=within)


def _body(item: Item, width: float) -> CardBlock:
    """The item's name, and after it whatever it holds."""
    small = item.kind in (Kind.BADGE, Kind.FOLD, Kind.BASE)
    line = _SMALL_LINE if small else _LINE + 2 * (item.kind is Kind.GAUGE)
    text = min(_WIDEST_TEXT, draw.text_width(*lettering(item)))
    prow = PROW * bool(item.shape)
    if not item.parts:
        margin = (9 if item.kind is Kind.CARRIER else 6) + prow
        box = Box(0, 0, max(text + 2 * margin, line + 4), line + 4 * (item.kind is Kind.CARRIER))
        label = Box(2, 0, box.width - 4, box.height - 5 * (item.kind is Kind.GAUGE))
        return CardBlock(box.width, box.height, Sprite(item, box, label))
    name = CardBlock(text + 8, _SMALL_LINE)
    inset = 5 if item.kind is Kind.CARRIER else 4
    side = inset + 1 + prow
    parts = (_block(part, width - 2 * side) for part in item.parts)
    inner = _flow([name, *parts], width - 2 * side, 0.5, 4)
    box = Box(0, 0, inner.width + 2 * side, inner.height + 2 * inset)
    label = Box(side, inset + inner.within[0][1], name.width, name.height)
    return CardBlock(box.width, box.height, Sprite(item, box, label), ((side, inset, inner),))


def _flow(blocks: Sequence[CardBlock], width: float, sink: float, gap: float = _GAP) -> CardBlock:
    """Left to right, in as many rows as it takes. With a `sink` of 1, from the floor up."""
    rows = draw.wrapped(blocks, width, gap)
    within: list[tuple[float, float, CardBlock]] = []
    widest = y = 0.0
    for row in reversed(rows) if sink == 1 else rows:
        x, height = 0.0, max(block.height for block in row)
        for block in row:
            within.append((x, y + (height - block.height) * sink, block))
            x += block.width + gap
        widest, y = max(widest, x - gap), y + height + gap
    return CardBlock(widest, max(0, y - gap), within=tuple(within))
