"""The observations' numbers, at the places where they were made."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.sightings import Mark
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.support.grouping import grouped
from solver_core.worlds.maps.model import Map

PIN_PIXELS = 10
_LONGEST = 7


class Pin(NamedTuple):
    text: str
    crossed: bool
    is_fact: bool

    @property
    def width(self) -> float:
        return draw.text_width(self.text, PIN_PIXELS, True) + 5


def pins_of(layout: Map, frame: Frame) -> dict[str | int, list[Pin]]:
    """By place, or for a fact that opens or shuts a way, by its SAS+ variable."""
    if frame.still:
        return _pins(layout, frame)
    return frame.derived("pins", lambda: _pins(layout, frame))


def _pins(layout: Map, frame: Frame) -> dict[str | int, list[Pin]]:
    pins = defaultdict(list)
    for marks, crossed in zip(sightings_shown(frame), (False, True), strict=True):
        sites = (
            ((place, "✕ dropped" if crossed else mark.sign), mark.number)
            for mark in marks
            if (place := _place(layout, frame, mark)) is not None
        )
        for (place, sign), numbers in grouped(sites).items():
            text = f"{sign or 'seen'} {_listed(sorted(set(numbers)))}"
            pins[place].append(Pin(text, crossed, bool(sign)))
    return pins


def _place(layout: Map, frame: Frame, mark: Mark) -> str | int | None:
    """A fact is at the place that it names, or else where what it is about was at the time."""
    site = layout.where(mark.atom)
    if not mark.is_fact:
        return site and site[1]
    fact = frame.world.facts.get(mark.atom.positive)
    if fact and fact[0] in layout.gated and not (site and site[0] == site[1]):
        return fact[0]
    if site or frame.plan is None or frame.stale:
        return site and site[0]
    names: list[str | None] = [*mark.atom.args]
    if fact and fact in layout.positions:
        names.insert(0, layout.positions[fact].holder)
    elif fact and fact in layout.badges:
        names.append(layout.badges[fact].owner)
    return next(filter(None, (layout.place_of(n, frame.states[mark.time]) for n in names)), None)


def _listed(numbers: Sequence[int]) -> str:
    """Such as `#1–3,5`, or only how many there are if that would be long."""
    runs = itertools.groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    text = ",".join(f"{s[0]}–{s[-1]}" if s[2:] else ",".join(map(str, s)) for s in spans)
    return f"#{text}" if len(text) <= _LONGEST else f"{len(numbers)} times"
