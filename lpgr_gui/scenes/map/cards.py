"""Packing the items of one place into a card."""

import functools
from collections.abc import Sequence
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.map.contents import Item, Kind, Mood

PAD = 7
HEADER = 25
NAME_PIXELS = 13
_GAP = 4
_LINE = 21
_SMALL_LINE = 18
_WIDEST_TEXT = 260


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    def moved(self, dx: float, dy: float) -> "Box":
        return Box(self.x + dx, self.y + dy, self.width, self.height)


class Sprite(NamedTuple):
    """An item's outline, and where its text goes."""

    item: Item
    box: Box
    label: Box

    def moved(self, dx: float, dy: float) -> "Sprite":
        return Sprite(self.item, self.box.moved(dx, dy), self.label.moved(dx, dy))


class Block(NamedTuple):
    """An item's own sprite, and the blocks that lie within it, each at an offset."""

    width: float
    height: float
    own: Sprite | None = None
    within: tuple[tuple[float, float, "Block"], ...] = ()

    def at(self, x: float, y: float) -> list[Sprite]:
        """A holder comes before what it holds."""
        inner = (s for dx, dy, block in self.within for s in block.at(x + dx, y + dy))
        return [self.own.moved(x, y), *inner] if self.own else list(inner)


def lettering(item: Item) -> tuple[str, int, bool]:
    """The text, its size, and whether it is bold."""
    text = f"✓ {item.text}" if item.mood is Mood.MET else item.text
    return text, 12 if item.kind in (Kind.CARRIER, Kind.THING) else 11, item.kind is Kind.CARRIER


@functools.lru_cache(maxsize=4096)
def sections(items: tuple[Item, ...], width: float) -> tuple[Block, Block]:
    """The carriers, which come and go along a card's top, and all that rests on its floor."""
    carriers = [_block(item, width) for item in items if item.kind is Kind.CARRIER]
    others = [_block(item, width) for item in items if item.kind is not Kind.CARRIER]
    # Rows are kept further apart where there are piles, or they would look like one.
    gap = 10 if any(item.above or item.kind is Kind.BASE for item in items) else _GAP + 1
    return _flow(carriers, width, 0, _GAP + 2), _flow(others, width, 1, gap)


def stacked_height(top: Block, bottom: Block) -> float:
    return top.height + bottom.height + (_GAP + 1) * bool(top.height and bottom.height)


@functools.lru_cache(maxsize=4096)
def _block(item: Item, width: float) -> Block:
    body = _body(item, width)
    if not item.above:
        return body
    piles = _flow([_block(top, width) for top in item.above], float("inf"), 1)
    whole = max(body.width, piles.width + 6 * (item.kind is Kind.BASE))
    indent = (whole - body.width) / 2
    if item.kind is Kind.BASE and (plate := body.own):
        body = body._replace(own=plate._replace(box=Box(-indent, 0, whole, body.height)))
    within = (indent, piles.height + 1, body), ((whole - piles.width) / 2, 0, piles)
    return Block(whole, piles.height + 1 + body.height, within=within)


def _body(item: Item, width: float) -> Block:
    """The item's name, and after it whatever it holds."""
    small = item.kind in (Kind.BADGE, Kind.FOLD, Kind.BASE)
    line = _SMALL_LINE if small else _LINE + 2 * (item.kind is Kind.GAUGE)
    text = min(_WIDEST_TEXT, draw.text_width(*lettering(item)))
    if not item.parts:
        margin = 9 if item.kind is Kind.CARRIER else 6
        box = Box(0, 0, max(text + 2 * margin, line + 4), line + 4 * (item.kind is Kind.CARRIER))
        label = Box(2, 0, box.width - 4, box.height - 5 * (item.kind is Kind.GAUGE))
        return Block(box.width, box.height, Sprite(item, box, label))
    name = Block(text + 8, _SMALL_LINE)
    inner = _flow([name, *(_block(part, width - 6) for part in item.parts)], width - 6, 0.5, 3)
    inset = 3 if item.kind is Kind.CARRIER else 2
    box = Box(0, 0, inner.width + 2 * inset + 2, inner.height + 2 * inset)
    label = Box(inset + 1, inset + inner.within[0][1], name.width, name.height)
    return Block(box.width, box.height, Sprite(item, box, label), ((inset + 1, inset, inner),))


def _flow(blocks: Sequence[Block], width: float, sink: float, gap: float = _GAP) -> Block:
    """Left to right, in as many rows as it takes. With a `sink` of 1, from the floor up."""
    rows: list[list[Block]] = []
    x = 0.0
    for block in blocks:
        if not rows or x + block.width > width:
            rows.append([])
            x = 0
        rows[-1].append(block)
        x += block.width + gap
    within = []
    widest = y = 0.0
    for row in reversed(rows) if sink == 1 else rows:
        x, height = 0, max(block.height for block in row)
        for block in row:
            within.append((x, y + (height - block.height) * sink, block))
            x += block.width + gap
        widest, y = max(widest, x - gap), y + height + gap
    return Block(widest, max(0, y - gap), within=tuple(within))
