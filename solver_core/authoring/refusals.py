"""Why an action doesn't apply in a state, in the terms of the PDDL."""

import itertools
from collections.abc import Iterable, Iterator, Mapping

from solver_core.pddl.grounding.functions import bound
from solver_core.pddl.lifted import Action, LiftedTask
from solver_core.planning.counters import NumericVariable
from solver_core.support.errors import excerpt
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Junction, Quantified, Variables
from solver_core.tasks.syntax.expressions import Comparison, Rational, number_text, terms_in

_Binding = Mapping[str, str]
_Counters = Iterable[tuple[NumericVariable, int]]
_MOST_NAMED = 3


def refusal(
    task: LiftedTask, fluents: Mapping[Atom, bool], typed: Atom, counters: _Counters = ()
) -> str:
    """`fluents` has the truth of each atom that can change, and `counters` the value of each.

    `typed` may be unfinished.
    """
    names = task.vocabulary
    schemas = [a for a in task.actions if a.name == typed.name and a.arity >= len(typed.args)]
    if not schemas:
        return _sentence(names.percept_fault(typed) or f"unknown action {excerpt(typed.name)}.")
    if fault := names.objects_fault(typed, ground=True):
        return _sentence(fault)
    schema = min(schemas, key=lambda action: action.arity)
    for (variable, kinds), name in zip(schema.parameters, typed.args, strict=False):
        if kinds and not any(name in task.members[kind] for kind in kinds):
            wanted = f"{_plain(variable)} must be of type {' or '.join(kinds)}"
            return f"In {_usage(schema)}, {wanted}, and {name} is not."
    binding = {
        variable: name for (variable, _), name in zip(schema.parameters, typed.args, strict=False)
    }
    unmet = list(dict.fromkeys(_State(task, fluents, counters).unmet(schema.precondition, binding)))
    if unmet:
        more = [f"And {len(unmet) - _MOST_NAMED} more."] * (len(unmet) > _MOST_NAMED)
        return "\n".join([f"{typed.words} doesn't apply.", *unmet[:_MOST_NAMED], *more])
    if len(typed.args) < schema.arity:
        return f"Type all of {_usage(schema)} to see which precondition fails."
    return f"{typed.words} doesn't apply: it needs {_written(schema.precondition, binding)}."


class _State:
    def __init__(self, task: LiftedTask, fluents: Mapping[Atom, bool], counters: _Counters) -> None:
        self._counters = {counter.term: (counter, value) for counter, value in counters}
        self._task, self._fluents = task, fluents
        self._derived = {definition.name for definition in task.definitions}

    def unmet(self, condition: Condition, binding: _Binding) -> Iterator[str]:
        """A sentence for each conjunct that fails, whatever the unbound variables are."""
        if isinstance(condition, Junction) and condition.conjunctive:
            for part in condition.parts:
                yield from self.unmet(part, binding)
        elif isinstance(condition, Quantified) and condition.universal:
            for wider in self._bindings(condition.variables, binding):
                yield from self.unmet(condition.body, wider)
        elif isinstance(condition, Comparison) and self._holds(condition, binding) is False:
            ground = _bound_comparison(condition, binding)
            terms = dict.fromkeys(terms_in(ground.difference))
            now = " and ".join(", ".join(map(self._reading, terms)).rsplit(", ", 1))
            yield f"It needs {ground.atom.words}" + f", but {now}" * bool(now) + "."
        elif self._holds(condition, binding) is False:
            never = isinstance(condition, Atom) and _bound(condition, binding) not in self._fluents
            ending = "never holds" if never else "doesn't hold now"
            yield f"It needs {_written(condition, binding)}, which {ending}."

    def _holds(self, condition: Condition, binding: _Binding) -> bool | None:
        """None if that depends on something unknown."""
        if isinstance(condition, Atom):
            truth = self._truth(_bound(condition, binding))
            return None if truth is None else truth != condition.negated
        if isinstance(condition, Comparison):
            ground = _bound_comparison(condition, binding)
            terms = list(terms_in(ground.difference))
            if any(name.startswith("?") for term in terms for name in term.args):
                return None
            return ground.holds({term: self._number(term) for term in terms})
        if isinstance(condition, Junction):
            every = condition.conjunctive
            truths = {self._holds(part, binding) for part in condition.parts}
        else:
            every, bindings = condition.universal, self._bindings(condition.variables, binding)
            truths = {self._holds(condition.body, wider) for wider in bindings}
        return (not every) if (not every) in truths else None if None in truths else every

    def _number(self, term: Atom) -> Rational | None:
        if term not in self._counters:
            return self._task.values[term.name].get(term.args)
        counter, value = self._counters[term]
        return counter.numbers[value]

    def _reading(self, term: Atom) -> str:
        if (number := self._number(term)) is None:
            return f"{term.words} has no value"
        if term not in self._counters:
            return f"{term.words} = {number_text(number)}"
        counter, value = self._counters[term]
        return counter.words(value)

    def _truth(self, atom: Atom) -> bool | None:
        task = self._task
        if atom in self._fluents:
            return self._fluents[atom]
        if atom.name in self._derived or any(name.startswith("?") for name in atom.args):
            return None
        if atom.name == "=":
            return atom.args[0] == atom.args[1]
        if atom.name not in task.vocabulary.predicates:
            return atom.args[0] in task.members.get(atom.name, ())
        return atom.args in task.initial.get(atom.name, ())

    def _bindings(self, variables: Variables, binding: _Binding) -> Iterator[_Binding]:
        members = self._task.members
        ranges = (
            sorted({name for kind in kinds or ("object",) for name in members[kind]})
            for _, kinds in variables
        )
        for names in itertools.product(*ranges):
            yield {**binding, **{v: name for (v, _), name in zip(variables, names, strict=True)}}


def _bound(literal: Atom, binding: _Binding) -> Atom:
    """Its atom, without the negation."""
    return Atom(literal.name, tuple(binding.get(term, term) for term in literal.args))


def _bound_comparison(comparison: Comparison, binding: _Binding) -> Comparison:
    return comparison.mapped(lambda side: bound(side, binding))


def _written(condition: Condition, binding: _Binding) -> str:
    if isinstance(condition, Comparison):
        return str(_bound_comparison(condition, binding).atom)
    if isinstance(condition, Atom):
        atom = _bound(condition, binding)
        text = f"({' '.join([atom.name, *map(_plain, atom.args)])})"
        return f"(not {text})" if condition.negated else text
    if isinstance(condition, Junction):
        parts = (_written(part, binding) for part in condition.parts)
        return f"({' '.join(['and' if condition.conjunctive else 'or', *parts])})"
    variables = " ".join(_plain(variable) for variable, _ in condition.variables)
    head = "forall" if condition.universal else "exists"
    return f"({head} ({variables}) {_written(condition.body, binding)})"


def _usage(schema: Action) -> str:
    variables = (_plain(variable) for variable, _ in schema.parameters[: schema.arity])
    return f"({' '.join([schema.name, *variables])})"


def _plain(term: str) -> str:
    """As it was written, without what sets it apart from others written alike."""
    return term.split()[0]


def _sentence(text: str) -> str:
    return text[0].upper() + text[1:]
