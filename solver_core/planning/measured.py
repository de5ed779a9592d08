"""The values of the counters that observed comparisons leave open."""

from collections.abc import Iterable

from solver_core.planning.problem import Problem
from solver_core.planning.sas import FALSE, TRUE, Fact
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.conditions import ConditionReader, comparisons_in
from solver_core.tasks.syntax.expressions import number_text, terms_in
from solver_core.tasks.syntax.measurements import lone_term, tree_of


class Measured:
    """It turns each comparison into literals of the task, as if the trace had listed those."""

    def __init__(self, problem: Problem) -> None:
        self._sas, self._names = problem.sas, problem.vocabulary
        self._formulas, self._constants = problem.formulas, problem.constants
        self._variables = {counter.term: v for v, counter in problem.sas.counters.items()}

    def restrict(self, literal: Atom, allowed: dict[int, set[int]]) -> Iterable[Atom] | None:
        """Narrow a counter's `allowed` values, or give atoms that stand for the comparison.

        None if it can't hold. A function that the translation left out may have any value.
        """
        if (lone := lone_term(literal)) is None:
            return self._formulas.get(tree_of(literal), ())
        term = lone[0]
        (test,) = comparisons_in(ConditionReader(self._names).condition(tree_of(literal), {}, None))
        if (variable := self._variables.get(term)) is None:
            return () if term not in self._constants or test.holds(self._constants) else None
        numbers = self._sas.counters[variable].numbers
        values = allowed.get(variable, range(len(numbers)))
        allowed[variable] = {value for value in values if test.holds({term: numbers[value]})}
        return () if allowed[variable] else None

    def why_not(self, literal: Atom) -> str:
        """For a comparison that `restrict` found can't hold."""
        term, _ = lone_term(literal) or (literal, "")
        if (variable := self._variables.get(term)) is None:
            number = self._constants[term]
            how = "has no value" if number is None else f"is always {number_text(number)}"
            return f"{term} {how}."
        counter = self._sas.counters[variable]
        amounts = [counter.amount(i) for i, each in enumerate(counter.numbers) if each is not None]
        shown = amounts if len(amounts) < 7 else [*amounts[:3], "…", *amounts[-2:]]
        return f"no value of {term} fits. It can be {', '.join(shown)}."

    def facts(self, allowed: dict[int, set[int]]) -> tuple[list[Fact], list[Fact]]:
        """Those that hold, with the comparisons that they settle, and those that don't."""
        sas = self._sas
        true = [(variable, min(values)) for variable, values in allowed.items() if len(values) == 1]
        known = {sas.counters[v].term: sas.counters[v].numbers[value] for v, value in true}
        for variable, comparison in sas.comparisons.items() if true else ():
            if known.keys() >= set(terms_in(comparison.difference)):
                true.append((variable, TRUE if comparison.holds(known) else FALSE))
        wide = ((variable, values) for variable, values in allowed.items() if len(values) > 1)
        return true, [(v, x) for v, values in wide for x in range(sas.sizes[v]) if x not in values]
