"""The variables of the counters, and those that say whether a comparison of them holds."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from solver_core.pddl.numbers.steps import NumericTask
from solver_core.planning.counters import NumericVariable
from solver_core.planning.sas import FALSE, TRUE, Axiom, Fact, Facts
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import Rational, terms_in


class CounterVariables:
    """The counters are numbered after the task's variables. `of` has each term's.

    `values` has each counter's value for each number, and `read_by` each comparison's counters.
    """

    def __init__(self, task: NumericTask, counters: Mapping[Atom, NumericVariable]) -> None:
        self._task = task
        self.counters = dict(enumerate(counters.values(), len(task.sas.variables)))
        self.of = {counter.term: variable for variable, counter in self.counters.items()}
        self.values = {
            variable: {number: value for value, number in enumerate(counter.numbers)}
            for variable, counter in self.counters.items()
        }
        self.read_by = {
            variable: sorted({self.of[term] for term in terms_in(comparison.difference)})
            for variable, comparison in task.comparisons.items()
        }
        self._truths: dict[int, list[int]] = {}
        self._watchers: dict[int, list[int]] = defaultdict(list)

    def size(self, variable: int) -> int:
        counter = self.counters.get(variable)
        return len(counter.numbers) if counter else self._task.sas.sizes[variable]

    def numbers(self, facts: Iterable[Fact]) -> dict[Atom, Rational | None]:
        found = ((self.counters.get(variable), value) for variable, value in facts)
        return {counter.term: counter.numbers[value] for counter, value in found if counter}

    def truth(self, comparison: int, numbers: Mapping[Atom, Rational | None]) -> int:
        return TRUE if self._task.comparisons[comparison].holds(numbers) else FALSE

    def truths(self, comparison: int) -> list[int]:
        """For each value of its one counter."""
        if comparison not in self._truths:
            term, numbers, *_ = self.counters[self.read_by[comparison][0]]
            self._truths[comparison] = [self.truth(comparison, {term: each}) for each in numbers]
        return self._truths[comparison]

    def keep(self, comparisons: Iterable[int]) -> list[Axiom]:
        """Whatever changes a counter will keep these up to date, which needs no axiom.

        It can't for a comparison of several counters, so each of those is derived.
        """
        axioms: list[Axiom] = []
        for comparison in sorted(comparisons):
            first, *others = self.read_by[comparison]
            if others:
                axioms += (Axiom(0, case, (comparison, TRUE)) for case in self._cases(comparison))
            else:
                self._watchers[first].append(comparison)
        return axioms

    def moving(self, counter: int, old: int | None, new: int) -> list[Fact]:
        """The counter's new fact, and then those of the comparisons that may change with it."""
        if old == new:
            return []
        found = ((each, self.truths(each)) for each in self._watchers[counter])
        turned = [(each, by[new]) for each, by in found if old is None or by[old] != by[new]]
        return [(counter, new), *turned]

    def _cases(self, comparison: int) -> Iterator[Facts]:
        choices = ([(v, x) for x in range(self.size(v))] for v in self.read_by[comparison])
        for choice in itertools.product(*choices):
            if self.truth(comparison, self.numbers(choice)) == TRUE:
                yield choice
