"""Post-hoc optimization (Pommerening, Röger and Helmert 2013), over one or two variables."""

import math
from collections.abc import Callable, Iterable
from fractions import Fraction

from solver_core.constraints.source import Source
from solver_core.lp.program import HEAVIEST_WEIGHT, LazyRows, Program, Row
from solver_core.planning.projections import Pattern, Projection
from solver_core.planning.sas import Facts, SasTask, variable_name
from solver_core.support.cost_units import amount


class PostHocOptimization(Source):
    """For each pattern P: Σ cost·Y over the operators that affect P ≥ h^P(s0)."""

    title = "Post-hoc optimization"
    with_conditional_effects = "lets each happen or not"
    with_axioms = "leaves them out"

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._tables: dict[tuple[Pattern, int], tuple[Projection, Row]] = {}
        self._largest_cost = max((operator.cost for operator in sas.operators), default=0)
        self._names = list(map(variable_name, sas.variables))
        self._read_with: list[set[int]] = [set() for _ in sas.variables]
        self._changed_with: list[set[int]] = [set() for _ in sas.variables]
        for operator in sas.operators:
            for variable, _ in operator.effects:
                self._read_with[variable].update(v for v, _ in operator.preconditions)
                self._changed_with[variable].update(v for v, _ in operator.effects)
            for conditions, (variable, _) in operator.conditional:
                self._read_with[variable].update(
                    v for v, _ in (*operator.preconditions, *conditions)
                )
                self._changed_with[variable].update(v for v, _ in operator.possible_effects)

    def constrain_goal(self, program: Program, goal: Facts) -> None:
        values = {variable: value for variable, value in goal if variable not in self.sas.derived}
        # Of rows over the same operators, only the highest says anything.
        strongest: dict[tuple[int, ...], tuple[int, Pattern]] = {}
        for pattern in self._patterns(values):
            projection, row = self._table(pattern)
            distance = projection.goal_distance(values)
            if distance == math.inf:
                program.forbid(f"The goal can't be reached, looking only at {row.reason}.")
                return
            if distance and distance > strongest.get(row.columns, (0,))[0]:
                strongest[row.columns] = int(distance), pattern
        # Beside other sources these rows seldom bind, and they are by far the longest.
        if program.rows:
            paid = _paid_by_landmarks(program)
            open_rows = (bound for columns, bound in strongest.items() if paid(columns) < bound[0])
            program.add_lazy(LazyRows([self._row(p, values, least) for least, p in open_rows]))
        else:
            program.add_rows(self._row(p, values, least) for least, p in strongest.values())

    def _patterns(self, goal: dict[int, int]) -> list[Pattern]:
        patterns: set[Pattern] = set()
        for variable in goal:
            partners = self._read_with[variable] | (self._changed_with[variable] & goal.keys())
            partners = (partners - self.sas.derived.keys()) | {variable}
            patterns.update(tuple(sorted({variable, other})) for other in partners)
        return sorted(patterns)

    def _row(self, pattern: Pattern, goal: dict[int, int], distance: int) -> Row:
        """Where costs are too large for a row, it counts them in coarser steps, rounded down."""
        row, step = self._table(pattern)[1], 1
        if self._largest_cost > HEAVIEST_WEIGHT:
            step = 1 << (distance // HEAVIEST_WEIGHT).bit_length()
            projection, row = self._table(pattern, step)
            distance = int(projection.goal_distance(goal))
            # An operator that meets the row alone does so at any higher weight too.
            row = row._replace(weights=tuple(min(weight, distance) for weight in row.weights))
        least = amount(distance * step * self.unit)
        reason = f"The actions that change {row.reason} must cost at least {least}."
        return Row(row.columns, row.weights, distance, reason)

    def _table(self, pattern: Pattern, step: int = 1) -> tuple[Projection, Row]:
        """The row has the pattern's name for a reason, and no bound yet."""
        if (pattern, step) not in self._tables:
            sas, projection = self.sas, Projection(self.sas, pattern, step)
            costs = {
                i: cost for i in projection.operators if (cost := sas.operators[i].cost // step)
            }
            names = " or ".join(self._names[variable] for variable in pattern)
            self._tables[pattern, step] = projection, Row.of(costs, 0, names)
        return self._tables[pattern, step]


def _paid_by_landmarks(program: Program) -> Callable[[Iterable[int]], float]:
    """What the program's disjoint landmarks make a set of operators cost. It may imply a row."""
    landmarks: list[tuple[set[int], float]] = []
    taken: set[int] = set()
    for row in program.rows:
        if row.lower == 1 and set(row.weights) == {1} and taken.isdisjoint(row.columns):
            taken.update(row.columns)
            landmarks.append((set(row.columns), min(program.columns[i].cost for i in row.columns)))

    def paid(operators: Iterable[int]) -> float:
        inside = taken.intersection(operators)
        return sum(cost for landmark, cost in landmarks if landmark <= inside)

    return paid
