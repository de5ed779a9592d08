"""Compiling "reach the goal and comply with the observations, in order" into one planning task."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence

from solver_core.planning.contraction.task import Purpose, contract
from solver_core.planning.evidence import Evidence, SasObservation
from solver_core.planning.sas import Operator, SasTask, holds
from solver_core.search.bounds import Query
from solver_core.search.task import SearchTask, relevant_part
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

_SKIP = Atom("skip")
# Beyond this many operators, the heuristic loses more in speed than it gains in strength.
_PRODUCT_OPERATORS = 5_000

_Added = tuple[Operator, int | None]


def compile_task(query: Query, cancel: Cancel, purpose: Purpose = Purpose.EXACT) -> SearchTask:
    """A task whose plans are the query's: further variables count the observations made.

    Its size is linear in the task and the trace, but for a few thousand operators.
    """
    sas, goal, evidence = query.sas, query.goal, query.evidence
    if contraction := contract(sas, [goal], evidence.candidates, cancel, purpose):
        sas, goal, evidence = (
            contraction.sas,
            contraction.goal(goal),
            contraction.evidence(evidence),
        )
    counter, required, slack = len(sas.sizes), evidence.required, evidence.slack
    copies = sum(len(observation.candidates) + 1 for observation in evidence.observations)
    if not slack or not required or copies * (slack + 1) <= _PRODUCT_OPERATORS:
        done = required * (slack + 1)
        sizes, added = [done + 1], list(_one_counter(sas, evidence))
    else:
        done = len(evidence.observations)
        sizes, added = [done + 1, slack + 1, 2], list(_two_counters(sas, evidence))
    whole = SearchTask(
        sizes=(*sas.sizes, *sizes),
        initial=(*sas.initial, *[0] * len(sizes)),
        goal=((counter, done), *goal),
        operators=(*sas.operators, *(operator for operator, _ in added)),
        origins=(*range(len(sas.operators)), *(origin for _, origin in added)),
        axioms=sas.axioms,
        contraction=contraction,
    )
    return relevant_part(whole, counter, cancel)


def _one_counter(sas: SasTask, evidence: Evidence) -> Iterator[_Added]:
    """One variable counts the observations matched and skipped.

    With two, the delete relaxation can spend the same skip on every observation.
    """
    counter, width = len(sas.sizes), evidence.slack + 1
    done = evidence.required * width
    for value in range(done):
        matched, skipped = divmod(value, width)
        observation = evidence.observations[matched + skipped]
        yield from _matching(sas, observation, value, min(value + width, done))
        if skipped + 1 < width:
            yield Operator(_SKIP, ((counter, value),), ((counter, value + 1),), 0), None


def _two_counters(sas: SasTask, evidence: Evidence) -> Iterator[_Added]:
    """One variable holds the position. A skip uses up a permit, and another counts the permits."""
    counter, spent, permit = range(len(sas.sizes), len(sas.sizes) + 3)
    for value, observation in enumerate(evidence.observations):
        yield from _matching(sas, observation, value, value + 1)
        before, after = ((counter, value), (permit, 1)), ((counter, value + 1), (permit, 0))
        yield Operator(_SKIP, before, after, 0), None
    for value in range(evidence.slack):
        before, after = ((spent, value), (permit, 0)), ((spent, value + 1), (permit, 1))
        yield Operator(_SKIP, before, after, 0), None


def _matching(
    sas: SasTask, observation: SasObservation, value: int, onward: int
) -> Iterator[_Added]:
    """A copy of each candidate that also moves the counter from `value` on."""
    counter = len(sas.sizes)
    for index in observation.candidates:
        operator = sas.operators[index]
        before = ((counter, value), *operator.preconditions)
        after = ((counter, onward), *operator.effects)
        yield operator._replace(preconditions=before, effects=after), index


def compiled_plan(task: SearchTask, plan: Sequence[int], matched: Container[int]) -> list[int]:
    """A complying plan in the operators of its compiled task, less the steps that can't help.

    The steps at the positions in `matched` match observations.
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
