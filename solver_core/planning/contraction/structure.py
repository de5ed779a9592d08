"""The maps of a task and the things on them, found once from its operators."""

import functools
from collections import defaultdict
from collections.abc import Iterable, Sequence

from solver_core.planning.contraction.cells import occupancy
from solver_core.planning.sas import Fact, Facts, Operator, SasTask
from solver_core.tasks.model import Atom

# Up to this many values, a variable is left as it is.
_MANY_VALUES = 500
ELSEWHERE = "somewhere else"
"""In a name, any of the places that nothing mentions. No object can be called this."""

Move = tuple[int, int, int, int]
"""Its origin, target, cost and operator. Unlike a named tuple, it costs the collector no time."""


class MapStructure:
    """A map is a large variable with plain `moves`, which read and change nothing else.

    A plain move may still need facts that always hold, and its map's `guards`, which all its moves
    need. It may change a variable that isn't `read`: `trails` has the moves that change each. The
    `sensed` facts are the guards, and the conditions of axioms and conditional effects. Only
    the `axioms` of atoms that can change count. Where agents block each other, a move counts as
    plain although it needs one of the `shared_cells` to be clear.
    """

    def __init__(self, sas: SasTask) -> None:
        self.sas = sas
        constant = _constant_facts(sas)
        self.axioms = [a for a in sas.axioms if (a.fact[0], sas.initial[a.fact[0]]) not in constant]
        self.sensed = {fact for axiom in self.axioms for fact in axiom.conditions}
        self.sensed.update(f for o in sas.operators for e in o.conditional for f in e.conditions)
        self._large = {v for v, size in enumerate(sas.sizes) if size > _MANY_VALUES}
        cells = occupancy(sas, self._large)
        self.shared_cells = {cell: places for cell, places in cells.items() if len(places) > 1}
        ignored = constant | {(cell, value) for cell in cells for value in (0, 1)}
        needed = {fact for operator in sas.operators for fact in operator.preconditions}
        self.read = {variable for variable, _ in needed - ignored}
        self.read.update(v for v, _ in (*self.sensed, *(axiom.fact for axiom in self.axioms)))
        self.moves: dict[int, list[Move]] = {}
        self.guards: dict[int, Facts] = {}
        self.trails: dict[int, list[int]] = {}
        for variable, steps in self._steps(ignored).items():
            shared = set(steps[0][1]).intersection(*(needs for _, needs in steps))
            guard = tuple(sorted(fact for fact in shared if fact[0] not in self._large))
            if moves := [move for move, needs in steps if needs == guard]:
                self.moves[variable], self.guards[variable] = moves, guard
                self.sensed.update(guard)
            for _, _, _, index in moves:
                for marked, _ in sas.operators[index].effects:
                    if marked != variable:
                        self.trails.setdefault(marked, []).append(index)
        plain = {move[3] for moves in self.moves.values() for move in moves}
        self.others = [index for index in range(len(sas.operators)) if index not in plain]

    def _steps(self, ignored: set[Fact]) -> dict[int, list[tuple[Move, Facts]]]:
        """The operators that only take a large variable on, each with what else it needs.

        None leaves a sensed place, so along a way no derived atom changes.
        """
        found = defaultdict(list)
        for index, (_, before, after, cost, conditional) in enumerate(self.sas.operators):
            changes = [fact for fact in after if fact[0] in self.read]
            if len(changes) == 1 and (variable := changes[0][0]) in self._large:
                origin = dict(before).get(variable)
                if origin is not None and not conditional and (variable, origin) not in self.sensed:
                    needs = tuple([f for f in before if f[0] != variable and f not in ignored])
                    found[variable].append(((origin, changes[0][1], cost, index), needs))
        return found

    @functools.cached_property
    def spots(self) -> dict[Fact, list[int]]:
        """Where things that can be put down anywhere may lie, each with the operators that do so.

        A spot is a value of another large variable, which is made and used at only one place of
        each map, by operators that stay there and mention no second spot.
        """
        things = self._large.difference(self.moves, (variable for variable, _ in self.sensed))
        users = defaultdict(list)
        for index in self.others if things else ():
            operator = self.sas.operators[index]
            for fact in (*operator.preconditions, *operator.possible_effects):
                if fact[0] in things:
                    users[fact].append(index)
        found = {fact: indices for fact, indices in users.items() if self._at_one_place(indices)}
        owners: dict[int, Fact] = {}
        for fact, indices in list(found.items()):
            for index in indices:
                if (other := owners.setdefault(index, fact)) != fact:
                    found.pop(fact, None)
                    found.pop(other, None)
        return found

    @functools.cached_property
    def away_from_spots(self) -> list[int]:
        """The `others` that mention no spot."""
        return sorted(set(self.others).difference(*self.spots.values()))

    @functools.cached_property
    def anywhere(self) -> dict[int, dict[int, Operator]]:
        """For each thing, its spots' operators with no place, and the spot as "none of them".

        Of those that then read the same, the cheapest stands for all.
        """
        operators, sizes = self.sas.operators, self.sas.sizes
        alike = defaultdict(list)
        for spot, indices in self.spots.items():
            none = spot[0], sizes[spot[0]] - 1
            for index in indices:
                action, before, after, _, _ = operators[index]
                before = tuple([f for f in before if f[0] in self.read and f[0] not in self.moves])
                before = tuple([none if f == spot else f for f in before])
                after = tuple([none if f == spot else f for f in after])
                alike[spot[0], action.name, before, after].append(index)
        found: dict[int, dict[int, Operator]] = defaultdict(dict)
        for (thing, _, before, after), indices in alike.items():
            cost, index = min((operators[index].cost, index) for index in indices)
            name = merged([operators[index].action for index in indices])
            found[thing][index] = Operator(name, before, after, cost)
        return dict(found)

    def _at_one_place(self, indices: Iterable[int]) -> bool:
        places: dict[int, int] = {}
        for _, before, after, _, conditional in map(self.sas.operators.__getitem__, indices):
            here = [fact for fact in before if fact[0] in self.moves]
            if conditional or not here or any(v in self.moves for v, _ in after):
                return False
            if any(places.setdefault(variable, place) != place for variable, place in here):
                return False
        return True


def merged(atoms: Sequence[Atom]) -> Atom:
    """One name for those that differ in their place."""
    choices = zip(*(atom.args for atom in atoms), strict=False)
    return atoms[0]._replace(args=tuple(c[0] if len(set(c)) == 1 else ELSEWHERE for c in choices))


def _constant_facts(sas: SasTask) -> set[Fact]:
    """Those that hold in every state, such as that a cell with no door is open."""
    made = {fact for operator in sas.operators for fact in operator.possible_effects}
    changing = {variable for variable, value in made if value != sas.initial[variable]}
    heads = defaultdict(list)
    for _, conditions, (head, _) in sas.axioms:
        for variable, _ in conditions:
            heads[variable].append(head)
    waiting = list(changing)
    while waiting:
        changing.update(derived := heads.pop(waiting.pop(), ()))
        waiting += derived
    return {fact for fact in enumerate(sas.initial) if fact[0] not in changing}


def structure_of(sas: SasTask) -> MapStructure | None:
    """None for a task that has no large map."""
    if max(sas.sizes, default=0) <= _MANY_VALUES:
        return None
    return found if (found := _structure(sas)).moves else None


_structure = functools.lru_cache(maxsize=2)(MapStructure)
