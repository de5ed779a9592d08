"""A task from unified-planning's objects."""

from collections.abc import Iterable
from typing import Any

from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile
from solver_core.tasks.syntax.goals import merge_repeats


def task_from_problem(
    problem: Any, goals: Iterable[Any], observations: Iterable[Any] | Any
) -> Task:
    """Make a task from a unified-planning `Problem`. Raises `InputError`.

    Each goal is a conjunction of fluents or their negations: one expression, or a list of them.
    `observations` are `ActionInstance`s, or a `SequentialPlan`. The problem's goals are ignored.
    """
    from unified_planning.exceptions import UPException
    from unified_planning.io import PDDLWriter

    def atom(head: Any, arguments: Iterable[Any]) -> Atom:
        # The writer renames whatever PDDL can't spell.
        names = (writer.get_pddl_name(item) for item in (head, *(a.object() for a in arguments)))
        name, *args = (name.lower() for name in names)
        return Atom(name, tuple(args))

    def conjuncts(item: Any) -> list[Atom]:
        if isinstance(item, list | tuple | set | frozenset):
            return [found for part in item for found in conjuncts(part)]
        (node,) = problem.environment.expression_manager.auto_promote(item)
        if node.is_and():
            return conjuncts(node.args)
        fluent = node.arg(0) if node.is_not() else node
        if not fluent.is_fluent_exp() or not all(a.is_object_exp() for a in fluent.args):
            raise InputError(f"{node} is not a conjunction of ground fluents.", "goals")
        return [atom(fluent.fluent(), fluent.args)._replace(negated=node.is_not())]

    try:
        writer = PDDLWriter(problem)
        domain, initial = (
            TextFile("domain", writer.get_domain()),
            TextFile("problem", writer.get_problem()),
        )
        candidates = [
            Goal(tuple(dict.fromkeys(conjuncts(goal))), n) for n, goal in enumerate(goals, 1)
        ]
        steps = enumerate(getattr(observations, "actions", observations), 1)
        trace = tuple(Observation(atom(s.action, s.actual_parameters), n) for n, s in steps)
    except UPException as error:
        raise InputError(
            f"unified-planning can't write this as PDDL: {error}", "problem"
        ) from error
    distinct, notes = merge_repeats(candidates, "goals")
    return Task(problem.name or "problem", domain, initial, distinct, trace, notes=notes)
