"""Going through the interior must give the simplex's values, and never a bound that is too high."""

import math
import random
from dataclasses import replace

import pytest

from solver_core import Settings
from solver_core.lp.program import Column, Program, Row, Solution
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain
from solver_core.recognizers.lp.large_maps import interior_point
from solver_core.recognizers.lp.large_maps.interior_point import proved_value
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from tests.benchmarks import large_tasks
from tests.data import SOLVERS, costs


def as_if_deep(monkeypatch):
    """Returns the list that each bound from the interior goes to."""
    proved = []
    monkeypatch.setattr(interior_point, "_MANY_PLACES", 20)
    monkeypatch.setattr(interior_point, "_MANY_STEPS", 4)
    monkeypatch.setattr(
        interior_point,
        "proved_value",
        lambda *asked: proved.append(proved_value(*asked)) or proved[-1],
    )
    return proved


def certain(result):
    return {(g.index, drop.position) for g in result.goals for drop in g.drops if drop.certain}


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("epsilon", [0, 0.3])
def test_the_values_are_those_of_the_simplex(monkeypatch, solver, epsilon):
    tasks = [large_tasks.vaults(12, 4, 7, seed=seed) for seed in range(2)]
    settings = Settings(solver=solver, epsilon=epsilon)
    by_simplex = [Engine().recognize(task, settings) for task in tasks]
    proved, drops = as_if_deep(monkeypatch), set()
    for task, expected in zip(tasks, by_simplex, strict=True):
        result = Engine().recognize(task, settings)
        assert costs(result) == costs(expected)
        assert certain(result) <= certain(expected)
        drops |= certain(result)
    assert any(proved) and bool(drops) == bool(epsilon)


@pytest.mark.parametrize("solver", SOLVERS)
def test_duals_that_prove_too_little_lead_to_a_vertex(monkeypatch, solver):
    task, settings = large_tasks.vaults(10, 3, 5), Settings(solver=solver, epsilon=0.2)
    expected = Engine().recognize(task, settings)
    as_if_deep(monkeypatch)
    monkeypatch.setattr(interior_point, "proved_value", lambda *_: None)
    assert costs(Engine().recognize(task, settings)) == costs(expected)


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_explanation_has_the_counts_of_a_vertex(monkeypatch, solver):
    as_if_deep(monkeypatch)
    task, settings = large_tasks.vaults(10, 3, 5), Settings(solver=solver)
    context = Engine().context(task, Cancel())
    found = explain(context, task.goals, pose(task, settings)[0], 1, Cancel())
    assert sum(c.used * c.cost for c in found.counts) == pytest.approx(found.value, abs=1e-3)
    assert sum(count.without_observations for count in found.counts) > 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_infeasible_network_is_infinite(monkeypatch, solver):
    as_if_deep(monkeypatch)
    task = large_tasks.vaults(8, 2, 3, walls=0)
    cell = task.problem.text.partition("(lies k0 ")[2].partition(")")[0]
    take = replace(
        task.observations[0], action=task.actions[0]._make(("take", ("k0", cell), False))
    )
    result = Engine().recognize(replace(task, observations=(take, take)), Settings(solver=solver))
    assert [(g.cost < math.inf, g.observed_cost) for g in result.goals] == [(True, math.inf)] * 2


def test_no_duals_prove_more_than_the_optimum():
    columns = [Column("a", 2), Column("b", 3), Column("free", 0), Column("kept", -0.5, 2)]
    rows = [Row.sum_of((0, 1), 3, ""), Row.of({1: 1, 3: -1}, 0, ""), Row.of({2: 1, 0: -1}, 0, "")]
    program, optimum, rng = Program(None, columns, rows, {1: 1}), 6.5, random.Random(0)
    assert proved_value(program, Solution(optimum, {}, duals=[2, 0.5, 0])).objective <= optimum
    for _ in range(2_000):
        noise = 10 ** rng.uniform(-7, 0)
        duals = [dual + rng.gauss(0, noise) * rng.randrange(2) for dual in (2, 0.5, 0)]
        found = proved_value(program, Solution(optimum + abs(rng.gauss(0, noise)), {}, duals=duals))
        assert found is None or optimum - 2e-4 < found.objective <= optimum
