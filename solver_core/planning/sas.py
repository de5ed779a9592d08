"""A planning task over finite-domain variables, without a goal."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from solver_core.planning.counters import NumericVariable
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Comparison

Fact = tuple[int, int]
"""A variable and one of its values."""
Facts = tuple[Fact, ...]
"""A partial state, sorted by variable."""
State = tuple[int, ...]

TRUE, FALSE = 0, 1
"""The values of a variable that has one atom."""


class ConditionalEffect(NamedTuple):
    """It fires if its `conditions` hold in the state before the operator."""

    conditions: Facts
    fact: Fact


class Operator(NamedTuple):
    """Several operators may stand for one `action`.

    `effects` surely happen, and none repeats a precondition. The `conditional` effects are on
    other variables. Where several of those fire on one variable the last wins, so even one with
    no conditions only may happen. No effect is on a derived variable.
    """

    action: Atom
    preconditions: Facts
    effects: Facts
    cost: int
    conditional: tuple[ConditionalEffect, ...] = ()

    @property
    def possible_effects(self) -> Facts:
        """Each fact that the operator may make true, once."""
        if not self.conditional:
            return self.effects
        return (*self.effects, *dict.fromkeys(fact for _, fact in self.conditional))

    def applies(self, state: State) -> bool:
        return holds(self.preconditions, state)

    def apply(self, state: State) -> State:
        """This leaves derived variables as they were. `SasTask.successor` renews them."""
        successor = list(state)
        for variable, value in self.effects:
            successor[variable] = value
        for conditions, (variable, value) in self.conditional:
            if holds(conditions, state):
                successor[variable] = value
        return tuple(successor)


class Axiom(NamedTuple):
    """A rule that makes a derived `fact` true wherever its `conditions` hold.

    It asks for a derived variable to be false only if that variable has a lower `layer`.
    """

    layer: int
    conditions: Facts
    fact: Fact


def holds(facts: Iterable[Fact], state: State) -> bool:
    return all(state[variable] == value for variable, value in facts)


@dataclass(frozen=True, eq=False)
class SasTask:
    """Value i of a variable is its atom i; its one further value is "none of them".

    At most one fact of each mutex group holds in any reachable state.
    A derived variable has one atom, and is false unless one of the `axioms` makes it true. They
    are sorted by layer. Every state, `initial` too, holds the values of the derived variables.
    `counters` has the variables whose values are numbers, and `comparisons` those that only say
    whether a comparison of counters holds.
    """

    variables: tuple[tuple[Atom, ...], ...]
    initial: State
    operators: tuple[Operator, ...]
    mutex_groups: tuple[Facts, ...] = ()
    axioms: tuple[Axiom, ...] = ()
    counters: Mapping[int, NumericVariable] = field(default_factory=dict)
    comparisons: Mapping[int, Comparison] = field(default_factory=dict)

    @cached_property
    def derived(self) -> dict[int, int]:
        """The layer of each derived variable."""
        return {axiom.fact[0]: axiom.layer for axiom in self.axioms}

    @cached_property
    def has_conditional_effects(self) -> bool:
        return any(operator.conditional for operator in self.operators)

    def successor(self, state: State, operator: Operator) -> State:
        return self.derive(operator.apply(state))

    def derive(self, state: State) -> State:
        """The state with its derived variables worked out from the others."""
        if not self.axioms:
            return state
        values = list(state)
        for variable in self.derived:
            values[variable] = FALSE
        for axioms, readers in self._layers:
            waiting = list(axioms)
            while waiting:
                _, conditions, fact = waiting.pop()
                if values[fact[0]] == FALSE and all(values[v] == x for v, x in conditions):
                    values[fact[0]] = TRUE
                    waiting += (axioms[index] for index in readers.get(fact, ()))
        return tuple(values)

    @cached_property
    def _layers(self) -> list[tuple[list[Axiom], dict[Fact, list[int]]]]:
        layers = (list(axioms) for _, axioms in groupby(self.axioms, lambda axiom: axiom.layer))
        return [(axioms, _by_fact(axiom.conditions for axiom in axioms)) for axioms in layers]

    def applicable(self, state: State) -> list[int]:
        """The operators that apply, in order."""
        watchers, operators = self._watchers, self.operators
        found = (index for fact in (None, *enumerate(state)) for index in watchers.get(fact, ()))
        return sorted(index for index in found if operators[index].applies(state))

    @cached_property
    def _watchers(self) -> dict[Fact | None, list[int]]:
        """Each operator under one precondition: that which the fewest others share."""
        found = defaultdict(list)
        shares = Counter(fact for operator in self.operators for fact in operator.preconditions)
        for index, operator in enumerate(self.operators):
            found[min(operator.preconditions, key=shares.__getitem__, default=None)].append(index)
        return dict(found)

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(atoms) + 1 for atoms in self.variables)

    @cached_property
    def facts(self) -> dict[Atom, Fact]:
        return {a: (v, i) for v, atoms in enumerate(self.variables) for i, a in enumerate(atoms)}

    @cached_property
    def by_action(self) -> dict[Atom, tuple[int, ...]]:
        """The operators of each action that can ever apply. Only `planning/` may read it."""
        found = defaultdict(list)
        for index, operator in enumerate(self.operators):
            found[operator.action].append(index)
        return {action: tuple(indices) for action, indices in found.items()}

    @property
    def actions(self) -> tuple[Atom, ...]:
        """The actions that can ever apply."""
        return tuple(self.by_action)

    @cached_property
    def changers(self) -> tuple[tuple[int, ...], ...]:
        """For each variable, the operators that may change it."""
        found: list[list[int]] = [[] for _ in self.variables]
        for index, operator in enumerate(self.operators):
            for variable in dict(operator.possible_effects):
                found[variable].append(index)
        return tuple(map(tuple, found))

    @cached_property
    def producers(self) -> dict[Fact, list[int]]:
        """For each fact, the operators that may make it true."""
        return _by_fact(operator.possible_effects for operator in self.operators)

    @cached_property
    def groups_of(self) -> dict[Fact, list[int]]:
        """For each fact, the mutex groups that it is in."""
        return _by_fact(self.mutex_groups)

    def cost(self, plan: Iterable[int]) -> int:
        return sum(self.operators[index].cost for index in plan)

    def excluded_by(self, facts: Iterable[Fact]) -> set[Fact]:
        """The facts that can't hold together with these."""
        excluded: set[Fact] = set()
        for fact in facts:
            values = tuple((fact[0], value) for value in range(self.sizes[fact[0]]))
            for group in (values, *(self.mutex_groups[i] for i in self.groups_of.get(fact, ()))):
                excluded.update(other for other in group if other != fact)
        return excluded

    def describe(self, fact: Fact) -> str:
        atoms = self.variables[fact[0]]
        if fact[1] < len(atoms):
            return str(atoms[fact[1]])
        return f"(not {atoms[0]})" if len(atoms) == 1 else f"none of {variable_name(atoms)}"


def _by_fact(groups: Iterable[Facts]) -> dict[Fact, list[int]]:
    found = defaultdict(list)
    for index, facts in enumerate(groups):
        for fact in facts:
            found[fact].append(index)
    return dict(found)


def variable_name(atoms: tuple[Atom, ...]) -> str:
    """What a variable's atoms have in common, such as `(at box1 …)`."""
    shapes: dict[str, tuple[str, ...]] = {}
    for atom in atoms:
        seen = shapes.get(atom.name, atom.args)
        shapes[atom.name] = tuple(
            a if a == b else "…" for a, b in zip(seen, atom.args, strict=True)
        )
    return " / ".join(str(Atom(name, args)) for name, args in shapes.items())
