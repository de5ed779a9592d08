"""What spares work on large tasks must not change an answer."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from solver_core import Settings, load_task
from solver_core.constraints import obs_lmc
from solver_core.lp import solvers
from solver_core.lp.solvers import Solvers
from solver_core.planning.evidence import Evidence
from solver_core.planning.landmarks.hmax import Hmax
from solver_core.planning.landmarks.lmcut import LandmarkCut
from solver_core.planning.landmarks.sweeps import SweepingLandmarkCut
from solver_core.planning.relaxation import Relaxation
from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp import drafts as rounds
from solver_core.recognizers.lp.heuristic import Heuristic
from solver_core.recognizers.lp.large_maps import walks
from solver_core.recognizers.lp.recognizer import estimate, select
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from tests.benchmarks import large_tasks
from tests.data import SOLVERS, costs

HIGHS = Settings(solver="highs")


@pytest.fixture
def solved(monkeypatch):
    """The programs that have been handed to a solver."""
    programs, solve = [], Solvers.call
    monkeypatch.setattr(
        Solvers,
        "call",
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
    for goal, found in zip(task.goals, result.goals, strict=True):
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
        assert (found.cost, found.observed_cost) == (walked((12, 12), [], target), best[0])
        assert set(found.dropped) in equals
        always = {p for p in set.intersection(*equals) if task.actions.count(task.actions[p]) == 1}
        assert {drop.position for drop in found.drops if drop.certain} >= always
        assert {d.position for d in found.drops if d.certain} <= set.intersection(*equals)
    assert not solved


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("epsilon", [0, 0.25])
def test_a_route_has_the_value_that_the_solver_finds(monkeypatch, solver, epsilon):
    monkeypatch.setattr(walks, "MANY_VALUES", 20)
    task, settings = large_tasks.grid(9, 5, 6, walls=0.2), Settings(solver=solver, epsilon=epsilon)
    by_route = Engine().recognize(task, settings)
    monkeypatch.setattr(walks.WalkHeuristic, "_observed_walk", lambda *_: None)
    monkeypatch.setattr(walks.WalkHeuristic, "_plain_walk", lambda *_: None)
    assert costs(Engine().recognize(task, settings)) == costs(by_route)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_walks_of_two_agents_add_up_to_what_the_solver_finds(monkeypatch, solved, solver):
    monkeypatch.setattr(walks, "MANY_VALUES", 20)
    task, settings = large_tasks.pair(9, 4, 6), Settings(solver=solver)
    by_routes = Engine().recognize(task, settings)
    assert not solved and len({goal.delta for goal in by_routes.goals}) > 1
    monkeypatch.setattr(walks.WalkHeuristic, "_independent", set())
    assert costs(Engine().recognize(task, settings)) == costs(by_routes)
    assert solved


def test_a_walk_bounds_a_task_that_it_does_not_decide(monkeypatch):
    monkeypatch.setattr(walks, "MANY_VALUES", 20)
    task = large_tasks.vaults(9, 3, 5, walls=0)
    result = Engine().recognize(task, replace(HIGHS, method="exact", time_limit=60))
    for goal, found in zip(task.goals, result.goals, strict=True):
        walk = walked((4, 8), task.actions, cell(goal.atoms[0].args[0]))
        assert walk + 2 <= found.observed_cost <= found.exact.observed_upper


@pytest.mark.parametrize("seed", range(4))
def test_one_sweep_finds_the_cuts_of_lmcut(seed):
    task = large_tasks.grid(10, walls=0.3, seed=seed)
    context, rng = Engine().context(task, Cancel()), random.Random(seed)
    operators = tuple(o._replace(cost=rng.randrange(4)) for o in context.sas.operators)
    relaxed, goals = (
        Relaxation(replace(context.sas, operators=operators)),
        context.facts(task.goals),
    )
    finder = SweepingLandmarkCut(relaxed)
    assert finder._is_settled
    assert list(map(finder.landmarks, goals)) == list(map(LandmarkCut(relaxed).landmarks, goals))


@pytest.mark.parametrize("task", [large_tasks.vaults(8, 3), large_tasks.blocks(6, 4, 3)])
def test_no_relaxed_plan_avoids_a_swept_cut(monkeypatch, task):
    monkeypatch.setattr(SweepingLandmarkCut, "_is_deep", lambda *_: True)
    context = Engine().context(task, Cancel())
    graph = Relaxation(context.sas)
    for goal in context.facts(task.goals):
        cuts = SweepingLandmarkCut(graph).landmarks(goal)
        assert cuts
        for cut in cuts:
            only_the_cut = [int(rule in cut) for rule in graph.operators]
            assert max(map(Hmax.of(graph, only_the_cut).values.__getitem__, graph.numbers(goal)))


@pytest.mark.parametrize("solver", SOLVERS)
def test_lazy_rows_change_nothing(monkeypatch, solver):
    task = large_tasks.wander(7, 4, 30)
    settings = Settings(solver=solver, epsilon=0.4, constraints=("lmc", "obs-lmc"))
    held_back, violated, find = set(), set(), solvers.violated_rows

    def noting(program, solution):
        held_back.update(row for lazy in program.all_lazy() for row in lazy.rows)
        violated.update(found := find(program, solution))
        return found

    monkeypatch.setattr(solvers, "violated_rows", noting)
    default = replace(settings, constraints=Settings().constraints)
    at_once = costs(Engine().recognize(task, settings))
    assert not held_back
    default_at_once = costs(Engine().recognize(task, default))
    held_back.clear()
    violated.clear()
    monkeypatch.setattr(obs_lmc, "_FEW_TERMS", 0)
    assert costs(Engine().recognize(task, settings)) == at_once
    assert violated and violated < held_back
    assert costs(Engine().recognize(task, default)) == default_at_once


def test_drafts_fill_up_from_the_likeliest_goal(monkeypatch):
    task = load_task("two-rooms")
    whole = Engine().recognize(task, HIGHS)
    for name, value in {"_A_ROUND": 0, "_DRAFT_SECONDS": -1, "cores": lambda: 1}.items():
        monkeypatch.setattr(rounds, name, value)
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


def test_a_solution_that_costs_h_serves_a_trace_that_it_meets(solved):
    task, engine = load_task("word-towers"), Engine()
    result = engine.recognize(task, HIGHS)
    goal = next(goal for goal in result.goals if not goal.delta)
    task = replace(task, goals=task.goals[goal.index :][:1], observations=task.observations[:-1])
    solved.clear()
    assert engine.recognize(task, HIGHS).goals[0].delta == 0 and not solved


def test_a_budget_that_is_not_used_up_can_grow_and_leave_the_drops():
    task, engine = load_task("noisy-sensor"), Engine()
    task = replace(task, goals=task.goals[:1])
    before, after = (engine.recognize(task, replace(HIGHS, epsilon=e)) for e in (0.6, 0.9))
    assert after.budget > before.budget
    assert after.goals[0].drops == before.goals[0].drops != ()
    assert after.goals[0].observed_cost < math.inf


@pytest.mark.parametrize("name", ["two-rooms", "noisy-sensor", "keys-and-doors", "word-towers"])
def test_the_plain_method_gives_the_engines_answers(name):
    task, engine = load_task(name), Engine()
    context = engine.context(task, Cancel())
    goals = context.facts(task.goals)
    for epsilon in (0, 0.4):
        result = engine.recognize(task, replace(HIGHS, epsilon=epsilon))
        plain = Heuristic(context.sas, context.problem.cost_unit, HIGHS.constraints, False, "highs")
        evidence = Evidence.of(context.sas, task.actions, result.budget)
        posed = RecognitionTask(context, goals, evidence, HIGHS, quick=False)
        found = select(estimate(plain, posed, Cancel(), range(len(goals))), posed)
        assert (costs(found), found.selected, found.mu) == (
            costs(result),
            result.selected,
            result.mu,
        )
