"""What is drawn at each place in one state, as a tree of items with no sizes yet."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import IntEnum, auto
from typing import NamedTuple

from lpgr_gui.scenes.facts import changed_variables, fact_words, is_named
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.planning.sas import Fact, Facts, State
from solver_core.worlds.maps.model import Map, Role, around

OFF_MAP = ""
"""Stands for a place, for whatever is at none."""


class Kind(IntEnum):
    CARRIER = auto()
    BASE = auto()
    FIXTURE = auto()
    THING = auto()
    GAUGE = auto()
    BADGE = auto()
    FOLD = auto()


class Mood(IntEnum):
    """A `GHOST` is what the goal wants and doesn't have yet. A `GONE` fact has just ended."""

    PLAIN = auto()
    MUTED = auto()
    GHOST = auto()
    MET = auto()
    GONE = auto()
    BLANK = auto()


class Item(NamedTuple):
    """An object's `key` is its name. `parts` are inside it, and `above` are piled on it.

    It takes at least as much width as `room`. Each kind of carrier has its `shape`.
    """

    key: Hashable
    kind: Kind
    text: str
    mood: Mood = Mood.PLAIN
    share: float = 0
    parts: tuple["Item", ...] = ()
    above: tuple["Item", ...] = ()
    room: float = 0
    shape: int = 0

    def family(self) -> Iterator["Item"]:
        """Itself, and all that goes where it goes."""
        yield self
        for item in (*self.parts, *self.above):
            yield from item.family()


Contents = dict[str, tuple[Item, ...]]
_KINDS = {Role.CARRIER: Kind.CARRIER, Role.FIXTURE: Kind.FIXTURE, Role.THING: Kind.THING}
_ABOARD = (Kind.CARRIER, Kind.THING, Kind.GAUGE)


class _Moment(NamedTuple):
    """What each holder has in it and on it, and the objects that are where the goal wants them."""

    inside: defaultdict[str, list[str]]
    extras: defaultdict[str, list[Item]]
    met: set[str]


class Cast:
    """What a plan, its goal and its observations touch. With `fold`, the other things are counted.

    A `goal` takes the place of the frame's.
    """

    def __init__(self, layout: Map, frame: Frame, fold: bool, goal: Facts | None = None) -> None:
        self._map, self._world, self._fold = layout, frame.world, fold
        self._goal = frame.goal_facts if goal is None else goal
        self._wanted = layout.holders(self._goal)
        plans = [own.plan for own in frame.pair if own.plan]
        self._states = [state for plan in plans for state in plan.states] or [frame.world.initial]
        acting = any(own.acting for own in frame.pair)
        self._open_ended = acting or not plans
        self._changing = changed_variables(self._states)
        self._stirred = {(v, state[v]) for state in self._states for v in self._changing}
        self._restless = {p.subject for f in self._stirred if (p := layout.positions.get(f))}
        actions = {step.action for plan in plans for step in plan.steps}
        for own in frame.pair:
            kept, crossed = sightings_shown(replace(own, since=None))
            actions.update(mark.atom for mark in (*kept, *crossed))
        self.touched = (
            set(layout.roles) if acting and not fold else self._touched(a.args for a in actions)
        )
        self.touched.update(place for a in actions for place in layout.where(a) or ())
        self.places = layout.having(Role.PLACE)
        # Carriers with parts would be too large to travel with them.
        self._docks = any(layout.roles[home] is Role.CARRIER for home in layout.homes.values())

    def contents(self, state: State, before: State) -> Contents:
        holders = self._map.holders(enumerate(state))
        inside: defaultdict[str, list[str]] = defaultdict(list)
        for name, role in self._map.roles.items():
            remote = role is Role.FIXTURE and not self._fold
            if role is not Role.PLACE and (name in holders or name in self.touched or remote):
                inside[holders.get(name, OFF_MAP)].append(name)
        extras: defaultdict[str, list[Item]] = defaultdict(list)
        for owner, item in (*self._ghosts(state), *self._marks(state, before, holders)):
            drawn = owner in self._map.roles and (owner in self.touched or not self._fold)
            if drawn or owner is None:
                extras[owner or OFF_MAP].append(item)
        moment = _Moment(inside, extras, self._met(state))
        contents = {p: tuple(self._within(p, moment)) for p in (*self.places, OFF_MAP)}
        return _docked(contents) if self._docks else contents

    def _within(self, holder: str, moment: _Moment) -> list[Item]:
        inside, piles = moment.inside[holder], holder in self._map.bases
        names = [name for name in inside if name in self.touched or piles or not self._fold]
        items = [self._whole(name, moment) for name in names] + moment.extras[holder]
        if hidden := [name for name in inside if name not in names and name not in self._map.homes]:
            items.append(Item((holder, "more"), Kind.FOLD, f"+{len(hidden)} more", Mood.MUTED))
        return sorted(items, key=lambda item: (item.kind, item.key in self._restless))

    def _whole(self, name: str, moment: _Moment) -> Item:
        kind, items = _KINDS[self._map.roles[name]], self._within(name, moment)
        piled = [i for i in items if i.kind is Kind.THING and name in self._map.bases]
        if kind is Kind.FIXTURE and name in self._map.bases:
            # What can never be taken from a pile is a fixture, and lies on the base all the same.
            fixed = [i for i in items if i.kind in (Kind.FIXTURE, Kind.BASE)]
            kind, piled = Kind.BASE, fixed + piled
        plain = Mood.PLAIN if name in self.touched else Mood.MUTED
        mood = Mood.MET if name in moment.met else plain
        parts = tuple(item for item in items if item not in piled)
        shape = self._map.kinds.get(name, 0)
        return Item(name, kind, spoken(name), mood, parts=parts, above=tuple(piled), shape=shape)

    def _touched(self, arguments: Iterable[Sequence[str]]) -> set[str]:
        layout = self._map
        names = {name for args in arguments for name in args}
        initial = layout.holders(enumerate(self._world.initial))
        for fact in (*self._goal, *self._stirred):
            if fact in layout.positions:
                names.update(layout.positions[fact][:2])
            elif fact in layout.badges and (fact in self._goal or fact not in layout.implied):
                names.add(layout.badges[fact].owner or OFF_MAP)
        if self._open_ended:
            names.update(layout.having(Role.CARRIER))
        names.update(name for name in layout.having(Role.CARRIER) if name.startswith("("))
        return {outer for name in names for outer in (name, *around(name, initial))}

    def _met(self, state: State) -> set[str]:
        placed = [fact for fact in self._goal if fact in self._map.positions]
        subjects = [(self._map.positions[f].subject, state[f[0]] == f[1]) for f in placed]
        return {name for name, _ in subjects} - {name for name, there in subjects if not there}

    def _ghosts(self, state: State) -> list[tuple[str | None, Item]]:
        """The goal's piles go on from as far as they are built, on whatever base it names."""
        layout, met = self._map, self._met(state)
        facts = {
            layout.positions[fact].subject: fact
            for fact in self._goal
            if (p := layout.positions.get(fact)) and self._wanted.get(p.subject) == p.holder
        }
        holders = {name: self._wanted[name] for name in facts}
        piles = {h for h in holders.values() if layout.roles[h] is Role.THING and h in layout.bases}

        def is_built(name: str) -> bool:
            for _ in holders:  # A goal may ask for a ring.
                if not (name in holders and name in met and holders[name] in piles):
                    break
                name = holders[name]
            return name not in holders or name in met

        def stands(name: str) -> bool:
            """Whether a ghost can go on the real thing."""
            return name not in piles or is_built(name)

        feet = [n for n in holders if stands(holders[n]) and not is_built(n)]
        return [(holders[name], self._ghost(name, facts, piles)) for name in feet]

    def _ghost(self, name: str, facts: dict[str, Fact], piles: set[str]) -> Item:
        layout, text = self._map, spoken(name)
        tops = (top for top in facts if self._wanted[top] == name and name in piles)
        above = tuple(self._ghost(top, facts, piles) for top in tops)
        if layout.positions[facts[name]].says_more:
            words = layout.badges[facts[name]].words.split()
            rest = [word for word in words if word != self._wanted[name]]
            text = " ".join([text, *(rest if rest[1:] else ())])
        kind = Kind.CARRIER if layout.roles[name] is Role.CARRIER else Kind.THING
        return Item(
            (name, "goal"), kind, text, Mood.GHOST, above=above, shape=layout.kinds.get(name, 0)
        )

    def _marks(
        self, state: State, before: State, holders: dict[str, str]
    ) -> Iterable[tuple[str | None, Item]]:
        layout, goal = self._map, set(self._goal)
        ended = {(v, before[v]) for v in self._changing if before[v] != state[v]}
        for fact in sorted({*enumerate(state), *goal, *ended}):
            holds, level = state[fact[0]] == fact[1], layout.levels.get(fact)
            if fact[0] in layout.gated:
                continue
            if fact in goal:
                mood = Mood.MET if holds else Mood.GHOST
            elif not is_named(self._world, fact) or fact in layout.implied:
                continue
            else:
                lit = fact in self._stirred or self._open_ended
                mood = Mood.GONE if not holds else Mood.PLAIN if lit else Mood.MUTED
            if fact in layout.positions and not self._is_also_badge(fact, holds, holders):
                continue
            if fact in layout.positions and mood is Mood.MET:
                mood = Mood.PLAIN  # Its subject has the tick.
            if level and mood is not Mood.GONE:
                key = (level.gauge, mood is Mood.GHOST)
                text = f"{level.gauge.words} {level.name}"
                owner = level.gauge.owner
                travels = layout.roles.get(owner or OFF_MAP) is Role.CARRIER
                if mood is not Mood.MUTED or owner in self.touched or travels:
                    yield owner, Item(key, Kind.GAUGE, text, mood, level.share)
            elif not level and (fact in goal or fact in self._stirred or self._has_room_for(fact)):
                owner, words = self._badge(fact)
                yield owner, Item(fact, Kind.BADGE, words, mood)

    def _is_also_badge(self, fact: Fact, holds: bool, holders: dict[str, str]) -> bool:
        position = self._map.positions[fact]
        if holds:
            return not self._map.shows(fact, holders)
        return fact in self._goal and not self._map.shows(fact, self._wanted) and not position[2]

    def _has_room_for(self, fact: Fact) -> bool:
        """What stays true throughout a plan is shown only at the places that it touches."""
        owner = self._map.badges[fact].owner
        is_place = self._map.roles.get(owner or OFF_MAP) is Role.PLACE
        return not self._fold and (self._open_ended or (is_place and owner in self.touched))

    def _badge(self, fact: Fact) -> tuple[str | None, str]:
        if is_named(self._world, fact):
            return self._map.badges[fact]
        if len(self._world.variables[fact[0]]) == 1 and is_named(self._world, (fact[0], 0)):
            owner, words = self._map.badges[fact[0], 0]
            return owner, f"not {words}"
        return None, fact_words(self._world, fact)


def _docked(contents: Contents) -> Contents:
    """Carriers keep their loads and gauges. All else about them goes to the tray, once."""
    details = []

    def stripped(item: Item) -> Item:
        if item.kind is not Kind.CARRIER:
            return item
        loads = [p for p in item.parts if any(i.kind in _ABOARD for i in p.family())]
        if rest := tuple(part for part in item.parts if part not in loads):
            mood = Mood.MUTED if item.mood is Mood.MUTED else Mood.PLAIN
            details.append(
                Item((item.key, "details"), Kind.FIXTURE, f"{item.text}:", mood, parts=rest)
            )
        return item._replace(parts=tuple(loads))

    lean = {place: tuple(map(stripped, items)) for place, items in contents.items()}
    details.sort(key=lambda item: item.text)
    return lean | {OFF_MAP: (*details, *lean[OFF_MAP])}


def spoken(name: str) -> str:
    """A carrier that is no object is called after its predicate: `at-ferry` is the ferry."""
    if not name.startswith("("):
        return name
    words = name[1:-1].replace("_", "-").split("-")
    return " ".join(word for word in words if word not in FILLERS) or "agent"


FILLERS = {"at", "in", "on", "is", "pos", "position", "location", "current"}
