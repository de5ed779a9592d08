"""What each function is for: it is read, or it is a cost, or it can be left out."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace

from solver_core.pddl.lifted import TOTAL_COST, Action, LiftedTask
from solver_core.tasks.model import Watch
from solver_core.tasks.syntax.conditions import ALWAYS, Condition, Junction, comparisons_in
from solver_core.tasks.syntax.expressions import Arithmetic, Comparison, terms_in


def extent(watch: Watch) -> Condition:
    """A condition that reads the term as far as the trace does. No goal asks for it."""
    term, _, reach = watch
    return Junction(True, (Comparison("<", term, reach), Comparison(">", term, -reach)))


def functions_read(task: LiftedTask, goals: Iterable[Condition]) -> set[str]:
    """Those that a condition or a cost depends on, directly or through other functions."""
    conditions = [*goals, *task.common_goal, *(each.body for each in task.definitions)]
    for action in task.actions:
        conditions += (action.precondition, *(effect.condition for effect in action.effects))
    compared = (each.difference for whole in conditions for each in comparisons_in(whole))
    read = {term.name for difference in compared for term in terms_in(difference)}
    costs = {term.name for term in task.metric.weights}
    uses = [(u.target.name, t.name) for u in task.updates.values() for t in terms_in(u.amount)]
    while more := {used for name, used in uses if name in read or name in costs} - read:
        read |= more
    return read


def unread_notes(task: LiftedTask, read: Set[str], ignored: Set[str]) -> Iterator[str]:
    """The trace's whole states list the `ignored`. The metric's note tells of (total-cost)."""
    costs = {term.name for term in (TOTAL_COST, *task.metric.weights)}
    if unread := task.updated - read - costs:
        subject = "they are" if len(unread) > 1 else "it is"
        yield f"No condition, goal or metric reads {_listed(unread)}, so {subject} left out."
    if ignored:
        yield (
            f"The values of {_listed(ignored)} in the trace's whole states are ignored, since no "
            "condition or goal depends on them. A comparison outside (:state …) is always read."
        )


def _listed(names: Set[str]) -> str:
    return " and ".join(f"'{name}'" for name in sorted(names))


def with_plain_costs(task: LiftedTask, read: Set[str]) -> LiftedTask:
    """The usual (total-cost) is no counter: it grows by amounts that are the same in every state.

    Its updates then become the actions' costs.
    """
    updated = task.updated
    own = {name: u for name, u in task.updates.items() if u.target == TOTAL_COST}
    effects = (effect for action in task.actions for effect in action.effects)
    guarded = (e.literals for e in effects if e.variables or e.condition != ALWAYS)
    if (
        TOTAL_COST.name in read
        or task.metric.weights.get(TOTAL_COST, 0) < 0
        or any(literal.name in own for literals in guarded for literal in literals)
        or any(not update.additive for update in own.values())
        or any(term.name in updated for u in own.values() for term in terms_in(u.amount))
    ):
        return task

    def with_cost(action: Action) -> Action:
        literals = (literal for effect in action.effects for literal in effect.literals)
        amounts = tuple(own[literal.name].amount for literal in literals if literal.name in own)
        rests = (
            effect._replace(literals=tuple(a for a in effect.literals if a.name not in own))
            for effect in action.effects
        )
        return action._replace(
            effects=tuple(effect for effect in rests if effect.literals),
            cost=Arithmetic("+", amounts) if amounts[1:] else next(iter(amounts), None),
        )

    others = {name: update for name, update in task.updates.items() if name not in own}
    return replace(task, actions=tuple(map(with_cost, task.actions)), updates=others)
