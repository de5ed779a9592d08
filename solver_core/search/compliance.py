"""Compiling "reach the goal and comply with the observations, in order" into one planning task."""

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from solver_core.planning.contraction.task import Purpose, contract
from solver_core.planning.prefix import Prefix, known_prefix
from solver_core.planning.sas import holds
from solver_core.search.bounds import Query
from solver_core.search.task import SearchTask, relevant_part
from solver_core.search.tracking import Tracking
from solver_core.support.cancel import Cancel


def compile_task(query: Query, cancel: Cancel, purpose: Purpose = Purpose.EXACT) -> SearchTask:
    """A task whose plans are the query's: further variables count the observations made.

    Its size is linear in the task and the trace, but for a few thousand operators.
    """
    sas, goal, evidence = query.sas, query.goal, query.evidence
    if contraction := contract(sas, [goal], evidence, cancel, purpose):
        sas, goal, evidence = (
            contraction.sas,
            contraction.goal(goal),
            contraction.evidence(evidence),
        )
    prefix = known_prefix(sas, evidence, cancel) or Prefix((), sas.initial, evidence)
    tracking = Tracking(sas, prefix, cancel)
    whole = SearchTask(
        sizes=tuple(tracking.sizes),
        initial=tuple(tracking.initial),
        goal=(tracking.finished, *goal),
        operators=tuple(tracking.operators),
        origins=tuple(tracking.origins),
        axioms=sas.axioms,
        contraction=contraction,
        prefix=prefix.steps,
    )
    return relevant_part(whole, tracking.finished[0], cancel)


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
