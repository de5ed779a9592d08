"""Each kind of search by itself, against brute force. Small tasks never get past the first."""

import itertools
import math
import time
from contextlib import closing

import pytest
from hypothesis import given, settings, strategies

from solver_core import load_task
from solver_core.planning.evidence import Evidence
from solver_core.recognizers.engine import Engine
from solver_core.search import tracking
from solver_core.search.agenda import cannot_be_completed, earlier_goals
from solver_core.search.beam.searches import Polisher
from solver_core.search.bounds import Bounds, Query
from solver_core.search.interface import SearchStatus
from solver_core.search.portfolio.strategies import FOR_HUGE_COSTS, STRATEGIES, CompiledQuery
from solver_core.support.cancel import Cancel
from solver_core.support.cost_units import in_units
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom
from tests.data import corridor
from tests.random_tasks import RandomTask, seeds


def finished(search, turns=3):
    with closing(search):
        for _ in range(turns):
            search.advance(time.monotonic() + 60, Cancel())
    return search


@settings(max_examples=60)
@given(seeds, strategies.integers(0, 2), strategies.booleans())
def test_every_kind_gives_sound_bounds(seed, slack, two_counters):
    case = RandomTask(seed)
    context = Engine().context(case.task, Cancel())
    actions = tuple(action for action in case.task.percepts if action in context.sas.by_action)
    required = max(0, len(actions) - slack)
    best = case.best_cost(0, [action.name for action in actions], required)
    best = in_units(best, 1 / context.problem.cost_unit)
    evidence = Evidence.of(context.problem, actions).requiring(required)
    bounds = Bounds(Query(context.sas, context.facts(case.task.goals)[0], evidence))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tracking, "_PRODUCT_OPERATORS", 0 if two_counters else math.inf)
        compiled = CompiledQuery(bounds, Cancel())
    for kind in (*STRATEGIES, FOR_HUGE_COSTS[0]):
        if (bounds.plan is not None or not kind.planned) and (search := compiled.start(kind)):
            assert finished(search).lower <= best
            if search.plan is not None:
                bounds.take(search.plan)
            if kind in (STRATEGIES[0], FOR_HUGE_COSTS[0]):
                assert search.lower == best
                assert search.status is (
                    SearchStatus.SOLVED if best < math.inf else SearchStatus.UNSOLVABLE
                )
    assert bounds.upper == best


def corridor_bounds(folder, goal, trace=(), slack=0):
    task = load_task(corridor(folder, hyps_dat=goal))
    context = Engine().context(task, Cancel())
    actions = tuple(Atom("move", (f"c{x}", f"c{y}")) for x, y in trace)
    evidence = Evidence.of(context.problem, actions, slack)
    return Bounds(Query(context.sas, context.facts(task.goals)[0], evidence))


def walk(bounds, *places):
    by_action = bounds.query.sas.by_action
    steps = itertools.pairwise(places)
    return tuple(by_action[Atom("move", (f"c{x}", f"c{y}"))][0] for x, y in steps)


@pytest.mark.parametrize(
    ("plan", "words"), [((3, 4), "reach"), ((4, 5), "apply"), ((3, 4, 5), "make")]
)
def test_only_a_valid_complying_plan_is_an_upper_bound(tmp_path, plan, words):
    bounds = corridor_bounds(tmp_path, "(at c5)", [(3, 2)])
    with pytest.raises(SolverError, match=words):
        bounds.take(walk(bounds, *plan))
    assert bounds.upper == math.inf


def test_potentials_count_the_way_back_that_the_relaxation_misses(tmp_path):
    compiled = CompiledQuery(corridor_bounds(tmp_path, "(at c3)", [(3, 4)] * 3), Cancel())
    assert compiled.shifted.least_cost(0) == 6


def test_the_polisher_cuts_detours_and_keeps_the_observations(tmp_path):
    bounds = corridor_bounds(tmp_path, "(at c5)", [(1, 0), (3, 2), (4, 5)], slack=1)
    bounds.take(walk(bounds, 3, 4, 3, 2, 1, 2, 3, 4, 5, 6, 5))
    compiled = CompiledQuery(bounds, Cancel())
    assert finished(Polisher(compiled.space, compiled.best_plan)).plan == walk(
        bounds, 3, 2, 3, 4, 5
    )


def test_a_tower_is_built_from_the_bottom():
    task = load_task("word-towers")
    context = Engine().context(task, Cancel())
    sas, goal = context.sas, context.facts(task.goals)[0]
    atoms = [sas.variables[variable][value] for variable, value in goal]
    on = [i for i, atom in enumerate(atoms) if len(atom.args) == 2]
    ((upper, lower), *_) = ((i, j) for i in on for j in on if atoms[i].args[1] == atoms[j].args[0])
    earlier = earlier_goals(sas, goal)
    assert lower in earlier[upper] and upper not in earlier[lower]


def test_a_ring_of_blocks_is_refuted_without_search():
    task = load_task("word-towers")
    sas = Engine().context(task, Cancel()).sas
    a, b, c, *_ = sorted({atom.args[0] for atom in sas.facts if len(atom.args) == 2})
    on = {atom.args: fact for atom, fact in sas.facts.items() if len(atom.args) == 2}
    assert cannot_be_completed(sas, (on[a, b], on[b, c], on[c, a]))
    assert not cannot_be_completed(sas, (on[a, b], on[b, c]))


def test_a_long_noisy_trace_compiles_to_linear_size(tmp_path):
    bounds = corridor_bounds(tmp_path, "(at c5)", [(3, 4), (4, 3)] * 600, slack=360)
    task = CompiledQuery(bounds, Cancel()).task
    assert len(task.operators) < 3 * 1200 and sum(task.sizes) < 2 * 1200
