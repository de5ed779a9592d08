"""The groups of atoms that Fast Downward's invariant synthesis proposes as variables.

This is the only module that knows its translator.
"""

import functools
import itertools
import operator
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from types import SimpleNamespace
from typing import Any, NamedTuple

from fast_downward.translate import invariant_finder, pddl

from solver_core.pddl.encoding.ground_groups import groups_around
from solver_core.pddl.ground import GroundTask
from solver_core.pddl.grounding.schemas import Clause, Schema
from solver_core.pddl.lifted import Objects
from solver_core.support import limits
from solver_core.tasks.model import Atom
from solver_core.tasks.vocabulary import Arities

_MOST_CANDIDATES = 100_000
# With more atoms than this that have no arguments, those are grouped on the ground task.
_FEW_BARE = 24
_SHARE_OF_THE_TIME_LIMIT = 1 / 3

_Invariant = dict[str, tuple[int, ...]]
"""For each of its predicates, where the invariant's parameters stand among the arguments."""


class _Shape(NamedTuple):
    """All that the synthesis knows of a schema. Most problems of a domain share it."""

    clause: Clause
    effects: tuple[tuple[Clause, tuple[Atom, ...]], ...]


def proposed_groups(
    task: GroundTask, predicates: Arities, applied: Sequence[tuple[Schema, list[Objects]]]
) -> list[list[int]]:
    """Each has one atom that is true at the start, and should never have two."""
    shapes = tuple(_shape(schema, rows) for schema, rows in applied)
    by_name = defaultdict(list)
    for number, atom in enumerate(task.atoms):
        by_name[atom.name].append((number, atom.args))
    found: list[list[int]] = []
    arities = tuple((name, min(counts)) for name, counts in predicates.items())
    if len(bare := [number for number, atom in enumerate(task.atoms) if not atom.args]) > _FEW_BARE:
        found = groups_around(task, bare)
        arities = tuple(pair for pair in arities if pair[1])
    for invariant in _invariants(arities, shapes):
        groups = defaultdict(list)
        for name, places in invariant.items():
            for number, args in by_name[name]:
                groups[tuple([args[place] for place in places])].append(number)
        found += (g for g in groups.values() if g[1:] and len(task.initial.intersection(g)) == 1)
    return sorted(map(sorted, found))


def _shape(schema: Schema, rows: list[Objects]) -> _Shape:
    """Parameters that are never equal are said to differ, which lets more be proved."""
    names = schema.clause.names
    columns = list(zip(*rows, strict=True)) or [()] * len(names)
    distinct = tuple(
        Atom("=", (names[i], names[j]), negated=True)
        for i, j in itertools.combinations(range(len(names)), 2)
        if not any(map(operator.eq, columns[i], columns[j]))
    )
    effects = ((Clause(), schema.effects), *schema.conditional)
    return _Shape(schema.clause.with_all(Clause(literals=distinct)), effects)


@functools.lru_cache(maxsize=16)
def _invariants(
    predicates: tuple[tuple[str, int], ...], shapes: tuple[_Shape, ...]
) -> list[_Invariant]:
    task = SimpleNamespace(
        predicates=[pddl.Predicate(name, [None] * arity) for name, arity in predicates],
        actions=list(map(_action, shapes)),
    )
    checker = invariant_finder.BalanceChecker(task, None)
    candidates = list(invariant_finder.get_initial_invariants(task))
    seen, names = set(candidates), {name for name, _ in predicates}

    def enqueue(candidate: Any) -> None:
        if len(seen) < _MOST_CANDIDATES and candidate not in seen and candidate.predicates <= names:
            seen.add(candidate)
            candidates.append(candidate)

    found = []
    deadline = time.monotonic() + limits.GROUNDING_SECONDS * _SHARE_OF_THE_TIME_LIMIT
    for candidate in itertools.takewhile(lambda _: time.monotonic() < deadline, candidates):
        if candidate.check_balance(checker, enqueue):
            places = range(candidate.arity())
            found.append({p.predicate: tuple(map(p.args.index, places)) for p in candidate.parts})
    return found


def _action(shape: _Shape) -> Any:
    effects = [
        pddl.Effect(_parameters(clause), _conjunction(clause.literals), _literal(literal))
        for clause, literals in shape.effects
        for literal in literals
    ]
    precondition = _conjunction(shape.clause.literals)
    return pddl.Action("", _parameters(shape.clause), 0, precondition, effects, None)


def _parameters(clause: Clause) -> list[Any]:
    return [pddl.TypedObject(name, "object") for name in clause.names]


def _conjunction(literals: Iterable[Atom]) -> Any:
    return pddl.Conjunction(list(map(_literal, literals)))


def _literal(atom: Atom) -> Any:
    return (pddl.NegatedAtom if atom.negated else pddl.Atom)(atom.name, atom.args)
