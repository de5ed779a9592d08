"""A planning task as the PDDL states it, with parameters. Every name in it has been checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import Condition, Variables
from solver_core.tasks.syntax.expressions import Expression, Rational
from solver_core.tasks.vocabulary import Vocabulary

Objects = tuple[str, ...]
"""Objects: the arguments of an atom, or the values of some variables."""

TOTAL_COST = Atom("total-cost")


class Update(NamedTuple):
    """A numeric effect: it adds the `amount` to the `target` if `additive`, or else assigns it.

    An atom stands for it among an action's effects, so grounding treats it as any other effect.
    That atom's arguments are the `columns`.
    """

    target: Atom
    additive: bool
    amount: Expression
    line: int
    columns: tuple[str, ...] = ()


class Metric(NamedTuple):
    """An action costs `step`, and what it adds to each term times that term's weight."""

    step: Rational = 1
    weights: Mapping[Atom, Rational] = {}
    text: str = ""
    file: str = ""
    line: int | None = None


class LiftedEffect(NamedTuple):
    """For all values of the `variables` for which the `condition` holds."""

    variables: Variables
    condition: Condition
    literals: tuple[Atom, ...]


class Action(NamedTuple):
    """An atom that the effects both delete and add ends up true.

    A step names the first `arity` of the `parameters`. The others are PDDL's `:vars`.
    `cost` is what it adds to (total-cost), where that is the same in every state.
    """

    name: str
    parameters: Variables
    arity: int
    precondition: Condition
    effects: tuple[LiftedEffect, ...]
    cost: Expression | None
    line: int


class Definition(NamedTuple):
    """A derived atom holds where one of its definitions does, and nowhere else."""

    name: str
    parameters: Variables
    body: Condition
    line: int


@dataclass(frozen=True)
class LiftedTask:
    """`members` has each type's objects, `initial` each predicate's true rows, and `values`
    each function's. `layers` orders the derived predicates, so that each negates only lower ones.
    `updates` has the numeric effects, by the names of their atoms.
    """

    domain_file: str
    vocabulary: Vocabulary
    members: Mapping[str, frozenset[str]]
    actions: tuple[Action, ...]
    definitions: tuple[Definition, ...]
    layers: Mapping[str, int]
    initial: Mapping[str, set[Objects]]
    values: Mapping[str, Mapping[Objects, Rational]]
    updates: Mapping[str, Update]
    metric: Metric
    common_goal: tuple[Condition, ...]
    notes: tuple[str, ...]

    @property
    def changed(self) -> set[str]:
        """The predicates that some action has an effect on."""
        effects = (effect for action in self.actions for effect in action.effects)
        return {literal.name for effect in effects for literal in effect.literals}

    @property
    def updated(self) -> set[str]:
        """The functions that some action has an effect on."""
        return {update.target.name for update in self.updates.values()}
