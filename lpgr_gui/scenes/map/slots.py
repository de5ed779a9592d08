"""Keeping what a step doesn't touch from shifting, as its neighbours come and go."""

import itertools
from collections import defaultdict
from collections.abc import Generator, Hashable, Sequence

from lpgr_gui.scenes.map.cards import natural_width
from lpgr_gui.scenes.map.contents import OFF_MAP, Contents, Item, Kind, Mood

_SLOTTED = (Kind.BASE, Kind.THING, Kind.BADGE)


def steadied(moments: Sequence[Contents]) -> Generator[None, None, list[Contents]]:
    """On a card's floor each item keeps one slot while it is there, and a ghost keeps it free."""
    steady = [dict(contents) for contents in moments]
    for place in moments[0].keys() - {OFF_MAP}:
        runs = [
            (items, len(list(run))) for items, run in itertools.groupby(m[place] for m in moments)
        ]
        slotted = []
        for kind in _SLOTTED:
            yield
            versions = [[item for item in items if item.kind is kind] for items, _ in runs]
            slotted.append(_in_slots(versions, place, kind))
        times = iter(steady)
        for (items, length), *rows in zip(runs, *slotted, strict=True):
            arranged = (
                *(item for item in items if item.kind not in _SLOTTED),
                *itertools.chain(*rows),
            )
            for contents in itertools.islice(times, length):
                contents[place] = arranged
    return steady


def _in_slots(versions: list[list[Item]], place: str, kind: Kind) -> list[list[Item]]:
    rows: list[dict[int, Item]] = []
    slots: dict[Hashable, int] = {}
    widths: defaultdict[int, float] = defaultdict(float)
    for items in versions:
        present = set(map(_identity, items))
        slots = {identity: slot for identity, slot in slots.items() if identity in present}
        rows.append({})
        for item in sorted(items, key=lambda item: _identity(item) not in slots):
            slot = slots.get(_identity(item))
            if slot is None or slot in rows[-1]:
                slot = next(n for n in itertools.count() if n not in rows[-1])
                slots.setdefault(_identity(item), slot)
            rows[-1][slot] = item
            widths[slot] = max(widths[slot], natural_width(item))
    blanks = {slot: Item((place, kind, slot), kind, "", Mood.BLANK) for slot in sorted(widths)}
    return [
        [row.get(n, blank)._replace(room=widths[n]) for n, blank in blanks.items()] for row in rows
    ]


def _identity(item: Item) -> Hashable:
    is_ghost = item.kind is Kind.THING and item.mood is Mood.GHOST
    return item.key[0] if is_ghost and isinstance(item.key, tuple) else item.key
