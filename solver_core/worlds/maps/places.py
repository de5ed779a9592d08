"""Which objects might be the places: the values that some subjects move between."""

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from solver_core.worlds.maps.orders import chain_of, ranked
from solver_core.worlds.maps.structure import ArgumentRoles, Structure

# A value that changes one way through this few values is a stage of work, and no quantity.
_MOST_STAGES = 4


class PlaceSet(NamedTuple):
    """Places, and the readings that move subjects between them.

    `stops` counts the changes that need a subject to stay at one of them.
    """

    places: frozenset[str]
    readings: frozenset[ArgumentRoles]
    stops: int


def find_grounds(structure: Structure, readings: Sequence[ArgumentRoles]) -> list[PlaceSet]:
    simple = [r for r in readings if len(structure.fluents[r.predicate][0].args) <= 2]
    moving = [r for r in simple if _has_moves(structure, r)]
    moving = [r for r in moving if not _shadows(structure, r, moving)]
    passing = [r for r in simple if _passes_through(structure, r)]
    # A pipe's first batch keeps changing, but it is the batches that travel.
    travellers = {subject for reading in passing for subject, _ in structure.pairs(reading)}
    moving = [r for r in moving if not _places(structure, r) <= travellers]
    quantities = [r for r in moving if _is_quantity(structure, r)]
    spent = {r.predicate for r in quantities if _is_scale(structure, r)}
    grounds = list(_merged(structure, [r for r in moving if r not in quantities]))
    grounds = [ground for ground in grounds if _has_travel(structure, ground, spent)]
    grounds = [g for g in grounds if not _is_about_places(structure, g, grounds)]
    # Many nameless movers over the same objects are the pointers of a list.
    grounds = [g for g in grounds if sum(r.subject is None for r in g.readings) < 3]
    others = [r for r in moving if r.predicate not in spent]
    grounds = [g for g in grounds if not _is_attribute(structure, g, others)]
    if any(ground.stops for ground in grounds):
        return grounds
    passing = [reading for reading in passing if reading.predicate not in spent]
    return [*grounds, *(g for reading in passing for g in _merged(structure, [reading]))]


def _is_quantity(structure: Structure, reading: ArgumentRoles) -> bool:
    """Fuel is ordered, and is only read in order to change it. A clock never runs back."""
    moves = [move for move in structure.moves(reading) if move[2] != move[3]]
    one_way = bool(ranked({(origin, target) for _, _, origin, target in moves}))
    chain = bool(chain_of(structure, _places(structure, reading)))
    if structure.keeping[reading.predicate]:
        return (
            one_way and chain and (reading.subject is None or not _is_shared(structure, [reading]))
        )
    # Moves that do nothing else are travel, even down a one-way street.
    by_the_way = [len(change.added) > 1 for change, *_ in moves]
    return any(by_the_way) if chain else one_way and all(by_the_way)


def _is_scale(structure: Structure, reading: ArgumentRoles) -> bool:
    values = _places(structure, reading)
    return len(values) > _MOST_STAGES or bool(chain_of(structure, values))


def _has_travel(structure: Structure, ground: PlaceSet, spent: set[str]) -> bool:
    """Whether some move is only a move. Sanding a board changes more than where it is."""
    moves = (c for reading in ground.readings for c, _, a, b in structure.moves(reading) if a != b)
    return any(
        all(
            atom.name in spent or not ground.places.isdisjoint(atom.args) or len(atom.args) < 2
            for atom in (*change.added, *change.deleted)
        )
        for change in moves
    )


def _subjects(structure: Structure, ground: PlaceSet) -> set[str]:
    return {subject for reading in ground.readings for subject, _ in structure.pairs(reading)}


def _places(structure: Structure, reading: ArgumentRoles) -> frozenset[str]:
    pairs = structure.pairs(reading)
    return frozenset({value for _, value in pairs} - {subject for subject, _ in pairs})


def _has_moves(structure: Structure, reading: ArgumentRoles) -> bool:
    places = _places(structure, reading)
    return any(a != b and {a, b} <= places for _, _, a, b in structure.moves(reading))


def _shadows(structure: Structure, reading: ArgumentRoles, moving: Sequence[ArgumentRoles]) -> bool:
    """With one robot, `(occupied ?l)` moves too, but only as the robot does."""
    if reading.subject is not None:
        return False
    named = (move for r in moving if r.subject is not None for move in structure.moves(r))
    theirs = {(change.action, frozenset(ends)) for change, _, *ends in named}
    return all((c.action, frozenset(ends)) in theirs for c, _, *ends in structure.moves(reading))


def _merged(structure: Structure, readings: Sequence[ArgumentRoles]) -> Iterator[PlaceSet]:
    groups: list[tuple[frozenset[str], set[ArgumentRoles]]] = []
    for reading in readings:
        places, members = _places(structure, reading), {reading}
        for group in [group for group in groups if group[0] & places]:
            groups.remove(group)
            places, members = places | group[0], members | group[1]
        groups.append((places, members))
    for places, members in groups:
        stops = sum(len(structure.keeping[name]) for name in {r.predicate for r in members})
        yield PlaceSet(places, frozenset(members), stops)


def _is_about_places(structure: Structure, ground: PlaceSet, grounds: Sequence[PlaceSet]) -> bool:
    """A cell's height changes while a robot stays at the cell, and isn't where the cell is."""
    subjects, own = _subjects(structure, ground) - ground.places, _predicates(ground)
    return any(g.stops and g.places & subjects and _predicates(g) != own for g in grounds)


def _predicates(ground: PlaceSet) -> set[str]:
    return {reading.predicate for reading in ground.readings}


def _is_attribute(structure: Structure, ground: PlaceSet, moving: Sequence[ArgumentRoles]) -> bool:
    """A part that has a colour, a shape and a finish isn't at any of them."""
    subjects, own = _subjects(structure, ground), _predicates(ground)
    rivals = (pair for r in moving if r.predicate not in own for pair in structure.pairs(r))
    few = len(ground.places) <= 2 * _MOST_STAGES
    has_others = any(subject in subjects for subject, _ in rivals)
    return few and has_others and not _is_shared(structure, ground.readings, own)


def _is_shared(
    structure: Structure, readings: Iterable[ArgumentRoles], but: Container[str] = ()
) -> bool:
    """Whether being at a place lets a subject change some other fact about a place."""
    return any(
        other.name not in but and not places.isdisjoint(other.args)
        for reading in readings
        for places in [_places(structure, reading)]
        for change, _ in structure.keeping[reading.predicate]
        for other in (*change.added, *change.deleted)
    )


def _passes_through(structure: Structure, reading: ArgumentRoles) -> bool:
    """Whether subjects come and go only by way of other holders, as cars by way of roads."""
    name, slot = reading.predicate, reading.subject
    if slot is None or len(_places(structure, reading)) < 2:
        return False
    partners = [
        {other.name for other in others if len(other.args) == 2 and atom.args[slot] in other.args}
        for _, atom, others in structure.losses(name) + structure.gains(name)
    ]
    comes_and_goes = structure.deleting[name] and structure.adding[name]
    others = set().union(*partners) - {name}
    here = {atom.args[slot] for atom in structure.initial if atom.name == name}
    twice = any(atom.name in others and atom.args[slot] in here for atom in structure.initial)
    leaves = any(name not in found for found in partners)
    return bool(comes_and_goes) and leaves and all(partners) and not twice
