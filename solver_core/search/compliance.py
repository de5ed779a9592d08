"""Compiling "reach the goal and comply with the observations, in order" into one planning task."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from solver_core.planning.sas import Fact, Facts, Operator, SasTask
from solver_core.tasks.model import Atom

_SKIP = Atom("skip")


@dataclass(frozen=True)
class SearchTask:
    """`origins` gives each operator's index in the original task, or None for a skip."""

    sizes: tuple[int, ...]
    initial: tuple[int, ...]
    goal: Facts
    operators: tuple[Operator, ...]
    origins: tuple[int | None, ...]


def compile_task(sas: SasTask, goal: Facts, actions: Sequence[Atom], required: int) -> SearchTask:
    """Its plans are those that comply with at least `required` of the possible `actions`.

    One more variable counts the observations matched and skipped. As two variables, the delete
    relaxation could spend the same skip on every observation.
    """
    counter = len(sas.sizes)
    width = len(actions) - required + 1
    done = required * width
    operators: list[tuple[Operator, int | None]] = [(o, i) for i, o in enumerate(sas.operators)]
    for value in range(done):
        matched, skipped = divmod(value, width)
        here, onward = (counter, value), (counter, min(value + width, done))
        for index in sas.by_action[actions[matched + skipped]]:
            action, before, after, cost, _ = sas.operators[index]
            operators.append((Operator(action, (*before, here), (*after, onward), cost), index))
        if skipped + 1 < width:
            operators.append((Operator(_SKIP, (here,), ((counter, value + 1),), 0), None))
    return _relevant_part(
        (*sas.sizes, done + 1), (*sas.initial, 0), (*goal, (counter, done)), operators
    )


def _relevant_part(
    sizes: Sequence[int],
    initial: Sequence[int],
    goal: Facts,
    operators: list[tuple[Operator, int | None]],
) -> SearchTask:
    """Leave out what can't help the goal. The translation kept it for the other goals."""
    achievers = defaultdict(list)
    for position, (operator, _) in enumerate(operators):
        for fact in operator.effects:
            achievers[fact].append(position)
    wanted = set(goal)
    useful: set[int] = set()
    stack: list[Fact] = list(goal)
    while stack:
        for position in achievers[stack.pop()]:
            if position not in useful:
                useful.add(position)
                stack += set(operators[position][0].preconditions) - wanted
                wanted.update(operators[position][0].preconditions)
    number = {variable: i for i, variable in enumerate(sorted({v for v, _ in wanted}))}

    def renumber(facts: Facts) -> Facts:
        return tuple((number[variable], value) for variable, value in facts if variable in number)

    kept = [operators[position] for position in sorted(useful)]
    return SearchTask(
        sizes=tuple(sizes[variable] for variable in number),
        initial=tuple(initial[variable] for variable in number),
        goal=renumber(goal),
        operators=tuple(
            Operator(o.action, renumber(o.preconditions), renumber(o.effects), o.cost)
            for o, _ in kept
        ),
        origins=tuple(origin for _, origin in kept),
    )
