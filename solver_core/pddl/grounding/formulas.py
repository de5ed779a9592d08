"""Conditions without variables: simplified by what never changes, then turned into literals."""

import functools
import itertools
import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from solver_core.pddl.ground import GroundRule, Literals
from solver_core.pddl.grounding.functions import Functions
from solver_core.pddl.grounding.joins import Join, Relations, picker
from solver_core.pddl.grounding.schemas import guards
from solver_core.pddl.lifted import Objects
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Quantified, atoms_in
from solver_core.tasks.syntax.expressions import Comparison

# A node with more parts is shared by all that use it, and not copied into each.
_WIDE = 64
_SHOWN_PARTS, _SHOWN_LETTERS = 4, 60


class Node(NamedTuple):
    conjunctive: bool
    parts: frozenset["GroundFormula"]


GroundFormula = int | Node
"""An `int` is a literal."""
ALWAYS, NEVER = Node(True, frozenset()), Node(False, frozenset())


def joined(conjunctive: bool, parts: Iterable[GroundFormula]) -> GroundFormula:
    found: set[GroundFormula] = set()
    for part in parts:
        if isinstance(part, int):
            if ~part in found:
                return NEVER if conjunctive else ALWAYS
            found.add(part)
        elif part.conjunctive == conjunctive and len(part.parts) <= _WIDE:
            found |= part.parts
        elif part.parts:
            found.add(part)
        else:
            return part
    return found.pop() if len(found) == 1 else Node(conjunctive, frozenset(found))


def cases(formula: GroundFormula) -> list[Literals]:
    """Its disjunctive normal form."""
    if isinstance(formula, int):
        return [(formula,)]
    if not formula.conjunctive:
        return [case for part in formula.parts for case in cases(part)]
    choices = itertools.product(*map(cases, formula.parts))
    return [tuple(dict.fromkeys(itertools.chain(*choice))) for choice in choices]


class Formulas:
    """Grounds conditions over the `atoms`, and adds a derived one for each part that stays whole.

    `layers` has those of the atoms that are derived already. A comparison that reads a counter
    becomes an atom too.
    """

    def __init__(
        self,
        relations: Relations,
        functions: Functions,
        atoms: list[Atom],
        layers: Mapping[int, int],
    ) -> None:
        self.atoms = atoms
        self.rules: list[GroundRule] = []
        self.numbers: dict[str, dict[Objects, int]] = defaultdict(dict)
        for number, atom in enumerate(atoms):
            self.numbers[atom.name][atom.args] = number
        self._relations, self._functions = relations, functions
        self._layers = dict(layers)
        self._derived: dict[Node, int] = {}
        self._sizes: dict[Node, tuple[int, int]] = {}

    def grounder(
        self, condition: Condition, columns: Sequence[str]
    ) -> Callable[[Objects], GroundFormula]:
        """A function from the values of the `columns` to the condition for them."""
        if isinstance(condition, Atom):
            return self._literal(condition, columns)
        if isinstance(condition, Comparison):
            return self._comparison(condition, columns)
        if isinstance(condition, Quantified):
            return self._quantified(condition, columns)
        parts = [self.grounder(part, columns) for part in condition.parts]
        return lambda row: joined(condition.conjunctive, (part(row) for part in parts))

    def count_cases(self, formula: GroundFormula) -> int:
        """A long case counts as several."""
        count, length = self._size(formula)
        return count * (1 + length // _WIDE)

    def literals(self, formula: GroundFormula) -> Literals:
        """A short conjunction that holds exactly where the formula does."""
        if isinstance(formula, int):
            return (formula,)
        if formula.conjunctive and len(formula.parts) <= _WIDE:
            return tuple(literal for part in formula.parts for literal in self.literals(part))
        if formula not in self._derived:
            self._derived[formula] = self._derive(formula)
        return (self._derived[formula],)

    def conjuncts(self, formula: GroundFormula) -> Literals:
        """The same, but a conjunction is written out however wide it is."""
        if isinstance(formula, int):
            return (formula,)
        if not formula.conjunctive:
            return self.literals(formula)
        return tuple(literal for part in formula.parts for literal in self.conjuncts(part))

    def atom(self, literal: int) -> Atom:
        return self.atoms[literal] if literal >= 0 else self.atoms[~literal]._replace(negated=True)

    def _literal(self, atom: Atom, columns: Sequence[str]) -> Callable[[Objects], GroundFormula]:
        pick = picker(atom.args, columns)
        true, false = (NEVER, ALWAYS) if atom.negated else (ALWAYS, NEVER)
        if atom.name not in self._relations.fluent:
            known = self._relations.known[atom.name]
            return lambda row: true if pick(row) in known else false
        numbers, sign = self.numbers[atom.name], -atom.negated
        return lambda row: false if (number := numbers.get(pick(row))) is None else number ^ sign

    def _comparison(
        self, comparison: Comparison, columns: Sequence[str]
    ) -> Callable[[Objects], GroundFormula]:
        used = tuple({term for atom in atoms_in(comparison) for term in atom.args})

        @functools.cache
        def ground(row: Objects) -> GroundFormula:
            atom = self._functions.compare(comparison, dict(zip(used, row, strict=True)))
            if isinstance(atom, bool):
                return ALWAYS if atom else NEVER
            if atom.args not in self.numbers[atom.name]:
                self.numbers[atom.name][atom.args] = len(self.atoms)
                self.atoms.append(atom)
            return self.numbers[atom.name][atom.args]

        pick = picker(used, columns)
        return lambda row: ground(pick(row))

    def _quantified(
        self, formula: Quantified, columns: Sequence[str]
    ) -> Callable[[Objects], GroundFormula]:
        """Only the values for which the guards can hold are tried, and each outer choice once."""
        terms = {term for atom in atoms_in(formula) for term in atom.args}
        outer = [name for name in columns if name in terms]
        join = Join(
            self._relations, guards(formula.body, formula.universal), formula.variables, outer
        )
        body = self.grounder(formula.body, [*outer, *(name for name, _ in formula.variables)])

        @functools.cache
        def ground(row: Objects) -> GroundFormula:
            return joined(formula.universal, map(body, sorted(join([row]))))

        pick = picker(outer, columns)
        return lambda row: ground(pick(row))

    def _size(self, formula: GroundFormula) -> tuple[int, int]:
        """How many cases it has, and how many literals the longest may have."""
        if isinstance(formula, int):
            return 1, 1
        if formula not in self._sizes:
            sizes = list(map(self._size, formula.parts))
            counts, lengths = [count for count, _ in sizes], [length for _, length in sizes]
            self._sizes[formula] = (
                (min(math.prod(counts), sys.maxsize), sum(lengths))
                if formula.conjunctive
                else (sum(counts), max(lengths, default=0))
            )
        return self._sizes[formula]

    def _derive(self, node: Node) -> int:
        head = "and" if node.conjunctive else "or"
        bodies = (
            [self.conjuncts(node)] if node.conjunctive else list(map(self.literals, node.parts))
        )
        number, layers = len(self.atoms), self._layers
        read = ((max(literal, ~literal), literal < 0) for body in bodies for literal in body)
        layers[number] = max((layers[n] + negated for n, negated in read if n in layers), default=0)
        self.rules += (GroundRule(layers[number], body, number) for body in bodies)
        parts = [(literal,) for literal in bodies[0]] if node.conjunctive else bodies
        shown = tuple(sorted(map(self._text, parts[:_SHOWN_PARTS])))
        shown += ("…",) * (len(parts) > _SHOWN_PARTS)
        if shown in self.numbers[head]:
            shown += (f"#{number}",)
        self.numbers[head][shown] = number
        self.atoms.append(Atom(head, shown))
        return number

    def _text(self, body: Literals) -> str:
        text = " ".join(str(self.atom(literal)) for literal in body[:_SHOWN_LETTERS])
        text = text if len(text) <= _SHOWN_LETTERS else f"{text[:_SHOWN_LETTERS]}…"
        return text if len(body) == 1 else f"(and {text})"
