"""Places that are written as two coordinates, as in `(at ?robot ?x ?y)`."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from solver_core.tasks.model import Atom


def joined_axes(fluents: Iterable[Atom], statics: Iterable[Atom]) -> dict[Atom, Atom]:
    """Atoms whose last two arguments both count along a line, with those made one: `x y`."""
    axes = [names for atoms in _by_name(statics) if (names := _line(atoms))]
    joined: dict[Atom, Atom] = {}
    for atoms in _by_name(fluents):
        columns = [{atom.args[slot] for atom in atoms} for slot in (-2, -1)]
        if all(len(values) > 1 and any(values <= axis for axis in axes) for values in columns):
            joined |= {a: Atom(a.name, (*a.args[:-2], " ".join(a.args[-2:]))) for a in atoms}
    return joined


def _by_name(atoms: Iterable[Atom]) -> Iterable[list[Atom]]:
    found = defaultdict(list)
    for atom in atoms:
        if len(atom.args) > 1:
            found[atom.name].append(atom)
    return found.values()


def _line(atoms: Collection[Atom]) -> set[str]:
    """The objects of a successor relation."""
    firsts, seconds = ({atom.args[slot] for atom in atoms} for slot in (0, 1))
    names = firsts | seconds
    is_line = len(firsts) == len(seconds) == len(atoms) == len(names) - 1
    return names if is_line and all(len(atom.args) == 2 for atom in atoms) else set()
