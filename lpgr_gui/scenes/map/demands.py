"""What each place should have room for, judged from the problem alone and from no goal or plan."""

from collections import defaultdict
from collections.abc import Iterable

from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.map.contents import OFF_MAP, Cast, Contents, Item, Kind, spoken
from solver_core.worlds.maps.model import Map, Role


def typical_contents(layout: Map, frame: Frame, extra: int, fold: bool) -> Contents:
    """What is there at first, a visiting carrier, and `extra` more things, loads and badges."""
    world = frame.world
    cast = Cast(layout, Frame(world, frame.theme, frame.goal, acting=True), fold, goal=())
    start = cast.contents(world.initial, world.initial)
    comers, badges = defaultdict(set), defaultdict(set)
    for subject, holder, _ in layout.positions.values():
        comers[holder].add(subject)
    for fact, (owner, words) in layout.badges.items():
        drawn = fact in layout.positions or fact in layout.levels or fact in layout.implied
        if not drawn and fact[0] not in layout.gated:
            badges[owner or OFF_MAP].add(words)
    every = (part for items in start.values() for item in items for part in item.family())
    carriers = {item.key: item for item in every if item.kind is Kind.CARRIER}

    def longest(names: Iterable[str], most: int) -> list[str]:
        return sorted(names, key=lambda name: (-len(name), name))[:most]

    def marks(owner: str, most: int) -> list[Item]:
        return [Item(words, Kind.BADGE, words) for words in longest(badges[owner], most)]

    def things(holder: str) -> list[Item]:
        names = (name for name in comers[holder] if layout.roles[name] is Role.THING)
        return [Item(name, Kind.THING, name) for name in longest(names, extra)]

    def laden(name: str) -> Item:
        own = carriers.get(name, Item(name, Kind.CARRIER, spoken(name)))
        gauges = [part for part in own.parts if part.kind is not Kind.THING]
        return own._replace(parts=(*things(name), *gauges))

    def grown(item: Item) -> Item:
        """A base gets a higher pile, and anything else a load or a badge."""
        if not isinstance(item.key, str):
            owned = (part.key for part in item.family() if isinstance(part.key, str))
            return item._replace(parts=(*item.parts, *(m for n in owned for m in marks(n, 1))))
        if item.kind is Kind.BASE:
            pile = item.above
            for thing in things(item.key):
                pile = (thing._replace(above=pile),)
            return item._replace(above=pile)
        load = things(item.key)[: item.kind is Kind.FIXTURE]
        own = marks(item.key, extra - 1 if item.kind is Kind.THING else 1)
        return item._replace(parts=(*item.parts, *load, *own))

    def typical(place: str) -> tuple[Item, ...]:
        items = [grown(item) for item in start[place] if item.kind is not Kind.CARRIER]
        own = marks(place, extra)
        if place == OFF_MAP:
            return *(grown(i) for i in start[place] if i.kind is Kind.CARRIER), *items, *own
        callers = [laden(name) for name in sorted(comers[place] & carriers.keys())]
        callers.sort(key=lambda item: -sum(len(part.text) for part in item.family()))
        return *callers[:extra], *items, *things(place), *own

    return {place: typical(place) for place in start}
