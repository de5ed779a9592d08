"""Who holds what: growing outwards from the places to all that can be at, in or on something."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from solver_core.support.grouping import grouped
from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Position, Role
from solver_core.worlds.maps.places import PlaceSet
from solver_core.worlds.maps.structure import ArgumentRoles, Change, Structure, Trade


class PositionFinder:
    """An atom is a position if its subject trades it for another position, as on loading.

    `positions` has those atoms, and `predicates` their names. `homes` is as in `Map`.
    """

    def __init__(
        self, structure: Structure, readings: Sequence[ArgumentRoles], ground: PlaceSet
    ) -> None:
        self.structure = structure
        self._readings = [reading for reading in readings if reading.subject is not None]
        self.places = set(ground.places)
        self.positions: dict[Atom, Position] = {}
        self.homes: dict[str, str] = {}
        self.predicates: set[str] = set()
        self.movers = {s for r in ground.readings for _, s, *_ in structure.moves(r)}
        self._accept(sorted(ground.readings, key=str))
        self._tie_fixtures()
        while self._add_holders() or self._add_flags() or self._add_riders():
            pass

    @property
    def subjects(self) -> set[str]:
        return {position.subject for position in self.positions.values()}

    @property
    def located(self) -> set[str]:
        return self.places | self.subjects | self.homes.keys()

    def roles(self) -> dict[str, Role]:
        """A mover that can ride and carries nothing, such as a driver, is a thing."""
        piles = self.piling()
        held = [(atom, p) for atom, p in self.positions.items() if p.holder not in self.places]
        riders = {position.subject for _, position in held}
        bearers = {position.holder for atom, position in held if atom.name not in piles}
        carriers = self.movers - (riders - bearers)
        return (
            dict.fromkeys(self.homes, Role.FIXTURE)
            | dict.fromkeys(self.subjects, Role.THING)
            | dict.fromkeys(carriers, Role.CARRIER)
            | dict.fromkeys(self.places, Role.PLACE)
        )

    def piling(self) -> set[str]:
        """The predicates that put a thing on another of its kind."""
        subjects = {(atom.name, position.subject) for atom, position in self.positions.items()}
        return {a.name for a, p in self.positions.items() if (a.name, p.holder) in subjects}

    def stands(self, change: Change) -> list[Position]:
        """The movers that a change needs at a place, and leaves there."""
        kept = self.among(change.kept)
        return [p for p in kept if p.subject in self.movers and p.holder in self.places]

    @cached_property
    def _naming(self) -> dict[str, list[Change]]:
        return grouped((name, c) for c in self.structure.changes for name in _names(c))

    def _accept(self, readings: Sequence[ArgumentRoles]) -> None:
        """Where two predicates put a subject in one holder, the picture has to say which."""
        pairs = {reading: self.structure.pairs(reading) for reading in readings}
        earlier = {position[:2] for position in self.positions.values()}
        for reading in readings:
            atoms = self.structure.fluents[reading.predicate]
            rivals = earlier.union(*(pairs[other] for other in readings if other != reading))
            says_more = len(atoms[0].args) > 2 or not rivals.isdisjoint(pairs[reading])
            self.positions |= {atom: Position(*reading.pair(atom), says_more) for atom in atoms}
            self.predicates.add(reading.predicate)
            # A hoist stands still by the predicate that moves a truck.
            for subject, holder in map(reading.pair, self.structure.statics[reading.predicate]):
                self.homes.setdefault(subject, holder)
        self.homes = {s: h for s, h in self.homes.items() if s not in self.places}
        self._settle_holders()

    def _settle_holders(self) -> None:
        """A holder that is nowhere yet is part of the mover that always handles it, or a place."""
        located = self.located
        at = {atom.name for atom, p in self.positions.items() if p.holder in self.places}
        self.places |= {p.holder for a, p in self.positions.items() if a.name in at} - located
        located = self.located
        holders = {p.holder for p in self.positions.values()} | set(self.homes.values())
        for holder in sorted(holders - located):
            handlers = [{p.subject for p in self.stands(c)} for c in self._naming.get(holder, ())]
            atoms = {atom for atom, p in self.positions.items() if p.holder == holder}
            if self._is_redundant(atoms):
                self.positions = {a: p for a, p in self.positions.items() if a not in atoms}
            elif handlers and len(owners := set.intersection(*handlers)) == 1:
                self.homes[holder] = owners.pop()
            else:
                self.places.add(holder)

    def _is_redundant(self, atoms: set[Atom]) -> bool:
        """Whether each comes with a position in a known holder, as a pile's bottom does."""
        located = self.located
        arrivals = [
            (change, self.positions[atom].subject)
            for name in {atom.name for atom in atoms}
            for change, atom in self.structure.adding[name]
            if atom in atoms
        ]
        return bool(arrivals) and all(
            any(p.subject == subject and p.holder in located for p in self.among(change.added))
            for change, subject in arrivals
        )

    def among(self, atoms: Iterable[Atom]) -> Iterator[Position]:
        """The positions that these atoms state."""
        return (self.positions[atom] for atom in atoms if atom in self.positions)

    def _tie_fixtures(self) -> None:
        """A static fact ties an object to one place or mover, which its every action involves."""
        located, hosts = self.located, self.places | self.movers
        ties = defaultdict(set)
        for name, atoms in self.structure.statics.items():
            for side in () if name in self.structure.fluents else (0, 1):
                pairs = [(a.args[side], a.args[1 - side]) for a in atoms if len(a.args) == 2]
                pairs = [(part, host) for part, host in pairs if host in hosts]
                if len(dict(pairs)) == len(pairs):
                    for part, host in pairs:
                        uses = self._naming.get(part, ())
                        if part not in located and uses and all(host in _names(c) for c in uses):
                            ties[part].add(host)
        for part, found in ties.items():
            if len(best := found & self.movers or found) == 1:
                self.homes[part] = min(best)

    def _add_holders(self) -> bool:
        options = [r for r in self._readings if r.predicate not in self.predicates]
        support = {r: found for r in options if (found := self._support(r))}
        best: dict[str, ArgumentRoles] = {}
        for reading in sorted(support, key=support.__getitem__):
            best[reading.predicate] = reading
        # What is traded for a known position comes before what merely names a known holder.
        traded = [reading for reading in best.values() if support[reading][0]]
        if chosen := traded or list(best.values()):
            self._accept(chosen)
        return bool(chosen)

    def _support(self, reading: ArgumentRoles) -> tuple[int, int] | None:
        """How often it is traded for a position, and how many of its holders are known."""
        structure, located = self.structure, self.located
        subjects, holders = map(set, zip(*structure.pairs(reading), strict=True))
        if subjects & self.places or self._is_sometimes(reading):
            return None
        arrivals = list(self._trades(reading, structure.gains(reading.predicate)))
        departures = list(self._trades(reading, structure.losses(reading.predicate)))
        trades, known = arrivals + departures, len(holders & located)
        if traded := sum(any(p.subject == s for p in self.among(o)) for s, o in trades):
            # Half of the trades may be with a position that isn't known yet.
            return (traded, known) if 3 * traded >= len(trades) else None
        conserved = all(
            any(subject in atom.args and atom not in self.positions for atom in others)
            for subject, others in arrivals
        )
        binary = len(structure.fluents[reading.predicate][0].args) == 2
        fresh = binary and not subjects & located and known == len(holders)
        return (0, known) if fresh and conserved and arrivals and departures else None

    def _is_sometimes(self, reading: ArgumentRoles) -> bool:
        """Being on top of a pile comes and goes while being in it stays, and is no position."""
        structure, own = self.structure, self.structure.pairs(reading)
        return any(
            other.predicate != reading.predicate
            and 2 * len(own & (theirs := structure.pairs(other))) > len(own | theirs)
            and structure.activity(reading.predicate) > 1.5 * structure.activity(other.predicate)
            for other in self._readings
        )

    def _trades(
        self, reading: ArgumentRoles, trades: Iterable[Trade]
    ) -> Iterator[tuple[str, tuple[Atom, ...]]]:
        """Each subject that gains or loses a value, and doesn't just move, with what is traded."""
        for change, atom, others in trades:
            subject = reading.pair(atom)[0]
            stays = any(o.name == atom.name and reading.pair(o)[0] == subject for o in others)
            if not stays and not self._travels(change, subject):
                yield subject, others

    def _travels(self, change: Change, subject: str) -> bool:
        """Whether the change takes the subject straight from one place to another."""
        return all(
            any(p.subject == subject and p.holder in self.places for p in self.among(atoms))
            for atoms in (change.deleted, change.added)
        )

    def _flags(self) -> Iterator[tuple[str, list[Atom]]]:
        for name, atoms in self.structure.fluents.items():
            if len(atoms[0].args) == 1 and name not in self.predicates:
                yield name, atoms

    def _add_flags(self) -> bool:
        """`(on ?car)` replaces a position: it means the one place, or mover, where that happens."""
        for name, _ in self._flags():
            sites = defaultdict(list)
            arrivals = [(c, a, c.deleted, c.added) for c, a in self.structure.adding[name]]
            departures = [(c, a, c.added, c.deleted) for c, a in self.structure.deleting[name]]
            for change, atom, others, beside in arrivals + departures:
                subject = atom.args[0]
                if any(p.subject == subject for p in self.among(beside)):
                    break
                if any(p.subject == subject for p in self.among(others)):
                    sites[atom].append([p for p in self.stands(change) if p.subject != subject])
            else:
                if sites and self._place_flags(name, sites):
                    return True
        return False

    def _place_flags(self, name: str, sites: dict[Atom, list[list[Position]]]) -> bool:
        for side in (1, 0):
            common = {
                atom: set.intersection(*({str(p[side]) for p in stands} for stands in each))
                for atom, each in sites.items()
            }
            if all(len(holders) == 1 for holders in common.values()):
                for atom, (holder,) in common.items():
                    self.positions[atom] = Position(atom.args[0], holder, says_more=bool(side))
                self.predicates.add(name)
                return True
        return False

    def _add_riders(self) -> bool:
        """A flag that a mover sets at one place and clears at another says that it rides along."""
        located = self.located
        for name, atoms in self._flags():
            starts = self._stands_by_atom(self.structure.adding[name])
            ends = self._stands_by_atom(self.structure.deleting[name])
            trips = {a: (*{*starts[a]}, *{*ends[a]}) for a in atoms if starts[a] and ends[a]}
            if (
                all(len(t) == 2 and t[0].subject == t[1].subject != "" for t in trips.values())
                and any(start != end for start, end in trips.values())
                and located.isdisjoint(atom.args[0] for atom in atoms)
            ):
                for atom, (start, _) in trips.items():
                    self.positions[atom] = Position(atom.args[0], start.subject)
                    self.homes[atom.args[0]] = start.holder
                self.predicates.add(name)
                return True
        return False

    def _stands_by_atom(self, changes: list[tuple[Change, Atom]]) -> dict[Atom, list[Position]]:
        nowhere = [Position("", "")]
        return grouped((atom, p) for c, atom in changes for p in self.stands(c) or nowhere)


def _names(change: Change) -> set[str]:
    atoms = (change.action, *change.kept, *change.deleted, *change.added)
    return {name for atom in atoms for name in atom.args}
