"""Programs whose costs have more digits than a solver can be trusted with.

The solver only ever sees small numbers, and only proposes duals. Any duals of 0 or more prove a
lower bound, which is worked out here in whole numbers. Each round poses the reduced costs that the
duals so far leave, magnified, and so adds five digits (iterative refinement: Gleixner, Steffy and
Wolter 2016).
"""

import math
from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from fractions import Fraction

from solver_core.lp.program import Column, Program, Row, Solution
from solver_core.support.errors import SolverError

LARGEST_PLAIN_COST = 2**10

_ONE = 10**30  # Costs and duals are counted in these parts of 1.
_GAIN = 10**5  # A posed cost has at most five digits before the point,
_GRID = 10**6  # and six after it.
_FINE = _ONE // 10**8  # A step of the grid that tells the smallest rewards apart.
# A reduced cost that stays below 0 is charged as if a plan used its operator this often.
_USES = 10**12
_NEGLIGIBLE = _ONE // 10**5
_LARGEST_WHOLE_COST = 2**18
_WHOLE_PRECISION = 10**6

_Rounds = Generator[Program, Solution | None, Solution | None]
"""Yields programs for the solver, is sent their solutions, and returns the result."""
_Solve = Callable[[Sequence[Program]], list[Solution | None]]


def solve_exactly(programs: Sequence[Program], solve: _Solve) -> list[Solution | None]:
    """The programs advance in step, so that a solver gets each round as one batch."""
    results: list[Solution | None] = [None] * len(programs)
    runs = [_whole(p) if p.integer else _linear(p) for p in programs]
    posed = {index: next(run) for index, run in enumerate(runs)}
    while posed:
        answers = zip(posed, _attempt(list(posed.values()), solve), strict=True)
        posed = {}
        for index, answer in answers:
            try:
                posed[index] = runs[index].send(answer)
            except StopIteration as end:
                results[index] = end.value
    return results


def _attempt(programs: list[Program], solve: _Solve) -> list[Solution | None]:
    """A failure gives None, unless the program was one that settles whether any solution exists."""
    try:
        return solve(programs)
    except SolverError:
        if len(programs) > 1:
            return [_attempt([program], solve)[0] for program in programs]
        if not programs[0].largest_cost:
            raise
        return [None]


def _linear(program: Program) -> _Rounds:
    """Only rows of small weights, under no costs at all, are believed to be infeasible."""
    rows = program.every_row()
    if solution := (yield from _refine(program, rows)):
        return solution
    light = _light(rows)
    free = [column._replace(cost=0) for column in program.all_columns()]
    feasible = yield Program(None, free, light, program.lower_bounds)
    if feasible is None:
        return None
    solution = (yield from _refine(program, light)) or Solution(0, feasible.values)
    return replace(solution, precise=False)


def _whole(program: Program) -> _Rounds:
    """Branching gives no duals, so it gets costs that are rounded down to a few digits."""
    relaxed = yield from _linear(program)
    if relaxed is None:
        return None
    unit = max(1, math.ceil(2 * Fraction(relaxed.objective) / _LARGEST_WHOLE_COST))
    columns = [
        c._replace(cost=min(c.cost // unit, _LARGEST_WHOLE_COST)) if c.cost > 0 else c
        for c in program.all_columns()
    ]
    rows = _light(program.every_row())
    coarse = yield Program(None, columns, rows, program.lower_bounds, integer=True)
    if coarse is None:
        free = [column._replace(cost=0) for column in columns]
        feasible = yield Program(None, free, rows, program.lower_bounds, integer=True)
        return feasible and replace(relaxed, precise=False)
    terms = [(columns[i].cost, round(value)) for i, value in coarse.values.items()]
    paid = sum(cost * count for cost, count in terms if cost > 0)
    earned = Fraction(sum(cost * count for cost, count in terms if cost < 0))
    bound = unit * (paid - paid // _WHOLE_PRECISION) + earned
    if bound < relaxed.objective - Fraction(1, 2):
        return replace(relaxed, precise=False)
    return Solution(bound, coarse.values, precise=unit == 1 and paid < _LARGEST_WHOLE_COST)


def _light(rows: list[Row]) -> list[Row]:
    return [row for row in rows if max(row.weights) <= LARGEST_PLAIN_COST or min(row.weights) < 0]


def _refine(program: Program, rows: list[Row]) -> _Rounds:
    """None if even the first round finds nothing."""
    columns = program.all_columns()
    costs = [
        math.floor(Fraction(c.cost) * _ONE) if c.cost < 0 else int(c.cost) * _ONE for c in columns
    ]
    duals, reduced = [0] * len(rows), costs
    scale = _ONE
    while scale * _GAIN < max(costs):
        scale *= 10
    best: Solution | None = None
    while scale >= _GRID:
        priced = [index for index, dual in enumerate(duals) if dual]
        found = yield _magnified(program, rows, reduced, {i: duals[i] for i in priced}, scale)
        if found is None:
            break
        for index, step in enumerate(found.duals[: len(rows)]):
            duals[index] += _times(step, scale)
        for index, step in zip(priced, found.duals[len(rows) :], strict=True):
            duals[index] -= _times(step, scale)
        duals = [max(0, dual) for dual in duals]
        reduced = _reduced(costs, rows, duals)
        bound, doubt = _bound(program, rows, duals, reduced)
        values = {i: value for i, value in found.values.items() if i < len(columns)}
        # Where the grid has lost nothing of any cost, a finer one would find the same.
        step = scale // _GRID
        fine = step <= _FINE or not any(number % step for number in (*costs, *duals))
        objective = max(Fraction(bound - doubt, _ONE), best.objective if best else -math.inf)
        best = Solution(objective, values, precise=fine and doubt <= _NEGLIGIBLE)
        if best.precise and _is_complementary(program, rows, duals, reduced, best):
            break
        scale //= _GAIN
    return best


def _magnified(
    program: Program, rows: list[Row], reduced: list[int], duals: dict[int, int], scale: int
) -> Program:
    """The same program but for a constant: a row's dual is now the cost of its surplus."""

    def posed(cost: int) -> float:
        # Rounded up, so that no direction that costs nothing comes to pay.
        return max(-_GAIN * _GRID, min(_GAIN * _GRID, -(-cost * _GRID // scale))) / _GRID

    columns = [
        Column(column.name, posed(cost), column.upper)
        for column, cost in zip(program.all_columns(), reduced, strict=True)
    ]
    surpluses = []
    for index, dual in duals.items():
        row = rows[index]
        size = max(map(abs, row.weights))
        weights = (*(-weight for weight in row.weights), size)
        surpluses.append(Row((*row.columns, len(columns)), weights, -row.lower, "surplus"))
        columns.append(Column("surplus", posed(dual * size)))
    return Program(None, columns, rows + surpluses, program.lower_bounds, wants_duals=True)


def _times(value: float, scale: int) -> int:
    """Kept to 14 digits, so that a solver's last bits don't spoil a dual that is a round number."""
    return math.floor(Fraction(f"{value:.14g}") * scale) if abs(value) > 1e-16 else 0


def _reduced(costs: list[int], rows: list[Row], duals: list[int]) -> list[int]:
    reduced = list(costs)
    for row, dual in zip(rows, duals, strict=True):
        if dual:
            for column, weight in zip(row.columns, row.weights, strict=True):
                reduced[column] -= weight * dual
    return reduced


def _bound(
    program: Program, rows: list[Row], duals: list[int], reduced: list[int]
) -> tuple[int, int]:
    """What the duals prove, and what must come off that for the columns that they overcharge."""
    bound = sum(row.lower * dual for row, dual in zip(rows, duals, strict=True))
    doubt = 0
    for index, (column, cost) in enumerate(zip(program.all_columns(), reduced, strict=True)):
        if cost >= 0:
            bound += cost * program.lower_bounds.get(index, 0)
        elif column.upper < math.inf:
            bound += cost * int(column.upper)
        else:
            doubt -= cost * _USES
    return bound, doubt


def _is_complementary(
    program: Program, rows: list[Row], duals: list[int], reduced: list[int], solution: Solution
) -> bool:
    """Whether the solution pays nothing beyond the bound."""
    return all(
        reduced[column] <= _FINE or value < program.lower_bounds.get(column, 0) + 1e-6
        for column, value in solution.values.items()
    ) and all(
        dual <= _FINE or solution.activity(row) < row.lower + 1e-6 * max(map(abs, row.weights))
        for row, dual in zip(rows, duals, strict=True)
    )
