"""Reading an explanation off the optimum that the ranking came from."""

import math
from collections import defaultdict
from collections.abc import Sequence

from solver_core.constraints.observed import Evidence
from solver_core.lp.lp_file import lp_text
from solver_core.lp.program import Program, Solution
from solver_core.planning.sas import SasTask
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.estimator import Optimum, estimator_for
from solver_core.recognizers.lp.explanation import Binding, Count, Explanation
from solver_core.recognizers.question import Question
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, Goal

_TIGHT = 1e-5


def explain(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> Explanation:
    sas, facts = context.sas, context.facts(goals)
    estimator = estimator_for(context, question.settings)
    evidence = Evidence.of(sas, question.actions, question.budget)
    optimum = estimator.observed(facts, evidence, cancel)[index]
    if optimum.solution is None:
        return Explanation(math.inf)
    used = _by_action(sas, optimum)
    plain = _by_action(sas, estimator.plain(facts, cancel)[index])
    counts = [
        Count(a, sas.action_cost(a), used[a], min(used[a], optimum.kept.get(a, 0)), plain[a])
        for a in sorted({*used, *plain})
    ]
    counts.sort(key=lambda count: (-count.observed, count.without_observations - count.used))
    program = _program(context, goals, question, index, cancel)
    return Explanation(optimum.value, tuple(counts), _binding(sas, program, optimum.solution))


def program_text(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> str:
    title = f"The cost of {goals[index]} given the observations. Round the optimum up."
    return lp_text(_program(context, goals, question, index, cancel), title)


def _program(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> Program:
    estimator = estimator_for(context, question.settings)
    goal = context.facts(goals)[index]
    if goal is None:
        program = Program(columns=list(estimator.columns))
        program.forbid("No state satisfies the goal.")
        return program
    estimator.plain([goal], cancel)
    return estimator.program(goal, Evidence.of(context.sas, question.actions, question.budget), {})[
        0
    ]


def _by_action(sas: SasTask, optimum: Optimum) -> defaultdict[Atom, float]:
    totals: defaultdict[Atom, float] = defaultdict(float)
    for operator, count in optimum.counts.items():
        totals[sas.operators[operator].action] += count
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
