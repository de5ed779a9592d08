"""One linear program whose solution the caller checks, so that nothing rests on its precision."""

import itertools
import math
from collections.abc import Sequence

from solver_core.support.highs_threads import run_highs


def proposed_minimum(
    costs: Sequence[float],
    bounds: Sequence[tuple[float, float]],
    rows: Sequence[tuple[Sequence[tuple[int, float]], float]],
    seconds: float = math.inf,
) -> list[float]:
    """Each row is its columns with their weights, and the most that they may sum to.

    The result is empty unless an optimum is found.
    """
    import highspy

    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_, lp.col_cost_ = len(costs), len(rows), list(costs)
    lp.col_lower_, lp.col_upper_ = [low for low, _ in bounds], [high for _, high in bounds]
    lp.row_lower_, lp.row_upper_ = [-highspy.kHighsInf] * len(rows), [most for _, most in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *itertools.accumulate(len(terms) for terms, _ in rows)]
    lp.a_matrix_.index_ = [column for terms, _ in rows for column, _ in terms]
    lp.a_matrix_.value_ = [weight for terms, _ in rows for _, weight in terms]
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", float(seconds))
    solver.passModel(lp)
    run_highs(solver)
    is_solved = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return list(solver.getSolution().col_value) if is_solved else []
