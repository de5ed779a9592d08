"""Things that are in one place at a time, and the moves that operators make with them."""

import itertools
from collections import defaultdict
from dataclasses import dataclass, field

from solver_core.planning.sas import Fact, SasTask
from solver_core.tasks.model import Atom
from solver_core.worlds.coordinates import Edge, Place


@dataclass(eq=False)
class Mover:
    """Something that is in one place at a time. `moves` has the edge of each operator moving it."""

    name: str
    places: dict[Fact, Place]
    moves: dict[int, Edge] = field(default_factory=dict)


def find_movers(sas: SasTask) -> list[Mover]:
    """Every reading of the atoms as something in a place, even where it never moves."""
    families: defaultdict[tuple[Atom, tuple[int, int]], dict[Fact, Place]] = defaultdict(dict)
    for atom, fact in sas.facts.items():
        for start, length in itertools.product(range(len(atom.args)), (1, 2)):
            if (end := start + length) <= len(atom.args):
                rest = Atom(atom.name, atom.args[:start] + atom.args[end:])
                families[rest, (start, end)][fact] = atom.args[start:end]
    movers = []
    readings = defaultdict(list)
    for (rest, _), places in families.items():
        facts = list(places)
        if len(facts) == 1 or facts[-1] in sas.excluded_by(facts[:1]):
            movers.append(Mover(" ".join(rest.args), places))
            for fact in facts:
                readings[fact].append(movers[-1])
    for index, operator in enumerate(sas.operators):
        for fact in operator.effects:
            for mover in readings.get(fact, ()):
                for before in operator.preconditions:
                    if before in mover.places:
                        mover.moves[index] = (mover.places[before], mover.places[fact])
    return movers
