"""A task seen atom by atom, so that it doesn't matter how atoms were grouped into variables."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from solver_core.planning.problem import Problem
from solver_core.planning.sas import Fact, Operator
from solver_core.support.grouping import grouped
from solver_core.tasks.model import Atom


class Change(NamedTuple):
    """What an operator, or one case of it, needs and leaves alone, deletes, and adds."""

    action: Atom
    kept: tuple[Atom, ...]
    deleted: tuple[Atom, ...]
    added: tuple[Atom, ...]


class ArgumentRoles(NamedTuple):
    """A predicate read as "the subject has this value", by the positions of those arguments.

    With no subject, as in `(at-ferry ?l)`, the predicate itself stands for one.
    """

    predicate: str
    subject: int | None
    value: int

    def pair(self, atom: Atom) -> tuple[str, str]:
        subject = f"({atom.name})" if self.subject is None else atom.args[self.subject]
        return subject, atom.args[self.value]


Trade = tuple[Change, Atom, tuple[Atom, ...]]
"""A change, an atom that it adds or deletes, and the atoms that go the other way."""


class Structure:
    """`fluents` and `statics` list atoms by predicate. An atom that nothing changes is static."""

    def __init__(self, problem: Problem) -> None:
        sas = self._sas = problem.sas
        joined = _joined_axes(sas.facts, problem.static)
        self._variables = [[joined.get(atom, atom) for atom in atoms] for atoms in sas.variables]
        self.facts = {joined.get(atom, atom): fact for atom, fact in sas.facts.items()}
        self.changes = [change for op in sas.operators for change in self._changes(op)]
        self.initial = set(self._atoms(enumerate(sas.initial)))
        self.adding = grouped((a.name, (c, a)) for c in self.changes for a in c.added)
        self.deleting = grouped((a.name, (c, a)) for c in self.changes for a in c.deleted)
        self.keeping = grouped((a.name, (c, a)) for c in self.changes for a in c.kept)
        self.fluents: defaultdict[str, list[Atom]] = defaultdict(list)
        self.statics: defaultdict[str, list[Atom]] = defaultdict(list)
        for atom, (variable, _) in self.facts.items():
            if sas.changers[variable]:
                self.fluents[atom.name].append(atom)
            elif atom in self.initial:
                self.statics[atom.name].append(atom)
        for atom in sorted(problem.static):
            self.statics[atom.name].append(atom)
        self._groups = grouped((f, i) for i, group in enumerate(sas.mutex_groups) for f in group)

    def readings(self) -> Iterator[ArgumentRoles]:
        """The readings of predicates in which a subject has one value at a time."""
        for name, atoms in self.fluents.items():
            slots = range(len(atoms[0].args))
            subjects = [None] if len(slots) == 1 else slots
            options = (ArgumentRoles(name, s, v) for s in subjects for v in slots if s != v)
            yield from filter(self._is_single_valued, options)

    def pairs(self, reading: ArgumentRoles) -> set[tuple[str, str]]:
        return set(map(reading.pair, self.fluents[reading.predicate]))

    def moves(self, reading: ArgumentRoles) -> Iterator[tuple[Change, str, str, str]]:
        """Each change of a subject's value straight to another: the subject, from and to."""
        for change, atom in self.adding[reading.predicate]:
            subject, target = reading.pair(atom)
            for old in change.deleted:
                if old.name == atom.name and (was := reading.pair(old))[0] == subject:
                    yield change, subject, was[1], target

    def gains(self, predicate: str) -> list[Trade]:
        return [(change, atom, change.deleted) for change, atom in self.adding[predicate]]

    def losses(self, predicate: str) -> list[Trade]:
        return [(change, atom, change.added) for change, atom in self.deleting[predicate]]

    def activity(self, predicate: str) -> int:
        return len(self.adding[predicate]) + len(self.deleting[predicate])

    def exclusive(self, atoms: Iterable[Atom]) -> bool:
        """Whether the translator proved that at most one of these holds."""
        facts = [self.facts[atom] for atom in atoms]
        one_variable = len({variable for variable, _ in facts}) == 1
        return one_variable or bool(set.intersection(*({*self._groups[fact]} for fact in facts)))

    def _is_single_valued(self, reading: ArgumentRoles) -> bool:
        """Proved, or else likely: one value at first, and each new one is traded for something.

        A few subjects may be exceptions, as where a problem puts a parcel in two places.
        """
        by_subject = grouped((reading.pair(a)[0], a) for a in self.fluents[reading.predicate])
        if all(map(self.exclusive, by_subject.values())):
            return True
        doubled = sum(len(self.initial.intersection(atoms)) > 1 for atoms in by_subject.values())
        # An action that names one object twice is seldom one that can really apply.
        adding = self.adding[reading.predicate]
        adding = [(c, atom) for c, atom in adding if len(set(c.action.args)) == len(c.action.args)]
        return (
            bool(adding)
            and is_rare(doubled, len(by_subject))
            and all(_is_traded(reading, change, atom) for change, atom in adding)
        )

    def _changes(self, operator: Operator) -> Iterator[Change]:
        cases = grouped(operator.conditional)
        always = (*operator.effects, *cases.pop((), ()))
        for conditions, effects in (((), []), *cases.items()):
            before, after = dict((*operator.preconditions, *conditions)), dict((*always, *effects))
            # An atom with a variable to itself can be deleted without being asked for.
            alone = {v: 0 for v in after if len(self._sas.variables[v]) == 1}
            yield Change(
                operator.action,
                self._atoms(f for f in before.items() if after.get(f[0], f[1]) == f[1]),
                self._atoms(f for f in (alone | before).items() if after.get(f[0], f[1]) != f[1]),
                self._atoms(f for f in after.items() if before.get(f[0]) != f[1]),
            )

    def _atoms(self, facts: Iterable[Fact]) -> tuple[Atom, ...]:
        variables, derived = self._variables, self._sas.derived
        return tuple(
            variables[v][i] for v, i in facts if i < len(variables[v]) and v not in derived
        )


def is_rare(exceptions: int, cases: int) -> bool:
    return 5 * exceptions <= cases or exceptions == 1 < cases - 1


def _is_traded(reading: ArgumentRoles, change: Change, atom: Atom) -> bool:
    subject = reading.pair(atom)[0]

    def about_it(atoms: Iterable[Atom]) -> list[str]:
        own = [a.name for a in atoms if a.name == atom.name and reading.pair(a)[0] == subject]
        return own + [a.name for a in atoms if a.name != atom.name and subject in a.args]

    gained = about_it(change.added)
    gained.remove(atom.name)
    return atom.name not in gained and not set(about_it(change.deleted)) <= set(gained)


def _joined_axes(fluents: Iterable[Atom], statics: Iterable[Atom]) -> dict[Atom, Atom]:
    """Places written as two coordinates, as in `(at ?robot ?x ?y)`, become one argument: `x y`."""
    axes = [names for atoms in _by_name(statics) if (names := _line(atoms))]
    joined: dict[Atom, Atom] = {}
    for atoms in _by_name(fluents):
        columns = [{atom.args[slot] for atom in atoms} for slot in (-2, -1)]
        if all(len(values) > 1 and any(values <= axis for axis in axes) for values in columns):
            joined |= {a: Atom(a.name, (*a.args[:-2], " ".join(a.args[-2:]))) for a in atoms}
    return joined


def _by_name(atoms: Iterable[Atom]) -> Iterable[list[Atom]]:
    return grouped((atom.name, atom) for atom in atoms if len(atom.args) > 1).values()


def _line(atoms: Collection[Atom]) -> set[str]:
    """The objects of a successor relation."""
    firsts, seconds = ({atom.args[slot] for atom in atoms} for slot in (0, 1))
    names = firsts | seconds
    is_line = len(firsts) == len(seconds) == len(atoms) == len(names) - 1
    return names if is_line and all(len(atom.args) == 2 for atom in atoms) else set()
