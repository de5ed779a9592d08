"""The search strategies. None is best on every domain, so they take turns."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from solver_core.planning.abstraction import numeric_variables
from solver_core.planning.contraction.task import Purpose
from solver_core.search.agenda import cannot_be_completed, earlier_goals
from solver_core.search.bounds import Bounds
from solver_core.search.compliance import compile_task, compiled_plan
from solver_core.search.costs import PlannerCosts, fitted
from solver_core.search.downward import configurations as use
from solver_core.search.downward.configurations import Configuration
from solver_core.search.downward.process import Downward
from solver_core.search.interface import Refuted, Search
from solver_core.search.macros import with_macros
from solver_core.search.potentials import shifted
from solver_core.search.refinement import Refinement
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel

if TYPE_CHECKING:
    from solver_core.search.beam.space import Space

_POTENTIALS_SECONDS = 0.3
# Beyond these, the work done in this process can't be paused often enough.
_MOST_OPERATORS, _MOST_FACTS, _MOST_VARIABLES = 12_000, 4_000, 400
_MOST_GOAL_FACTS = 100


class CompiledQuery:
    """A query's planning task, in each form that a strategy needs."""

    def __init__(self, bounds: Bounds, cancel: Cancel, purpose: Purpose = Purpose.BOUNDS) -> None:
        self.bounds, query = bounds, bounds.query
        self.task = task = compile_task(query, cancel, purpose)
        self.exact = task.contraction is None or task.contraction.exact
        self.costs = fitted(task)
        self._hopeless = len(query.goal) <= _MOST_GOAL_FACTS and cannot_be_completed(
            query.sas, query.goal
        )
        self._small = (
            task.plain
            and 0 < len(task.operators) <= _MOST_OPERATORS
            and sum(task.sizes) <= _MOST_FACTS
            and len(task.sizes) <= _MOST_VARIABLES
        )

    @cached_property
    def shifted(self) -> PlannerCosts | None:
        return shifted(self.task, self.costs[0], _POTENTIALS_SECONDS) if self._small else None

    @cached_property
    def space(self) -> "Space | None":
        # Most runs end without it, and numpy is slow to import.
        from solver_core.search.beam.space import Space

        return Space(self.task, self.costs[0].values) if self._small else None

    def start(self, strategy: "Strategy") -> Search | None:
        return Refuted() if self._hopeless else strategy.start(self)

    def best_plan(self) -> list[int]:
        plan = self.bounds.plan or ()
        matched = {moment // 2 for moment in self.bounds.query.matches(plan).values()}
        return compiled_plan(self.task, plan, matched)


class Strategy(NamedTuple):
    """A way to search. `start` gives None where it doesn't apply.

    `lowers` and `uppers` guess how useful it is for lower and for upper bounds, from 0 to 1. Its
    first turn is put off by `delay` seconds, and a turn lasts at least `turn` seconds. If `planned`
    is True it runs only once a plan is known, and if False only until then. Its task is
    contracted for the `purpose`.
    """

    start: Callable[[CompiledQuery], Search | None]
    lowers: float = 0
    uppers: float = 0
    delay: float = 0
    turn: float = 0.05
    planned: bool | None = None
    purpose: Purpose = Purpose.BOUNDS


def _planner(configuration: Configuration, costs: int = 0) -> Callable[[CompiledQuery], Search]:
    return lambda compiled: Downward(compiled.task, configuration, compiled.costs[costs])


def _optimal(compiled: CompiledQuery) -> Search:
    task, numeric = compiled.task, numeric_variables(compiled.bounds.query.sas)
    own = {new: numeric[old] for new, old in enumerate(task.variables) if old in numeric}
    if own and task.contraction is None:
        return Refinement(task, own)
    return _planner(use.OPTIMAL)(compiled)


def _shifted(configuration: Configuration) -> Callable[[CompiledQuery], Search | None]:
    def start(compiled: CompiledQuery) -> Search | None:
        return (
            Downward(compiled.task, configuration, compiled.shifted) if compiled.shifted else None
        )

    return start


def _if_plain(configuration: Configuration) -> Callable[[CompiledQuery], Search | None]:
    return lambda compiled: _planner(configuration)(compiled) if compiled.task.plain else None


def _macros(compiled: CompiledQuery) -> Search | None:
    if not compiled.task.plain or (task := with_macros(compiled.task)) is compiled.task:
        return None
    return Downward(task, use.REFINED_PATTERNS, fitted(task)[0])


def _fresh_beam(compiled: CompiledQuery) -> Search | None:
    from solver_core.search.beam.guides import RelaxedPlans
    from solver_core.search.beam.searches import FreshBeam

    if (space := compiled.space) is None:
        return None
    query = compiled.bounds.query
    return FreshBeam(space, RelaxedPlans(space, earlier_goals(query.sas, query.goal)))


def _polisher(compiled: CompiledQuery) -> Search | None:
    from solver_core.search.beam.searches import Polisher

    # The best plan may come from another trace, and then need not keep to this one's ways.
    if compiled.task.contraction or not compiled.space:
        return None
    if not compiled.bounds.query.evidence.is_sequence_of_actions:
        return None
    return Polisher(compiled.space, compiled.best_plan)


STRATEGIES = (
    Strategy(_optimal, lowers=0.6, uppers=0.35, turn=0.04),
    Strategy(_shifted(use.OPTIMAL), lowers=1, uppers=0.1, delay=0.02),
    Strategy(_shifted(use.PATTERNS), lowers=1, uppers=0.2, turn=0.1, delay=-0.01),
    Strategy(_fresh_beam, uppers=1, turn=0.1),
    Strategy(_polisher, uppers=1, turn=0.1, delay=-0.03, planned=True),
    Strategy(_planner(use.GOOD), uppers=0.8, delay=0.02),
    Strategy(_planner(use.QUICK), uppers=0.8, delay=0.03, planned=False),
    # Shifted costs lose what a plan leaves behind, so their bound may stop short.
    Strategy(_if_plain(use.PATTERNS), lowers=0.08, turn=0.1),
)
# The first leaves counters out, and is quickest by far where they don't bind. Where they do, there
# are few states for so many operators, and the second is.
FOR_COUNTERS = (
    STRATEGIES[0]._replace(lowers=10, uppers=5),
    Strategy(_planner(use.CHEAP), lowers=10, uppers=5, delay=0.1, turn=0.2),
    *(each._replace(delay=each.delay + 0.1) for each in STRATEGIES[1:]),
)
# Few states are left there, with many operators, which suits pattern databases.
FOR_CONTRACTIONS = (Strategy(_macros, lowers=10, uppers=10, turn=0.2),)
FOR_INEXACT_CONTRACTIONS = (
    Strategy(_macros, uppers=10, turn=0.2, purpose=Purpose.PLANS),
    Strategy(_planner(use.OPTIMAL), uppers=1, purpose=Purpose.PLANS),
    Strategy(_planner(use.GOOD), uppers=0.5, delay=0.1, planned=False, purpose=Purpose.PLANS),
    # The last resort, which is slow even to compile.
    Strategy(_planner(use.OPTIMAL), lowers=0.1, uppers=0.1, delay=1, purpose=Purpose.EXACT),
    Strategy(_planner(use.QUICK), uppers=0.1, delay=0.5, planned=False, purpose=Purpose.EXACT),
)
FOR_HUGE_COSTS = (
    Strategy(lambda compiled: UniformCost(compiled.task), lowers=1, uppers=0.5),
    Strategy(_planner(use.OPTIMAL, costs=1), lowers=1, uppers=0.5),
)
