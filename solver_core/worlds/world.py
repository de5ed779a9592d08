"""All that the window needs to know about a translated problem."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver_core.planning.counters import NumericVariable
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Fact, Facts, State
from solver_core.tasks.model import Atom, Goal
from solver_core.tasks.vocabulary import Vocabulary
from solver_core.worlds.goal_labels import goal_labels
from solver_core.worlds.layout import Layout, find_layout


@dataclass(frozen=True, eq=False)
class World:
    """`actions` are those that can ever apply. Until it is `laid_out`, there is no `layout`."""

    variables: tuple[tuple[Atom, ...], ...]
    initial: State
    goals: tuple[Goal, ...]
    goal_facts: tuple[Facts | None, ...]
    goal_labels: tuple[str, ...]
    goal_faults: tuple[str | None, ...]
    actions: tuple[Atom, ...]
    vocabulary: Vocabulary
    layout: Layout | None = None
    laid_out: bool = False
    counters: Mapping[int, NumericVariable] = field(default_factory=dict)

    @cached_property
    def facts(self) -> dict[Atom, Fact]:
        """The domain's atoms that can change, and so are worth observing."""
        return {
            atom: (variable, value)
            for variable, atoms in enumerate(self.variables)
            for value, atom in enumerate(atoms)
            if atom.name in self.vocabulary.predicates and not atom.negated
        }

    @property
    def scene(self) -> str:
        """What the window draws: "grid", "blocks", "map" or "timeline"."""
        return type(self.layout).__name__.lower() if self.layout else "timeline"


def outline(problem: Problem, goals: Sequence[Goal]) -> World:
    """The quick part, which is enough to open a task."""
    sas = problem.sas
    return World(
        variables=sas.variables,
        initial=sas.initial,
        goals=tuple(goals),
        goal_facts=tuple(map(problem.goal_facts, goals)),
        goal_labels=goal_labels(goals),
        goal_faults=tuple(map(problem.vocabulary.goal_fault, goals)),
        actions=sas.actions,
        vocabulary=problem.vocabulary,
        counters=sas.counters,
    )


def describe(problem: Problem, goals: Sequence[Goal]) -> World:
    """The outline with its layout, which on a large problem takes a while to find."""
    return replace(outline(problem, goals), layout=find_layout(problem), laid_out=True)
