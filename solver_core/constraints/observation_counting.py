"""The paper's observation-counting constraints, (1) to (3), and (6) for noise."""

from collections.abc import Mapping, Sequence

from solver_core.lp.program import Column, Program, Row
from solver_core.planning.evidence import Evidence, SasObservation
from solver_core.planning.sas import SasTask


class ObservationCounting:
    """Y_obs counts how often a solution keeps an observation, and Y_o how often it uses o.

        (1)  Y_obs ≤ occur_Ω
        (2)  Y_obs ≤ Σ Y_o, over the observation's candidates
        (3)  Σ Y_obs ≥ |Ω|, which (6) loosens to |Ω| − ⌊|Ω|·ε⌋

    `numbers` has the column of each Y_obs. Where no observation may be dropped, (1) and (3) fix
    Y_obs at occur_Ω. It then has no column, and only (2) is left.
    """

    def __init__(self, sas: SasTask, evidence: Evidence) -> None:
        self.evidence = evidence
        distinct = evidence.occurrences if evidence.slack else ()
        self.numbers = {each: number for number, each in enumerate(distinct, len(sas.operators))}
        self.lower_bounds: dict[int, int] = {}
        self._rows: list[Row] = []
        # (1) is the upper bound of each column.
        self.columns = [
            Column(f"kept {observation.text}", upper=evidence.occurrences[observation])
            for observation in self.numbers
        ]
        # (2) is a row, or just a bound where it comes to Y_o ≥ occur_Ω.
        for observation, occurrences in evidence.occurrences.items():
            if evidence.slack or len(observation.candidates) > 1:
                reason = f"{observation.text} was observed."
                self._rows.append(self.row(observation.candidates, {observation: 1}, 0, reason))
            else:
                self.lower_bounds[observation.candidates[0]] = occurrences
        # (3), as (6) has it.
        if evidence.slack:
            reason = f"At least {evidence.required} of the observations must be kept."
            self._rows.append(Row.sum_of(self.numbers.values(), evidence.required, reason))

    def add_to(self, program: Program) -> None:
        program.columns += self.columns
        program.lower_bounds = self.lower_bounds
        program.rows += self._rows

    def rewarded(self, rewards: Mapping[SasObservation, float]) -> list[Column]:
        """The columns of the Y_obs, where keeping an observation takes its reward off the cost."""
        pairs = zip(self.numbers, self.columns, strict=True)
        return [Column(name, -rewards[each], upper) for each, (name, _, upper) in pairs]

    def row(
        self,
        operators: Sequence[int],
        kept: Mapping[SasObservation, int],
        lower: int,
        reason: str,
        weight: int = 1,
    ) -> Row:
        """Σ weight·Y_o ≥ lower + Σ kept·Y_obs. Sources refer to the Y_obs through this."""
        weights = (weight,) * len(operators)
        if not self.evidence.slack:
            lower += sum(share * self.evidence.occurrences[each] for each, share in kept.items())
            return Row(tuple(operators), weights, lower, reason)
        columns = (*operators, *map(self.numbers.__getitem__, kept))
        return Row(columns, (*weights, *(-share for share in kept.values())), lower, reason)
