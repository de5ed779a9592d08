"""The observations' numbers, at the places where they were made."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from lpgr_gui.look import drawing as draw
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.support.grouping import grouped
from solver_core.worlds.maps.model import Map

PIN_PIXELS = 10
_LONGEST = 7


class Pin(NamedTuple):
    text: str
    crossed: bool

    @property
    def width(self) -> float:
        return draw.text_width(self.text, PIN_PIXELS, True) + 5


def pins_of(layout: Map, frame: Frame) -> dict[str, list[Pin]]:
    pins = defaultdict(list)
    for sightings, crossed in zip(sightings_shown(frame), (False, True), strict=True):
        word = "✕ dropped" if crossed else "seen"
        sites = ((site[1], s.number) for s in sightings if (site := layout.where(s.action)))
        for place, numbers in grouped(sites).items():
            pins[place].append(Pin(f"{word} {_listed(numbers)}", crossed))
    return pins


def _listed(numbers: Sequence[int]) -> str:
    """Such as `#1–3,5`, or only how many there are if that would be long."""
    runs = itertools.groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])
    spans = ([number for _, number in run] for _, run in runs)
    text = ",".join(f"{s[0]}–{s[-1]}" if s[2:] else ",".join(map(str, s)) for s in spans)
    return f"#{text}" if len(text) <= _LONGEST else f"{len(numbers)} times"
