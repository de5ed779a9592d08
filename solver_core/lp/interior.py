"""An optimum's value from a point in the interior, which spares the long way over to a vertex.

Such a point is only nearly optimal, and may lie above the optimum. So the value is the bound that
its duals prove.
"""

import numpy as np
from numpy.typing import NDArray

from solver_core.lp.program import COST_TOLERANCE, Program, Solution
from solver_core.lp.reserves import Matrix

Numbers = NDArray[np.float64]
_WIDEST_GAP = 1e-4
_NEGLIGIBLE = 1e-3


def proved_value(program: Program, point: Solution) -> Solution | None:
    """None unless the duals prove nearly the point's own cost."""
    columns, base = program.all_columns(), program.base or program
    costs, uppers = np.array([(column.cost, column.upper) for column in columns], float).T
    proved, reduced = _priced(program, np.array(point.duals, float), costs)
    bounded = np.isfinite(uppers)
    paid, free = ~bounded & (costs > 0), ~bounded & (costs == 0)
    if not np.isfinite(reduced).all() or reduced[free].min(initial=0) < -COST_TOLERANCE:
        return None
    proved += sum(max(0, reduced[column]) * floor for column, floor in program.floors.items())
    proved += reduced[bounded].clip(max=0) @ uppers[bounded]
    # No other column is charged more than 1 + excess times its cost, so neither is their sum.
    excess = (-reduced[paid] / costs[paid]).max(initial=0)
    bound = float((proved + excess * costs[bounded].clip(max=0) @ uppers[bounded]) / (1 + excess))
    if not (gap := abs(point.objective - bound)) < _WIDEST_GAP:
        return None
    own = range(base.width, program.width)
    values = {i: round(point.values[i], 4) for i in own if i in point.values}
    # An optimum holds at most gap / reduced cost of a column.
    pinned = frozenset(i for i in own if reduced[i] * _NEGLIGIBLE > max(gap, COST_TOLERANCE))
    return Solution(bound - abs(bound) * COST_TOLERANCE, values, pinned, partial=True)


def _priced(program: Program, duals: Numbers, costs: Numbers) -> tuple[float, Numbers]:
    """What the rows demand at these prices, and each column's reduced cost."""
    matrix, signed = Matrix(program.all_rows()), np.ones(len(duals), bool)
    signed[(program.base or program).tight] = False
    duals[signed] = duals[signed].clip(min=0)
    lengths = np.diff(matrix.starts, append=len(matrix.columns))
    charged = np.bincount(matrix.columns, matrix.weights * duals.repeat(lengths), len(costs))
    return float(matrix.lowers @ duals), costs - charged
