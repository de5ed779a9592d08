"""Landmark constraints from LM-cut (Bonet and van den Briel 2014)."""

from solver_core.constraints.source import Source
from solver_core.lp.program import Program, Row
from solver_core.planning.landmarks import landmark_cut
from solver_core.planning.sas import Facts


class Landmarks(Source):
    """Σ Y_o ≥ 1 for each landmark of the goal."""

    title = "Landmarks"
    with_axioms = "takes their negations as free"

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        reason = "Every plan for the goal uses one of these actions (a landmark)."
        landmarks = landmark_cut(self.sas).landmarks(goal)
        program.add_rows(Row.sum_of(landmark, 1, reason) for landmark in landmarks)
