"""How much of a trace is seen, and how much of that may be noise."""

import functools
import math
import random
from fractions import Fraction


def exact(number: float) -> Fraction:
    """The decimal that was typed: 0.29 is 29/100, not the float just below it."""
    return Fraction(str(number))


def noise_budget(observations: int, epsilon: float) -> int:
    """The noise budget k = ⌊|Ω|·ε⌋ of the paper's equation (6)."""
    return math.floor(observations * exact(epsilon))


def least_epsilon(observations: int, budget: int) -> float:
    """A short decimal ε, in hundredths where possible, that gives exactly this budget."""
    scale = 100
    while (steps := -(-budget * scale // observations)) * observations // scale != budget:
        scale *= 10
    return steps / scale


def visible_positions(length: int, percent: float, seed: int, prefix: bool) -> tuple[int, ...]:
    """The positions that stay visible. For one seed, a higher percentage only adds positions."""
    count = math.ceil(length * exact(percent) / 100)
    if prefix or count == length:
        return tuple(range(count))
    return tuple(sorted(_shuffled(length, seed)[:count]))


@functools.lru_cache(maxsize=4)
def _shuffled(length: int, seed: int) -> list[int]:
    """One draw a position, so that a trace that grows keeps its earlier order."""
    generator = random.Random(seed)
    draws = [generator.random() for _ in range(length)]
    return sorted(range(length), key=draws.__getitem__)
