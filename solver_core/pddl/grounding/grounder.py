"""From schemas and their rows to ground actions and rules."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from solver_core.pddl.ground import GroundAction, GroundRule, GroundTask, Literals, most_cases
from solver_core.pddl.grounding import formulas
from solver_core.pddl.grounding.costs import SchemaCosts
from solver_core.pddl.grounding.formulas import NEVER, Formulas, GroundFormula
from solver_core.pddl.grounding.functions import Functions, bound
from solver_core.pddl.grounding.joins import Join, Relations, picker
from solver_core.pddl.grounding.pruning import pruned
from solver_core.pddl.grounding.reachable import explore
from solver_core.pddl.grounding.schemas import Clause, Schema, action_schemas, definition_schemas
from solver_core.pddl.lifted import Action, LiftedTask, Objects
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Junction, Quantified, parts_of
from solver_core.tasks.syntax.expressions import Comparison

_MOST_EFFECT_CASES = 64


class Grounder:
    """`task` is the result. `applied` has each action's schemas, with their rows.

    `functions` says what the atoms of comparisons and updates stand for.
    """

    def __init__(self, lifted: LiftedTask) -> None:
        self._lifted = lifted
        self._relations = relations = Relations(lifted)
        schemas = [schema for action in lifted.actions for schema in action_schemas(action)]
        schemas += [schema for each in lifted.definitions for schema in definition_schemas(each)]
        costs = [SchemaCosts(lifted, schema) for schema in schemas]
        rows = explore(relations, schemas, [each.admit for each in costs])
        found = list(zip(schemas, rows, costs, strict=True))
        self.applied = [(s, rows) for s, rows, _ in found if isinstance(s.source, Action)]
        self.notes = _cost_notes({k: v for c in costs for k, v in c.lacking(relations).items()})

        atoms = [
            Atom(n, row) for n in sorted(relations.fluent) for row in sorted(relations.rows[n])
        ]
        layers = {n: lifted.layers[a.name] for n, a in enumerate(atoms) if a.name in lifted.layers}
        self.functions = Functions(lifted, relations)
        self._formulas = Formulas(relations, self.functions, atoms, layers)
        self.task = self._task(found)
        effect_clauses = (clause for schema in schemas for clause, _ in schema.conditional)
        clauses = (*(schema.clause for schema in schemas), *effect_clauses)
        # Exploring took no account of these.
        if lifted.definitions or any(c.rest or len(c.needs) < len(c.literals) for c in clauses):
            self.task = pruned(self.task)
        layers = {rule.head: rule.layer for rule in self.task.rules}
        self._formulas = Formulas(relations, self.functions, self.task.atoms, layers)
        self._formulas.rules = self.task.rules

    def goal_atoms(self, goal: Condition) -> tuple[Atom, ...]:
        """Atoms that hold together where the goal does. It may add derived ones to the `task`."""
        if isinstance(goal, Atom) and goal.name in self._lifted.vocabulary.predicates:
            return (goal,)
        if isinstance(goal, Junction) and goal.conjunctive:
            return tuple(atom for part in goal.parts for atom in self.goal_atoms(part))
        formula = self._formulas.grounder(goal, ())(())
        if formula == NEVER:
            return (self._culprit(goal),)
        return tuple(map(self._formulas.atom, self._formulas.conjuncts(formula)))

    def _culprit(self, goal: Condition, columns: Objects = (), row: Objects = ()) -> Atom:
        """An atom that never holds, to stand for a condition that never does."""
        if isinstance(goal, Atom):
            atom = goal._replace(args=picker(goal.args, columns)(row))
            # A problem's static atoms don't tell types, so a negated one would seem to hold.
            is_type = atom.name not in self._lifted.vocabulary.predicates
            return Atom("not", (str(atom.positive),)) if is_type and atom.negated else atom
        if isinstance(goal, Comparison):
            return goal.mapped(lambda side: bound(side, dict(zip(columns, row, strict=True)))).atom
        if isinstance(goal, Quantified) and goal.universal:
            wider = (*columns, *(name for name, _ in goal.variables))
            body = self._formulas.grounder(goal.body, wider)
            choices = (sorted(self._relations.objects(kinds)) for _, kinds in goal.variables)
            for more in itertools.product(*choices):
                if body(row + more) == NEVER:
                    return self._culprit(goal.body, wider, row + more)
        elif isinstance(goal, Junction) and goal.conjunctive:
            for part in goal.parts:
                if self._formulas.grounder(part, columns)(row) == NEVER:
                    return self._culprit(part, columns, row)
        head, *parts = _written(goal, dict(zip(columns, row, strict=True)))
        return Atom(head, tuple(parts))

    def _task(self, found: list[tuple[Schema, list[Objects], SchemaCosts]]) -> GroundTask:
        actions: list[GroundAction] = []
        undecided: list[tuple[GroundAction, GroundFormula]] = []
        rules = []
        for schema, rows, costs in found:
            rows, conditions, rests = self._instances(schema.clause, schema.clause.names, rows)
            effects = self._columns(schema.effects, schema.clause.names, rows)
            if not isinstance(schema.source, Action):
                layer = self._lifted.layers[schema.source.name]
                for literals, rest, (head,) in zip(conditions, rests, effects, strict=True):
                    rules.append(GroundRule(layer, literals + self._formulas.literals(rest), head))
                continue
            name, arity = schema.source.name, schema.source.arity
            names = [Atom(name, row[:arity]) for row in rows]
            conditional = self._conditional(schema, rows)
            ground = map(GroundAction, names, conditions, effects, conditional, costs.of(rows))
            if schema.clause.rest:
                undecided += zip(ground, rests, strict=True)
            else:
                actions += ground
        most = most_cases(self._formulas.count_cases(rest) for _, rest in undecided)
        for action, rest in undecided:
            for case in self._cases(rest, most):
                actions.append(action._replace(preconditions=action.preconditions + case))
        numbers, initial = self._formulas.numbers, self._lifted.initial
        true = {numbers[name][row] for name in self._relations.fluent for row in initial[name]}
        # Until the counters' values are known, any comparison may hold.
        true.update(numbers[atom.name][atom.args] for atom in self.functions.comparisons)
        return GroundTask(self._formulas.atoms, true, actions, rules + self._formulas.rules)

    def _cases(self, formula: GroundFormula, most: int) -> list[Literals]:
        few = self._formulas.count_cases(formula) <= most
        return formulas.cases(formula) if few else [self._formulas.literals(formula)]

    def _instances(
        self, clause: Clause, columns: Objects, rows: list[Objects]
    ) -> tuple[list[Objects], list[Literals], list[GroundFormula]]:
        """The rows for which the clause may hold, each with its literals and its other parts."""
        relations = self._relations
        for atom in clause.literals:
            if atom.negated and atom.name not in relations.fluent:
                pick, known = picker(atom.args, columns), relations.known[atom.name]
                rows = [row for row in rows if pick(row) not in known]
        rests: list[GroundFormula] = [formulas.ALWAYS] * len(rows)
        if clause.rest and rows:
            ground = self._formulas.grounder(Junction(True, clause.rest), columns)
            pairs = [(row, rest) for row in rows if (rest := ground(row)) != NEVER]
            rows, rests = [row for row, _ in pairs], [rest for _, rest in pairs]
        fluents = [atom for atom in clause.literals if atom.name in relations.fluent]
        return rows, self._columns(fluents, columns, rows), rests

    def _columns(
        self, literals: Sequence[Atom], columns: Objects, rows: list[Objects]
    ) -> list[Literals]:
        """The literals for each row, less the negations of atoms that can't be reached."""
        found: list[list[Any]] = []
        for atom in literals if rows else ():
            numbers = map(
                self._formulas.numbers[atom.name].get, map(picker(atom.args, columns), rows)
            )
            found.append([n if n is None else ~n for n in numbers] if atom.negated else [*numbers])
        if any(None in column for column in found):
            return [tuple(n for n in each if n is not None) for each in zip(*found, strict=True)]
        return list(zip(*found, strict=True)) if found else [()] * len(rows)

    def _conditional(
        self, schema: Schema, rows: list[Objects]
    ) -> Iterable[tuple[tuple[Literals, int], ...]]:
        if not schema.conditional or not rows:
            return itertools.repeat(())
        own = schema.clause.names
        found: dict[Objects, list[tuple[Literals, int]]] = {row: [] for row in rows}
        for clause, literals in schema.conditional:
            columns = own + clause.names
            wide = Join(self._relations, clause.needs, clause.variables, own)(rows)
            wide, conditions, rests = self._instances(clause, columns, sorted(wide))
            effects = self._columns(literals, columns, wide)
            for row, condition, rest, changes in zip(wide, conditions, rests, effects, strict=True):
                for case in self._cases(rest, _MOST_EFFECT_CASES) if clause.rest else [()]:
                    found[row[: len(own)]] += ((condition + case, each) for each in changes)
        return map(tuple, found.values())


def _cost_notes(lacking: dict[Atom, Atom]) -> tuple[str, ...]:
    if not lacking:
        return ()
    action = min(lacking)
    others = len(lacking) - 1
    more = f" The same goes for {others:,} more action{'s' * (others > 1)}." if others else ""
    return (f"The cost {lacking[action]} has no value, so {action} can never apply.{more}",)


def _written(condition: Condition, values: dict[str, str]) -> Iterator[str]:
    """The head of a condition that is no atom, and the text of each of its parts."""
    if isinstance(condition, Quantified):
        yield "forall" if condition.universal else "exists"
        yield f"({' '.join(name.split()[0] for name, _ in condition.variables)})"
    elif isinstance(condition, Junction):
        yield "and" if condition.conjunctive else "or"
    for part in parts_of(condition):
        if isinstance(part, Atom):
            yield str(part._replace(args=tuple(values.get(a, a.split()[0]) for a in part.args)))
        elif isinstance(part, Comparison):
            yield str(part.mapped(lambda side: bound(side, values)).atom)
        else:
            yield f"({' '.join(_written(part, values))})"
