"""Maps that are large enough to be contracted, as the user meets them."""

import itertools
import math
from dataclasses import replace

import pytest

from solver_core import Settings, load_task
from solver_core.planning.contraction import structure
from solver_core.planning.contraction.task import Purpose
from solver_core.planning.evidence import Evidence
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain, program_text
from solver_core.recognizers.question import pose
from solver_core.search.bounds import Bounds, Query
from solver_core.search.compliance import compile_task
from solver_core.search.planner import find_plans
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.traces import with_trace
from tests.benchmarks.buildings import roads, rooms, site
from tests.data import ROOT, SOLVERS, costs

HIGHS = Settings(solver="highs")


def contracted(engine, task):
    """The problem's context, once it is seen that the LP gets a far smaller task."""
    context = engine.context(task, Cancel())
    evidence = Evidence.of(context.problem, task.percepts)
    smaller, _, _ = context.contracted(context.facts(task.goals), evidence, Cancel())
    assert len(smaller.sas.operators) < len(context.sas.operators) / 2
    return context


@pytest.mark.parametrize(
    "task",
    [
        site(roads, 25, "sights", goals=3, observations=5),
        site(rooms, 30, "parcels", agents=2, goals=3, observations=5),
        site(rooms, 30, "anywhere", goals=3, observations=5),
    ],
)
def test_the_state_equation_keeps_its_values(monkeypatch, task):
    engine, settings = Engine(), replace(HIGHS, constraints=("seq",), epsilon=0.2)
    contracted(engine, task)
    found = engine.recognize(task, settings)
    monkeypatch.setattr(structure, "_MANY_VALUES", 10**6)
    assert costs(found) == costs(engine.recognize(task, settings))


def test_plans_and_operator_counts_are_in_the_users_actions():
    task, engine = site(rooms, 30, "locks", goals=3, observations=5), Engine()
    context, result = contracted(engine, task), engine.recognize(task, HIGHS)
    asked = context, task.goals, pose(task, HIGHS)[0], 0, Cancel()
    why = explain(*asked)
    named = {c.action for c in why.counts}.union(*(row.actions for row in why.binding))
    assert named <= set(context.sas.actions)
    assert sum(c.cost * c.used for c in why.counts) == pytest.approx(why.value, abs=1e-3)
    assert {c.action for c in why.counts if c.observed} == set(task.percepts)
    assert result.goals[0].observed_cost - 1 < why.value <= result.goals[0].observed_cost
    assert "Minimize" in program_text(*asked)
    goal = context.facts(task.goals)[0]
    *_, plan = find_plans(context.problem, goal, task.percepts, 60, Cancel())
    assert plan.optimal and plan.cost == len(plan.steps) >= result.goals[0].observed_cost
    assert tuple(s.action for s in plan.steps if s.observation is not None) == task.percepts
    assert {len(state) for state in plan.states} == {len(context.sas.sizes)}


def test_why_names_no_place_for_a_parcel_that_is_handed_over():
    task, engine = site(rooms, 26, "anywhere", agents=2, goals=6, observations=5), Engine()
    context = contracted(engine, task)
    why = explain(context, task.goals, pose(task, HIGHS)[0], 0, Cancel())
    unknown = {count.action for count in why.counts}.difference(context.sas.actions)
    assert {a.words for a in unknown} == {"put a0 t1 somewhere else", "lift a1 t1 somewhere else"}
    assert any(row.reason.startswith("(lies t1 somewhere else) must") for row in why.binding)


@pytest.mark.parametrize("errand, agents", [("anywhere", 1), ("sights", 2)])
def test_where_any_place_may_matter_plans_come_from_those_that_are_mentioned(errand, agents):
    task = site(rooms, 26, errand, agents, goals=2, observations=3, blocking=agents > 1)
    context = contracted(Engine(), task)
    for goal in context.facts(task.goals):
        bounds = Bounds(Query(context.sas, goal))
        for purpose in (Purpose.BOUNDS, Purpose.PLANS):
            compiled = compile_task(bounds.query, Cancel(), purpose)
            assert not compiled.contraction.exact and max(compiled.sizes) < 50
            (search := UniformCost(compiled)).advance(math.inf, Cancel())
            bounds.raise_to(search.lower * (purpose is Purpose.BOUNDS))
        bounds.take(search.plan)


def test_an_answer_does_not_depend_on_the_questions_before_it():
    task, engine = site(roads, 25, "parcels", goals=3, observations=8), Engine()
    contracted(engine, task)
    for epsilon, observability in [(0.5, 100), (0, 40), (0.3, 70)]:
        settings = replace(HIGHS, epsilon=epsilon, observability=observability)
        assert engine.recognize(task, settings) == Engine().recognize(task, settings)


def test_where_moves_leave_a_trail_h_obs_falls_with_epsilon_and_the_solvers_agree():
    task, engine = load_task(ROOT / "tests" / "bound-rises"), Engine()
    contracted(engine, task)
    answers = [
        [engine.recognize(task, Settings(solver=solver, epsilon=e)) for e in (0, 0.25, 0.5)]
        for solver in SOLVERS
    ]
    for one, other in zip(*answers, strict=True):
        assert costs(one) == costs(other)
        certain = [[{d for d in g.drops if d.certain} for g in r.goals] for r in (one, other)]
        assert certain[0] == certain[1]
    for stricter, looser in itertools.pairwise(answers[0]):
        assert all(a >= b for a, b in zip(costs(stricter)[1], costs(looser)[1], strict=True))


def test_a_step_that_could_be_anywhere_leaves_the_map_contracted_and_is_proved():
    task, engine = site(rooms, 30, "sights", goals=3, observations=4), Engine()
    lines = [*map(str, task.observations[:2]), "(move ? ? ?)", *map(str, task.observations[2:])]
    vague = with_trace(task, TextFile("obs", "\n".join(lines)))
    contracted(engine, vague)
    found = engine.recognize(vague, replace(HIGHS, method="exact", time_limit=100))
    assert costs(found) == costs(engine.recognize(task, HIGHS))
    assert (
        found.proved and "ignores what could be almost anywhere: (move ? ? ?)" in found.warnings[0]
    )
