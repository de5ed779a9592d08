"""Reading an explanation off the optimum that the ranking came from."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from solver_core.lp.lp_file import decimal_text, lp_text
from solver_core.lp.program import Program, Solution
from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import Facts, Operator
from solver_core.recognizers.context import Context
from solver_core.recognizers.lp.cached import heuristic_for
from solver_core.recognizers.lp.explanation import Binding, Count, Explanation
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.question import Question
from solver_core.support.cancel import Cancel
from solver_core.support.cost_units import as_number, in_units
from solver_core.tasks.model import Atom, Goal

_TIGHT = 1e-5


def explain(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> Explanation:
    """Costs are in the user's units."""
    context, goal, evidence = _asked(context, goals, question, index, cancel)
    heuristic = heuristic_for(context, question.settings)
    (optimum,) = heuristic.observed([goal], evidence, cancel)
    (without,) = heuristic.plain([goal], cancel)
    if optimum.solution is None or without.solution is None:
        return Explanation(math.inf)
    used, plain = _counts(context, optimum.solution), _counts(context, without.solution)
    observed = _observed(context, optimum.kept or evidence.occurrences, optimum.solution)
    steps = _steps(context, {*optimum.solution.values, *without.solution.values})
    costs = {step.action: step.cost for step in sorted(steps, key=lambda step: -step.cost)}
    counts = [
        Count(
            action,
            in_units(costs[action], heuristic.unit),
            used[action],
            observed[action],
            plain[action],
        )
        for action in sorted(costs)
    ]
    counts.sort(key=lambda count: (-count.observed, count.without_observations - count.used))
    program = _program(heuristic, goal, evidence, cancel)
    binding = _binding(context, program, optimum.solution, evidence)
    value = as_number(round(Fraction(optimum.value), 4) * heuristic.unit)
    return Explanation(value, tuple(counts), binding)


def program_text(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> str:
    context, goal, evidence = _asked(context, goals, question, index, cancel)
    heuristic = heuristic_for(context, question.settings)
    program = _program(heuristic, goal, evidence, cancel)
    unit = min(decimal_text(heuristic.unit), str(heuristic.unit), key=len)
    multiple = "" if heuristic.unit == 1 else f" to a multiple of {unit}"
    title = f"The cost of {goals[index]} given the observations. Round the optimum up{multiple}."
    return lp_text(program, title, heuristic.unit)


def _asked(
    context: Context, goals: Sequence[Goal], question: Question, index: int, cancel: Cancel
) -> tuple[Context, Facts | None, Evidence]:
    """As the recognizer had it."""
    evidence = question.evidence(context.problem)
    context, facts, evidence = context.contracted(context.facts(goals), evidence, cancel)
    return context, facts[index], evidence


def _program(
    heuristic: Heuristic, goal: Facts | None, evidence: Evidence, cancel: Cancel
) -> Program:
    if goal is None:
        program = Program(columns=heuristic.columns)
        program.forbid("No state satisfies the goal.")
        return program
    return heuristic.observed_program(goal, evidence, cancel)


def _steps(context: Context, columns: Iterable[int]) -> list[Operator]:
    """The user's own actions that these columns count."""
    return [step for i in columns if i < len(context.sas.operators) for step in context.steps(i)]


def _counts(context: Context, solution: Solution) -> defaultdict[Atom, float]:
    totals: defaultdict[Atom, float] = defaultdict(float)
    for column, count in solution.values.items():
        for step in _steps(context, [column]):
            totals[step.action] += count
    return totals


def _observed(
    context: Context, kept: Mapping[SasObservation, float], solution: Solution
) -> defaultdict[Atom, float]:
    """How much of each action's count makes observations. Those with least choice go first."""
    totals: defaultdict[Atom, float] = defaultdict(float)
    left = dict(solution.values)
    for observation in sorted(kept, key=lambda each: len(each.candidates)):
        wanted = kept[observation]
        for operator in observation.candidates:
            if share := min(wanted, left.get(operator, 0)):
                totals[context.sas.operators[operator].action] += share
                left[operator] -= share
                wanted -= share
    return totals


def _binding(
    context: Context, program: Program, solution: Solution, evidence: Evidence
) -> tuple[Binding, ...]:
    """Rows that demand something come first. A row that no used action touches says nothing."""
    found = []
    for column, least in program.lower_bounds.items():
        if solution.values.get(column, 0) < least + _TIGHT:
            action = context.sas.operators[column].action
            actions = dict.fromkeys(step.action for step in context.steps(column))
            why = (
                "was observed"
                if column in evidence.candidates
                else "is on the cheapest way through the observed states"
            )
            found.append(Binding(f"{action} {why}.", tuple(actions)))
    for row in sorted(
        program.every_row(), key=lambda row: (row.lower <= 0, min(row.weights, default=0) < 0)
    ):
        used = [column for column in row.columns if column in solution.values]
        if used and solution.activity(row) < row.lower + _TIGHT:
            actions = dict.fromkeys(step.action for step in _steps(context, used))
            found.append(Binding(row.reason, tuple(actions)))
    return tuple(dict.fromkeys(found))
