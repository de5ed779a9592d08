"""Rival goals: modelled on a given one, reachable, about as costly, and unlike each other."""

import math
import random
import time
from collections.abc import Sequence
from fractions import Fraction

from solver_core.authoring.random_goals import variations
from solver_core.planning.evidence import Evidence
from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.cached import heuristic_for
from solver_core.recognizers.settings import Settings
from solver_core.search.planner import find_plans
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom, Goal

_CANDIDATES = 48
_BATCH = 8
# A rival's cost may be this many times the goal's, or this fraction of it.
_COST_RATIO = 2
# How much sharing every atom with another goal counts against a rival, in units of log cost.
_LIKENESS = 0.6
# The share of that which sharing every predicate counts for.
_KINSHIP = 0.4


def suggest_rivals(
    context: Context, goals: Sequence[Goal], model: int, count: int, seconds: float, cancel: Cancel
) -> tuple[Goal, ...]:
    """Up to `count` rivals for goal `model`. A plan has been found for each.

    The LP's h ranks the candidates, which spares most of them a search.
    """
    problem, deadline = context.problem, time.monotonic() + seconds
    facts = context.facts(goals)[model]
    plan = _plan(problem, facts, seconds / 5, cancel)
    if not isinstance(plan, Plan):
        raise SolverError(f"Rivals are modelled on a goal's plan. {plan.reason}")
    drawn = _candidates(problem, goals, goals[model], plan)
    asked = [facts, *map(problem.goal_facts, drawn)]
    smaller, (facts, *rivals), _ = context.contracted(asked, Evidence(), cancel)
    heuristic = heuristic_for(smaller, Settings(constraints=("seq", "lmc"), solver="highs"))
    (own,) = heuristic.plain([facts], cancel)
    gaps: dict[Goal, float] = {}
    for first in range(0, len(drawn), _BATCH):
        if gaps and time.monotonic() > deadline - seconds / 2:
            break
        batch = drawn[first : first + _BATCH]
        optima = heuristic.plain(rivals[first : first + _BATCH], cancel)
        gaps |= {g: _gap(o.cost, own.cost) for g, o in zip(batch, optima, strict=True)}
    chosen: list[Goal] = []
    while len(chosen) < count and (left := deadline - time.monotonic()) > 0:
        known = [*goals, *chosen]
        scores = {
            rival: gap + _LIKENESS * max(_likeness(rival, other) for other in known)
            for rival, gap in gaps.items()
            if gap < math.inf and not any(_nested(rival, other) for other in known)
        }
        if not scores:
            break
        del gaps[rival := min(scores, key=scores.__getitem__)]
        found = _plan(problem, problem.goal_facts(rival), left / 5, cancel)
        if isinstance(found, Plan) and found.steps and _is_near(found.cost, plan.cost):
            chosen.append(rival)
    return tuple(chosen)


def _plan(problem: Problem, goal: Facts | None, seconds: float, cancel: Cancel) -> Plan | NoPlan:
    *_, last = find_plans(problem, goal, (), seconds, cancel)
    return last


def _candidates(problem: Problem, goals: Sequence[Goal], model: Goal, plan: Plan) -> list[Goal]:
    found: dict[frozenset[Atom], Goal] = {}
    for rival in variations(problem, model, plan.states, random.Random(len(goals))):
        if problem.goal_facts(rival) and not any(_nested(rival, goal) for goal in goals):
            found.setdefault(frozenset(rival.atoms), rival)
        if len(found) == _CANDIDATES:
            break
    return list(found.values())


def _gap(cost: float, other: float) -> float:
    return abs(math.log((cost + 1) / (other + 1)))


def _is_near(cost: Fraction | int, other: Fraction | int) -> bool:
    return not other or other <= cost * _COST_RATIO <= other * _COST_RATIO**2


def _likeness(goal: Goal, other: Goal) -> float:
    ours, theirs = ({atom.name for atom in each.atoms} for each in (goal, other))
    predicates = len(ours & theirs) / max(1, len(ours | theirs))
    return len(goal.key & other.key) / len(goal.key | other.key) + _KINSHIP * predicates


def _nested(goal: Goal, other: Goal) -> bool:
    """A goal that another implies is no rival to it."""
    return goal.key <= other.key or goal.key >= other.key
