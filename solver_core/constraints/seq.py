"""The state equation (Bonet 2013): a fact is made true about as often as it is used up."""

from collections import defaultdict
from fractions import Fraction

from solver_core.constraints.source import Source
from solver_core.lp.program import LazyRows, Program, Row
from solver_core.planning.sas import Fact, Facts, SasTask

_DUTIES = {
    (False, False): "must be made true at least as often as it is used up.",
    (False, True): "starts true, so it may be used up once more than it is made true.",
    (True, False): "is a goal, so it must be made true once more than it is used up.",
    (True, True): "starts true and is a goal, so it must be restored whenever it is used up.",
}
"""By whether the fact is in the goal, and whether it is true initially."""


class StateEquation(Source):
    """For each fact: Σ possible producers − Σ sure consumers ≥ [in goal] − [in s0]."""

    title = "State equation"
    with_conditional_effects = "doesn't count on any to happen"
    with_axioms = "leaves them out"

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        flows: defaultdict[Fact, dict[int, int]] = defaultdict(dict)
        for index, operator in enumerate(sas.operators):
            before = dict(operator.preconditions)
            for variable, value in operator.effects:
                flows[variable, value][index] = 1
                if variable in before:
                    flows[variable, before[variable]][index] = -1
            for _, (variable, value) in operator.conditional:
                if before.get(variable) != value:
                    flows[variable, value][index] = 1
        self._flows = flows
        # A fact that nothing uses up constrains nothing, unless it is a goal.
        consumed = sorted(fact for fact, flow in flows.items() if -1 in flow.values())
        self._rows = {fact: self._row(fact, in_goal=False) for fact in consumed}
        # The row for "none of the variable's atoms" nearly always follows from the others.
        nones = [fact for fact in consumed if fact[1] == len(sas.variables[fact[0]])]
        self._lazy = LazyRows([self._rows.pop(fact) for fact in nones])

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        program.add_rows(self.rows(goal).values())
        program.add_lazy(self._lazy)

    def rows(self, goal: Facts) -> dict[Fact, Row]:
        own = {f: self._row(f, in_goal=True) for f in goal if f[0] not in self.sas.derived}
        return self._rows | own

    def _row(self, fact: Fact, in_goal: bool) -> Row:
        initially = self.sas.initial[fact[0]] == fact[1]
        reason = f"{self.sas.describe(fact)} {_DUTIES[in_goal, initially]}"
        return Row.of(self._flows[fact], in_goal - initially, reason)
