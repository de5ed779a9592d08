"""What spares work on large tasks must not change an answer."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from solver_core import Settings, load_task
from solver_core.constraints import obs_lmc
from solver_core.lp.solvers import Solvers
from solver_core.planning import lmcut
from solver_core.planning.hmax import Graph, Hmax
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp import recognizer, routes
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from tests.benchmarks import large_tasks
from tests.data import SOLVERS, costs

HIGHS = Settings(solver="highs")


@pytest.fixture
def solved(monkeypatch):
    """The programs that have been handed to a solver."""
    programs, solve = [], Solvers._call
    monkeypatch.setattr(
        Solvers,
        "_call",
        lambda self, posed, cancel: programs.extend(posed) or solve(self, posed, cancel),
    )
    return programs


def cell(name):
    return tuple(map(int, name[1:].split("_")))


def walked(start, moves, goal):
    """The cheapest walk on an open grid."""
    places = [start, *(cell(name) for move in moves for name in move.args), goal]
    return sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in itertools.pairwise(places))


@pytest.mark.parametrize("budget", [0, 1, 3])
def test_a_large_grid_gets_its_true_costs_and_drops_without_a_solver(solved, budget):
    task = large_tasks.wander(24, 4, 60)
    task = replace(task, observations=tuple(random.Random(budget).sample(task.observations, 8)))
    result = Engine().recognize(task, Settings(epsilon=budget / 8))
    for goal, estimate in zip(task.goals, result.goals, strict=True):
        target = cell(goal.atoms[0].args[0])
        choices = {
            dropped: walked(
                (12, 12), [a for i, a in enumerate(task.actions) if i not in dropped], target
            )
            for count in range(budget + 1)
            for dropped in itertools.combinations(range(8), count)
        }
        best = min((cost, len(dropped)) for dropped, cost in choices.items())
        equals = [set(dropped) for dropped, cost in choices.items() if (cost, len(dropped)) == best]
        assert (estimate.cost, estimate.observed_cost) == (walked((12, 12), [], target), best[0])
        assert set(estimate.dropped) in equals
        always = {p for p in set.intersection(*equals) if task.actions.count(task.actions[p]) == 1}
        assert {drop.position for drop in estimate.drops if drop.certain} >= always
        assert {d.position for d in estimate.drops if d.certain} <= set.intersection(*equals)
    assert not solved


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("epsilon", [0, 0.25])
def test_a_route_has_the_value_that_the_solver_finds(monkeypatch, solver, epsilon):
    monkeypatch.setattr(routes, "MANY_VALUES", 20)
    task, settings = large_tasks.grid(9, 5, 6, walls=0.2), Settings(solver=solver, epsilon=epsilon)
    by_route = Engine().recognize(task, settings)
    monkeypatch.setattr(routes.Routes, "_solution", lambda *_: None)
    assert costs(Engine().recognize(task, settings)) == costs(by_route)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_walks_of_two_agents_add_up_to_what_the_solver_finds(monkeypatch, solved, solver):
    monkeypatch.setattr(routes, "MANY_VALUES", 20)
    task, settings = large_tasks.pair(9, 4, 6), Settings(solver=solver)
    by_routes = Engine().recognize(task, settings)
    assert not solved and len({goal.delta for goal in by_routes.goals}) > 1
    monkeypatch.setattr(routes.Routes, "_loners", set())
    assert costs(Engine().recognize(task, settings)) == costs(by_routes)
    assert solved


def test_a_walk_bounds_a_task_that_it_does_not_decide(monkeypatch):
    monkeypatch.setattr(routes, "MANY_VALUES", 20)
    task = large_tasks.vaults(9, 3, 5, walls=0)
    result = Engine().recognize(task, replace(HIGHS, method="exact", time_limit=60))
    for goal, estimate in zip(task.goals, result.goals, strict=True):
        walk = walked((4, 8), task.actions, cell(goal.atoms[0].args[0]))
        assert walk + 2 <= estimate.observed_cost <= estimate.exact.observed_upper


@pytest.mark.parametrize("seed", range(4))
def test_one_sweep_finds_the_cuts_of_lmcut(monkeypatch, seed):
    task = large_tasks.grid(10, walls=0.3, seed=seed)
    context, rng = Engine().context(task, Cancel()), random.Random(seed)
    operators = tuple(o._replace(cost=rng.randrange(4)) for o in context.sas.operators)
    finder = lmcut.LandmarkCut(Graph(replace(context.sas, operators=operators)))
    swept = list(map(finder.landmarks, context.facts(task.goals)))
    monkeypatch.setattr(finder, "_is_settled", False)
    assert list(map(finder.landmarks, context.facts(task.goals))) == swept


@pytest.mark.parametrize("task", [large_tasks.vaults(8, 3), large_tasks.blocks(6, 4, 3)])
def test_no_relaxed_plan_avoids_a_swept_cut(monkeypatch, task):
    monkeypatch.setattr(lmcut.LandmarkCut, "_is_deep", lambda *_: True)
    context = Engine().context(task, Cancel())
    graph = Graph(context.sas)
    for goal in context.facts(task.goals):
        cuts = lmcut.LandmarkCut(graph).landmarks(goal)
        assert cuts
        for cut in cuts:
            only_the_cut = [int(rule in cut) for rule in graph.operators]
            assert max(map(Hmax.of(graph, only_the_cut).values.__getitem__, graph.numbers(goal)))


@pytest.mark.parametrize("solver", SOLVERS)
def test_rows_in_reserve_change_nothing(monkeypatch, solver):
    task, settings = large_tasks.wander(7, 4, 30), Settings(solver=solver, epsilon=0.4)
    given_at_once = costs(Engine().recognize(task, settings))
    monkeypatch.setattr(obs_lmc, "_FEW_TERMS", 0)
    assert costs(Engine().recognize(task, settings)) == given_at_once


def test_drafts_fill_up_from_the_likeliest_goal(monkeypatch):
    task = load_task("two-rooms")
    whole = Engine().recognize(task, HIGHS)
    for name, value in {"_A_ROUND": 0, "_DRAFT_SECONDS": -1, "cores": lambda: 1}.items():
        monkeypatch.setattr(recognizer, name, value)
    *drafts, last = Engine().answers(task, pose(task, HIGHS)[0], Cancel())
    assert [len(draft.pending) for draft in drafts] == list(range(len(task.goals) - 1, 0, -1))
    assert drafts[0].selected == whole.selected
    assert not any("unreachable" in warning for draft in drafts for warning in draft.warnings)
    assert (last.pending, costs(last)) == ((), costs(whole))


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_answer_does_not_depend_on_where_the_sliders_have_been(solver):
    task, engine = large_tasks.wander(13, 4, 16, seed=2), Engine()
    for epsilon, observability in [(0.9, 100), (0.3, 100), (0.6, 100), (0, 60), (0.3, 60), (0, 90)]:
        settings = Settings(solver=solver, epsilon=epsilon, observability=observability)
        assert engine.recognize(task, settings) == Engine().recognize(task, settings)


def test_a_budget_that_is_not_used_up_can_grow_without_a_solve(solved):
    task, engine = load_task("noisy-sensor"), Engine()
    task = replace(task, goals=task.goals[:1])
    before = engine.recognize(task, replace(HIGHS, epsilon=0.6))
    assert solved and before.goals[0].drops
    solved.clear()
    after = engine.recognize(task, replace(HIGHS, epsilon=0.9))
    assert after.budget > before.budget
    assert (solved, after.goals[0].drops) == ([], before.goals[0].drops)
    assert after.goals[0].observed_cost < math.inf
