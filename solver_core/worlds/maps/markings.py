"""The facts that are no positions: gauges, badges, and those that the positions imply."""

from collections.abc import Mapping, Sequence

from solver_core.planning.sas import Fact
from solver_core.support.grouping import grouped
from solver_core.tasks.model import Atom
from solver_core.worlds.maps.model import Badge, Level, Role
from solver_core.worlds.maps.orders import chain_of, natural, ranked, upright
from solver_core.worlds.maps.positions import PositionFinder
from solver_core.worlds.maps.structure import Change, Structure

_OWNERS = (Role.THING, Role.FIXTURE, Role.CARRIER, Role.PLACE)
_MANY = 8


def badge(
    name: str, args: Sequence[str], roles: Mapping[str, Role], homes: Mapping[str, str]
) -> Badge:
    """It goes on the smallest thing that it names, and need not name what that is a part of."""
    owner = min(
        (a for a in args if a in roles), key=lambda a: _OWNERS.index(roles[a]), default=None
    )
    rest = list(args)
    if owner:
        rest.remove(owner)
        if roles[owner] is Role.FIXTURE and homes.get(owner) in rest:
            rest.remove(homes[owner])
    return Badge(owner, " ".join((name, *rest)))


def find_levels(finder: PositionFinder, roles: Mapping[str, Role]) -> dict[Fact, Level]:
    structure, levels = finder.structure, {}
    for name, atoms in structure.fluents.items():
        for slot in range(len(atoms[0].args) * (name not in finder.predicates)):
            if order := _scale(structure, atoms, slot, roles):
                shares = {value: rank / (len(order) - 1) for rank, value in enumerate(order)}
                for atom in atoms:
                    gauge = badge(name, _without(atom, slot), roles, finder.homes)
                    value = atom.args[slot]
                    levels[structure.facts[atom]] = Level(gauge, value, shares[value])
                break
    return levels


def _without(atom: Atom, slot: int) -> tuple[str, ...]:
    return atom.args[:slot] + atom.args[slot + 1 :]


def _scale(
    structure: Structure, atoms: Sequence[Atom], slot: int, roles: Mapping[str, Role]
) -> list[str]:
    """The levels from low to high, if the argument takes one at a time and they have an order."""
    values = {atom.args[slot] for atom in atoms}
    gauges = grouped((_without(atom, slot), atom) for atom in atoms)
    if len(values) < 2 or not all(map(structure.exclusive, gauges.values())):
        return []
    # One set of numbers may serve as floors and as counts.
    if values & roles.keys() and structure.keeping[atoms[0].name]:
        return []
    steps = {
        (old.args[slot], new.args[slot])
        for change, new in structure.adding[atoms[0].name]
        for old in change.deleted
        if old.name == new.name and _without(old, slot) == _without(new, slot)
    }
    if not steps or (chain := chain_of(structure, values)):
        return chain if steps else []
    # Fuel that is only ever spent. The steps leave some levels' order open, and numbers settle it.
    if len(order := ranked(steps)) < max(3, len(values)):
        return []
    rank = {value: i for i, value in enumerate(sorted(values, key=natural))}
    agrees = len({rank[a] < rank[b] for a, b in steps}) == 1
    return list(rank) if agrees else upright(order[::-1])


def find_implied(finder: PositionFinder) -> frozenset[Fact]:
    """Predicates that only keep account of what a holder holds, such as `empty` or `clear`."""
    structure, placing = finder.structure, {atom.name for atom in finder.positions}
    implied = [a for a in structure.facts if a.name in placing and a not in finder.positions]
    for name, atoms in structure.fluents.items():
        if name not in placing and any(_tracks(finder, name, p) for p in placing):
            changes = (*structure.adding[name], *structure.deleting[name])
            if all(_comes_with_a_move(change, atom, placing) for change, atom in changes):
                implied += atoms
        elif name not in placing and _is_a_negation(structure, name):
            implied += atoms
    return frozenset(structure.facts[atom] for atom in implied)


def _is_a_negation(structure: Structure, name: str) -> bool:
    """STRIPS domains keep `not_blocked` beside `blocked`. It holds almost everywhere."""
    atoms = structure.fluents[name]
    if sum(atom in structure.initial for atom in atoms) < max(_MANY, len(atoms) * 0.7):
        return False
    trades = structure.losses(name) + structure.gains(name)
    opposites = [{o.name for o in others if o.args == atom.args} for _, atom, others in trades]
    return bool(structure.adding[name] and set.intersection(*opposites))


def _comes_with_a_move(change: Change, atom: Atom, placing: set[str]) -> bool:
    moved = [other for other in (*change.added, *change.deleted) if other.name in placing]
    return bool(moved) and {name for other in moved for name in other.args}.issuperset(atom.args)


def _tracks(finder: PositionFinder, name: str, position: str) -> bool:
    """Whether it changes for a holder each time that something enters or leaves that holder."""
    structure = finder.structure
    concerned = {arg for atom in structure.fluents[name] for arg in atom.args}
    tracked = [
        any(a.name == name and (not a.args or holder in a.args) for a in (*c.added, *c.deleted))
        for c, atom in (*structure.adding[position], *structure.deleting[position])
        if atom in finder.positions
        for holder in [finder.positions[atom].holder]
        if holder in concerned or not (concerned or holder in finder.places)
    ]
    return bool(tracked and structure.adding[name] and structure.deleting[name]) and all(tracked)
