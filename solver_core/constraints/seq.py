"""The state equation (Bonet 2013): a fact is made true about as often as it is used up."""

from collections import defaultdict

from solver_core.constraints.source import Source
from solver_core.lp.program import Program, Row
from solver_core.planning.sas import Fact, Facts, SasTask


class StateEquation(Source):
    """For each fact: Σ producers − Σ sure consumers ≥ [in goal] − [in s0]."""

    title = "State equation"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        flows: defaultdict[Fact, dict[int, int]] = defaultdict(dict)
        for index, operator in enumerate(sas.operators):
            before = dict(operator.preconditions)
            for variable, value in operator.effects:
                flows[variable, value][index] = 1
                if variable in before:
                    flows[variable, before[variable]][index] = -1
        self._flows = flows
        # A fact that nothing uses up constrains nothing, unless it is a goal.
        consumed = sorted(fact for fact, flow in flows.items() if -1 in flow.values())
        self._rows = {fact: self._row(fact, in_goal=False) for fact in consumed}

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        rows = self._rows | {fact: self._row(fact, in_goal=True) for fact in goal}
        for fact, row in rows.items():
            # The row for "none of the variable's atoms" nearly always follows from the others.
            is_none = fact[1] == len(self.sas.variables[fact[0]])
            if is_none and row.lower <= 0 and not program.integer:
                program.lazy.append(row)
            else:
                program.add_rows([row])

    def _row(self, fact: Fact, in_goal: bool) -> Row:
        initially = self.sas.initial[fact[0]] == fact[1]
        duty = {
            (False, False): "must be made true at least as often as it is used up.",
            (False, True): "starts true, so it may be used up once more than it is made true.",
            (True, False): "is a goal, so it must be made true once more than it is used up.",
            (
                True,
                True,
            ): "starts true and is a goal, so it must be restored whenever it is used up.",
        }[in_goal, initially]
        flow = self._flows[fact]
        reason = f"{self.sas.describe(fact)} {duty}"
        return Row(tuple(flow), tuple(flow.values()), in_goal - initially, reason)
