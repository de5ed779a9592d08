"""Sensor noise, as the paper made it: actions from outside the plan, at random places."""

import math
import random
from collections.abc import Collection, Iterable, Sequence

from solver_core.tasks.groups import ungrouped
from solver_core.tasks.model import Atom, OneOf, Percept, Reading
from solver_core.tasks.sampling import exact
from solver_core.tasks.syntax.measurements import is_measurement


def draw_noise(
    length: int, rate: float, strays: Sequence[Percept], plan: Collection[Percept], seed: int
) -> list[tuple[int, Percept]]:
    """⌈rate·length⌉ of the strays, each with the position that it goes before, in that order.

    For one seed, a higher rate only adds noise.
    """
    taken = set(plan)
    strangers = [stray for stray in strays if stray not in taken] if rate else []
    generator = random.Random(f"noise {seed}")
    count = math.ceil(length * exact(rate)) if strangers else 0
    noise = [(generator.randint(0, length), generator.choice(strangers)) for _ in range(count)]
    return sorted(noise, key=lambda item: item[0])


def strays_for(
    trace: Iterable[Percept], actions: Sequence[Atom], variables: Iterable[Sequence[Atom]]
) -> Sequence[Percept]:
    """What a faulty sensor could add to the trace: any action, unless it holds facts alone.

    Then it is a fact of a predicate that is read, and if possible one that never reads true.
    """
    literals: set[Atom] = set()
    for percept in map(ungrouped, trace):
        for member in percept.alternatives if isinstance(percept, OneOf) else (percept,):
            if isinstance(member, Atom):
                return actions
            literals.update(member.literals)
    read = {literal.name for literal in literals if not is_measurement(literal)}
    facts = [atom for atoms in variables for atom in atoms if atom.name in read]
    unseen = [atom for atom in facts if atom not in literals]
    return [Reading((atom,)) for atom in unseen or facts] or actions
