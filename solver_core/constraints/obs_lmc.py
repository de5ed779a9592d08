"""Landmarks of the observed actions (Meneguzzi and others, arXiv 2404.07934)."""

import functools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from solver_core.constraints.lmc import Landmarks
from solver_core.constraints.observation_counting import ObservationCounting
from solver_core.constraints.source import Constrain, Source
from solver_core.lp.program import LazyRows, Program, Row
from solver_core.planning.landmarks import landmark_cut
from solver_core.planning.landmarks.lmcut import Landmark
from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.sas import Facts, SasTask
from solver_core.support.cache import Incremental
from solver_core.support.cancel import Cancel

# Up to this many terms in all, a second solve costs more than rows that don't bind.
_FEW_TERMS = 20_000
# Each state, and each way to make an observation, costs a run of LM-cut. A log has thousands.
MOST_READINGS = 100
_MOST_CHOICES = 64


@dataclass
class _Unmet:
    rows: dict[Landmark, Row] = field(default_factory=dict)
    readings: set[SasObservation] = field(default_factory=set)


class ObservationLandmarks(Source):
    """For each landmark L of an observation's preconditions: Σ_L Y_o ≥ Y_obs / occur_Ω.

    Where it can be made in several ways, the x of those that have the landmark stand for Y_obs.
    """

    title = "Landmarks of the observations"
    with_axioms = Landmarks.with_axioms

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._cuts = functools.lru_cache(100_000)(lambda facts: landmark_cut(sas).landmarks(facts))
        self._unmet: Incremental[SasObservation, _Unmet] = Incremental(_Unmet)

    def for_trace(self, counting: ObservationCounting, cancel: Cancel) -> Constrain:
        rows, lazy = (self._if_kept if counting.evidence.slack else self._all_kept)(
            counting, cancel
        )
        rows += self._by_choice(counting, cancel)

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

        def extend(unmet: _Unmet, added: Sequence[SasObservation]) -> None:
            for met in [landmark for landmark in unmet.rows if not observed.isdisjoint(landmark)]:
                del unmet.rows[met]
            for observation in dict.fromkeys(added):
                cancel.check()
                for landmark in self._landmarks(observation, unmet.readings):
                    if observed.isdisjoint(landmark) and landmark not in unmet.rows:
                        unmet.rows[landmark] = Row.sum_of(landmark, 1, _reason(observation))

        return list(self._unmet.after(evidence.observations, extend).rows.values()), LazyRows(())

    def _if_kept(self, counting: ObservationCounting, cancel: Cancel) -> tuple[list[Row], LazyRows]:
        """Of many rows, those whose landmark holds an observed operator are lazy."""
        evidence, rows, readings = counting.evidence, [], set[SasObservation]()
        for observation, occurrences in evidence.occurrences.items():
            cancel.check()
            reason = _reason(observation)
            for landmark in self._landmarks(observation, readings):
                rows.append(counting.row(landmark, {observation: 1}, 0, reason, occurrences))
        if sum(len(row.columns) for row in rows) <= _FEW_TERMS:
            return rows, LazyRows(())
        unmet = [row for row in rows if evidence.candidates.isdisjoint(row.columns)]
        return unmet, LazyRows([r for r in rows if not evidence.candidates.isdisjoint(r.columns)])

    def _by_choice(self, counting: ObservationCounting, cancel: Cancel) -> Iterator[Row]:
        evidence, operators = counting.evidence, self.sas.operators
        chosen = [(o, ways) for o, ways in counting.choices.items() if len(ways) <= _MOST_CHOICES]
        for observation, ways in [pair for pair in chosen if not pair[0].plain][:MOST_READINGS]:
            having: dict[Landmark, list[int]] = defaultdict(list)
            for way, column in ways.items():
                cancel.check()
                test = StateTest(operators[way].preconditions) if isinstance(way, int) else way
                for landmark in dict.fromkeys(self._to_pass(test)):
                    having[landmark].append(column)
            times, reason = evidence.occurrences[observation], _reason(observation)
            for landmark, columns in having.items():
                if counting.lower_bounds.keys().isdisjoint(landmark):
                    yield counting.row(landmark, {}, 0, reason, times, columns)

    def _landmarks(
        self, observation: SasObservation, readings: set[SasObservation]
    ) -> list[Landmark]:
        """Those of all its ways. `readings` gathers the observed facts that have had their turn."""
        if observation.tests and observation not in readings:
            if len(readings) == MOST_READINGS:
                return []
            readings.add(observation)
        return self._to_pass(StateTest(observation.before, observation.barred))

    def _to_pass(self, test: StateTest) -> list[Landmark]:
        """A variable that starts with a barred value must be given one that is allowed."""
        sas, found = self.sas, list(self._cuts(test.facts))
        for variable, values in test.allowed(sas).items():
            if sas.initial[variable] not in values:
                producers = (sas.producers.get((variable, value), ()) for value in values)
                found.append(tuple(sorted(set().union(*producers))))
        return found


def _reason(observation: SasObservation) -> str:
    if observation.candidates:
        return f"Before {observation.text} can happen, one of these actions must (a landmark)."
    return f"For {observation.text} to hold, one of these actions must happen (a landmark)."
