"""A planning task over finite-domain variables, without a goal."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from solver_core.tasks.model import Atom

Fact = tuple[int, int]
"""A variable and one of its values."""
Facts = tuple[Fact, ...]
"""A partial state, sorted by variable."""
State = tuple[int, ...]


class Operator(NamedTuple):
    """Several operators may stand for one `action`. No effect repeats a precondition."""

    action: Atom
    preconditions: Facts
    effects: Facts
    cost: int

    def applies(self, state: State) -> bool:
        return holds(self.preconditions, state)

    def apply(self, state: State) -> State:
        successor = list(state)
        for variable, value in self.effects:
            successor[variable] = value
        return tuple(successor)


def holds(facts: Iterable[Fact], state: State) -> bool:
    return all(state[variable] == value for variable, value in facts)


@dataclass(frozen=True, eq=False)
class SasTask:
    """Value i of a variable is its atom i; its one further value is "none of them".

    At most one fact of each mutex group holds in any reachable state.
    """

    variables: tuple[tuple[Atom, ...], ...]
    initial: State
    operators: tuple[Operator, ...]
    mutex_groups: tuple[Facts, ...] = ()

    @cached_property
    def sizes(self) -> tuple[int, ...]:
        return tuple(len(atoms) + 1 for atoms in self.variables)

    @cached_property
    def facts(self) -> dict[Atom, Fact]:
        return {a: (v, i) for v, atoms in enumerate(self.variables) for i, a in enumerate(atoms)}

    @cached_property
    def by_action(self) -> dict[Atom, tuple[int, ...]]:
        """The operators of each action that can ever apply."""
        found = defaultdict(list)
        for index, operator in enumerate(self.operators):
            found[operator.action].append(index)
        return {action: tuple(indices) for action, indices in found.items()}

    @cached_property
    def changers(self) -> tuple[tuple[int, ...], ...]:
        """For each variable, the operators with an effect on it."""
        found: list[list[int]] = [[] for _ in self.variables]
        for index, operator in enumerate(self.operators):
            for variable, _ in operator.effects:
                found[variable].append(index)
        return tuple(map(tuple, found))

    @cached_property
    def needers(self) -> dict[Fact, list[int]]:
        """For each fact, the operators that have it as a precondition."""
        return _by_fact(operator.preconditions for operator in self.operators)

    @cached_property
    def producers(self) -> dict[Fact, list[int]]:
        """For each fact, the operators that have it as an effect."""
        return _by_fact(operator.effects for operator in self.operators)

    @cached_property
    def _groups_of(self) -> dict[Fact, list[Facts]]:
        found = defaultdict(list)
        for group in self.mutex_groups:
            for fact in group:
                found[fact].append(group)
        return dict(found)

    def excluded_by(self, facts: Iterable[Fact]) -> set[Fact]:
        """The facts that can't hold together with these."""
        excluded: set[Fact] = set()
        for fact in facts:
            values = tuple((fact[0], value) for value in range(self.sizes[fact[0]]))
            for group in (values, *self._groups_of.get(fact, ())):
                excluded.update(other for other in group if other != fact)
        return excluded

    def before(self, action: Atom) -> Facts:
        """What surely holds just before the action, whichever of its operators it is."""
        return _shared(self.operators[index].preconditions for index in self.by_action[action])

    def after(self, action: Atom) -> Facts:
        """What surely holds just after it."""
        operators = (self.operators[index] for index in self.by_action[action])
        return _shared((dict(o.preconditions) | dict(o.effects)).items() for o in operators)

    def impossible(self, actions: Iterable[Atom]) -> tuple[int, ...]:
        """The positions of the actions that can never apply."""
        return tuple(i for i, action in enumerate(actions) if action not in self.by_action)

    def action_cost(self, action: Atom) -> int:
        return min(self.operators[index].cost for index in self.by_action[action])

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


def _shared(groups: Iterable[Iterable[Fact]]) -> Facts:
    return tuple(sorted(set.intersection(*map(set, groups))))


def variable_name(atoms: tuple[Atom, ...]) -> str:
    """What a variable's atoms have in common, such as `(at box1 …)`."""
    shapes: dict[str, tuple[str, ...]] = {}
    for atom in atoms:
        seen = shapes.get(atom.name, atom.args)
        shapes[atom.name] = tuple(
            a if a == b else "…" for a, b in zip(seen, atom.args, strict=True)
        )
    return " / ".join(str(Atom(name, args)) for name, args in shapes.items())
