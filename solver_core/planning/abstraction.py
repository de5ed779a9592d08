"""A task without some of its counters. Each plan of the whole task is a plan there too.

An action that was multiplied by a counter's values is then one operator again.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from typing import NamedTuple

from solver_core.planning.sas import Axiom, Facts, Operator, SasTask
from solver_core.tasks.model import Atom
from solver_core.tasks.syntax.expressions import terms_in

Numeric = Mapping[int, frozenset[Atom]]
"""For each variable of a counter or a comparison, the counters that decide its value."""


class Abstraction(NamedTuple):
    """`copies` has the whole task's operators that each one stands for. None changes nothing."""

    hidden: frozenset[int]
    operators: tuple[Operator, ...]
    copies: tuple[list[int], ...]
    axioms: tuple[Axiom, ...]

    def visible(self, facts: Facts) -> Facts:
        return tuple([fact for fact in facts if fact[0] not in self.hidden])


def numeric_variables(sas: SasTask) -> Numeric:
    found = {variable: frozenset([counter.term]) for variable, counter in sas.counters.items()}
    return found | {v: frozenset(terms_in(each.difference)) for v, each in sas.comparisons.items()}


def without_counters(
    operators: Sequence[Operator], axioms: Sequence[Axiom], numeric: Numeric, kept: Set[Atom]
) -> Abstraction:
    """Beside the `kept` counters, it keeps those that decide an effect or an axiom that stays."""
    reads = {(v, fact[0]) for o in operators for when, fact in o.conditional for v, _ in when}
    reads |= {(v, axiom.fact[0]) for axiom in axioms for v, _ in axiom.conditions}
    while True:
        hidden = frozenset(v for v, counters in numeric.items() if not kept >= counters)
        if not (sensed := [v for v, target in reads if v in hidden and target not in hidden]):
            break
        kept = frozenset(kept).union(*(numeric[variable] for variable in sensed))
    groups = defaultdict(list)
    for index, (_, before, after, cost, conditional) in enumerate(operators):
        before = tuple([fact for fact in before if fact[0] not in hidden])
        after = tuple([fact for fact in after if fact[0] not in hidden])
        conditional = tuple([effect for effect in conditional if effect.fact[0] not in hidden])
        if after or conditional:
            groups[before, after, cost, conditional].append(index)
    merged = tuple(Operator(operators[copies[0]].action, *key) for key, copies in groups.items())
    rules = tuple(axiom for axiom in axioms if axiom.fact[0] not in hidden)
    return Abstraction(hidden, merged, tuple(groups.values()), rules)
