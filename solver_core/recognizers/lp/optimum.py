"""What is kept of a program's solution."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from solver_core.lp.program import Solution
from solver_core.tasks.model import Atom

# Keeping observations earns at most this much in all: enough to choose among the optima, and too
# little to show after rounding.
TIE_BREAK = 0.002
_ROUNDING = 0.01


@dataclass(frozen=True)
class Optimum:
    """A program's value, and how much of each observed action it keeps, unless that is all.

    `certain` holds the actions that every equally good optimum drops whole, once that is known.
    `sightings` are the positions in the evidence of what is kept, where those are known.
    """

    value: float | Fraction = math.inf
    solution: Solution | None = None
    kept: Mapping[Atom, float] = field(default_factory=dict)
    certain: frozenset[Atom] | None = None
    sightings: frozenset[int] | None = None

    @property
    def cost(self) -> float:
        """Rounded up as Fast Downward does, which makes ties between goals exact."""
        if self.solution is None:
            return math.inf
        whole = math.floor(self.value)
        return whole + (self.value - whole > _ROUNDING)

    @staticmethod
    def of(solution: Solution | None, columns: Mapping[Atom, int], reward: float) -> "Optimum":
        """Each sighting that is kept, by the actions' `columns`, has earned the reward."""
        if solution is None:
            return Optimum()
        kept = {action: solution.values.get(column, 0) for action, column in columns.items()}
        value = solution.objective
        if kept:
            value = Fraction(value) + Fraction(reward * sum(kept.values()))
        return Optimum(value, solution, kept)
