"""Landmarks for the goal and the observed preconditions together."""

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.observed import Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Program, Row
from solver_core.planning.lmcut import LandmarkCut, relaxation
from solver_core.planning.sas import Fact, Facts
from solver_core.support.cancel import Cancel


class JointLandmarks(Source):
    """Observed actions are free in this LM-cut, so it finds what they leave to be done.

    The landmarks hold only if no observation is dropped, so there are none while one may be.
    """

    title = "Joint landmarks, slower"
    with_axioms = Landmarks.with_axioms

    _latest: tuple[Observed, LandmarkCut, set[Fact]] | None = None

    def constrain_trace(
        self, program: Program, goal: Facts, observed: Observed, cancel: Cancel
    ) -> None:
        sas, evidence = self.sas, observed.evidence
        if evidence.slack:
            return
        if self._latest is None or self._latest[0] is not observed:
            free = {operator for action in evidence.counts for operator in sas.by_action[action]}
            needed = {fact for action in evidence.counts for fact in sas.before(action)}
            self._latest = observed, LandmarkCut(relaxation(sas).graph, free), needed
        _, lmcut, needed = self._latest
        reason = "The goal and the observed actions together need one of these (a landmark)."
        program.add_rows(Row.sum_of(cut, 1, reason) for cut in lmcut.landmarks({*goal, *needed}))
