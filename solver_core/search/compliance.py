"""Compiling "reach the goal and comply with the observations, in order" into one planning task."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from solver_core.planning.sas import Facts, Operator, SasTask, holds
from solver_core.search.task import SearchTask, relevant_part
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

_SKIP = Atom("skip")
# Beyond this many operators, the heuristic loses more in speed than it gains in strength.
_PRODUCT_OPERATORS = 5_000

_Added = tuple[Operator, int | None]


def compile_task(
    sas: SasTask,
    goal: Facts,
    actions: Sequence[Atom],
    required: int,
    cancel: Cancel | None = None,
) -> SearchTask:
    """Its plans are those that comply with at least `required` of the possible `actions`.

    Its size is linear in the task and the trace, but for a few thousand operators.
    """
    counter, slack = len(sas.sizes), len(actions) - required
    copies = sum(len(sas.by_action[action]) + 1 for action in actions)
    if not slack or not required or copies * (slack + 1) <= _PRODUCT_OPERATORS:
        done = required * (slack + 1)
        sizes, added = [done + 1], list(_one_counter(sas, actions, required))
    else:
        done = len(actions)
        sizes, added = [done + 1, slack + 1, 2], list(_two_counters(sas, actions, slack))
    whole = SearchTask(
        sizes=(*sas.sizes, *sizes),
        initial=(*sas.initial, *[0] * len(sizes)),
        goal=((counter, done), *goal),
        operators=(*sas.operators, *(operator for operator, _ in added)),
        origins=(*range(len(sas.operators)), *(origin for _, origin in added)),
        axioms=sas.axioms,
    )
    return relevant_part(whole, counter, cancel or Cancel())


def _one_counter(sas: SasTask, actions: Sequence[Atom], required: int) -> Iterator[_Added]:
    """One variable counts the observations matched and skipped.

    With two, the delete relaxation can spend the same skip on every observation.
    """
    counter, width = len(sas.sizes), len(actions) - required + 1
    done = required * width
    for value in range(done):
        matched, skipped = divmod(value, width)
        yield from _matching(sas, actions[matched + skipped], value, min(value + width, done))
        if skipped + 1 < width:
            yield Operator(_SKIP, ((counter, value),), ((counter, value + 1),), 0), None


def _two_counters(sas: SasTask, actions: Sequence[Atom], slack: int) -> Iterator[_Added]:
    """One variable holds the position. A skip uses up a permit, and another counts the permits."""
    counter, spent, permit = range(len(sas.sizes), len(sas.sizes) + 3)
    for value, action in enumerate(actions):
        yield from _matching(sas, action, value, value + 1)
        before, after = ((counter, value), (permit, 1)), ((counter, value + 1), (permit, 0))
        yield Operator(_SKIP, before, after, 0), None
    for value in range(slack):
        before, after = ((spent, value), (permit, 0)), ((spent, value + 1), (permit, 1))
        yield Operator(_SKIP, before, after, 0), None


def _matching(sas: SasTask, action: Atom, value: int, onward: int) -> Iterator[_Added]:
    counter = len(sas.sizes)
    for index in sas.by_action[action]:
        operator = sas.operators[index]
        before = ((counter, value), *operator.preconditions)
        after = ((counter, onward), *operator.effects)
        yield operator._replace(preconditions=before, effects=after), index


def compiled_plan(task: SearchTask, plan: Sequence[int], matched: Container[int]) -> list[int]:
    """A complying plan in the operators of its compiled task, less the steps that can't help.

    The steps at the positions in `matched` make observations.
    """
    copies = defaultdict(list)
    for index, origin in enumerate(task.origins):
        copies[origin].append(index)
    state, steps = task.initial, []

    def take(options: Iterable[int]) -> bool:
        nonlocal state
        for index in options:
            if task.operators[index].applies(state):
                state = task.operators[index].apply(state)
                steps.append(index)
                return True
        return False

    def count(origin: int) -> bool:
        """Skip observations until a copy applies that moves the counter, which is variable 0."""
        counting = [i for i in copies[origin] if task.operators[i].effects[0][0] == 0]
        while not take(counting):
            if not take(copies[None]):
                return False
        return True

    for position, origin in enumerate(plan):
        if not (position in matched and count(origin)):
            take(copies[origin])
    while not holds(task.goal, state) and take(copies[None]):
        pass
    return steps
