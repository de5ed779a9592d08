"""Landmarks of the observed actions (Meneguzzi and others, arXiv 2404.07934)."""

from solver_core.constraints.observed import Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Program
from solver_core.planning.lmcut import Landmark, relaxation
from solver_core.planning.sas import Facts, SasTask
from solver_core.tasks.model import Atom


class ObservationLandmarks(Source):
    """For each landmark L of an observed action's preconditions: Σ_L Y_o ≥ Y_obs / occurrences."""

    title = "Landmarks of the observations"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        self._lmcut = relaxation(sas)
        self._landmarks: dict[Atom, list[Landmark]] = {}

    def constrain_trace(self, program: Program, goal: Facts, observed: Observed) -> None:
        done: set[Landmark] = set()
        for action, count in observed.evidence.counts.items():
            reason = f"Before {action} can happen, one of these actions must (a landmark)."
            for landmark in self._landmarks_of(action):
                # With no slack, actions that share a landmark would repeat its row.
                if observed.evidence.slack or landmark not in done:
                    done.add(landmark)
                    observed.require(dict.fromkeys(landmark, 1), {action: 1 / count}, 0, reason)

    def _landmarks_of(self, action: Atom) -> list[Landmark]:
        if action not in self._landmarks:
            self._landmarks[action] = self._lmcut.landmarks(self.sas.before(action))
        return self._landmarks[action]
