"""Landmarks for the goal and the observed preconditions together."""

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import Program, Row
from solver_core.planning.landmarks import landmark_cut
from solver_core.planning.sas import Facts
from solver_core.support.cancel import Cancel


class JointLandmarks(Source):
    """Observed actions are free in this LM-cut, so it finds what they leave to be done.

    The landmarks hold only if no observation is dropped, so there are none while one may be.
    """

    title = "Joint landmarks, slower"
    with_axioms = Landmarks.with_axioms

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        evidence = counting.evidence
        if evidence.slack:
            return super().for_trace(counting, cancel)
        lmcut = landmark_cut(self.sas, free=evidence.candidates)
        needed = {fact for observation in evidence.occurrences for fact in observation.before}
        reason = "The goal and the observed actions together need one of these (a landmark)."

        def constrain(program: Program, goal: Facts) -> None:
            landmarks = lmcut.landmarks({*goal, *needed})
            program.add_rows(Row.sum_of(landmark, 1, reason) for landmark in landmarks)

        return constrain
