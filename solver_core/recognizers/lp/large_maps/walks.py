"""Bounds, and optima that need no solver, from the walks in one variable's transition graph.

The constraints imply that a goal costs at least as much as the cheapest walk of one variable.
Where that walk is a plan, it satisfies every constraint, and so it is an optimum. The walks of
independent variables add up.
"""

import functools
import math
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction

from solver_core.constraints.obs_lmc import ObservationLandmarks
from solver_core.constraints.observation_counting import observation_columns
from solver_core.constraints.source import Source
from solver_core.lp.program import HEAVIEST_WEIGHT, LazyRows, Program, Row, Solution
from solver_core.planning.evidence import Evidence, SasObservation
from solver_core.planning.landmarks.lmcut import Landmark
from solver_core.planning.sas import Facts, SasTask, variable_name
from solver_core.recognizers.lp.heuristic import Heuristic, Optima
from solver_core.recognizers.lp.large_maps.itinerary import Itinerary
from solver_core.recognizers.lp.large_maps.transition_graph import TransitionGraph
from solver_core.recognizers.lp.optimum import Optimum
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel
from solver_core.support.cost_units import amount

# From this many values on, `order` bounds a variable's walk: rings of landmarks around each
# observation would say less, and take a solver far longer.
MANY_VALUES = 500
_MOST_SUMS = 10**10
_SOURCES_THAT_IMPLY_A_WALK = {"seq", "lmc", "pho"}


class WalkHeuristic(Heuristic):
    def __init__(
        self, sas: SasTask, unit: Fraction, constraints: Sequence[str], integer: bool, solver: str
    ) -> None:
        super().__init__(sas, unit, constraints, integer, solver)
        self._graph = functools.cache(functools.partial(TransitionGraph, sas))
        self._implies_walks = not _SOURCES_THAT_IMPLY_A_WALK.isdisjoint(constraints)
        large = [v for v, size in enumerate(sas.sizes) if size > MANY_VALUES]
        fit_a_row = all(operator.cost <= HEAVIEST_WEIGHT for operator in sas.operators)
        graphs = map(self._graph, large if "order" in constraints else ())
        large_graphs = [graph for graph in graphs if fit_a_row or graph.decides]
        self._followed = functools.lru_cache(1)(functools.partial(_followed, large_graphs))
        self._latest_itineraries: Recent[Evidence, list[Itinerary]] = Recent(1)

    def observed_program(self, goal: Facts, evidence: Evidence, cancel: Cancel) -> Program:
        program = super().observed_program(goal, evidence, cancel)
        for itinerary in self._itineraries(evidence, cancel):
            self._bound_walk(program, goal, itinerary, evidence)
        return program

    def _source(self, name: str) -> Source:
        if name == "obs-lmc":
            return _LandmarksOffTheWalks(self.sas, self.unit, self._followed)
        return super()._source(name)

    def _solve_plain(self, goals: Sequence[Facts], cancel: Cancel) -> Optima:
        found = _those_with(self._plain_walk, goals, cancel)
        return found | super()._solve_plain([goal for goal in goals if goal not in found], cancel)

    def _solve_observed(self, goals: Sequence[Facts], evidence: Evidence, cancel: Cancel) -> Optima:
        itineraries = self._itineraries(evidence, cancel)
        found = _those_with(lambda g: self._observed_walk(g, evidence, itineraries), goals, cancel)
        rest = [goal for goal in goals if goal not in found]
        return found | super()._solve_observed(rest, evidence, cancel)

    def _itineraries(self, evidence: Evidence, cancel: Cancel) -> list[Itinerary]:
        def itinerary(graph: TransitionGraph) -> Itinerary:
            waypoints = [step for step in map(graph.waypoint, evidence.observations) if step]
            return Itinerary(graph, waypoints, evidence.slack, cancel)

        graphs = self._followed(evidence)
        return self._latest_itineraries.obtain(evidence, lambda: list(map(itinerary, graphs)))

    def _bound_walk(
        self, program: Program, goal: Facts, itinerary: Itinerary, evidence: Evidence
    ) -> None:
        """Σ cost·Y over the graph's operators ≥ the cheapest walk through the observations."""
        sas, graph = self.sas, itinerary.graph
        name = variable_name(sas.variables[graph.variable])
        cost = itinerary.cost(dict(goal).get(graph.variable))
        if cost == math.inf:
            program.forbid(f"{name} can't follow the observations in their order to the goal.")
            return
        waypoints = (each.candidates for each in evidence.occurrences if graph.waypoint(each))
        steps = sorted(graph.changers.union(*waypoints))
        least = int(cost)
        weights = {i: weight for i in steps if (weight := min(least, sas.operators[i].cost))}
        if weights and max(weights.values()) <= HEAVIEST_WEIGHT:
            reason = (
                f"For {name} to follow the observations in their order to the goal costs at least "
                f"{amount(least * self.unit)}."
            )
            program.add_lazy(LazyRows([Row.of(weights, least, reason)]))

    def _plain_walk(self, goal: Facts) -> Optimum | None:
        """None where it takes a solver."""
        if len(goal) > 1 and self._implies_walks and self._independent.issuperset(dict(goal)):
            return self._side_by_side(goal, ())
        if len(goal) != 1 or not self._implies_walks or goal[0][0] in self.sas.derived:
            return None
        graph, target = self._graph(goal[0][0]), goal[0][1]
        if graph.distances([graph.start], target) == [math.inf]:
            return Optimum()
        walk = graph.path(graph.start, target)
        return self._optimum(walk) if graph.is_plan(walk, goal) else None

    def _observed_walk(
        self, goal: Facts, evidence: Evidence, itineraries: Sequence[Itinerary]
    ) -> Optimum | None:
        """None where it takes a solver."""
        graphs = [itinerary.graph for itinerary in itineraries]
        variables = {*dict(goal), *(graph.variable for graph in graphs)}
        apart = len(variables) > 1 and self._implies_walks and self._independent >= variables
        placed = (any(graph.waypoint(each) for graph in graphs) for each in evidence.occurrences)
        if apart and not evidence.slack and all(placed):
            return self._side_by_side(goal, itineraries)
        for itinerary in itineraries:
            target = dict(goal).get(itinerary.graph.variable)
            if itinerary.cost(target) == math.inf:
                return Optimum()
            walk = itinerary.walk(target)
            if len(walk.kept) < evidence.required or not itinerary.graph.is_plan(
                walk.operators, goal
            ):
                continue
            if not evidence.slack:
                return self._optimum(walk.operators)
            counts = Counter(evidence.observations[index] for index in walk.kept)
            columns, cost = observation_columns(self.sas, evidence), self.sas.cost(walk.operators)
            values = Counter(walk.operators) | Counter({columns[o]: n for o, n in counts.items()})
            ever_kept = {evidence.observations[index] for index in walk.ever_kept}
            return Optimum(
                cost,
                Solution(cost, dict(values)),
                kept={each: counts[each] for each in evidence.occurrences},
                certain=frozenset(evidence.occurrences.keys() - ever_kept),
                kept_indices=frozenset(walk.kept),
            )
        return None

    @functools.cached_property
    def _independent(self) -> set[int]:
        """The variables whose operators read and change no other."""
        sas = self.sas
        found = set() if sas.has_conditional_effects else set(range(len(sas.sizes)))
        for operator in sas.operators if found else ():
            if len(touched := dict(operator.preconditions + operator.effects)) > 1:
                found.difference_update(touched)
        return found.difference(sas.derived)

    def _side_by_side(self, goal: Facts, itineraries: Sequence[Itinerary]) -> Optimum:
        """The walks of independent variables can be interleaved in the observed order."""
        targets, operators = dict(goal), []
        for itinerary in itineraries:
            target = targets.pop(itinerary.graph.variable, None)
            if itinerary.cost(target) == math.inf:
                return Optimum()
            operators += itinerary.walk(target).operators
        for variable, target in targets.items():
            graph = self._graph(variable)
            if graph.distances([graph.start], target) == [math.inf]:
                return Optimum()
            operators += graph.path(graph.start, target)
        return self._optimum(operators)

    def _optimum(self, plan: Sequence[int]) -> Optimum:
        cost = self.sas.cost(plan)
        return Optimum(cost, Solution(cost, dict(Counter(plan))))


def _followed(graphs: list[TransitionGraph], evidence: Evidence) -> list[TransitionGraph]:
    """The graphs in which a walk can follow this evidence: here the shortcut says what it accepts.

    With slack, the walk must settle what is dropped, since its one row can't.
    """
    if not evidence.slack:
        return graphs
    if len(evidence.observations) * evidence.slack**2 > _MOST_SUMS:
        return []
    return [g for g in graphs if g.decides and all(map(g.waypoint, evidence.occurrences))]


def _those_with(
    optimum_of: Callable[[Facts], Optimum | None], goals: Sequence[Facts], cancel: Cancel
) -> Optima:
    found = {}
    for goal in goals:
        cancel.check()
        if optimum := optimum_of(goal):
            found[goal] = optimum
    return found


class _LandmarksOffTheWalks(ObservationLandmarks):
    """The one row of a walk stands in for the landmarks among its operators."""

    def __init__(
        self, sas: SasTask, unit: Fraction, followed: Callable[[Evidence], list[TransitionGraph]]
    ) -> None:
        super().__init__(sas, unit)
        self._followed = followed

    def landmarks(self, observation: SasObservation, evidence: Evidence) -> list[Landmark]:
        cuts = super().landmarks(observation, evidence)
        for graph in self._followed(evidence):
            if graph.waypoint(observation):
                cuts = [cut for cut in cuts if not (cut and graph.changers.issuperset(cut))]
        return cuts
