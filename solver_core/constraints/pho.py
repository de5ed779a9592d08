"""Post-hoc optimization (Pommerening, Röger and Helmert 2013), over one or two variables."""

import math
from collections.abc import Iterable

from solver_core.constraints.source import Source
from solver_core.lp.program import Program, Row
from solver_core.planning.projections import Pattern, Projection
from solver_core.planning.sas import Facts, SasTask, variable_name


class PostHocOptimization(Source):
    """For each pattern P: Σ cost·Y over the operators that affect P ≥ h^P(s0)."""

    title = "Post-hoc optimization"

    def __init__(self, sas: SasTask) -> None:
        super().__init__(sas)
        self._tables: dict[Pattern, tuple[Projection, Row]] = {}
        self._read_with: list[set[int]] = [set() for _ in sas.variables]
        self._changed_with: list[set[int]] = [set() for _ in sas.variables]
        for operator in sas.operators:
            for variable, _ in operator.effects:
                self._read_with[variable].update(v for v, _ in operator.preconditions)
                self._changed_with[variable].update(v for v, _ in operator.effects)

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        values = dict(goal)
        # Of rows over the same operators, only the highest says anything.
        strongest: dict[tuple[int, ...], Row] = {}
        for pattern in self._patterns(values):
            projection, row = self._table(pattern)
            distance = projection.goal_distance(values)
            if distance == math.inf:
                program.forbid(f"The goal can't be reached, looking only at {row.reason}.")
                return
            if distance > strongest.get(row.columns, row).lower:
                reason = f"The actions that change {row.reason} must cost at least {distance}."
                strongest[row.columns] = row._replace(lower=distance, reason=reason)
        # Beside other sources these rows seldom bind, and they are by far the longest.
        if program.rows and not program.integer:
            program.lazy += _not_implied(strongest.values(), program)
        else:
            program.add_rows(strongest.values())

    def _patterns(self, goal: dict[int, int]) -> list[Pattern]:
        patterns: set[Pattern] = set()
        for variable in goal:
            partners = self._read_with[variable] | (self._changed_with[variable] & goal.keys())
            patterns.update(tuple(sorted({variable, other})) for other in partners | {variable})
        return sorted(patterns)

    def _table(self, pattern: Pattern) -> tuple[Projection, Row]:
        if pattern not in self._tables:
            projection = Projection(self.sas, pattern)
            paid = tuple(o for o in projection.operators if self.sas.operators[o].cost)
            costs = tuple(self.sas.operators[o].cost for o in paid)
            names = " or ".join(variable_name(self.sas.variables[v]) for v in pattern)
            self._tables[pattern] = projection, Row(paid, costs, 0, names)
        return self._tables[pattern]


def _not_implied(rows: Iterable[Row], program: Program) -> list[Row]:
    """Leave out each row that disjoint landmarks among its operators already pay for."""
    landmarks: list[tuple[set[int], float]] = []
    taken: set[int] = set()
    for row in program.rows:
        if row.lower == 1 and set(row.weights) == {1} and taken.isdisjoint(row.columns):
            taken.update(row.columns)
            landmarks.append((set(row.columns), min(program.columns[i].cost for i in row.columns)))

    def paid(row: Row) -> float:
        inside = taken.intersection(row.columns)
        return sum(cost for landmark, cost in landmarks if landmark <= inside)

    return [row for row in rows if paid(row) < row.lower]
