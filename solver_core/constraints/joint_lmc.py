"""Landmarks for the goal and the observed preconditions together."""

from solver_core.constraints.observed import Evidence, Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Program
from solver_core.planning.lmcut import LandmarkCut
from solver_core.planning.sas import Facts, SasTask


class JointLandmarks(Source):
    """Observed actions are free in this LM-cut, so it finds what they leave to be done.

    The landmarks hold only if no observation is dropped, so there are none while one may be.
    """

    title = "Joint landmarks, slower"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        self._latest: tuple[Evidence, LandmarkCut] | None = None

    def constrain_trace(self, program: Program, goal: Facts, observed: Observed) -> None:
        evidence = observed.evidence
        if evidence.slack:
            return
        if self._latest is None or self._latest[0] is not evidence:
            free = {
                operator for action in evidence.counts for operator in self.sas.by_action[action]
            }
            self._latest = evidence, LandmarkCut(self.sas, free)
        needed = {fact for action in evidence.counts for fact in self.sas.before(action)}
        for landmark in self._latest[1].landmarks({*goal, *needed}):
            reason = "The goal and the observed actions together need one of these (a landmark)."
            program.require(dict.fromkeys(landmark, 1), 1, reason)
