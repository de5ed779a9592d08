"""Actions and definitions with their conditions split into conjunctions, as joins need them."""

from typing import NamedTuple

from solver_core.pddl.lifted import Action, Definition
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Junction, Quantified, Variables, atoms_in
from solver_core.tasks.syntax.expressions import Comparison

_MOST_CLAUSES = 16


class Clause(NamedTuple):
    """For some values of the `variables`, the `literals` and the `rest` all hold."""

    variables: Variables = ()
    literals: tuple[Atom, ...] = ()
    rest: tuple[Condition, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.variables)

    @property
    def needs(self) -> list[Atom]:
        return [literal for literal in self.literals if not literal.negated]

    def with_all(self, other: "Clause") -> "Clause":
        return Clause(
            self.variables + other.variables, self.literals + other.literals, self.rest + other.rest
        )


class Schema(NamedTuple):
    """One way for an action to apply, or a definition to hold.

    The first variables of `clause` are its parameters. The `effects` have no condition.
    """

    source: Action | Definition
    clause: Clause
    effects: tuple[Atom, ...]
    conditional: tuple[tuple[Clause, tuple[Atom, ...]], ...] = ()


def action_schemas(action: Action) -> list[Schema]:
    cases = [
        (Clause(effect.variables).with_all(clause), effect.literals)
        for effect in action.effects
        for clause in clauses(effect.condition)
    ]
    plain = tuple(literal for clause, literals in cases if not any(clause) for literal in literals)
    conditional = tuple(case for case in cases if any(case[0]))
    return [
        Schema(action, Clause(action.parameters).with_all(clause), plain, conditional)
        for clause in _precondition_clauses(action)
    ]


def _precondition_clauses(action: Action) -> list[Clause]:
    """An `exists` that isn't needed to find the parameters stays whole: a row for each of its
    witnesses could be far too many.
    """
    unbound = {name for name, _ in action.parameters}
    unbound -= {term for atom in guards(action.precondition, False) for term in atom.args}
    whole, others = Clause(), []
    for part in _conjuncts(action.precondition):
        terms = {term for atom in atoms_in(part) for term in atom.args}
        if isinstance(part, Quantified) and not part.universal and not terms & unbound:
            own = {name for name, _ in part.variables}
            needs = tuple(atom for atom in guards(part.body, False) if own.isdisjoint(atom.args))
            whole = whole.with_all(Clause((), needs, (part,)))
        else:
            others.append(part)
    return [clause.with_all(whole) for clause in clauses(Junction(True, tuple(others)))]


def _conjuncts(condition: Condition) -> list[Condition]:
    if isinstance(condition, Junction) and condition.conjunctive:
        return [each for part in condition.parts for each in _conjuncts(part)]
    return [condition]


def guards(body: Condition, universal: bool) -> list[Atom]:
    """Atoms without which the body is true, if `universal`, or else false."""
    if isinstance(body, Atom):
        return [body.positive] if body.negated == universal else []
    if isinstance(body, Junction) and body.conjunctive != universal:
        return [atom for part in body.parts for atom in guards(part, universal)]
    return []


def definition_schemas(definition: Definition) -> list[Schema]:
    parameters = Clause(definition.parameters)
    head = (Atom(definition.name, parameters.names),)
    return [Schema(definition, parameters.with_all(c), head) for c in clauses(definition.body)]


def clauses(condition: Condition) -> list[Clause]:
    """The condition holds where one of these does.

    What would multiply their number, or the rows of one, is left whole in `rest`.
    """
    if isinstance(condition, Atom):
        return [Clause(literals=(condition,))]
    if isinstance(condition, Comparison):
        return [Clause(rest=(condition,))]
    if not isinstance(condition, Junction):
        if condition.universal:
            return [Clause(rest=(condition,))]
        return [Clause(condition.variables).with_all(c) for c in clauses(condition.body)]
    if not condition.conjunctive:
        return [clause for part in condition.parts for clause in clauses(part)]
    found = [Clause()]
    for part in condition.parts:
        cases = clauses(part)
        many = len(found) * len(cases) > max(_MOST_CLAUSES, len(found), len(cases))
        if many or all(any(clause.variables for clause in each) for each in (found, cases)):
            cases = [Clause(rest=(part,))]
        found = [clause.with_all(case) for clause in found for case in cases]
    return found
