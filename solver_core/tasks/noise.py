"""Sensor noise, as the paper made it: actions from outside the plan, at random places."""

import math
import random
from collections.abc import Collection, Sequence

from solver_core.tasks.model import Percept
from solver_core.tasks.sampling import exact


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
