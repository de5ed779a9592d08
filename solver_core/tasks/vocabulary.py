"""The names that the PDDL declares, and the check of goals and observations against them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from solver_core.support.errors import InputError, UnknownObservationError, excerpt, suggestion
from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, Goal, OneOf, Percept, Reading, Task, Tree
from solver_core.tasks.syntax.conditions import (
    COMPARISONS,
    Condition,
    ConditionReader,
    Fault,
    Junction,
    Quantified,
    Types,
    parts_of,
)
from solver_core.tasks.syntax.measurements import is_measurement, tree_of

Arities = Mapping[str, frozenset[int]]


class Argument(NamedTuple):
    """An argument of a predicate: its declared types, and the objects that can ever stand there."""

    kinds: Types
    objects: frozenset[str]


@dataclass(frozen=True)
class Vocabulary:
    """Predicates and actions come with the numbers of arguments that each may take.

    `arguments` has the typed ones, by predicate and position, and `members` each type's objects.
    `functions` has the numeric ones.
    """

    predicates: Arities
    actions: Arities
    objects: frozenset[str]
    types: frozenset[str] = frozenset({"object"})
    arguments: Mapping[tuple[str, int], Argument] = field(default_factory=dict)
    members: Mapping[str, frozenset[str]] = field(default_factory=dict)
    functions: Arities = field(default_factory=dict)

    def check(
        self,
        task: Task,
        skip_unknown: bool,
        fault_of: Callable[[Percept], str | None] | None = None,
    ) -> None:
        """Raise for the first goal or observation that the domain doesn't know.

        `fault_of` may take the place of `percept_fault`, to find more.
        """
        for goal in task.goals:
            if fault := self.goal_fault(goal):
                raise InputError(fault, task.goals_file, goal.line)
        for percept in () if skip_unknown else dict.fromkeys(task.percepts):
            if fault := (fault_of or self.percept_fault)(percept):
                line = task.observations[task.percepts.index(percept)].line
                raise UnknownObservationError(fault, task.observations_file, line)

    def goal_fault(self, goal: Goal) -> str | None:
        if goal.formula is None:
            faults = (self.atom_fault(atom, ground=True) for atom in goal.atoms)
            return next(filter(None, faults), None)
        return self._formula_fault(goal.formula.tree)

    def _formula_fault(self, tree: Tree) -> str | None:
        try:
            ConditionReader(self).condition(tree, {}, None)
        except Fault as fault:
            return fault.cause
        return None

    def goal_misfit(self, goal: Goal) -> str | None:
        """An argument of the wrong type, for which its atom never holds. Unknown names aside."""
        if self.goal_fault(goal):
            return None
        if goal.formula is None:
            return self._misfit(Junction(True, goal.atoms), {})
        return self._misfit(ConditionReader(self).condition(goal.formula.tree, {}, None), {})

    def _misfit(self, condition: Condition, variables: Mapping[str, Types]) -> str | None:
        if isinstance(condition, Quantified):
            variables = {**variables, **dict(condition.variables)}
        if not isinstance(condition, Atom):
            faults = (self._misfit(part, variables) for part in parts_of(condition))
            return next(filter(None, faults), None)
        for at, term in enumerate(condition.args):
            kinds = variables.get(term, ())
            objects = set().union(*(self.members[kind] for kind in kinds)) if kinds else {term}
            place = self.arguments.get((condition.name, at))
            if place and objects and place.objects.isdisjoint(objects):
                return (
                    f"argument {at + 1} of '{condition.name}' must be of type "
                    f"{' or '.join(place.kinds)}, and '{term.split()[0]}' is not."
                )
        return None

    def atom_fault(self, atom: Atom, ground: bool = False) -> str | None:
        """Unless the atom must be `ground`, it may hold variables, or test for a type."""
        if atom.name not in self.predicates:
            if atom.name in COMPARISONS:
                return f"'{atom.name}' compares numbers, as in ({atom.name} (fuel truck1) 3)."
            if atom.name in self.functions:
                return f"'{atom.name}' is a function. Compare it with <, <=, =, >= or >."
            if atom.name in self.types and len(atom.args) == 1 and not ground:
                return self.objects_fault(atom, ground)
            if atom.name in self.actions and ground:
                return f"{atom.positive} is an action, but a goal holds facts."
        return name_fault(atom, "predicate", self.predicates) or self.objects_fault(atom, ground)

    def term_fault(self, term: Atom) -> str | None:
        if term.name in self.predicates and term.name not in self.functions:
            return f"'{term.name}' is a predicate, so it has no number. Declare it in :functions."
        return name_fault(term, "function", self.functions) or self.objects_fault(term, False)

    def percept_fault(self, percept: Percept) -> str | None:
        match member := ungrouped(percept):
            case OneOf():
                return next(filter(None, map(self.percept_fault, member.alternatives)), None)
            case Reading():
                return self._reading_fault(member)
        if member.name in self.predicates and member.name not in self.actions:
            return f"{member} was read as an action, but it is a fact. Write ~{member}~."
        if member.name in self.functions and member.name not in self.actions:
            return self.atom_fault(member)
        if member.name not in self.actions and suggestion(member.name, self.predicates):
            near = suggestion(member.name, [*self.actions, *self.predicates])
            return f"unknown action or predicate {excerpt(member.name)}.{near}"
        return name_fault(member, "action", self.actions) or self.objects_fault(member, False)

    def _reading_fault(self, reading: Reading) -> str | None:
        unknowns: list[Atom] = []
        for literal in reading.literals:
            if literal not in self._checked and is_measurement(literal):
                if fault := self._formula_fault(tree_of(literal)):
                    return fault
                self._checked.add(literal)
            elif literal not in self._checked:
                if literal.name in self.actions and literal.name not in self.predicates:
                    return f"{literal.positive} is an action, but here only a fact can stand."
                if literal.name in self.functions and literal.name not in self.predicates:
                    return self.atom_fault(literal)
                fault = name_fault(literal, "predicate", self.predicates)
                if fault := fault or self.objects_fault(literal, False):
                    return fault
                (self._checked.add if literal.is_ground else unknowns.append)(literal)
        if unknowns and (unknowns[1:] or unknowns[0].negated or reading.whole):
            return "only one fact of an observation may have unknown arguments, and a true one."
        return None

    @cached_property
    def _checked(self) -> set[Atom]:
        """The ground literals found to have no fault. A log of states has each many times."""
        return set()

    def type_fault(self, name: str) -> str | None:
        if name in self.types:
            return None
        return f"unknown type {excerpt(name)}." + suggestion(name, self.types)

    def objects_fault(self, atom: Atom, ground: bool) -> str | None:
        for name in atom.args:
            if name not in self.objects and (ground or not name.startswith("?")):
                return f"unknown object {excerpt(name)}." + suggestion(name, self.objects)
        return None


def name_fault(atom: Atom, kind: str, known: Arities) -> str | None:
    if atom.name not in known:
        return f"unknown {kind} {excerpt(atom.name)}." + suggestion(atom.name, known)
    if len(atom.args) not in known[atom.name]:
        wanted = " or ".join(map(str, sorted(known[atom.name])))
        noun = "argument" if wanted == "1" else "arguments"
        return f"the {kind} '{atom.name}' takes {wanted} {noun}, not {len(atom.args)}."
    return None
