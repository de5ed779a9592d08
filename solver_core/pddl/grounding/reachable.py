"""The rows of each schema that can be reached if nothing is deleted and every negation holds."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from solver_core.pddl.grounding.joins import Join, Relations, picker
from solver_core.pddl.grounding.schemas import Clause, Schema
from solver_core.pddl.lifted import Objects
from solver_core.tasks.model import Atom

Admit = Callable[[Iterable[Objects]], Iterable[Objects]]


class _Rule:
    def __init__(self, clause: Clause, heads: Iterable[Atom], admit: Admit = iter) -> None:
        self.clause, self.admit = clause, admit
        self.needs = list(dict.fromkeys(clause.needs))
        self.heads = [(h.name, picker(h.args, clause.names)) for h in heads if not h.negated]
        self.started = False
        self._joins: dict[Atom | None, Join] = {}

    def rows(self, relations: Relations, news: dict[str, list[Objects]]) -> list[Objects]:
        """At first all its rows, and from then on those that use one of the `news`."""
        if self.started:
            fresh = (atom for atom in self.needs if atom.name in news)
            return [row for a in fresh for row in self._join(relations, a)(news[a.name])]
        self.started = all(relations.rows[atom.name] for atom in self.needs)
        return self._join(relations, None)([()]) if self.started else []

    def _join(self, relations: Relations, first: Atom | None) -> Join:
        if first not in self._joins:
            self._joins[first] = Join(relations, self.needs, self.clause.variables, first=first)
        return self._joins[first]


def explore(
    relations: Relations, schemas: Sequence[Schema], admits: Sequence[Admit]
) -> list[list[Objects]]:
    """Add all that can be reached to the relations. A schema's rows must pass its `admit`."""
    rules = []
    for number, (schema, admit) in enumerate(zip(schemas, admits, strict=True)):
        # A schema's rows are a relation too. No predicate's name has a space.
        applies = Atom(f"schema {number}", schema.clause.names)
        relations.add(applies.name, ())
        rules.append(_Rule(schema.clause, (applies, *schema.effects), admit))
        for clause, literals in schema.conditional:
            both = Clause(schema.clause.variables, (applies,)).with_all(clause)
            rules.append(_Rule(both, literals))
    readers = defaultdict(list)
    for rule in (rules := [rule for rule in rules if rule.heads]):
        for atom in rule.needs:
            readers[atom.name].append(rule)
    news: dict[str, list[Objects]] = {}
    while rules:
        found = [(rule, list(rule.admit(set(rule.rows(relations, news))))) for rule in rules]
        news = {}
        for rule, rows in found:
            for name, pick in rule.heads if rows else ():
                if new := relations.add(name, map(pick, rows)):
                    news.setdefault(name, []).extend(new)
        rules = list(dict.fromkeys(rule for name in news for rule in readers[name]))
    return [sorted(relations.rows[f"schema {number}"]) for number in range(len(schemas))]
