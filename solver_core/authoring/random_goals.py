"""Drawing goals that are shaped like a given one: for a generated data set, or as its rivals."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from solver_core.planning.problem import Problem
from solver_core.planning.replay import random_walk
from solver_core.planning.sas import State
from solver_core.tasks.model import Atom, Goal

_WALKS_A_GOAL = 60
_DRAWS, _WALKS = 300, 48


def extra_goals(
    problem: Problem, ends: Mapping[Goal, State], count: int, length: int, generator: random.Random
) -> list[Goal]:
    """Further goals that are surely reachable, since each is read off the end of a random walk.

    `ends` has a state that reaches each given goal. A walk takes at least `length` steps.
    """
    sas = problem.sas
    shapes = [_shape(problem, goal, end) for goal, end in ends.items()]
    goals, at_first = {goal.key: goal for goal in ends}, set(_true_atoms(problem, sas.initial))
    for _ in range(_WALKS_A_GOAL * count):
        if len(goals) == len(ends) + count:
            break
        _, state = random_walk(sas, sas.initial, generator.randint(length, 8 * length), generator)
        goal = Goal(tuple(_read_off(problem, generator.choice(shapes), state, generator)))
        if not at_first.issuperset(goal.atoms):
            goals.setdefault(goal.key, goal)
    return list(goals.values())[len(ends) :]


def variations(
    problem: Problem, model: Goal, states: Sequence[State], generator: random.Random
) -> Iterator[Goal]:
    """Goals that may or may not be reachable, given the `states` of a plan for the model.

    Half are read off states that random walks reach, and half swap atoms freely. In every third,
    some atoms then give way to aims of other predicates.
    """
    sas = problem.sas
    shape = [atom for atom in _shape(problem, model, states[-1]) if atom in sas.facts]
    kin = defaultdict(list)
    for atom in _true_atoms(problem):
        kin[atom.name].append(atom)
    aims = _other_aims(problem, kin, shape)
    for draw in range(_DRAWS if shape else 0):
        if draw % 2 and draw < 2 * _WALKS:
            # It sets out from along the plan, since a walk from the start seldom gets far.
            start, steps = generator.choice(states), generator.randint(1, min(200, 3 * len(states)))
            atoms = _read_off(
                problem, shape, random_walk(sas, start, steps, generator)[1], generator
            )
        else:
            atoms = _swapped(problem, shape, kin, generator)
        if aims and draw % 3 == 2:
            swaps = generator.randint(1, min(2, len(shape)))
            atoms = generator.sample(atoms, max(0, len(atoms) - swaps))
            atoms[:0] = (generator.choice(generator.choice(aims)) for _ in range(swaps))
        yield Goal(tuple(dict.fromkeys(atoms)))


def _shape(problem: Problem, goal: Goal, end: State) -> list[Atom]:
    """The atoms that a goal asks for. For a formula or a negation, those that its plan achieves."""
    if goal.formula is None and (asked := [atom for atom in goal.atoms if not atom.negated]):
        return asked
    at_first = set(_true_atoms(problem, problem.sas.initial))
    achieved = [atom for atom in _true_atoms(problem, end) if atom not in at_first]
    words = set(re.findall(r"[^\s(),]+", str(goal).lower()))
    return [atom for atom in achieved if atom.name in words] or achieved


def _read_off(
    problem: Problem, shape: Sequence[Atom], state: State, generator: random.Random
) -> list[Atom]:
    """For each atom of the shape, a true one of its predicate, and if possible of its variable."""
    facts, true = problem.sas.facts, _true_atoms(problem, state)
    picked: dict[Atom, None] = {}
    for model in shape:
        if alike := [atom for atom in true if atom.name == model.name and atom not in picked]:
            variable = facts.get(model, (None,))[0]
            same_variable = [atom for atom in alike if facts[atom][0] == variable]
            picked[generator.choice(same_variable or alike)] = None
    return list(picked)


def _swapped(
    problem: Problem, shape: Sequence[Atom], kin: dict[str, list[Atom]], generator: random.Random
) -> list[Atom]:
    """Some atoms give way to others of their predicate, mostly about the same subject."""
    facts, share = problem.sas.facts, generator.random()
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
        if options := [a for a in options if facts[a] not in excluded and a not in atoms]:
            atoms.append(generator.choice(options))
    return atoms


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


def _true_atoms(problem: Problem, state: State | None = None) -> list[Atom]:
    """The atoms that can change and that hold in the state, or else all of them."""
    return [
        atom
        for atom, (variable, value) in problem.sas.facts.items()
        if atom.name in problem.vocabulary.predicates and (not state or state[variable] == value)
    ]
