"""The observations Ω, resolved against the SAS+ task.

This is the one place where an observed action is looked up by its name. The constraints, search,
replay, progress and the rivals all read the result.
"""

import weakref
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver_core.planning.sas import Facts, Operator, SasTask
from solver_core.support.cache import digest
from solver_core.tasks.model import Atom


@dataclass(frozen=True, eq=False)
class SasObservation:
    """An observation in the terms of one SAS+ task. Those that read the same are one object.

    A step of a plan matches the observation if it is one of the `candidates`, which are operators.
    Whichever it is, it costs at least `cost`, the facts `before` hold just before it and those
    `after` just after it, and it makes the `effects` true itself. `text` is for messages.
    """

    text: str
    candidates: tuple[int, ...]
    cost: int
    before: Facts
    after: Facts
    effects: Facts


@dataclass(frozen=True)
class Evidence:
    """A plan complies if it matches at least `required` of the `observations`, in their order.

    The trace's other observations can never apply, and `impossible` has their positions in it.
    `budget` is the paper's ⌊|Ω|·ε⌋: how many of the trace's observations may be noise.
    """

    observations: tuple[SasObservation, ...] = ()
    required: int = 0
    budget: int = field(default=0, compare=False)
    impossible: tuple[int, ...] = field(default=(), compare=False)

    @staticmethod
    def of(sas: SasTask, trace: Iterable[Atom], budget: int = 0) -> "Evidence":
        resolved = resolve(sas, trace)
        impossible = tuple(position for position, each in enumerate(resolved) if each is None)
        return Evidence(tuple(filter(None, resolved)), impossible=impossible).with_budget(budget)

    def with_budget(self, budget: int) -> "Evidence":
        """|Ω| − ⌊|Ω|·ε⌋ are required, as in (6). The impossible ones use up the budget first."""
        required = min(self.length - budget, len(self.observations))
        return replace(self, required=required, budget=budget)

    def requiring(self, required: int) -> "Evidence":
        return self.with_budget(self.length - required)

    def __hash__(self) -> int:
        return hash((digest(self.observations), self.required))

    @property
    def length(self) -> int:
        """|Ω|, which counts the impossible observations too."""
        return len(self.observations) + len(self.impossible)

    @property
    def slack(self) -> int:
        """How many of the `observations` a plan may leave out."""
        return len(self.observations) - self.required

    @cached_property
    def positions(self) -> list[int]:
        """Where each of the `observations` stands in the trace."""
        return sorted(set(range(self.length)).difference(self.impossible))

    @cached_property
    def occurrences(self) -> Counter[SasObservation]:
        """The paper's occur_Ω, in the order of first occurrence."""
        return Counter(self.observations)

    @cached_property
    def candidates(self) -> frozenset[int]:
        """The operators that make some observation."""
        return frozenset().union(*(observation.candidates for observation in self.occurrences))

    @cached_property
    def least_cost(self) -> int:
        """The least that the required observations cost. With unit costs and ε = 0 it is |Ω|."""
        return sum(sorted(observation.cost for observation in self.observations)[: self.required])

    def matches(self, plan: Sequence[int]) -> dict[int, int]:
        """For the steps of a plan that match an observation, its index in `observations`.

        As many are matched as their order allows. Of equal choices, the earliest is taken.
        """
        return _alignment([self._made_by.get(step, 0) for step in plan], len(self.observations))

    def complies(self, plan: Sequence[int]) -> bool:
        return not self.required or len(self.matches(plan)) >= self.required

    def implies(self, other: "Evidence") -> bool:
        """True only if every plan that complies with this evidence complies with the other."""
        places = [other._places.get(observation, 0) for observation in self.observations]
        return len(_alignment(places, len(other.observations))) - self.slack >= other.required

    @cached_property
    def _places(self) -> dict[SasObservation, int]:
        """Where each observation occurs, as the bits that `_alignment` takes."""
        places: dict[SasObservation, int] = defaultdict(int)
        for bit, observation in enumerate(reversed(self.observations)):
            places[observation] |= 1 << bit
        return places

    @cached_property
    def _made_by(self) -> dict[int, int]:
        """The same for the observations that each operator can make."""
        places: dict[int, int] = defaultdict(int)
        for observation, bits in self._places.items():
            for operator in observation.candidates:
                places[operator] |= bits
        return places


_resolved: weakref.WeakKeyDictionary[SasTask, dict[Atom, SasObservation]] = (
    weakref.WeakKeyDictionary()
)


def resolve(sas: SasTask, trace: Iterable[Atom]) -> list[SasObservation | None]:
    """Each observed action in the task's terms, or None for one that can never apply."""
    known = _resolved.setdefault(sas, {})

    def first_time(action: Atom) -> SasObservation | None:
        if (candidates := sas.by_action.get(action)) is None:
            return None
        operators = [sas.operators[index] for index in candidates]
        known[action] = SasObservation(
            text=str(action),
            candidates=candidates,
            cost=min(operator.cost for operator in operators),
            before=_common(operator.preconditions for operator in operators),
            after=_common(_postconditions(sas, operator) for operator in operators),
            effects=_common(operator.effects for operator in operators),
        )
        return known[action]

    return [known.get(action) or first_time(action) for action in trace]


def _postconditions(sas: SasTask, operator: Operator) -> Facts:
    unsure = {variable for _, (variable, _) in operator.conditional}
    facts = (dict(operator.preconditions) | dict(operator.effects)).items()
    return tuple(fact for fact in facts if fact[0] not in unsure and fact[0] not in sas.derived)


def _common(groups: Iterable[Facts]) -> Facts:
    return tuple(sorted(set.intersection(*map(set, groups))))


def _alignment(fits: Sequence[int], length: int) -> dict[int, int]:
    """A longest common subsequence of two sequences, as indices of the second by the first's.

    `fits[i]` has a bit for each of the second's `length` items that item i matches, with the last
    item's bit lowest. A row of the usual table is one integer, whose 0 bits mark where it rises.
    """
    every = (1 << length) - 1
    rows = [every]
    for bits in reversed(fits):
        row = rows[-1]
        hits = row & bits
        rows.append(((row + hits) | (row - hits)) & every)
    rows.reverse()

    def longest(i: int, j: int) -> int:
        return (~rows[i] & (every >> j)).bit_count()

    pairs = {}
    i = j = 0
    while left := longest(i, j):
        if fits[i] >> (length - 1 - j) & 1:
            pairs[i] = j
            i, j = i + 1, j + 1
        elif longest(i + 1, j) == left:
            i += 1
        else:
            j += 1
    return pairs
