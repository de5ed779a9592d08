"""Reading an explanation off the optimum that the ranking came from."""

import math
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from solver_core.constraints.observed import Evidence
from solver_core.lp.lp_file import decimal_text, lp_text
from solver_core.lp.program import Program, Solution
from solver_core.planning.costs import as_number, in_units
from solver_core.planning.sas import Facts, SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.estimator import Estimator, estimator_for
from solver_core.recognizers.lp.explanation import Binding, Count, Explanation
from solver_core.recognizers.lp.optimum import Optimum
from solver_core.recognizers.question import Question
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom, Goal

_TIGHT = 1e-5


def explain(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> Explanation:
    """Costs are in the user's units."""
    estimator = estimator_for(context, question.settings)
    sas, goal = estimator.sas, context.facts(goals)[index]
    evidence = Evidence.of(sas, question.actions, question.budget)
    (optimum,) = estimator.observed([goal], evidence, cancel)
    if optimum.solution is None or goal is None:
        return Explanation(math.inf)
    program = _program(estimator, goal, evidence, cancel)
    solution = _with_values(estimator, optimum, program, cancel)
    used, kept = _by_action(sas, solution), optimum.kept or evidence.counts
    (without,) = estimator.plain([goal], cancel)
    plain = _by_action(
        sas, _with_values(estimator, without, estimator.programs.plain(goal), cancel)
    )
    counts = [
        Count(
            action,
            in_units(sas.action_cost(action), estimator.unit),
            used[action],
            min(used[action], kept.get(action, 0)),
            plain[action],
        )
        for action in sorted({*used, *plain})
    ]
    counts.sort(key=lambda count: (-count.observed, count.without_observations - count.used))
    binding = _binding(sas, program, solution)
    value = as_number(round(Fraction(optimum.value), 4) * estimator.unit)
    return Explanation(value, tuple(counts), binding)


def program_text(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> str:
    estimator = estimator_for(context, question.settings)
    evidence = Evidence.of(estimator.sas, question.actions, question.budget)
    program = _program(estimator, context.facts(goals)[index], evidence, cancel)
    unit = min(decimal_text(estimator.unit), str(estimator.unit), key=len)
    multiple = "" if estimator.unit == 1 else f" to a multiple of {unit}"
    title = f"The cost of {goals[index]} given the observations. Round the optimum up{multiple}."
    return lp_text(program, title, estimator.unit)


def _program(
    estimator: Estimator, goal: Facts | None, evidence: Evidence, cancel: Cancel
) -> Program:
    if goal is None:
        program = Program(columns=estimator.programs.columns)
        program.forbid("No state satisfies the goal.")
        return program
    return estimator.programs.observed(goal, estimator.constraints_of(evidence, cancel), {}, cancel)


def _with_values(
    estimator: Estimator, optimum: Optimum, program: Program, cancel: Cancel
) -> Solution:
    """The optimum must be finite."""
    solution = optimum.solution
    if solution and solution.partial:
        (solution,) = estimator.solver.solve([program], cancel)
    if solution is None:
        raise SolverError("The solver found a value for this goal, and then no operator counts.")
    return solution


def _by_action(sas: SasTask, solution: Solution) -> defaultdict[Atom, float]:
    totals: defaultdict[Atom, float] = defaultdict(float)
    for column, count in solution.values.items():
        if column < len(sas.operators):
            totals[sas.operators[column].action] += count
    return totals


def _binding(sas: SasTask, program: Program, solution: Solution) -> tuple[Binding, ...]:
    """Rows that demand something come first. A row that no used action touches says nothing."""
    found = []
    for column, floor in program.floors.items():
        if solution.values.get(column, 0) < floor + _TIGHT:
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
