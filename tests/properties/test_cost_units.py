"""The unit that costs are given in changes no answer."""

import itertools
import json
import math
import random
from dataclasses import asdict, replace
from fractions import Fraction

import pytest

from solver_core import Settings, recognize
from solver_core.experiments.reference import reference_set
from solver_core.pddl.translator import translate_task
from solver_core.recognizers.result import with_costs
from solver_core.recognizers.verdict import tightened
from solver_core.reports.records import answer_record
from solver_core.search.planner import find_plans
from solver_core.support.cancel import Cancel
from solver_core.tasks.labels import Labels
from tests.data import SOLVERS
from tests.properties.cases import Case, expression

DIVISORS = ("60", "7", "0.3", "3600", "0.007", "1e13")
PLACES = "abcdef"


def roads(seed, divisor="1"):
    """Few lengths, so that detours tie. The goal at the start costs nothing."""
    generator = random.Random(seed)
    pairs = list(itertools.pairwise(PLACES))
    pairs += (tuple(sorted(generator.sample(PLACES, 2))) for _ in range(3))
    km = {pair: generator.choice([5, 10, 10, 25, 35]) for pair in pairs}
    km |= {(b, a): length for (a, b), length in km.items()}
    facts = " ".join(f"(road {a} {b}) (= (km {a} {b}) {length})" for (a, b), length in km.items())
    domain = f"""(define (domain roads) (:predicates (at ?x) (road ?x ?y))
      (:functions (total-cost) (km ?x ?y))
      (:action go :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y))
        :effect (and (not (at ?x)) (at ?y) (increase (total-cost) (/ (km ?x ?y) {divisor})))))"""
    problem = f"""(define (problem p) (:domain roads) (:objects {" ".join(PLACES)})
      (:init (at c) {facts}) (:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"""
    goals = tuple(("at", place) for place in PLACES)
    trace = tuple(("go", *pair) for pair in generator.sample(sorted(km), generator.randint(2, 3)))
    return Case(expression(domain), expression(problem), goals, trace, seed).task


def decided(result, settings):
    record = answer_record(result, settings)
    keys = ("selected", "gamma_lp", "gamma_mu", "mu", "proved", "rule", "feasible_epsilon")
    goals = [(goal["rank"], goal["probability"], goal.get("proved")) for goal in record["goals"]]
    return {key: record[key] for key in keys} | {"goals": goals}


@pytest.mark.parametrize("seed", range(len(DIVISORS)))
def test_plans_tighten_the_bounds_alike(seed):
    """As in the window, where the plans on screen add to what search has shown."""
    settings = Settings(method="exact", solver="highs", time_limit=60)
    task = roads(seed, DIVISORS[seed])
    problem, proved = translate_task(task, Cancel()), recognize(task, settings)
    open_bounds = (0, math.inf, 0, math.inf)
    goals = (with_costs(goal, goal.whole._replace(bounds=open_bounds)) for goal in proved.goals)
    result = replace(proved, goals=tuple(goals))
    for (index, goal), actions in itertools.product(enumerate(task.goals), [(), task.percepts]):
        *_, plan = find_plans(problem, problem.goal_facts(goal), actions, 60, Cancel())
        result = tightened(result, index, plan)
    assert [goal.exact for goal in result.goals] == [goal.exact for goal in proved.goals]
    assert result.selected == recognize(roads(seed), settings).selected


@pytest.mark.parametrize("epsilon", [0, 0.5])
@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(len(DIVISORS)))
def test_the_lp_decides_alike(seed, solver, epsilon):
    settings = Settings(solver=solver, epsilon=epsilon, uncertainty=seed % 2 == 1)
    whole, divided = (recognize(roads(seed, by), settings) for by in ("1", DIVISORS[seed]))
    assert decided(divided, settings) == decided(whole, settings)
    for ours, theirs in zip(divided.goals, whole.goals, strict=True):
        assert ours.delta == float(theirs.delta / Fraction(DIVISORS[seed]))
        assert type(ours.delta) in (int, float) and type(theirs.delta) is int
    json.dumps(asdict(divided))


@pytest.mark.parametrize("epsilon", [0, 0.5])
@pytest.mark.parametrize("seed", range(len(DIVISORS)))
def test_search_proves_alike(seed, epsilon):
    settings = Settings(method="exact", solver=SOLVERS[seed % 2], epsilon=epsilon, time_limit=60)
    answers = []
    for task in (roads(seed), roads(seed, DIVISORS[seed])):
        result = recognize(task, settings)
        assert result.proved
        answers.append(decided(result, settings))
    assert answers[0] == answers[1]


@pytest.mark.parametrize("seed", range(len(DIVISORS)))
def test_reference_sets_are_alike(seed):
    whole, divided = (
        reference_set(roads(seed, by), Labels(seed), 60, Cancel()) for by in ("1", DIVISORS[seed])
    )
    assert whole == divided
