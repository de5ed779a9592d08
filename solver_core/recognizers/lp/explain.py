"""Reading an explanation off the optimum that the ranking came from."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from solver_core.lp.lp_file import decimal_text, lp_text
from solver_core.lp.program import Program, Solution
from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.cached import heuristic_for
from solver_core.recognizers.lp.explanation import Binding, Count, Explanation
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.lp.optimum import Optimum
from solver_core.recognizers.question import Question
from solver_core.support.cancel import Cancel
from solver_core.support.cost_units import as_number, in_units
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom, Goal

_TIGHT = 1e-5


def explain(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> Explanation:
    """Costs are in the user's units."""
    heuristic = heuristic_for(context, question.settings)
    sas, goal = heuristic.sas, context.facts(goals)[index]
    evidence = Evidence.of(sas, question.actions, question.budget)
    (optimum,) = heuristic.observed([goal], evidence, cancel)
    if optimum.solution is None or goal is None:
        return Explanation(math.inf)
    program = _program(heuristic, goal, evidence, cancel)
    solution = _with_values(heuristic, optimum, program, cancel)
    used, kept = _counts(sas, solution), optimum.kept or evidence.occurrences
    (without,) = heuristic.plain([goal], cancel)
    plain = _counts(sas, _with_values(heuristic, without, heuristic.program(goal), cancel))
    actions = sorted({*used, *plain})
    counts = [
        Count(
            action,
            in_units(each.cost, heuristic.unit),
            used[action],
            min(used[action], kept.get(each, 0)),
            plain[action],
        )
        for action, each in zip(actions, Evidence.of(sas, actions).observations, strict=True)
    ]
    counts.sort(key=lambda count: (-count.observed, count.without_observations - count.used))
    binding = _binding(sas, program, solution)
    value = as_number(round(Fraction(optimum.value), 4) * heuristic.unit)
    return Explanation(value, tuple(counts), binding)


def program_text(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> str:
    heuristic = heuristic_for(context, question.settings)
    evidence = Evidence.of(heuristic.sas, question.actions, question.budget)
    program = _program(heuristic, context.facts(goals)[index], evidence, cancel)
    unit = min(decimal_text(heuristic.unit), str(heuristic.unit), key=len)
    multiple = "" if heuristic.unit == 1 else f" to a multiple of {unit}"
    title = f"The cost of {goals[index]} given the observations. Round the optimum up{multiple}."
    return lp_text(program, title, heuristic.unit)


def _program(
    heuristic: Heuristic, goal: Facts | None, evidence: Evidence, cancel: Cancel
) -> Program:
    if goal is None:
        program = Program(columns=heuristic.columns)
        program.forbid("No state satisfies the goal.")
        return program
    return heuristic.observed_program(goal, evidence, cancel)


def _with_values(
    heuristic: Heuristic, optimum: Optimum, program: Program, cancel: Cancel
) -> Solution:
    """A solution with the operator counts, which a `partial` one lacks. It must be feasible."""
    solution = optimum.solution
    if solution and solution.partial:
        (solution,) = heuristic.solver.solve([program], cancel)
    if solution is None:
        raise SolverError("The solver found a value for this goal, and then no operator counts.")
    return solution


def _counts(sas: SasTask, solution: Solution) -> defaultdict[Atom, float]:
    totals: defaultdict[Atom, float] = defaultdict(float)
    for column, count in solution.values.items():
        if column < len(sas.operators):
            totals[sas.operators[column].action] += count
    return totals


def _binding(sas: SasTask, program: Program, solution: Solution) -> tuple[Binding, ...]:
    """Rows that demand something come first. A row that no used action touches says nothing."""
    found = []
    for column, least in program.lower_bounds.items():
        if solution.values.get(column, 0) < least + _TIGHT:
            action = sas.operators[column].action
            found.append(Binding(f"{action} was observed.", (action,)))
    for row in sorted(
        program.every_row(), key=lambda row: (row.lower <= 0, min(row.weights, default=0) < 0)
    ):
        used = [column for column in row.columns if column in solution.values]
        if used and solution.activity(row) < row.lower + _TIGHT:
            actions = (sas.operators[c].action for c in used if c < len(sas.operators))
            found.append(Binding(row.reason, tuple(dict.fromkeys(actions))))
    return tuple(dict.fromkeys(found))
