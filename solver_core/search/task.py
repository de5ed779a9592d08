"""A task with a goal, as a search takes it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from solver_core.planning.contraction.task import Contraction
from solver_core.planning.sas import Axiom, ConditionalEffect, Fact, Facts, Operator
from solver_core.support.cancel import Cancel


@dataclass(frozen=True, eq=False)
class SearchTask:
    """`origins` gives each operator's index in the original task, or None for a skip.

    Where that task is a `contraction`, its operators stand for those of the whole task in turn.
    `variables` has the number that each had before the irrelevant ones were left out.
    Every plan follows the steps of a `prefix`, for which one operator with no origin pays.
    """

    sizes: tuple[int, ...]
    initial: tuple[int, ...]
    goal: Facts
    operators: tuple[Operator, ...]
    origins: tuple[int | None, ...]
    axioms: tuple[Axiom, ...] = ()
    contraction: Contraction | None = None
    variables: tuple[int, ...] = ()
    prefix: tuple[int, ...] = ()

    @cached_property
    def has_conditional_effects(self) -> bool:
        return any(operator.conditional for operator in self.operators)

    @property
    def plain(self) -> bool:
        """Whether it has neither conditional effects nor axioms, as most heuristics need."""
        return not self.axioms and not self.has_conditional_effects

    def original(self, steps: Iterable[int]) -> tuple[int, ...]:
        """A plan of this task, in operators of the original one."""
        origins = (self.origins[step] for step in steps)
        plan = (*self.prefix, *(origin for origin in origins if origin is not None))
        return self.contraction.expanded(plan) if self.contraction else plan


def relevant_part(task: SearchTask, first: int, cancel: Cancel) -> SearchTask:
    """Leave out what can't help the goal. The translation kept it for the other goals.

    The variable `first` gets the lowest number, since stubborn sets work on that one first.
    """
    wanted, useful = _helping(task, cancel)
    variables = sorted({variable for variable, _ in wanted}, key=lambda v: (v != first, v))
    number = {variable: i for i, variable in enumerate(variables)}

    def renumber(facts: Facts) -> Facts:
        return tuple([(number[variable], value) for variable, value in facts if variable in number])

    def renumber_operator(operator: Operator) -> Operator:
        cancel.check()
        action, before, after, cost, conditional = operator
        if conditional:
            conditional = tuple(
                ConditionalEffect(renumber(conditions), (number[variable], value))
                for conditions, (variable, value) in conditional
                if variable in number
            )
        return Operator(action, renumber(before), renumber(after), cost, conditional)

    return SearchTask(
        sizes=tuple(task.sizes[variable] for variable in variables),
        initial=tuple(task.initial[variable] for variable in variables),
        goal=renumber(task.goal),
        operators=tuple(renumber_operator(task.operators[position]) for position in useful),
        origins=tuple(task.origins[position] for position in useful),
        axioms=tuple(
            Axiom(layer, renumber(conditions), (number[variable], value))
            for layer, conditions, (variable, value) in task.axioms
            if variable in number
        ),
        contraction=task.contraction,
        variables=tuple(variables),
        prefix=task.prefix,
    )


def _helping(task: SearchTask, cancel: Cancel) -> tuple[set[Fact], list[int]]:
    """The facts and the operators that a plan may need.

    It may help to make the condition of an effect or an axiom false, so all its values are wanted.
    """
    achievers = defaultdict(list)
    read_for: dict[int, set[int]] = defaultdict(set)
    for position, operator in enumerate(task.operators):
        cancel.check()
        for fact in operator.possible_effects:
            achievers[fact].append(position)
        for conditions, (variable, _) in operator.conditional:
            read_for[variable].update(read for read, _ in conditions)
    for _, conditions, (variable, _) in task.axioms:
        read_for[variable].update(read for read, _ in conditions)

    wanted: set[Fact] = set()
    useful: set[int] = set()
    whole: set[int] = set()
    stack = list(task.goal)
    while stack:
        if (fact := stack.pop()) in wanted:
            continue
        cancel.check()
        wanted.add(fact)
        for read in read_for.pop(fact[0], set()) - whole:
            whole.add(read)
            stack += ((read, value) for value in range(task.sizes[read]))
        for position in achievers[fact]:
            if position not in useful:
                useful.add(position)
                stack += task.operators[position].preconditions
    return wanted, sorted(useful)
