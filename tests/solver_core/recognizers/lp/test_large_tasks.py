"""What spares work on large tasks must not change an answer."""

import math
import random
from dataclasses import replace

import pytest

from solver_core import Settings, load_task
from solver_core.constraints import obs_lmc
from solver_core.lp import solvers
from solver_core.lp.solvers import Solvers
from solver_core.planning.evidence import Evidence
from solver_core.planning.landmarks.lmcut import LandmarkCut
from solver_core.planning.landmarks.sweeps import SweepingLandmarkCut
from solver_core.planning.relaxation import Relaxation
from solver_core.recognizers.context import RecognitionTask
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp import drafts as rounds
from solver_core.recognizers.lp.heuristic import Heuristic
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
        evidence = Evidence.of(context.problem, task.percepts, result.budget)
        posed = RecognitionTask(context, goals, evidence, HIGHS, quick=False)
        found = select(estimate(plain, posed, Cancel(), range(len(goals))), posed)
        assert (costs(found), found.selected, found.mu) == (
            costs(result),
            result.selected,
            result.mu,
        )
