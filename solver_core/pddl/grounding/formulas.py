"""Conditions without variables: simplified by what never changes, then turned into literals."""

import functools
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from solver_core.pddl.ground import GroundRule, Literals
from solver_core.pddl.grounding.joins import Join, Relations, picker
from solver_core.pddl.lifted import Row
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Junction, Quantified, atoms_in

_SHOWN_PARTS, _SHOWN_LETTERS = 4, 60


class Node(NamedTuple):
    conjunctive: bool
    parts: frozenset["Formula"]


Formula = int | Node
"""An `int` is a literal."""
ALWAYS, NEVER = Node(True, frozenset()), Node(False, frozenset())


def joined(conjunctive: bool, parts: Iterable[Formula]) -> Formula:
    found: set[Formula] = set()
    for part in parts:
        if isinstance(part, int):
            if ~part in found:
                return NEVER if conjunctive else ALWAYS
            found.add(part)
        elif part.conjunctive == conjunctive:
            found |= part.parts
        elif part.parts:
            found.add(part)
        else:
            return part
    return found.pop() if len(found) == 1 else Node(conjunctive, frozenset(found))


def count_cases(formula: Formula) -> int:
    if isinstance(formula, int):
        return 1
    counts = map(count_cases, formula.parts)
    return math.prod(counts) if formula.conjunctive else sum(counts)


def cases(formula: Formula) -> list[Literals]:
    """Its disjunctive normal form."""
    if isinstance(formula, int):
        return [(formula,)]
    if not formula.conjunctive:
        return [case for part in formula.parts for case in cases(part)]
    choices = itertools.product(*map(cases, formula.parts))
    return [tuple(dict.fromkeys(itertools.chain(*choice))) for choice in choices]


class Formulas:
    """Grounds conditions over the `atoms`, to which it adds a derived one for each disjunction
    that is kept whole. `layers` has those of the atoms that are derived already.
    """

    def __init__(self, relations: Relations, atoms: list[Atom], layers: Mapping[int, int]) -> None:
        self.atoms = atoms
        self.rules: list[GroundRule] = []
        self.numbers: dict[str, dict[Row, int]] = defaultdict(dict)
        for number, atom in enumerate(atoms):
            self.numbers[atom.name][atom.args] = number
        self._relations = relations
        self._layers = dict(layers)
        self._disjunctions: dict[Node, int] = {}

    def grounder(self, condition: Condition, columns: Sequence[str]) -> Callable[[Row], Formula]:
        """A function from the values of the `columns` to the condition for them."""
        if isinstance(condition, Atom):
            return self._literal(condition, columns)
        if isinstance(condition, Quantified):
            return self._quantified(condition, columns)
        parts = [self.grounder(part, columns) for part in condition.parts]
        return lambda row: joined(condition.conjunctive, (part(row) for part in parts))

    def literals(self, formula: Formula) -> Literals:
        """A conjunction that holds exactly where the formula does, and is no larger."""
        if isinstance(formula, int):
            return (formula,)
        if formula.conjunctive:
            return tuple(literal for part in formula.parts for literal in self.literals(part))
        if formula not in self._disjunctions:
            self._disjunctions[formula] = self._derive(list(map(self.literals, formula.parts)))
        return (self._disjunctions[formula],)

    def atom(self, literal: int) -> Atom:
        return self.atoms[literal] if literal >= 0 else self.atoms[~literal]._replace(negated=True)

    def _literal(self, atom: Atom, columns: Sequence[str]) -> Callable[[Row], Formula]:
        pick = picker(atom.args, columns)
        true, false = (NEVER, ALWAYS) if atom.negated else (ALWAYS, NEVER)
        if atom.name not in self._relations.fluent:
            known = self._relations.known[atom.name]
            return lambda row: true if pick(row) in known else false
        numbers, sign = self.numbers[atom.name], -atom.negated
        return lambda row: false if (number := numbers.get(pick(row))) is None else number ^ sign

    def _quantified(self, formula: Quantified, columns: Sequence[str]) -> Callable[[Row], Formula]:
        """Only the values for which the guards can hold are tried, and each outer choice once."""
        terms = {term for atom in atoms_in(formula) for term in atom.args}
        outer = [name for name in columns if name in terms]
        guards = _guards(formula.body, formula.universal)
        join = Join(self._relations, guards, formula.variables, outer)
        body = self.grounder(formula.body, [*outer, *(name for name, _ in formula.variables)])

        @functools.cache
        def ground(row: Row) -> Formula:
            return joined(formula.universal, map(body, sorted(join([row]))))

        pick = picker(outer, columns)
        return lambda row: ground(pick(row))

    def _derive(self, bodies: list[Literals]) -> int:
        number, layers = len(self.atoms), self._layers
        read = ((max(literal, ~literal), literal < 0) for body in bodies for literal in body)
        layers[number] = max((layers[n] + negated for n, negated in read if n in layers), default=0)
        self.rules += (GroundRule(layers[number], body, number) for body in bodies)
        shown = tuple(sorted(map(self._text, bodies[:_SHOWN_PARTS])))
        shown += ("…",) * (len(bodies) > _SHOWN_PARTS)
        if shown in self.numbers["or"]:
            shown += (f"#{number}",)
        self.numbers["or"][shown] = number
        self.atoms.append(Atom("or", shown))
        return number

    def _text(self, body: Literals) -> str:
        text = " ".join(str(self.atom(literal)) for literal in body[:_SHOWN_LETTERS])
        text = text if len(text) <= _SHOWN_LETTERS else f"{text[:_SHOWN_LETTERS]}…"
        return text if len(body) == 1 else f"(and {text})"


def _guards(body: Condition, universal: bool) -> list[Atom]:
    """Atoms without which the body is true, if `universal`, or else false."""
    if isinstance(body, Atom):
        return [body.positive] if body.negated == universal else []
    if isinstance(body, Junction) and body.conjunctive != universal:
        return [atom for part in body.parts for atom in _guards(part, universal)]
    return []
