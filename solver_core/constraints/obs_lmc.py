"""Landmarks of the observed actions (Meneguzzi and others, arXiv 2404.07934)."""

import functools
from collections.abc import Sequence
from fractions import Fraction

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import LazyRows, Program, Row
from solver_core.planning.evidence import SasObservation
from solver_core.planning.landmarks import landmark_cut
from solver_core.planning.landmarks.lmcut import Landmark
from solver_core.planning.sas import Facts, SasTask
from solver_core.support.cache import Incremental
from solver_core.support.cancel import Cancel

# Up to this many terms in all, a second solve costs more than rows that don't bind.
_FEW_TERMS = 20_000


class ObservationLandmarks(Source):
    """For each landmark L of an observation's preconditions: Σ_L Y_o ≥ Y_obs / occur_Ω."""

    title = "Landmarks of the observations"
    with_axioms = Landmarks.with_axioms

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._landmarks_of = functools.cache(lambda facts: landmark_cut(sas).landmarks(facts))
        self._unmet: Incremental[SasObservation, dict[Landmark, Row]] = Incremental(dict)

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        rows, lazy = (self._if_kept if counting.evidence.slack else self._all_kept)(
            counting, cancel
        )

        # Landmarks lie in rings, and a way to the furthest observation crosses most of them.
        if sum(len(row.columns) for row in rows) > 2 * _FEW_TERMS:
            lazy = LazyRows([*lazy.rows, *(row for row in rows if row.columns)])
            rows = [row for row in rows if not row.columns]

        def constrain(program: Program, goal: Facts) -> None:
            program.add_rows(rows)
            program.add_lazy(lazy)

        return constrain

    def _all_kept(
        self, counting: ObservationCounting, cancel: Cancel
    ) -> tuple[list[Row], LazyRows]:
        """With no drops, a landmark that holds an observed operator is met, and needs no row."""
        evidence, observed = counting.evidence, counting.lower_bounds.keys()

        def extend(unmet: dict[Landmark, Row], added: Sequence[SasObservation]) -> None:
            for met in [landmark for landmark in unmet if not observed.isdisjoint(landmark)]:
                del unmet[met]
            for observation in dict.fromkeys(added):
                cancel.check()
                for landmark in self._landmarks_of(observation.before):
                    if observed.isdisjoint(landmark) and landmark not in unmet:
                        unmet[landmark] = Row.sum_of(landmark, 1, _reason(observation))

        return list(self._unmet.after(evidence.observations, extend).values()), LazyRows(())

    def _if_kept(self, counting: ObservationCounting, cancel: Cancel) -> tuple[list[Row], LazyRows]:
        """Of many rows, those whose landmark holds an observed operator are lazy."""
        evidence, rows = counting.evidence, []
        for observation, occurrences in evidence.occurrences.items():
            cancel.check()
            reason = _reason(observation)
            for landmark in self._landmarks_of(observation.before):
                rows.append(counting.row(landmark, {observation: 1}, 0, reason, occurrences))
        if sum(len(row.columns) for row in rows) <= _FEW_TERMS:
            return rows, LazyRows(())
        unmet = [row for row in rows if evidence.candidates.isdisjoint(row.columns)]
        return unmet, LazyRows([r for r in rows if not evidence.candidates.isdisjoint(r.columns)])


def _reason(observation: SasObservation) -> str:
    return f"Before {observation.text} can happen, one of these actions must (a landmark)."
