"""Leaving out the ground atoms, actions and rules that can't be reached."""

from collections.abc import Iterable

from solver_core.pddl.ground import GroundAction, GroundRule, GroundTask, Literals
from solver_core.planning.relaxation import Rules


def pruned(task: GroundTask) -> GroundTask:
    """A negation is reached if it holds at the start, or once its atom is deleted.

    No derived atom is in `initial`, so the negation of one is always reached.
    """
    # The negations ~n are negative, so all literals are shifted up to be numbered from 0.
    count, rules = len(task.atoms), list(_relaxed(task))
    needs = ([literal + count for literal in literals] for literals, _ in rules)
    adds = ([literal + count for literal in literals] for _, literals in rules)
    start = ((atom if atom in task.initial else ~atom) + count for atom in range(count))
    reached = {fact - count for fact in Rules(2 * count, needs, adds).reachable(start)}
    atoms = [atom for atom in range(len(task.atoms)) if atom in reached]
    numbers = {old: new for new, old in enumerate(atoms)}
    numbers |= {~old: ~new for old, new in numbers.items()}

    def possible(literals: Literals) -> bool:
        return reached.issuperset(literals)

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
        [task.atoms[number] for number in atoms],
        {numbers[number] for number in task.initial},
        [action(old) for old in task.actions if possible(old.preconditions)],
        [
            GroundRule(layer, renamed(conditions), numbers[head])
            for layer, conditions, head in task.rules
            if possible(conditions)
        ],
    )


def _relaxed(task: GroundTask) -> Iterable[tuple[Literals, Literals]]:
    for rule in task.rules:
        yield rule.conditions, (rule.head,)
    for action in task.actions:
        yield action.preconditions, action.effects
        for conditions, literal in action.conditional:
            yield action.preconditions + conditions, (literal,)
