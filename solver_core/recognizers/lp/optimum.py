"""A program's optimum: its value as a heuristic, and the observations that it keeps."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from solver_core.lp.program import Solution
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation

# Keeping observations earns at most this much in all: enough to choose among the optima, and too
# little to show after rounding.
_TIE_BREAK = 0.002
_ROUNDING = 0.01


@dataclass(frozen=True)
class Optimum:
    """`kept` has the value of each Y_obs. It is empty where no observation may be dropped.

    `certain` has the observations that every equally good optimum drops whole, once that is known.
    """

    value: float | Fraction = math.inf
    solution: Solution | None = None
    kept: Mapping[SasObservation, float] = field(default_factory=dict)
    certain: frozenset[SasObservation] | None = None

    @property
    def cost(self) -> float:
        """Rounded up as Fast Downward does, which makes ties between goals exact."""
        if self.solution is None:
            return math.inf
        whole = math.floor(self.value)
        return whole + (self.value - whole > _ROUNDING)

    @staticmethod
    def of(
        solution: Solution | None,
        columns: Mapping[SasObservation, int],
        rewards: Mapping[SasObservation, float],
    ) -> "Optimum":
        """The value is the solution's cost, without the `rewards` that the Y_obs have earned."""
        if solution is None:
            return Optimum()
        kept = {each: solution.values.get(column, 0) for each, column in columns.items()}
        value = solution.objective
        if kept:
            value = Fraction(value) + Fraction(math.fsum(rewards[o] * kept[o] for o in kept))
        return Optimum(value, solution, kept)


def keeping_reward(evidence: Evidence) -> float:
    """What a kept observation takes off the objective, to break ties between optima."""
    return _TIE_BREAK / max(1, evidence.slack)
