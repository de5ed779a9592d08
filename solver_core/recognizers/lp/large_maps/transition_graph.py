"""A variable's domain transition graph, and the cheapest walks in it."""

import functools
import itertools
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from solver_core.planning.evidence import SasObservation
from solver_core.planning.relaxation import NONE
from solver_core.planning.replay import trajectory
from solver_core.planning.sas import Facts, SasTask, holds
from solver_core.planning.shortest_paths import ShortestPaths
from solver_core.support.cache import Recent

_KEPT_PLACES = 2_000_000


class Transition(NamedTuple):
    """The fields are in the order of an `Arc` for a search backward."""

    origin: int
    cost: int
    target: int
    operator: int


class TransitionGraph:
    """Every plan holds a walk in it, so the cheapest walk bounds the cost of its operators.

    The variable `decides` if no operator reads another. Then every walk is a plan, too.
    """

    def __init__(self, sas: SasTask, variable: int) -> None:
        self.sas = sas
        self.variable = variable
        self.start = sas.initial[variable]
        self.decides = not sas.has_conditional_effects and all(
            v == variable for operator in sas.operators for v, _ in operator.preconditions
        )
        self.changers = frozenset(sas.changers[variable])
        # Transitions that need no value leave a further node, which every value leads to for free.
        anywhere = sas.sizes[variable]
        self._into: list[list[Transition]] = [[] for _ in range(anywhere + 1)]
        for index in sas.changers[variable]:
            operator = sas.operators[index]
            origin = dict(operator.preconditions).get(variable, anywhere)
            for conditions, (v, target) in (
                *(((), f) for f in operator.effects),
                *operator.conditional,
            ):
                if v == variable:
                    where = dict(conditions).get(variable, origin) if conditions else origin
                    self._into[target].append(Transition(where, operator.cost, target, index))
                    if where == anywhere and not self._into[anywhere]:
                        self._into[where] += (Transition(x, 0, where, NONE) for x in range(where))
        # No cheapest walk costs more, even with one further operator.
        self.longest = anywhere * max((o.cost for o in sas.operators), default=0)
        self._searches: Recent[int, ShortestPaths[int]] = Recent(4 + _KEPT_PLACES // anywhere)
        self._paths: Recent[tuple[int, int], list[int]] = Recent(4_000)
        self.waypoint = functools.cache(functools.partial(_waypoint, sas, variable))

    @property
    def depth(self) -> int:
        """The most transitions that any value is from the start, taking them either way."""
        neighbours: defaultdict[int, set[int]] = defaultdict(set)
        for step in itertools.chain.from_iterable(self._into[:-1]):
            neighbours[step.origin].add(step.target)
            neighbours[step.target].add(step.origin)
        seen, ring, depth = {self.start}, {self.start}, 0
        while ring := {there for here in ring for there in neighbours[here]} - seen:
            seen |= ring
            depth += 1
        return depth

    def distances(self, origins: Sequence[int], target: int) -> list[float]:
        return [0] if origins == [target] else list(map(self._search(target).distance, origins))

    def path(self, origin: int, target: int) -> list[int]:
        """The operators of a cheapest walk, of which there must be one."""

        def find() -> list[int]:
            return [step for step in self._search(target).path_back(origin) if step != NONE]

        return [] if origin == target else self._paths.obtain((origin, target), find)

    def is_plan(self, operators: Sequence[int], goal: Facts) -> bool:
        """The operators are a walk from the start, to the goal's value if it has one."""
        if self.decides and all(variable == self.variable for variable, _ in goal):
            return True
        states = trajectory(self.sas, operators)
        return len(states) > len(operators) and holds(goal, states[-1])

    def _search(self, target: int) -> ShortestPaths[int]:
        into = self._into
        return self._searches.obtain(
            target, lambda: ShortestPaths(target, into.__getitem__, len(into))
        )


def _waypoint(sas: SasTask, variable: int, observation: SasObservation) -> Transition | None:
    """The observation as a transition, if it shows the variable's value both before and after."""
    origin, target = dict(observation.before).get(variable), dict(observation.after).get(variable)
    if origin is None or target is None:
        return None
    cheapest = min(observation.candidates, key=lambda index: sas.operators[index].cost)
    return Transition(origin, observation.cost, target, cheapest)
