"""A map: its places, what is at them, and what each fact means in the picture."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from solver_core.planning.sas import Fact, State
from solver_core.support.grouping import grouped
from solver_core.tasks.boards import Cell
from solver_core.tasks.model import Atom

Road = tuple[str, str]


class Role(StrEnum):
    PLACE = "place"
    CARRIER = "carrier"
    THING = "thing"
    FIXTURE = "fixture"


class Position(NamedTuple):
    """A fact puts its subject in or on its holder. One that `says_more` is also a badge."""

    subject: str
    holder: str
    says_more: bool = False


class Badge(NamedTuple):
    """`words` leaves out the owner. With no owner, the fact is about nothing on the map."""

    owner: str | None
    words: str


class Level(NamedTuple):
    """A gauge's reading. `share` is how full its bar is."""

    gauge: Badge
    name: str
    share: float


class Network(NamedTuple):
    """The moves of some actions. If they join `everywhere` some places, no `roads` are listed."""

    actions: tuple[str, ...]
    roads: frozenset[tuple[str, str]]
    everywhere: tuple[frozenset[str], ...] = ()


class Gate(NamedTuple):
    """A way can be taken while each variable that it `needs` has one of those values.

    `name` is the door's, if it is an object. A lock on a place lies `near` that end of the road.
    """

    road: Road
    name: str
    near: str | None
    needs: tuple[tuple[int, frozenset[int]], ...]

    def is_open(self, state: State) -> bool:
        return all(state[variable] in values for variable, values in self.needs)


@dataclass(frozen=True, eq=False)
class Map:
    """`homes` says where an object is while no fact places it, which for a fixture is always.

    Things pile up on `bases`. `implied` facts say what the positions already show, as that a
    truck is empty. `chain` has the places in order, if they have one. `cells` arranges the
    regions and the places outside them, and each region's own places, wherever roads join them.
    `sites` says where an action starts and ends. Carriers that the same actions move are of one
    of the `kinds`. A fixture with no home is dealt with from afar.
    """

    roles: Mapping[str, Role]
    positions: Mapping[Fact, Position]
    homes: Mapping[str, str]
    bases: frozenset[str]
    levels: Mapping[Fact, Level]
    badges: Mapping[Fact, Badge]
    implied: frozenset[Fact]
    regions: Mapping[str, tuple[str, ...]]
    networks: tuple[Network, ...]
    chain: tuple[str, ...]
    cells: Mapping[str, Cell]
    sites: Mapping[Atom, tuple[str, str]]
    gates: tuple[Gate, ...]
    kinds: Mapping[str, int]

    @cached_property
    def gated(self) -> frozenset[int]:
        """The SAS+ variables that decide whether some gate is open."""
        return frozenset(variable for gate in self.gates for variable, _ in gate.needs)

    @cached_property
    def is_lattice(self) -> bool:
        """Whether the roads form loops, and each joins cells that lie side by side."""
        links = {frozenset(road) for network in self.networks for road in network.roads}
        if self.regions or self.chain or len(links) <= len(self.cells):
            return False
        return all(math.dist(*(self.cells[place] for place in link)) == 1 for link in links)

    def having(self, role: Role) -> list[str]:
        return [name for name, its in self.roles.items() if its is role]

    def holders(self, facts: Iterable[Fact]) -> dict[str, str]:
        """What each object is directly in or on. Of several positions, the closest counts."""
        holders = dict(self.homes)
        stated: dict[str, int] = {}
        positions = [self.positions[fact] for fact in facts if fact in self.positions]
        for subject, holder, _ in sorted(positions, key=lambda p: self._closeness[p.holder]):
            outer, (rank, _) = (holder, *around(holder, holders)), self._closeness[holder]
            is_closer = stated.get(subject, -1) < rank or holders[subject] in outer
            if is_closer and subject not in outer:
                holders[subject], stated[subject] = holder, rank
        return holders

    @cached_property
    def _closeness(self) -> dict[str, tuple[int, int]]:
        return {
            name: (_CLOSENESS[role], len(list(around(name, self.homes))))
            for name, role in self.roles.items()
        }

    def shows(self, fact: Fact, holders: Mapping[str, str]) -> bool:
        """Whether drawing everything in its holder says all that the fact says."""
        position = self.positions.get(fact)
        if position is None or position.says_more:
            return False
        return position.holder in around(position.subject, holders)

    def where(self, action: Atom) -> tuple[str, str] | None:
        """An impossible action is placed by the places that it names."""
        if action in self.sites:
            return self.sites[action]
        named = [name for name in action.args if self.roles.get(name) is Role.PLACE]
        return (named[0], named[:2][-1]) if named else None

    def place_of(self, name: str | None, state: State) -> str | None:
        """The place at which an object is, directly or inside others."""
        for _ in self.roles:  # Not for ever, should the holders form a ring.
            if name is None or self.roles.get(name) is Role.PLACE:
                return name
            own = (self.positions.get((v, state[v])) for v in self._placing.get(name, ()))
            name = next((p.holder for p in own if p and p.subject == name), self.homes.get(name))
        return None

    @cached_property
    def _placing(self) -> dict[str, list[int]]:
        """The variables that say where each object is."""
        return grouped(dict.fromkeys((p.subject, fact[0]) for fact, p in self.positions.items()))


_CLOSENESS = {Role.PLACE: 0, Role.FIXTURE: 1, Role.CARRIER: 2, Role.THING: 3}


def around(name: str, holders: Mapping[str, str]) -> Iterator[str]:
    """An object's holder, that one's holder, and so on out to a place."""
    while name in holders:
        name = holders[name]
        yield name
