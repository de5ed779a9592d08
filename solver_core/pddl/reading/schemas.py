"""Reading actions, and the definitions of derived predicates."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from solver_core.pddl.lifted import Action, Definition, LiftedEffect, Update
from solver_core.pddl.reading.lisp import Form, conjuncts
from solver_core.support.errors import InputError, excerpt, suggestion
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import (
    ALWAYS,
    UPDATES,
    Condition,
    ConditionReader,
    Junction,
    Scope,
    Variables,
    atoms_in,
    written,
)
from solver_core.tasks.syntax.expressions import Arithmetic, Comparison, terms_in
from solver_core.tasks.vocabulary import Vocabulary, name_fault

_PARTS = (":parameters", ":vars", ":precondition", ":effect")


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
    """For one action. `fixed` has the predicates that no effect may change, and why.

    Its numeric effects are added to `updates`.
    """

    def __init__(
        self, names: Vocabulary, fixed: Mapping[str, str], updates: dict[str, Update]
    ) -> None:
        self._names, self._fixed, self._updates = names, fixed, updates
        self._reader = ConditionReader(names)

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
        return Action(
            name, parameters + local, len(parameters), precondition, effects, None, block.line
        )

    def _effects(
        self, item: Any, scope: Scope, variables: Variables, condition: Condition, place: Form
    ) -> Iterator[LiftedEffect]:
        literals: list[Atom] = []
        inner: list[LiftedEffect] = []
        predicates = self._names.predicates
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
            elif part.head in UPDATES and (part.children() or part.head not in predicates):
                literals.append(self._update(part, scope, variables))
            else:
                literals.append(self._literal(part, scope))
        if literals:
            yield LiftedEffect(variables, condition, tuple(literals))
        yield from inner

    def _update(self, part: Form, scope: Scope, variables: Variables) -> Atom:
        self._reader.expect(part, 2, "a function and one amount")
        target = self._reader.term(part[1], scope, part)
        amount = self._reader.expression(part[2], scope, part)
        # Each value of a `forall` makes an update of its own, even where they read the same.
        used = (word for term in (target, *terms_in(amount)) for word in term.args)
        columns = tuple(dict.fromkeys((target.name, *used, *(name for name, _ in variables))))
        amount = {
            "decrease": Arithmetic("-", (0, amount)),
            "scale-up": Arithmetic("*", (target, amount)),
            "scale-down": Arithmetic("/", (target, amount)),
        }.get(part[0], amount)
        name, additive = f"update {len(self._updates)}", part[0] in ("increase", "decrease")
        self._updates[name] = Update(target, additive, amount, part.line, columns)
        return Atom(name, columns)

    def _literal(self, part: Form, scope: Scope) -> Atom:
        literal = self._reader.condition(part, scope, part)
        if not isinstance(literal, Atom):
            hint = " To set a number, write (assign …)." * isinstance(literal, Comparison)
            raise part.error(f"an effect can't be {excerpt(written(part))}.{hint}")
        if literal.name in self._fixed:
            cause = f"'{literal.name}' is {self._fixed[literal.name]}, so no effect may change it."
            raise part.error(cause)
        return literal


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
