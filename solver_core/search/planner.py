"""Finding a plan to show: an optimal one if time allows, and a quick one meanwhile."""

import time
from collections.abc import Iterator, Sequence
from contextlib import closing

from solver_core.planning.sas import Facts, SasTask
from solver_core.search.compliance import compile_task
from solver_core.search.downward import OPTIMAL, QUICK, WEIGHTED, Search, Status
from solver_core.search.plans import NoPlan, Plan, replay
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

# Most optimal searches end within this, and then no quick plan is needed.
_PATIENCE_SECONDS = 0.7


def find_plans(
    sas: SasTask, goal: Facts | None, actions: Sequence[Atom], seconds: float, cancel: Cancel
) -> Iterator[Plan | NoPlan]:
    """Ever better outcomes for a plan that complies with all the `actions`. The last one stands."""
    if goal is None:
        yield NoPlan("No state satisfies this goal, so it has no plan.")
        return
    started = time.monotonic()
    task = compile_task(sas, goal, actions, len(actions))
    with closing(Search(task)) as optimal, closing(Search(task, QUICK)) as quick:
        optimal.advance(started + min(_PATIENCE_SECONDS, seconds / 2), cancel)
        if optimal.status in (Status.OPEN, Status.GAVE_UP):
            quick.advance(started + seconds * 0.7, cancel)
            if quick.status is Status.SOLVED:
                yield replay(sas, goal, quick.plan, actions, optimal=False)
            if quick.status is not Status.UNSOLVABLE:
                optimal.advance(started + seconds, cancel)
        if optimal.status is Status.SOLVED:
            yield replay(sas, goal, optimal.plan, actions, optimal=True)
        elif Status.UNSOLVABLE in (optimal.status, quick.status):
            how = " and makes the kept observations in their order" if actions else ""
            yield NoPlan(f"No plan reaches this goal{how}.")
        elif optimal.status is Status.GAVE_UP and quick.status is not Status.SOLVED:
            yield NoPlan("The search for a plan ran out of memory, or was stopped from outside.")
        elif quick.status is not Status.SOLVED:
            yield NoPlan(f"No plan was found in {seconds:g} s. There may still be one.")


def plan_for(
    sas: SasTask, goal: Facts | None, seconds: float, cancel: Cancel, optimal: bool = True
) -> Plan | NoPlan:
    """The same plan in every run: an `optimal` one, or one from A* with a weight of 2."""
    if goal is None:
        return NoPlan("No state satisfies this goal, so it has no plan.", impossible=True)
    with closing(Search(compile_task(sas, goal, (), 0), OPTIMAL if optimal else WEIGHTED)) as found:
        found.advance(time.monotonic() + seconds, cancel)
    if found.status is Status.SOLVED:
        return replay(sas, goal, found.plan, (), optimal)
    if found.status is Status.UNSOLVABLE:
        return NoPlan("No plan reaches this goal.", impossible=True)
    return NoPlan(f"No plan was found in {seconds:g} s. There may still be one.")
