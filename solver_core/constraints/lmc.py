"""Landmark constraints from LM-cut (Bonet and van den Briel 2014)."""

from solver_core.constraints.source import Source
from solver_core.lp.program import Program
from solver_core.planning.lmcut import relaxation
from solver_core.planning.sas import Facts, SasTask


class Landmarks(Source):
    """Σ Y_o ≥ 1 for each landmark of the goal."""

    title = "Landmarks"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        self._lmcut = relaxation(sas)

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        for landmark in self._lmcut.landmarks(goal):
            reason = "Every plan for the goal uses one of these actions (a landmark)."
            program.require(dict.fromkeys(landmark, 1), 1, reason)
