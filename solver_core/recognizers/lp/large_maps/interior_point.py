"""The interior-point method, for flows through a large map, where the simplex stalls among ties.

It stops short of a vertex, which spares the long crossover. Such a point is only nearly optimal,
and may lie above the optimum. So the value is the bound that its duals prove.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver_core.constraints.seq import StateEquation
from solver_core.lp.lazy import Matrix
from solver_core.lp.program import COST_TOLERANCE, Barrier, Program, Row, Solution
from solver_core.lp.solvers import has_large_costs
from solver_core.planning.sas import Fact, Facts
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.lp.large_maps.transition_graph import TransitionGraph
from solver_core.support.cancel import Cancel

Numbers = NDArray[np.float64]
# On a smaller or a shallower map, the simplex is the quicker.
_MANY_PLACES = 1_500
_MANY_STEPS = 16
_WIDEST_GAP = 1e-4
_NEGLIGIBLE = 1e-3


class InteriorPointHeuristic(Heuristic):
    @cached_property
    def _is_deep(self) -> bool:
        """Whether the task has a large, deep map that no walk decides."""
        large = (variable for variable, size in enumerate(self.sas.sizes) if size > _MANY_PLACES)
        graphs = (TransitionGraph(self.sas, variable) for variable in large)
        return any(not graph.decides and graph.depth >= _MANY_STEPS for graph in graphs)

    def _unconstrained(self, goal: Facts) -> Program:
        program, first = super()._unconstrained(goal), self.sources[0]
        if isinstance(first, StateEquation) and not self.integer and self._is_deep:
            program.barrier = Barrier(_equalities(first.rows(goal)))
        return program

    def _solve(self, programs: Sequence[Program], cancel: Cancel) -> list[Solution | None]:
        asked = {
            p: replace(p, barrier=p.barrier._replace(crossover=False), wants_duals=True)
            for p in programs
            if p.barrier and p.all_rows() and not (p.infeasible or has_large_costs(p))
        }
        points = self.solver.call([*asked.values()], cancel) if asked else []
        found = {
            p: point and proved_value(p, point) for p, point in zip(asked, points, strict=True)
        }
        others = [program for program in programs if not found.get(program)]
        found.update(zip(others, super()._solve(others, cancel), strict=True))
        return [found[program] for program in programs]


def _equalities(rows: Mapping[Fact, Row]) -> tuple[int, ...]:
    """Where a variable's rows add up to 0 ≥ 0, none has slack. They come first in a program."""
    demands, weights = Counter[int](), Counter[tuple[int, int]]()
    for (variable, _), row in rows.items():
        demands[variable] += row.lower
        for column, weight in zip(row.columns, row.weights, strict=True):
            weights[variable, column] += weight
    gaining = {variable for (variable, _), weight in weights.items() if weight > 0}
    added = (variable for (variable, _), row in rows.items() if row.columns or row.lower > 0)
    return tuple(i for i, v in enumerate(added) if not demands[v] and v not in gaining)


def proved_value(program: Program, point: Solution) -> Solution | None:
    """None unless the duals prove nearly the point's own cost."""
    columns, base = program.all_columns(), program.base or program
    costs, uppers = np.array([(column.cost, column.upper) for column in columns], float).T
    proved, reduced = _priced(program, np.array(point.duals, float), costs)
    bounded = np.isfinite(uppers)
    paid, free = ~bounded & (costs > 0), ~bounded & (costs == 0)
    if not np.isfinite(reduced).all() or reduced[free].min(initial=0) < -COST_TOLERANCE:
        return None
    proved += sum(max(0, reduced[column]) * least for column, least in program.lower_bounds.items())
    proved += reduced[bounded].clip(max=0) @ uppers[bounded]
    # No other column is charged more than 1 + excess times its cost, so neither is their sum.
    excess = (-reduced[paid] / costs[paid]).max(initial=0)
    bound = float((proved + excess * costs[bounded].clip(max=0) @ uppers[bounded]) / (1 + excess))
    if not (gap := abs(point.objective - bound)) < _WIDEST_GAP:
        return None
    own = range(base.width, program.width)
    values = {i: round(point.values[i], 4) for i in own if i in point.values}
    # An optimum holds at most gap / reduced cost of a column.
    always_zero = frozenset(i for i in own if reduced[i] * _NEGLIGIBLE > max(gap, COST_TOLERANCE))
    return Solution(bound - abs(bound) * COST_TOLERANCE, values, always_zero, partial=True)


def _priced(program: Program, duals: Numbers, costs: Numbers) -> tuple[float, Numbers]:
    """What the rows demand at these prices, and each column's reduced cost."""
    matrix, signed = Matrix(program.all_rows()), np.ones(len(duals), bool)
    signed[list(program.barrier.equalities if program.barrier else ())] = False
    duals[signed] = duals[signed].clip(min=0)
    lengths = np.diff(matrix.starts, append=len(matrix.columns))
    charged = np.bincount(matrix.columns, matrix.weights * duals.repeat(lengths), len(costs))
    return float(matrix.lowers @ duals), costs - charged
