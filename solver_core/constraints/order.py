"""What the order of the observations says about the operators between them."""

import math
from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING

from solver_core.constraints.history import History, Witnesses
from solver_core.constraints.observed import Observed
from solver_core.constraints.source import Source
from solver_core.lp.program import HEAVIEST_WEIGHT, Program, Reserve, Row
from solver_core.planning.costs import amount
from solver_core.planning.sas import Fact, Facts, SasTask, variable_name
from solver_core.support.cache import Recent
from solver_core.support.cancel import Cancel

if TYPE_CHECKING:  # It needs numpy, which a menu of the sources shouldn't wait for.
    from solver_core.planning.itinerary import Itinerary


class Order(Source):
    """For each fact: Σ producers ≥ the times that it goes from known false to known true.

    The goal is the last snapshot of the history. A change counts only if the observations that
    show it are kept. For a variable of very many values, also: Σ cost·Y over its steps ≥ the
    cheapest walk through the observations to the goal.
    """

    title = "Order of the observations"
    with_conditional_effects = "doesn't count on any to happen"
    with_axioms = "leaves them out"

    def __init__(self, sas: SasTask, unit: Fraction) -> None:
        super().__init__(sas, unit)
        self._history: History | None = None
        self._observed: Observed | None = None
        self._rows: dict[Fact, Row] = {}
        self._goal_rows: dict[Fact, Row | None] = {}
        self._made_true: Recent[tuple[Fact, int], Row] = Recent(10_000)

    def constrain_trace(
        self, program: Program, goal: Facts, observed: Observed, cancel: Cancel
    ) -> None:
        history = self._history = self._history or History(self.sas)
        if observed is not self._observed:
            history.follow(observed.evidence)
            # Where the observed actions make every change themselves, nothing is new.
            self._rows = {
                fact: self._row(observed, fact, changes)
                for fact, changes in history.changes.items()
                if len(changes) > history.made.get(fact, 0)
            }
            self._observed, self._goal_rows = observed, {}
        rows = dict(self._rows)
        for fact in goal:
            if fact not in self._goal_rows:
                changes = history.ending_in(fact)
                self._goal_rows[fact] = self._row(observed, fact, changes) if changes else None
            if row := self._goal_rows[fact]:
                rows[fact] = row
        program.add_rows(rows.values())
        for itinerary in observed.itineraries:
            self._bound_walk(program, goal, itinerary, observed)

    def _row(self, observed: Observed, fact: Fact, changes: list[Witnesses]) -> Row:
        """A change counts 1, less 1 for each dropped sighting of an action that shows it."""
        evidence, times = observed.evidence, len(changes)
        row = self._made_true.obtain((fact, times), lambda: self._all_kept(fact, times))
        if not evidence.slack:
            return row
        kept = Counter(evidence.actions[position] for change in changes for position in change)
        lower = times - sum(n * evidence.counts[action] for action, n in kept.items())
        return observed.row(row.columns, kept, lower, row.reason)

    def _all_kept(self, fact: Fact, times: int) -> Row:
        reason = (
            f"Given the order of the observations, {self.sas.describe(fact)} "
            f"must be made true at least {'once' if times == 1 else f'{times} times'}."
        )
        return Row.sum_of(self.sas.producers.get(fact, ()), times, reason)

    def _bound_walk(
        self, program: Program, goal: Facts, itinerary: "Itinerary", observed: Observed
    ) -> None:
        sas, walk = self.sas, itinerary.walk
        name = variable_name(sas.variables[walk.variable])
        cost = itinerary.cost(dict(goal).get(walk.variable))
        if cost == math.inf:
            program.forbid(f"{name} can't follow the observations in their order to the goal.")
            return
        waypoints = (sas.by_action[a] for a in observed.evidence.counts if walk.waypoint(a))
        steps = sorted(walk.changers.union(*waypoints))
        least = int(cost)
        weights = {i: weight for i in steps if (weight := min(least, sas.operators[i].cost))}
        if weights and max(weights.values()) <= HEAVIEST_WEIGHT:
            reason = (
                f"For {name} to follow the observations in their order to the goal costs at least "
                f"{amount(least * self.unit)}."
            )
            program.hold_back(Reserve([Row.of(weights, least, reason)]))
