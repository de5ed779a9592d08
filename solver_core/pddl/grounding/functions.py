"""Ground comparisons and updates, with every term that never changes replaced by its value."""

from collections.abc import Iterator, Mapping

from solver_core.pddl.grounding.joins import Relations
from solver_core.pddl.lifted import LiftedTask, Update
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import (
    Comparison,
    Expression,
    Rational,
    substituted,
    terms_in,
)

Substitution = Mapping[str, str]


class Functions:
    """`counters` has the initial value of each term that can change, or None if it has none yet.

    `comparisons` and `updates` are by the atoms that stand for them.
    """

    def __init__(self, task: LiftedTask, relations: Relations) -> None:
        self._values = task.values
        self._lacking: set[Atom] = set()
        found = [
            (Atom(name, row), update, dict(zip(update.columns, row, strict=True)))
            for name, update in task.updates.items()
            for row in relations.rows[name]
        ]
        self.counters: dict[Atom, Rational | None] = {}
        for _, update, binding in found:
            term = _bound_term(update.target, binding)
            if (value := task.values[term.name].get(term.args)) is not None or not update.additive:
                self.counters[term] = value
        self.comparisons: dict[Atom, Comparison] = {}
        self.updates = {
            atom: Update(
                _bound_term(update.target, binding),
                update.additive,
                self._ground(update.amount, binding),
                update.line,
            )
            for atom, update, binding in found
        }

    def compare(self, comparison: Comparison, binding: Substitution) -> bool | Atom:
        """Its truth, or its atom if that depends on the state."""
        ground = comparison.mapped(lambda side: self._ground(side, binding))
        terms = set(terms_in(ground.difference))
        if not terms or not self.has_values(ground.difference):
            return ground.holds({})
        self.comparisons[atom := ground.atom] = ground
        return atom

    def has_values(self, expression: Expression) -> bool:
        """Whether each term that is left in it can ever have one. A note tells of the others."""
        lacking = [term for term in terms_in(expression) if term not in self.counters]
        self._lacking.update(lacking)
        return not lacking

    def notes(self) -> Iterator[str]:
        if self._lacking:
            others = len(self._lacking) - 1
            more = f" The same goes for {others:,} more." if others else ""
            yield (
                f"{min(self._lacking)} has no value in (:init …), so no comparison of it holds, "
                f"and no action with an effect that uses it can apply.{more}"
            )

    def _ground(self, expression: Expression, binding: Substitution) -> Expression:
        def value(term: Atom) -> Expression:
            term = _bound_term(term, binding)
            return term if term in self.counters else self._values[term.name].get(term.args, term)

        return substituted(expression, value)


def bound(expression: Expression, binding: Substitution) -> Expression:
    return substituted(expression, lambda term: _bound_term(term, binding))


def _bound_term(term: Atom, binding: Substitution) -> Atom:
    return Atom(term.name, tuple([binding.get(word, word) for word in term.args]))
