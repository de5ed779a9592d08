"""When an optimum that was found for other evidence is one for this evidence too.

Only optima whose drops are the one best choice are passed on, so that an answer never depends on
where a slider has been.
"""

from dataclasses import replace

from solver_core.constraints.observed import Evidence, Observed
from solver_core.lp.program import TOLERANCE, Program
from solver_core.lp.reserves import broken_rows
from solver_core.recognizers.lp.optimum import Optimum

_NOTHING = 1e-4


def survives_budget(optimum: Optimum, old: Evidence, new: Evidence, integer: bool) -> bool:
    """Whether a change of the budget alone leaves the optimum as it is."""
    if not (old.slack and new.slack) or old.actions != new.actions or optimum.sightings is not None:
        return False
    if optimum.solution is None:
        return new.slack <= old.slack
    dropped = sum(old.counts[action] for action in optimum.certain or ())
    if sum(optimum.kept.values()) < len(old.actions) - dropped - _NOTHING or dropped > new.slack:
        return False
    # A linear program's optimum doesn't move when a row that it has room under is loosened.
    return new.slack <= old.slack or (dropped < old.slack and not integer)


def keeping_all(cheapest: Optimum, program: Program, observed: Observed) -> Optimum | None:
    """`cheapest` costs no more than h. It is an optimum if it fits with nothing dropped."""
    if cheapest.solution is None or cheapest.solution.partial:
        return None
    solution, counts = cheapest.solution, observed.evidence.counts
    width = program.width - len(program.columns)
    if observed.columns or cheapest.kept:
        values = {column: x for column, x in solution.values.items() if column < width}
        values.update((column, counts[action]) for action, column in observed.columns.items())
        solution = replace(solution, values=values, pinned=frozenset())
    if not solution.satisfies(program) or (program.reserves and broken_rows(program, solution)):
        return None
    return Optimum(cheapest.value, solution, counts if observed.columns else {}, frozenset())


def is_cheapest(optimum: Optimum, plain: Optimum) -> bool:
    return optimum.solution is not None and optimum.value - plain.value < TOLERANCE
