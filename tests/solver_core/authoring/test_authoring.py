import itertools
import random

import pytest

from solver_core import SolverError, load_task
from solver_core.authoring.acting import walk
from solver_core.authoring.sensing import Sensor
from solver_core.authoring.simulating import simulate
from solver_core.authoring.simulation import OBSERVED
from solver_core.authoring.suggesting import suggest_rivals
from solver_core.planning.sas import holds
from solver_core.recognizers.engine import Engine
from solver_core.search.planner import plan_for
from solver_core.support.cancel import Cancel
from solver_core.tasks.content import Step
from tests.data import INPUTS, SHARED, needs_published_data


def opened(name):
    task = load_task(name)
    context = Engine().context(task, Cancel())
    return task, context, context.facts(task.goals)


@pytest.mark.parametrize("name", ["keys-and-doors", "box-pushing", "word-towers"])
def test_agents_reach_their_goal_and_a_seed_repeats_its_trace(name):
    _, context, (goal, *_) = opened(name)

    def walked(wandering, seed):
        agent = "fallible" if wandering else "steady"
        actions = simulate(context.problem, [goal], 0, agent, seed, 120, Cancel()).percepts
        plan = walk(context.problem, list(map(Step, actions))).plan
        assert len(plan.steps) == len(actions) and holds(goal, plan.states[-1])
        return plan

    best = plan_for(context.sas, goal, 120, Cancel())
    assert walked(False, 0).cost == walked(False, 1).cost == best.cost
    first = walked(True, 0)
    assert first.cost > best.cost and first == walked(True, 0) != walked(True, 1)


def test_an_agent_can_be_seen_by_the_facts_that_it_changes_or_by_its_states():
    _, context, (goal, *_) = opened("keys-and-doors")
    actions, facts, states = (
        simulate(context.problem, [goal], 0, "fallible", 0, 120, Cancel(), kind).percepts
        for kind in OBSERVED
    )
    visited = walk(context.problem, list(map(Step, actions))).plan.states
    true = [{a for a, fact in context.sas.facts.items() if holds([fact], s)} for s in visited]
    for (old, new), change, state in zip(itertools.pairwise(true), facts, states, strict=True):
        assert {a for a in change.literals if not a.negated} == new - old and not change.whole
        assert {a.positive for a in change.literals if a.negated} <= old - new
        assert new - old <= set(state.literals) <= new and state.whole
    strays = Sensor(context.problem, "states").strays(visited, random.Random(0))
    assert strays and all(stray.whole and stray not in states for stray in strays)


def test_an_agent_with_an_unreachable_goal_says_so():
    _, context, goals = opened(INPUTS / "odd-goals")
    with pytest.raises(SolverError, match="no plan"):
        simulate(context.problem, goals, 0, "steady", 0, 60, Cancel())


@pytest.mark.parametrize("name", ["two-rooms", "word-towers", "box-pushing"])
def test_rivals_are_reachable_distinct_and_about_as_costly(name):
    task, context, facts = opened(name)
    problem = context.problem
    rivals = suggest_rivals(context, task.goals[:1], 0, 3, 120, Cancel())
    own, *costs = (
        plan_for(context.sas, goal, 120, Cancel()).cost
        for goal in (facts[0], *map(problem.goal_facts, rivals))
    )
    assert len(rivals) == 3 and all(own / 2 <= cost <= own * 2 for cost in costs)
    assert not any(a.key <= b.key for a, b in itertools.permutations((task.goals[0], *rivals), 2))


@needs_published_data
def test_rivals_may_use_other_predicates():
    task, context, _ = opened(SHARED / "cases" / "house")
    rivals = suggest_rivals(context, task.goals, 0, 4, 120, Cancel())
    used = {atom.name for rival in rivals for atom in rival.atoms}
    assert used - {atom.name for atom in task.goals[0].atoms} and "hand-empty" not in used
