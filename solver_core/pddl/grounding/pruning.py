"""Leaving out the ground atoms, actions and rules that can't be reached."""

from collections.abc import Iterable

from solver_core.pddl.ground import GroundAction, GroundRule, GroundTask, Literals
from solver_core.planning.closure import closure


def pruned(task: GroundTask) -> GroundTask:
    reached = closure(task.initial, _relaxed(task))
    numbers = {old: new for new, old in enumerate(sorted(reached))}
    numbers |= {~old: ~new for old, new in numbers.items()}

    def possible(literals: Literals) -> bool:
        return all(literal < 0 or literal in reached for literal in literals)

    def renamed(literals: Literals) -> Literals:
        return tuple(numbers[literal] for literal in literals if literal in numbers)

    def action(old: GroundAction) -> GroundAction:
        conditional = tuple(
            (renamed(conditions), numbers[literal])
            for conditions, literal in old.conditional
            if literal in numbers and possible(conditions)
        )
        preconditions, effects = renamed(old.preconditions), renamed(old.effects)
        return GroundAction(old.action, preconditions, effects, conditional, old.cost)

    return GroundTask(
        [task.atoms[number] for number in sorted(reached)],
        {numbers[number] for number in task.initial},
        [action(old) for old in task.actions if possible(old.preconditions)],
        [
            GroundRule(layer, renamed(conditions), numbers[head])
            for layer, conditions, head in task.rules
            if possible(conditions)
        ],
    )


def _relaxed(task: GroundTask) -> Iterable[tuple[list[int], list[int]]]:
    def positive(literals: Literals) -> list[int]:
        return [literal for literal in literals if literal >= 0]

    for rule in task.rules:
        yield positive(rule.conditions), [rule.head]
    for action in task.actions:
        needs = positive(action.preconditions)
        yield needs, positive(action.effects)
        for conditions, literal in action.conditional:
            if literal >= 0:
                yield needs + positive(conditions), [literal]
