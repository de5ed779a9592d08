"""The delete relaxation, in which a fact that has been reached stays true.

One exploration serves reachability, h^max, h^add and relaxed plans.
"""

import functools
import heapq
import itertools
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from solver_core.planning.sas import FALSE, Fact, SasTask, State

NONE = -1
"""In place of the number of an operator, a rule or a fact."""

V = TypeVar("V", int, float, tuple[float, int, int])


class Rules:
    """Facts numbered from 0 to `true`, and rules that add some of them once they have all `needs`.

    The last fact, `true`, always holds. A rule that would need nothing needs that.
    """

    def __init__(
        self, true: int, needs: Iterable[Sequence[int]], adds: Iterable[Sequence[int]]
    ) -> None:
        self.true = true
        self.needs = [facts or [true] for facts in needs]
        self.adds = list(adds)
        self.needed_by = self._by_fact(self.needs)
        self._need_counts = list(map(len, self.needs))

    @functools.cached_property
    def added_by(self) -> list[list[int]]:
        return self._by_fact(self.adds)

    def explore(
        self,
        start: Iterable[int],
        zero: V,
        unreached: V,
        evaluate: Callable[[int, list[V]], V],
        until: Iterable[int] | None = None,
    ) -> tuple[list[V], list[int], list[int]]:
        """Each fact's value and best achiever, and the need that each rule got last.

        The `start` facts have the value `zero`. Any other has the least value of a rule that adds
        it, which `evaluate` works out from the rule and the facts' values. Facts are settled in
        order of value and then of number, to the end or `until` those facts are.
        """
        needed_by, adds, waiting = self.needed_by, self.adds, list(self._need_counts)
        values, settled = [unreached] * len(needed_by), [False] * len(needed_by)
        achievers, last_needs = [NONE] * len(needed_by), [NONE] * len(adds)
        queue = [(zero, fact) for fact in sorted({*start, self.true})]
        for _, fact in queue:
            values[fact], settled[fact] = zero, True
        wanted = {NONE} if until is None else set(until)
        while queue and wanted:
            value, fact = heapq.heappop(queue)
            if value > values[fact]:
                continue
            settled[fact] = True
            wanted.discard(fact)
            for rule in needed_by[fact]:
                waiting[rule] -= 1
                if not waiting[rule]:
                    last_needs[rule], value = fact, evaluate(rule, values)
                    for added in adds[rule]:
                        if value < values[added] and not settled[added]:
                            values[added], achievers[added] = value, rule
                            heapq.heappush(queue, (value, added))
        return values, achievers, last_needs

    def reachable(self, start: Iterable[int]) -> list[int]:
        values, _, _ = self.explore(start, 0, 1, lambda *_: 0)
        return [fact for fact in range(self.true) if not values[fact]]

    def _by_fact(self, groups: Iterable[Sequence[int]]) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in range(self.true + 1)]
        for rule, facts in enumerate(groups):
            for fact in facts:
                found[fact].append(rule)
        return found


class Relaxation(Rules):
    """Rule i has the sure effects of operator i. Conditional effects follow, and then axioms.

    Each rule has its operator in `operators`, and that operator's cost. An axiom is free.
    """

    def __init__(self, sas: SasTask) -> None:
        self._derived = sas.derived
        self._offsets = [0, *itertools.accumulate(sas.sizes)]
        self.facts = [(v, value) for v, size in enumerate(sas.sizes) for value in range(size)]
        self.start = self.numbers_in(sas.initial)
        rules = [(i, o.preconditions, o.effects) for i, o in enumerate(sas.operators)]
        # The rules of each operator that has several.
        self.shared: dict[int, list[int]] = {}
        for index, operator in enumerate(sas.operators):
            for conditions, fact in operator.conditional:
                self.shared.setdefault(index, [index]).append(len(rules))
                rules.append(
                    (index, tuple(sorted({*operator.preconditions, *conditions})), (fact,))
                )
        rules += [(NONE, axiom.conditions, (axiom.fact,)) for axiom in sas.axioms]
        self.operators = [operator for operator, _, _ in rules]
        self.costs = [0 if i == NONE else sas.operators[i].cost for i in self.operators]
        needs = (self.numbers(facts) for _, facts, _ in rules)
        super().__init__(len(self.facts), needs, (self.numbers(facts) for _, _, facts in rules))

    def numbers(self, facts: Iterable[Fact]) -> list[int]:
        offsets = self._offsets
        return [offsets[variable] + value for variable, value in facts]

    def numbers_in(self, state: State) -> set[int]:
        """The facts that hold in a state. That a derived atom is false is taken as free."""
        negations = ((variable, FALSE) for variable in self._derived)
        return {*self.numbers((*enumerate(state), *negations)), len(self.facts)}


@functools.lru_cache(maxsize=1)
def relaxation(sas: SasTask) -> Relaxation:
    """Shared by all that work on one task, one after another."""
    return Relaxation(sas)
