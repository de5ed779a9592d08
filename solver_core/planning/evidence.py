"""The observations Ω, resolved against the SAS+ task.

The constraints, search, replay, progress and the rivals all read this, and none looks a name up.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from solver_core.planning import ordering
from solver_core.planning.matching import alignment, best_match, moments_of
from solver_core.planning.observations import SasObservation, StateTest
from solver_core.planning.problem import Problem
from solver_core.planning.replay import trajectory
from solver_core.planning.resolution import resolver
from solver_core.planning.sas import SasTask
from solver_core.support.cache import digest
from solver_core.tasks.groups import Groups, groups_of
from solver_core.tasks.model import Grouped, Percept


@dataclass(frozen=True)
class Evidence:
    """A plan complies if it makes at least `required` of the `observations`, in their order.

    That order is partial if there are `groups`, which then has those of each observation. If the
    evidence is `complete`, each step before the last observation that the plan makes must make one.

    The trace's other observations can never be made, and `impossible` has their positions in it.
    `budget` is the paper's ⌊|Ω|·ε⌋: how many of the trace's observations may be noise.
    """

    observations: tuple[SasObservation, ...] = ()
    required: int = 0
    groups: tuple[Groups, ...] = ()
    complete: bool = False
    budget: int = field(default=0, compare=False)
    impossible: tuple[int, ...] = field(default=(), compare=False)

    @staticmethod
    def of(
        problem: Problem, trace: Sequence[Percept], budget: int = 0, complete: bool = False
    ) -> "Evidence":
        resolved = resolver(problem).resolve(trace)
        unmade = (position for position, each in enumerate(resolved) if each is None)
        impossible = () if all(resolved) else tuple(unmade)
        groups: tuple[Groups, ...] = ()
        if Grouped in map(type, trace):
            groups = tuple(groups_of(p) for p, each in zip(trace, resolved, strict=True) if each)
        evidence = Evidence(tuple(filter(None, resolved)), 0, groups, complete, 0, impossible)
        return evidence.with_budget(budget)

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
        if not self.slack:
            return sum(each.cost * times for each, times in self.occurrences.items())
        return sum(sorted(observation.cost for observation in self.observations)[: self.required])

    @cached_property
    def tests(self) -> frozenset[StateTest]:
        """The tests of states that make some observation."""
        return frozenset().union(*(observation.tests for observation in self.occurrences))

    @property
    def is_sequence_of_actions(self) -> bool:
        """Whether it is of the paper's kind, but that each may be one of several actions."""
        return not (self.groups or self.complete or self.tests)

    @cached_property
    def blocks(self) -> list[ordering.Block]:
        return list(ordering.blocks(self.observations, self.groups))

    @cached_property
    def chains(self) -> list[tuple[SasObservation, ...]]:
        """Some of the sequences in which every complying plan makes the observations it keeps."""
        if not self.groups:
            return [self.observations]
        return [tuple(self.observations[i] for i in each) for each in ordering.chains(self.groups)]

    @cached_property
    def likely_order(self) -> Sequence[int]:
        """All the observations by index, with each unordered group in a plausible order."""
        if not self.groups:
            return range(len(self.observations))
        orders = (
            ordering.likely_order(b, self.observations) if b.earlier else b.indices
            for b in self.blocks
        )
        return [index for order in orders for index in order]

    @cached_property
    def likely_sequence(self) -> tuple[SasObservation, ...]:
        if not self.groups:
            return self.observations
        return tuple(map(self.observations.__getitem__, self.likely_order))

    def matches(self, sas: SasTask, plan: Sequence[int]) -> dict[int, int]:
        """For as many observations as can be, by index, the moment at which the plan makes each.

        Moment 2i is the plan's state i, and 2i + 1 its step i. Of equal choices, the earliest wins.
        """
        if self.is_sequence_of_actions:
            pairs = alignment([self._made_by.get(step, 0) for step in plan], len(self.observations))
            return {index: 2 * step + 1 for step, index in pairs.items()}
        return self._best_match(sas, plan, len(self.observations)) or {}

    def complies(self, sas: SasTask, plan: Sequence[int]) -> bool:
        if not self.required:
            return True
        if self.is_sequence_of_actions:
            return len(self.matches(sas, plan)) >= self.required
        return self._best_match(sas, plan, self.slack) is not None

    def implies(self, other: "Evidence") -> bool:
        """True only if every plan that complies with this evidence complies with the other."""
        if self.groups or other.complete:
            is_same = replace(self, required=other.required) == other
            return is_same and self.required >= other.required
        places = [other._places.get(observation, 0) for observation in self.observations]
        return len(alignment(places, len(other.observations))) - self.slack >= other.required

    def _best_match(self, sas: SasTask, plan: Sequence[int], most: int) -> dict[int, int] | None:
        """The work grows with the observations that may be left out, so few are tried first."""
        moments = list(map(moments_of(plan, trajectory(sas, plan)), self.observations))
        skipped = moments.count(0)
        while skipped <= most:
            found = best_match(self.blocks, moments, skipped, self.complete)
            if found is not None or skipped == most:
                return found
            skipped = min(most, 4 * skipped + 1)
        return None

    @cached_property
    def _places(self) -> dict[SasObservation, int]:
        """Where each observation occurs, as the bits that `alignment` takes."""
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
