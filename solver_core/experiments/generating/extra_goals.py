"""Further candidates, shaped like the given goals and read off random walks, so reachable."""

import random
import re
from collections.abc import Mapping, Sequence

from solver_core.planning.problem import Problem
from solver_core.planning.sas import SasTask, State
from solver_core.tasks.model import Atom, Goal

_WALKS_A_GOAL = 60


def extra_goals(
    problem: Problem, ends: Mapping[Goal, State], count: int, length: int, generator: random.Random
) -> list[Goal]:
    """`ends` has a state that reaches each given goal. A walk takes at least `length` steps."""
    sas = problem.sas
    shapes = [_shape(problem, goal, end) for goal, end in ends.items()]
    goals = {goal.key: goal for goal in ends}
    for _ in range(_WALKS_A_GOAL * count):
        if len(goals) == len(ends) + count:
            break
        state = sas.initial
        for _ in range(generator.randint(length, 8 * length)):
            if options := sas.applicable(state):
                state = sas.successor(state, sas.operators[generator.choice(options)])
        goal = Goal(_alike(sas, generator.choice(shapes), _true_atoms(sas, state), generator))
        if any(
            sas.initial[variable] != value for variable, value in (sas.facts[a] for a in goal.atoms)
        ):
            goals.setdefault(goal.key, goal)
    return list(goals.values())[len(ends) :]


def _shape(problem: Problem, goal: Goal, end: State) -> list[Atom]:
    """The atoms that a goal asks for. For a formula or a negation, those that its plan achieves."""
    if goal.formula is None and (asked := [atom for atom in goal.atoms if not atom.negated]):
        return asked
    start = set(_true_atoms(problem.sas, problem.sas.initial))
    achieved = [
        atom
        for atom in _true_atoms(problem.sas, end)
        if atom not in start and atom.name in problem.vocabulary.predicates
    ]
    words = set(re.findall(r"[^\s(),]+", str(goal).lower()))
    return [atom for atom in achieved if atom.name in words] or achieved


def _alike(
    sas: SasTask, shape: Sequence[Atom], true: Sequence[Atom], generator: random.Random
) -> tuple[Atom, ...]:
    picked: dict[Atom, None] = {}
    for model in shape:
        if alike := [atom for atom in true if atom.name == model.name and atom not in picked]:
            variable = sas.facts.get(model, (None,))[0]
            same_variable = [atom for atom in alike if sas.facts[atom][0] == variable]
            picked[generator.choice(same_variable or alike)] = None
    return tuple(picked)


def _true_atoms(sas: SasTask, state: State) -> list[Atom]:
    pairs = zip(sas.variables, state, strict=True)
    return [atoms[value] for atoms, value in pairs if value < len(atoms)]
