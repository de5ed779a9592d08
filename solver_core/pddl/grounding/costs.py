"""Working out what each ground action costs."""

import functools
from collections.abc import Iterable

from solver_core.pddl.grounding.joins import Relations, picker
from solver_core.pddl.grounding.schemas import Schema
from solver_core.pddl.lifted import TOTAL_COST, Action, LiftedTask, Objects
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import (
    OPERATORS,
    Arithmetic,
    Expression,
    Rational,
    terms_in,
)


class SchemaCosts:
    """The costs of one schema. In PDDL, an action whose cost has no value can't apply."""

    def __init__(self, task: LiftedTask, schema: Schema) -> None:
        self._task, self._schema = task, schema
        self._cost = schema.source.cost if isinstance(schema.source, Action) else None
        self._terms = {
            term: (task.values[term.name], picker(term.args, schema.clause.names))
            for term in terms_in(self._cost or 0)
        }
        self._lacking: dict[Objects, Atom] = {}

    def admit(self, rows: Iterable[Objects]) -> Iterable[Objects]:
        for term, (values, pick) in self._terms.items():
            self._lacking |= {r: Atom(term.name, pick(r)) for r in rows if pick(r) not in values}
            rows = [row for row in rows if row not in self._lacking]
        return rows

    def of(self, rows: list[Objects]) -> list[Rational]:
        step, weight = self._task.metric.step, self._task.metric.weights.get(TOTAL_COST)
        if self._cost is None or not weight:
            return [step] * len(rows)
        costs = [self._checked(self._cost, row) for row in rows]
        return costs if (step, weight) == (0, 1) else [step + weight * cost for cost in costs]

    def lacking(self, relations: Relations) -> dict[Atom, Atom]:
        """The actions that are lost for want of a value, each with the term that has none."""
        clause, rows = self._schema.clause, list(self._lacking)
        for atom in clause.literals if rows else ():
            if atom.negated and atom.name not in relations.fluent:
                pick, known = picker(atom.args, clause.names), relations.known[atom.name]
                rows = [row for row in rows if pick(row) not in known]
        return {self._action(row): self._lacking[row] for row in rows}

    def _action(self, row: Objects) -> Atom:
        source = self._schema.source
        return Atom(source.name, row[: source.arity] if isinstance(source, Action) else row)

    def _checked(self, cost: Expression, row: Objects) -> Rational:
        try:
            if (value := self._value(cost, row)) >= 0:
                return value
            fault = "is negative"
        except ZeroDivisionError:
            fault = "divides by zero"
        cause = f"the cost of {self._action(row)} {fault}."
        raise InputError(cause, self._task.domain_file, self._schema.source.line)

    def _value(self, cost: Expression, row: Objects) -> Rational:
        if isinstance(cost, Atom):
            values, pick = self._terms[cost]
            return values[pick(row)]
        if not isinstance(cost, Arithmetic):
            return cost
        parts = [self._value(part, row) for part in cost.parts]
        return functools.reduce(OPERATORS[cost.operator], parts)
