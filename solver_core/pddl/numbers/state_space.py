"""The counters' numbers in every reachable state, for a small task with no other bound."""

from collections.abc import Mapping
from dataclasses import replace

from solver_core.pddl.numbers.steps import COST, NumericStep, NumericTask, result
from solver_core.planning.counters import NumericVariable
from solver_core.planning.sas import FALSE, TRUE, State, holds
from solver_core.support import limits
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational

_Numbers = dict[Atom, Rational | None]
# A state counts as its variables, and a successor as 10, so that giving up takes under a second.
_MOST_WORK = 500_000
_LARGEST = 10**limits.COST_DIGITS


def numbers_in_states(
    task: NumericTask, counters: Mapping[Atom, NumericVariable]
) -> dict[Atom, set[Rational]] | None:
    """None if there are too many states. `counters` has their floors and ceilings."""
    sas = replace(
        task.sas,
        operators=tuple(
            each._replace(preconditions=each.preconditions + step.needs)
            for each, step in task.operators
        ),
    )
    waiting = [(sas.initial, tuple(task.initial.values()))]
    seen, work = set(waiting), 0
    for state, values in waiting:
        numbers, facts = dict(zip(task.initial, values, strict=True)), list(state)
        for variable, comparison in task.comparisons.items():
            facts[variable] = TRUE if comparison.holds(numbers) else FALSE
        state = sas.derive(tuple(facts))
        applicable = sas.applicable(state)
        work += len(state) + 10 * (len(applicable) + len(task.comparisons))
        sizes = (max(n.numerator, -n.numerator, n.denominator) for n in values if n)
        if work > _MOST_WORK or max(sizes, default=0) > _LARGEST:
            return None
        for index in applicable:
            if (after := _changed(task.operators[index][1], state, numbers, counters)) is None:
                continue
            # Comparisons and derived atoms are worked out anew, so they don't tell states apart.
            facts = list(sas.operators[index].apply(state))
            for variable in (*task.comparisons, *sas.derived):
                facts[variable] = FALSE
            if (new := (tuple(facts), tuple(after.values()))) not in seen:
                seen.add(new)
                waiting.append(new)
    columns = zip(task.initial, zip(*(values for _, values in seen), strict=True), strict=True)
    found = {term: {n for n in column if n is not None} for term, column in columns}
    return found if max(map(len, found.values())) <= limits.COUNTER_VALUES else None


def _changed(
    step: NumericStep, state: State, numbers: _Numbers, counters: Mapping[Atom, NumericVariable]
) -> _Numbers | None:
    after = dict(numbers)
    for change in step.changes:
        if holds(change.conditions, state):
            after[change.target] = result(change, numbers, counters.get(change.target))
            if after[change.target] is None:
                return None
    after.pop(COST, None)
    return after
