"""Finding one plan: to show, or to make a trace from."""

import math
import time
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace

from solver_core.planning.evidence import Evidence
from solver_core.planning.gaps import first_gap
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts, SasTask
from solver_core.search.bounds import Bounds, Query
from solver_core.search.compliance import compile_task
from solver_core.search.costs import fitted
from solver_core.search.downward.configurations import OPTIMAL, WEIGHTED
from solver_core.search.downward.process import Downward
from solver_core.search.installed import UNAVAILABLE, search_available
from solver_core.search.plans import NoPlan, Plan, replay
from solver_core.search.portfolio.runs import Portfolio
from solver_core.search.portfolio.scheduler import Demand, Scheduler
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Percept

# Most optimal searches end within this, and then no other plan need be shown.
_PATIENCE_SECONDS = 0.7
_NO_STATE = NoPlan("No state satisfies this goal, so it has no plan.", impossible=True)


def find_plans(
    problem: Problem,
    goal: Facts | None,
    trace: Sequence[Percept],
    seconds: float,
    cancel: Cancel,
    complete: bool = False,
) -> Iterator[Plan | NoPlan]:
    """Ever better outcomes for a plan that complies with all the `trace`. The last one stands.

    The LP may drop a step from the midst of a `complete` trace. Unseen steps then fill the gap.
    """
    sas, unit = problem.sas, problem.cost_unit
    if goal is None or not search_available():
        yield _NO_STATE if goal is None else NoPlan(f"No plan can be found: {UNAVAILABLE}")
        return
    evidence = Evidence.of(problem, trace, complete=complete)
    if complete and first_gap(sas, evidence, cancel):
        evidence = replace(evidence, complete=False)
    bounds = Bounds(Query(sas, goal, evidence))
    if evidence.impossible:
        bounds.raise_to(math.inf)
    portfolio, started, shown = Portfolio(bounds), time.monotonic(), math.inf

    def demands() -> list[Demand]:
        return [Demand(portfolio, lower=1, upper=1 if bounds.plan is None else 0.4)]

    with closing(Scheduler()) as scheduler:
        for _ in scheduler.work(demands, started + seconds, cancel):
            patient = bounds.tight or time.monotonic() < started + _PATIENCE_SECONDS
            if bounds.plan is not None and shown == math.inf and not patient:
                shown = bounds.upper
                yield replay(sas, goal, bounds.plan, evidence, False, unit)
    if bounds.plan is None:
        timed_out = time.monotonic() >= started + seconds
        yield _no_plan(bounds.tight, timed_out, seconds, bool(trace))
    elif bounds.tight or bounds.upper < shown:
        yield replay(sas, goal, bounds.plan, evidence, bounds.tight, unit)


def plan_for(
    sas: SasTask, goal: Facts | None, seconds: float, cancel: Cancel, optimal: bool = True
) -> Plan | NoPlan:
    """The same plan in every run: an `optimal` one, or one from A* with a weight of 2.

    Its costs are those of the SAS+ task.
    """
    if goal is None:
        return _NO_STATE
    deadline = time.monotonic() + seconds
    bounds = Bounds(Query(sas, goal))
    task = compile_task(bounds.query, cancel)
    costs = fitted(task)[0]
    planner = Downward(task, OPTIMAL if optimal else WEIGHTED, costs)
    for search in (planner, UniformCost(task)):
        with closing(search):
            search.advance(deadline, cancel)
        if search.plan is not None:
            bounds.take(search.plan)
        bounds.raise_to(search.lower)
        if bounds.plan is not None and (bounds.tight or not optimal):
            return replay(sas, goal, bounds.plan, Evidence(), bounds.tight)
        if costs.exact or bounds.tight:
            break
    return _no_plan(bounds.tight, time.monotonic() >= deadline, seconds, observed=False)


def _no_plan(impossible: bool, timed_out: bool, seconds: float, observed: bool) -> NoPlan:
    if impossible:
        how = " and makes the kept observations in their order" if observed else ""
        return NoPlan(f"No plan reaches this goal{how}.", impossible=True)
    if timed_out:
        return NoPlan(f"No plan was found in {seconds:g} s. There may still be one.")
    return NoPlan("The search for a plan ran out of memory, or was stopped from outside.")
