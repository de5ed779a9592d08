"""Finding the values of variables for which some atoms hold, many rows at a time."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import cast

from solver_core.pddl.lifted import LiftedTask, Objects
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Types, Variables

Picker = Callable[[Objects], Objects]
_Stage = Callable[[list[Objects]], list[Objects]]


def picker(terms: Sequence[str], columns: Sequence[str]) -> Picker:
    """From a row with a value for each of the `columns` to the values of the `terms`."""
    if constants := tuple(term for term in terms if term not in columns):
        pick = picker(terms, (*columns, *constants))
        return lambda row: pick(row + constants)
    return _at([columns.index(term) for term in terms])


def _at(places: Sequence[int]) -> Picker:
    if len(places) > 1:
        return cast(Picker, itemgetter(*places))
    return cast(Picker, itemgetter(slice(places[0], places[0] + 1) if places else slice(0)))


class Relations:
    """The rows that each predicate is known to hold for. Those of the `fluent` ones may grow."""

    def __init__(self, task: LiftedTask) -> None:
        self.fluent = task.changed | task.layers.keys()
        self._members = task.members
        self._unions: dict[Types, frozenset[str]] = {}
        self.known: dict[str, set[Objects]] = {
            kind: {(name,) for name in names} for kind, names in task.members.items()
        }
        self.known |= {name: set(rows) for name, rows in task.initial.items()}
        self.known["="] = {(name, name) for name in task.members["object"]}
        self.rows = {name: list(rows) for name, rows in self.known.items()}
        self.indexes: dict[object, _Index] = {}

    def add(self, name: str, rows: Iterable[Objects]) -> set[Objects]:
        """Returns those that are new."""
        known = self.known.setdefault(name, set())
        new = set(rows) - known
        known |= new
        self.rows.setdefault(name, []).extend(new)
        return new

    def objects(self, kinds: Types) -> frozenset[str]:
        if kinds not in self._unions:
            self._unions[kinds] = frozenset().union(*(self._members[kind] for kind in kinds))
        return self._unions[kinds]


class _Pattern:
    """Splits the rows that fit an atom into a key, for the `bound` terms, and the new values."""

    def __init__(self, atom: Atom, bound: Sequence[str], free: Mapping[str, frozenset[str]]):
        args = atom.args
        self.new = [term for term in dict.fromkeys(args) if term in free and term not in bound]
        self.keys = [term for term in args if term not in self.new]
        self._typed = [(args.index(term), free[term]) for term in self.new]
        self._equal = [
            (args.index(term), at)
            for at, term in enumerate(args)
            if term in self.new and args.index(term) != at
        ]
        key_places = [at for at, term in enumerate(args) if term not in self.new]
        self.key, self.values = _at(key_places), _at([at for at, _ in self._typed])
        self.signature = (atom.name, tuple(key_places), tuple(self._typed), tuple(self._equal))

    def fitting(self, rows: Iterable[Objects]) -> Iterable[Objects]:
        for at, allowed in self._typed:
            rows = [row for row in rows if row[at] in allowed]
        for first, again in self._equal:
            rows = [row for row in rows if row[first] == row[again]]
        return rows


class _Index:
    def __init__(self, pattern: _Pattern, rows: list[Objects]) -> None:
        self._pattern, self._rows, self._seen = pattern, rows, 0
        self._values: dict[Objects, list[Objects]] = defaultdict(list)

    def current(self) -> dict[Objects, list[Objects]]:
        if self._seen < len(self._rows):
            found, key, values = self._values, self._pattern.key, self._pattern.values
            for row in self._pattern.fitting(self._rows[self._seen :]):
                found[key(row)].append(values(row))
            self._seen = len(self._rows)
        return self._values


class Join:
    """Extends rows for the `bound` variables with each choice of the `variables` for which all
    the `atoms` hold. With a `first` atom it starts from rows of that atom's predicate instead.
    """

    def __init__(
        self,
        relations: Relations,
        atoms: Sequence[Atom],
        variables: Variables,
        bound: Sequence[str] = (),
        first: Atom | None = None,
    ) -> None:
        self._relations = relations
        self._free = {name: relations.objects(kinds) for name, kinds in variables}
        self._columns = list(bound)
        self._steps: list[_Stage] = [self._start(first)] if first else []
        waiting = [atom for atom in dict.fromkeys(atoms) if atom != first]
        while waiting:
            waiting.remove(atom := min(waiting, key=self._growth))
            self._steps.append(self._step(atom))
        if loose := [name for name in self._free if name not in self._columns]:
            choices = [self._free[name] for name in loose]
            self._steps.append(
                lambda rows: [row + more for row in rows for more in itertools.product(*choices)]
            )
        if (columns := self._columns + loose) != (wanted := [*bound, *self._free]):
            arrange = picker(wanted, columns)
            self._steps.append(lambda rows: list(map(arrange, rows)))

    def __call__(self, rows: list[Objects]) -> list[Objects]:
        for step in self._steps:
            if not (rows := step(rows)):
                break
        return rows

    def _growth(self, atom: Atom) -> tuple[int, float]:
        """Filters come first, then atoms that share a variable, each by the rows it may give."""
        sizes = {term: max(1, len(self._free[term])) for term in atom.args if term in self._free}
        new = [size for term, size in sizes.items() if term not in self._columns]
        if not new:
            return 0, 0
        linked = any(term in self._columns for term in atom.args)
        count, possible = len(self._relations.rows[atom.name]), math.prod(sizes.values())
        share = 1 if atom.name in self._relations.fluent else min(count, possible) / possible
        return 1 if linked else 2, share * min(math.prod(new), 10**100)

    def _start(self, atom: Atom) -> _Stage:
        pattern = _Pattern(atom, (), self._free)
        self._columns += pattern.new
        constants, key, values = tuple(pattern.keys), pattern.key, pattern.values
        return lambda rows: [values(row) for row in pattern.fitting(rows) if key(row) == constants]

    def _step(self, atom: Atom) -> _Stage:
        relations = self._relations
        pattern = _Pattern(atom, self._columns, self._free)
        key = picker(pattern.keys, tuple(self._columns))
        if not pattern.new:
            known = relations.known[atom.name]
            return lambda rows: [row for row in rows if key(row) in known]
        self._columns += pattern.new
        index = relations.indexes.setdefault(
            pattern.signature, _Index(pattern, relations.rows[atom.name])
        )

        def extend(rows: list[Objects]) -> list[Objects]:
            find = index.current().get
            return [row + more for row in rows for more in find(key(row), ())]

        return extend
