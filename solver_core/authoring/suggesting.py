"""Rival goals: modelled on a given one, reachable, about as costly, and unlike each other."""

import math
import random
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from solver_core.planning.problem import Problem
from solver_core.planning.sas import Facts, State
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.cached import heuristic_for
from solver_core.recognizers.settings import Settings
from solver_core.search.planner import find_plans
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom, Goal

_DRAWS = 300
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
    heuristic = heuristic_for(context, Settings(constraints=("seq", "lmc"), solver="highs"))
    (own,) = heuristic.plain([facts], cancel)
    drawn = _candidates(problem, goals, goals[model], plan, random.Random(len(goals)))
    gaps: dict[Goal, float] = {}
    for first in range(0, len(drawn), _BATCH):
        if gaps and time.monotonic() > deadline - seconds / 2:
            break
        batch = drawn[first : first + _BATCH]
        optima = heuristic.plain(list(map(problem.goal_facts, batch)), cancel)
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


def _candidates(
    problem: Problem, goals: Sequence[Goal], model: Goal, plan: Plan, generator: random.Random
) -> list[Goal]:
    """Half are read off states that random walks reach, and half swap atoms freely.

    In every third, some atoms then give way to aims of other predicates.
    """
    shape = _shape(problem, model, plan.states[-1])
    kin = defaultdict(list)
    for atom in _true_atoms(problem):
        kin[atom.name].append(atom)
    found: dict[frozenset[Atom], Goal] = {}
    states, aims = _walks(problem, plan, generator), _other_aims(problem, kin, shape)
    for draw in range(_DRAWS if shape else 0):
        state = next(states) if draw % 2 and draw < 2 * _CANDIDATES else None
        atoms = _varied(problem, shape, kin, state, generator)
        if aims and draw % 3 == 2:
            swaps = generator.randint(1, min(2, len(shape)))
            atoms = generator.sample(atoms, max(0, len(atoms) - swaps))
            atoms[:0] = (generator.choice(generator.choice(aims)) for _ in range(swaps))
        rival = Goal(tuple(dict.fromkeys(atoms)))
        if atoms and problem.goal_facts(rival) and not any(_nested(rival, goal) for goal in goals):
            found.setdefault(frozenset(atoms), rival)
        if len(found) == _CANDIDATES:
            break
    return list(found.values())


def _shape(problem: Problem, model: Goal, end: State) -> list[Atom]:
    """The goal's atoms. A formula with none is known by what its plan brings about."""
    usable = set(_true_atoms(problem))
    if atoms := [atom for atom in model.atoms if atom in usable]:
        return atoms
    at_first = set(_true_atoms(problem, problem.sas.initial))
    changed = [atom for atom in _true_atoms(problem, end) if atom not in at_first]
    return [atom for atom in changed if atom.name in str(model).lower()] or changed


def _other_aims(
    problem: Problem, kin: dict[str, list[Atom]], shape: Sequence[Atom]
) -> list[list[Atom]]:
    """The atoms of each other predicate that an agent could want for their own sake.

    A relation may be, and so may a property that no action needs. A hand that is full is a means.
    """
    sas, own = problem.sas, {atom.name for atom in shape}
    needed = {fact for operator in sas.operators for fact in operator.preconditions}
    at_first = set(_true_atoms(problem, sas.initial))
    aims = (
        [a for a in atoms if a not in at_first and (a.args[1:] or sas.facts[a] not in needed)]
        for name, atoms in kin.items()
        if name not in own
    )
    return list(filter(None, aims))


def _varied(
    problem: Problem,
    shape: Sequence[Atom],
    kin: dict[str, list[Atom]],
    state: State | None,
    generator: random.Random,
) -> list[Atom]:
    """Some atoms give way to others of their predicate, mostly about the same subject."""
    facts, share = problem.sas.facts, 1 if state else generator.random()
    surely = generator.randrange(len(shape))
    atoms: list[Atom] = []
    for index, atom in enumerate(shape):
        options = [atom]
        if index == surely or generator.random() < share:
            same = [a for a in kin[atom.name] if a.args[:1] == atom.args[:1] and len(a.args) > 1]
            options = same if len(same) > 1 and generator.random() < 0.8 else kin[atom.name]
            # Where a predicate has one atom, a rival can only be about something else.
            if len(options) == 1 and generator.random() < 0.7:
                options = generator.choice(list(kin.values()))
        excluded = problem.sas.excluded_by(facts[a] for a in atoms)
        options = [a for a in options if facts[a] not in excluded and a not in atoms]
        if options := [a for a in options if not state or state[facts[a][0]] == facts[a][1]]:
            atoms.append(generator.choice(options))
    return atoms


def _true_atoms(problem: Problem, state: State | None = None) -> list[Atom]:
    """The atoms that can change and that hold in the state, or else all of them."""
    return [
        atom
        for atom, (variable, value) in problem.sas.facts.items()
        if atom.name in problem.vocabulary.predicates and (not state or state[variable] == value)
    ]


def _walks(problem: Problem, plan: Plan, generator: random.Random) -> Iterator[State]:
    """They set out from along the plan, since a walk from the start seldom gets far."""
    sas = problem.sas
    while True:
        state = generator.choice(plan.states)
        for _ in range(generator.randint(1, min(200, 3 * len(plan.states)))):
            if options := sas.applicable(state):
                state = sas.successor(state, sas.operators[generator.choice(options)])
        yield state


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
