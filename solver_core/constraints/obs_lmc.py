"""Landmarks of the observed actions (Meneguzzi and others, arXiv 2404.07934)."""

from fractions import Fraction

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.observed import Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import Program, Reserve, Row
from solver_core.planning.lmcut import Landmark, relaxation
from solver_core.planning.sas import Facts, SasTask
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom

# Up to this many terms in all, a second solve costs more than rows that don't bind.
_FEW_TERMS = 20_000


class ObservationLandmarks(Source):
    """For each landmark L of an observed action's preconditions: Σ_L Y_o ≥ Y_obs / occurrences.

    Where `order` bounds a whole walk, that one row stands in for the landmarks among its steps.
    """

    title = "Landmarks of the observations"
    with_axioms = Landmarks.with_axioms

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._by_needs: dict[Facts, list[Landmark]] = {}
        self._latest: tuple[Observed, list[Row], Reserve] | None = None
        # For the latest trace that was kept whole: the landmarks that it doesn't meet itself.
        self._trace: tuple[Atom, ...] = ()
        self._unmet: dict[Landmark, Row] = {}

    def constrain_trace(
        self, program: Program, goal: Facts, observed: Observed, cancel: Cancel
    ) -> None:
        if self._latest is None or self._latest[0] is not observed:
            slack = observed.evidence.slack
            rows, held_back = (self._if_kept if slack else self._all_kept)(observed, cancel)
            self._latest = observed, rows, Reserve(held_back)
        program.add_rows(self._latest[1])
        program.hold_back(self._latest[2])

    def _all_kept(self, observed: Observed, cancel: Cancel) -> tuple[list[Row], list[Row]]:
        """A trace that has only grown costs only its new observations."""
        evidence = observed.evidence
        if not evidence.continues(self._trace):
            self._trace, self._unmet = (), {}
        unmet, seen = dict(self._unmet), observed.floors.keys()
        for action in dict.fromkeys(evidence.actions[len(self._trace) :]):
            cancel.check()
            for landmark in self._landmarks(action, observed):
                if seen.isdisjoint(landmark) and landmark not in unmet:
                    unmet[landmark] = Row.sum_of(landmark, 1, _reason(action))
        self._trace = evidence.actions
        self._unmet = {cut: row for cut, row in unmet.items() if seen.isdisjoint(cut)}
        return list(self._unmet.values()), []

    def _if_kept(self, observed: Observed, cancel: Cancel) -> tuple[list[Row], list[Row]]:
        """The rows, and those for the reserve: their landmark holds an action that was observed."""
        counts = observed.evidence.counts
        seen = {operator for action in counts for operator in self.sas.by_action[action]}
        rows = []
        for action, count in counts.items():
            cancel.check()
            reason = _reason(action)
            cuts = self._landmarks(action, observed)
            rows += [observed.row(cut, {action: 1}, 0, reason, count) for cut in cuts]
        if sum(len(row.columns) for row in rows) <= _FEW_TERMS:
            return rows, []
        unmet = [row for row in rows if seen.isdisjoint(row.columns)]
        return unmet, [row for row in rows if not seen.isdisjoint(row.columns)]

    def _landmarks(self, action: Atom, observed: Observed) -> list[Landmark]:
        needs = self.sas.before(action)
        if needs not in self._by_needs:
            self._by_needs[needs] = relaxation(self.sas).landmarks(needs)
        cuts = self._by_needs[needs]
        for itinerary in observed.itineraries:
            if itinerary.walk.waypoint(action):
                cuts = [
                    cut for cut in cuts if not (cut and itinerary.walk.changers.issuperset(cut))
                ]
        return cuts


def _reason(action: Atom) -> str:
    return f"Before {action} can happen, one of these actions must (a landmark)."
