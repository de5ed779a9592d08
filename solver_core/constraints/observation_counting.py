"""The paper's observation-counting constraints, (1) to (3), and (6) for noise."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from solver_core.lp.program import Column, Program, Row
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.sas import SasTask


class ObservationCounting:
    """Y_obs counts how often a solution keeps an observation, and Y_o how often it uses o.

        (1)  Y_obs ≤ occur_Ω
        (2)  Y_obs ≤ Σ Y_o, over the observation's candidates
        (3)  Σ Y_obs ≥ |Ω|, which (6) loosens to |Ω| − ⌊|Ω|·ε⌋

    `numbers` has the column of each Y_obs. Where no observation may be dropped, (1) and (3) fix
    Y_obs at occur_Ω. It then has no column, and only (2) is left.

    An observed fact needs no operator, and so has no (2). An observation that is not one plain
    action has a column x in `choices` for each way to make it. So that two observations never
    share a step, (2) is then Y_obs ≤ Σ x, and Y_o ≥ the x and Y_obs that count on o.
    """

    def __init__(self, sas: SasTask, evidence: Evidence) -> None:
        self.evidence = evidence
        distinct = evidence.occurrences if evidence.slack else ()
        self.numbers = {each: number for number, each in enumerate(distinct, len(sas.operators))}
        self.choices: dict[SasObservation, dict[int | StateTest, int]] = {}
        self.lower_bounds: dict[int, int] = {}
        self._rows: list[Row] = []
        # (1) is the upper bound of each column.
        self.columns = [
            Column(f"kept {observation.text}", upper=evidence.occurrences[observation])
            for observation in self.numbers
        ]
        # (2) is a row, or just a bound where it comes to Y_o ≥ occur_Ω.
        users = Counter(o for each in evidence.occurrences for o in each.candidates)
        shared: dict[int, list[SasObservation]] = defaultdict(list)
        for observation, occurrences in evidence.occurrences.items():
            candidates, reason = observation.candidates, f"{observation.text} was observed."
            has_choice = len(candidates) + len(observation.tests) > 1
            if not (has_choice or evidence.slack):
                self.lower_bounds.update(dict.fromkeys(candidates, occurrences))
            if observation.plain and all(users[o] == 1 for o in candidates):
                if has_choice or evidence.slack:
                    self._rows.append(self.row(candidates, {observation: 1}, 0, reason))
                continue
            if has_choice:
                choices = self._add_choices(sas, observation)
                self._rows.append(self.row(choices, {observation: 1}, 0, reason))
            for operator in candidates:
                shared[operator].append(observation)
        self._rows += (self._own_steps(sas, *each) for each in shared.items())
        # (3), as (6) has it.
        if evidence.slack:
            reason = f"At least {evidence.required} of the observations must be kept."
            self._rows.append(Row.sum_of(self.numbers.values(), evidence.required, reason))

    def add_to(self, program: Program) -> None:
        program.columns += self.columns
        program.lower_bounds = self.lower_bounds
        program.rows += self._rows

    def rewarded(self, rewards: Mapping[SasObservation, float]) -> list[Column]:
        """The columns, where keeping an observation takes its reward off the cost."""
        pairs = zip(self.numbers, self.columns, strict=False)
        kept = [Column(name, -rewards[each], upper) for each, (name, _, upper) in pairs]
        return kept + self.columns[len(kept) :]

    def row(
        self,
        operators: Sequence[int],
        kept: Mapping[SasObservation, int],
        lower: int,
        reason: str,
        weight: int = 1,
        chosen: Sequence[int] = (),
    ) -> Row:
        """Σ weight·Y_o ≥ lower + Σ kept·Y_obs + Σ chosen x. Sources refer to those through this."""
        columns, weights = (*operators, *chosen), (weight,) * len(operators) + (-1,) * len(chosen)
        if not self.evidence.slack:
            lower += sum(share * self.evidence.occurrences[each] for each, share in kept.items())
            return Row(columns, weights, lower, reason)
        columns += tuple(map(self.numbers.__getitem__, kept))
        return Row(columns, (*weights, *(-share for share in kept.values())), lower, reason)

    def _add_choices(self, sas: SasTask, observation: SasObservation) -> list[int]:
        names = [str(sas.operators[index].action) for index in observation.candidates]
        names += (f"state {number + 1}" for number in range(len(observation.tests)))
        first, upper = (
            len(sas.operators) + len(self.columns),
            self.evidence.occurrences[observation],
        )
        self.columns += (Column(f"{observation.text} as {name}", upper=upper) for name in names)
        ways: list[int | StateTest] = [*observation.candidates, *observation.tests]
        self.choices[observation] = {way: number for number, way in enumerate(ways, first)}
        return list(self.choices[observation].values())

    def _own_steps(self, sas: SasTask, operator: int, users: list[SasObservation]) -> Row:
        chosen = [self.choices[each][operator] for each in users if each in self.choices]
        kept = {each: 1 for each in users if each not in self.choices}
        action = sas.operators[operator].action
        reason = f"Each observation that is taken to be {action} needs a step of its own."
        return self.row([operator], kept, 0, reason, chosen=chosen)
