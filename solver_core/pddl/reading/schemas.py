"""Reading actions, their costs, and the definitions of derived predicates."""

import re
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from solver_core.pddl.lifted import Action, Arithmetic, Cost, Definition, LiftedEffect, Rational
from solver_core.pddl.reading.lisp import Form, conjuncts
from solver_core.support.errors import InputError, excerpt, suggestion
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import (
    ALWAYS,
    Condition,
    ConditionReader,
    Junction,
    Scope,
    Variables,
    atoms_in,
    written,
)
from solver_core.tasks.vocabulary import Arities, Vocabulary, name_fault

TOTAL_COST = "total-cost"

_PARTS = (":parameters", ":vars", ":precondition", ":effect")
_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,99}(?:\.[0-9]{0,99})?|\.[0-9]{1,99})(?:e[-+]?[0-9]{1,2})?")


def number(word: Any, place: Form) -> Rational:
    if not isinstance(word, str) or not _NUMBER.fullmatch(word):
        hint = " Write decimals with a point." if "," in word else ""
        raise place.error(f"{excerpt(written(word))} is not a number.{hint}")
    value = int(word) if word.isdigit() else Fraction(word)
    return int(value) if value.denominator == 1 else value


def action_parts(block: Form) -> tuple[str, dict[str, Any]]:
    if len(block) < 2 or not isinstance(block[1], str) or block[1].startswith(":"):
        raise block.error("this action has no name.")
    parts: dict[str, Any] = {}
    items = iter(block[2:])
    for key in items:
        if isinstance(key, Form):
            raise key.error(f"this stands in the action '{block[1]}'. Check the brackets.")
        if key not in _PARTS:
            raise block.error(f"{excerpt(key)} is no part of an action.{suggestion(key, _PARTS)}")
        if key in parts or not isinstance(value := next(items, None), Form):
            raise block.error(f"{key} must stand once, before a list in brackets.")
        parts[key] = value
    return block[1], parts


class ActionReader:
    """For one action. `fixed` has the predicates that no effect may change, and why."""

    def __init__(self, names: Vocabulary, functions: Arities, fixed: Mapping[str, str]) -> None:
        self._names, self._functions, self._fixed = names, functions, fixed
        self._reader = ConditionReader(names)
        self._costs: list[Cost] = []

    def read(self, block: Form) -> Action:
        name, parts = action_parts(block)
        parameters, scope = self._reader.variables(parts.get(":parameters", []), {}, block)
        local, wider = self._reader.variables(parts.get(":vars", []), scope, block)
        if twice := [name for name in scope if wider[name] != scope[name]]:
            raise block.error(f"the variable {excerpt(twice[0])} is declared twice.")
        scope = wider
        precondition = self._reader.condition(parts.get(":precondition", []), scope, block)
        effects: tuple[LiftedEffect, ...] = ()
        if ":effect" in parts:
            effects = tuple(self._effects(parts[":effect"], scope, (), ALWAYS, block))
        costs = self._costs
        cost = Arithmetic("+", tuple(costs)) if costs[1:] else next(iter(costs), None)
        return Action(
            name, parameters + local, len(parameters), precondition, effects, cost, block.line
        )

    def _effects(
        self, item: Any, scope: Scope, variables: Variables, condition: Condition, place: Form
    ) -> Iterator[LiftedEffect]:
        literals: list[Atom] = []
        inner: list[LiftedEffect] = []
        for part in conjuncts(item):
            if not isinstance(part, Form):
                raise place.error(f"{excerpt(part)} stands where an effect in brackets belongs.")
            if part.head == "forall":
                self._reader.expect(part, 2, "its variables and one effect")
                more, wider = self._reader.variables(part[1], scope, part)
                inner += self._effects(part[2], wider, variables + more, condition, part)
            elif part.head == "when" and part.children():
                self._reader.expect(part, 2, "one condition and one effect")
                both = Junction(True, (condition, self._reader.condition(part[1], scope, part)))
                inner += self._effects(part[2], scope, variables, both, part)
            elif part.head == "increase" and self._is_total_cost(part):
                if variables or condition != ALWAYS:
                    raise part.error("conditional action costs are not supported.")
                self._reader.expect(part, 2, "(total-cost) and one amount")
                self._costs.append(self._cost(part[2], scope, part))
            else:
                literals.append(self._literal(part, scope))
        if literals:
            yield LiftedEffect(variables, condition, tuple(literals))
        yield from inner

    def _is_total_cost(self, increase: Form) -> bool:
        target = written(increase[1:2]).strip("()")
        if target not in self._functions and (hint := suggestion(target, [TOTAL_COST])):
            raise increase.error(f"unknown function {excerpt(target)}.{hint}")
        return target == TOTAL_COST

    def _literal(self, part: Form, scope: Scope) -> Atom:
        literal = self._reader.condition(part, scope, part)
        if not isinstance(literal, Atom):
            raise part.error(f"an effect can't be {excerpt(written(part))}.")
        if literal.name in self._fixed:
            cause = f"'{literal.name}' is {self._fixed[literal.name]}, so no effect may change it."
            raise part.error(cause)
        return literal

    def _cost(self, item: Any, scope: Scope, place: Form) -> Cost:
        if not isinstance(item, Form):
            return Atom(item) if 0 in self._functions.get(item, ()) else number(item, place)
        if item.head in ("+", "-", "*", "/"):
            if len(item) < 2 + (item.head != "-"):
                raise item.error(f"'{item.head}' takes at least two amounts.")
            return Arithmetic(item[0], tuple(self._cost(part, scope, item) for part in item[1:]))
        if not item.head or item.children() or item.head == TOTAL_COST:
            cause = "a cost is a number, a function, or arithmetic such as (+ 1 2)"
            raise item.error(f"{cause}, not {excerpt(written(item))}.")
        if len(item) == 1 and _NUMBER.fullmatch(item.head):
            return number(item.head, item)
        term = Atom(item.head, self._reader.terms(item[1:], scope, item))
        fault = name_fault(term, "function", self._functions)
        if fault := fault or self._names.objects_fault(term, ground=False):
            raise item.error(fault)
        return term


def read_definition(block: Form, names: Vocabulary) -> Definition:
    reader = ConditionReader(names)
    reader.expect(block, 2, "a predicate and one condition")
    if not isinstance(head := block[1], Form) or head.head in (None, "="):
        raise block.error("':derived' takes a predicate and one condition.")
    listed = Form(head[1:])
    listed.file, listed.line = head.file, head.line
    parameters, scope = reader.variables(listed, {}, head)
    if fault := name_fault(Atom(head[0], tuple(scope)), "predicate", names.predicates):
        raise head.error(fault)
    return Definition(head[0], parameters, reader.condition(block[2], scope, block), block.line)


def layers(definitions: Sequence[Definition], file: str) -> dict[str, int]:
    """The lowest layer for each derived predicate that puts all that it negates below it."""
    found = dict.fromkeys((definition.name for definition in definitions), 0)
    uses = [(d, atom) for d in definitions for atom in atoms_in(d.body) if atom.name in found]
    while late := [(d, a) for d, a in uses if found[d.name] < found[a.name] + a.negated]:
        for definition, atom in late:
            found[definition.name] = max(found[definition.name], found[atom.name] + atom.negated)
            if atom.negated and found[definition.name] > len(found):
                cause = f"'{definition.name}' is derived from a negation that depends on itself."
                raise InputError(cause, file, definition.line)
    return found
