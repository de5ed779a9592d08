"""Optima that need no solver.

The constraints imply that a goal costs at least as much as the cheapest walk of one variable.
Where that walk is a plan, it satisfies every constraint, and so it is an optimum. The walks of
variables that have nothing to do with each other add up.
"""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property

from solver_core.constraints.observed import Evidence, Observed
from solver_core.lp.program import HEAVIEST_WEIGHT, Solution
from solver_core.planning.itinerary import Itinerary
from solver_core.planning.sas import Facts, SasTask
from solver_core.planning.walks import Walk
from solver_core.recognizers.lp.optimum import Optimum
from solver_core.support.cancel import Cancel

# From this many values on, `order` bounds a variable's walk: rings of landmarks around each
# observation would say less, and take a solver far longer.
MANY_VALUES = 500
_MOST_SUMS = 10**10
_SOURCES_THAT_IMPLY_A_WALK = {"seq", "lmc", "pho"}


class Routes:
    def __init__(self, sas: SasTask, constraints: Collection[str]) -> None:
        self._sas = sas
        self._walks: dict[int, Walk] = {}
        self._for_goals = not _SOURCES_THAT_IMPLY_A_WALK.isdisjoint(constraints)
        large = [v for v, size in enumerate(sas.sizes) if size > MANY_VALUES]
        fit_a_row = all(operator.cost <= HEAVIEST_WEIGHT for operator in sas.operators)
        walks = map(self._walk, large if "order" in constraints else ())
        self._long_walks = [walk for walk in walks if fit_a_row or walk.decides]

    def itineraries(self, evidence: Evidence, cancel: Cancel) -> list[Itinerary]:
        """With slack, only where the walk settles what is dropped: its row can't say."""
        found, affordable = [], len(evidence.actions) * evidence.slack**2 <= _MOST_SUMS
        for walk in self._long_walks:
            waypoints = [step for step in map(walk.waypoint, evidence.actions) if step]
            if not evidence.slack or (
                walk.decides and len(waypoints) == len(evidence.actions) and affordable
            ):
                found.append(Itinerary(walk, waypoints, evidence.slack, cancel))
        return found

    def plain(self, goal: Facts) -> Optimum | None:
        """None where it takes a solver."""
        if len(goal) > 1 and self._for_goals and self._loners.issuperset(dict(goal)):
            return self._side_by_side(goal, ())
        if len(goal) != 1 or not self._for_goals or goal[0][0] in self._sas.derived:
            return None
        walk, target = self._walk(goal[0][0]), goal[0][1]
        if walk.distances([walk.start], target) == [math.inf]:
            return Optimum()
        solution = self._solution(walk, goal, walk.path(walk.start, target))
        return Optimum(solution.objective, solution) if solution else None

    def observed(self, goal: Facts, observed: Observed) -> Optimum | None:
        """None where it takes a solver."""
        evidence, itineraries = observed.evidence, observed.itineraries
        variables = {*dict(goal), *(itinerary.walk.variable for itinerary in itineraries)}
        apart = len(variables) > 1 and self._for_goals and self._loners >= variables
        if apart and not evidence.slack and _hold_all(itineraries, evidence):
            return self._side_by_side(goal, itineraries)
        for itinerary in itineraries:
            target = dict(goal).get(itinerary.walk.variable)
            if itinerary.cost(target) == math.inf:
                return Optimum()
            route = itinerary.route(target)
            solution = self._solution(itinerary.walk, goal, route.operators)
            if solution is None or len(route.kept) < evidence.required:
                continue
            if not evidence.slack:
                return Optimum(solution.objective, solution)
            counts = Counter(evidence.actions[position] for position in route.kept)
            solution.values.update((observed.columns[action], n) for action, n in counts.items())
            doubtful = {evidence.actions[position] for position in route.ever_kept}
            return Optimum(
                solution.objective,
                solution,
                kept={action: counts[action] for action in evidence.counts},
                certain=frozenset(evidence.counts.keys() - doubtful),
                sightings=frozenset(route.kept),
            )
        return None

    @cached_property
    def _loners(self) -> set[int]:
        """The variables whose operators read and change no other."""
        sas = self._sas
        loners = set() if sas.has_conditional_effects else set(range(len(sas.sizes)))
        for operator in sas.operators if loners else ():
            if len(touched := dict(operator.preconditions + operator.effects)) > 1:
                loners.difference_update(touched)
        return loners.difference(sas.derived)

    def _side_by_side(self, goal: Facts, itineraries: Sequence[Itinerary]) -> Optimum:
        """The walks of loners can be interleaved in any way, so in the observed order too."""
        targets, operators = dict(goal), []
        for itinerary in itineraries:
            target = targets.pop(itinerary.walk.variable, None)
            if itinerary.cost(target) == math.inf:
                return Optimum()
            operators += itinerary.route(target).operators
        for variable, target in targets.items():
            walk = self._walk(variable)
            if walk.distances([walk.start], target) == [math.inf]:
                return Optimum()
            operators += walk.path(walk.start, target)
        solution = self._counted(operators)
        return Optimum(solution.objective, solution)

    def _walk(self, variable: int) -> Walk:
        if variable not in self._walks:
            self._walks[variable] = Walk(self._sas, variable)
        return self._walks[variable]

    def _solution(self, walk: Walk, goal: Facts, operators: Sequence[int]) -> Solution | None:
        """None unless the operators are a plan for the goal."""
        return self._counted(operators) if walk.is_plan(operators, goal) else None

    def _counted(self, operators: Sequence[int]) -> Solution:
        counts = Counter(operators)
        cost = sum(self._sas.operators[index].cost * n for index, n in counts.items())
        return Solution(cost, dict(counts))


def _hold_all(itineraries: Sequence[Itinerary], evidence: Evidence) -> bool:
    return all(any(i.walk.waypoint(action) for i in itineraries) for action in evidence.counts)
