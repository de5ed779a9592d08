"""On a road map h is the shortest path, so every digit of it can be checked."""

import itertools
import math
import random
from fractions import Fraction

import highspy
import networkx
import pytest

from solver_core import Settings, recognize
from solver_core.lp import large_costs
from solver_core.lp.program import Column, Program, Row, Solution
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain, program_text
from solver_core.recognizers.question import pose
from solver_core.support.cancel import Cancel
from solver_core.support.errors import SolverError
from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile
from tests.data import SOLVERS, costs

DOMAIN = """(define (domain roads) (:predicates (at ?x) (road ?x ?y) (fit) (packed))
 (:functions (total-cost) (length ?x ?y))
 (:action pack :effect (and (packed) (increase (total-cost) 0)))
 (:action drive :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y) (packed))
  :effect (and (not (at ?x)) (at ?y) (increase (total-cost) (length ?x ?y)))))"""
SIZES = {
    "six digits": lambda rng: rng.randrange(10**4, 10**6),
    "closed roads": lambda rng: rng.choice([0, 1, 2, 7, 10**12]),
    "twelve digits": lambda rng: rng.randrange(10**12),
    "every size": lambda rng: rng.randrange(10 ** rng.randrange(1, 25)),
}


def road_task(lengths, goals, trace=()):
    """Driving needs `packed`, so that it takes a solver and not only a walk."""
    places = sorted({place for road in lengths for place in road})
    facts = " ".join(
        f"(road c{a} c{b}) (= (length c{a} c{b}) {n})" for (a, b), n in lengths.items()
    )
    problem = (
        f"(define (problem map) (:domain roads) (:objects {' '.join(f'c{p}' for p in places)})"
        f" (:init (at c0) {facts}) (:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"
    )
    return Task(
        "roads",
        TextFile("domain.pddl", DOMAIN),
        TextFile("template.pddl", problem),
        tuple(Goal((Atom("at", (f"c{goal}",)),)) for goal in goals),
        tuple(Observation(Atom("drive", (f"c{a}", f"c{b}"))) for a, b in trace),
    )


def random_map(seed, size):
    """The task, and each goal's h* and h*_Ω. The trace is one step from the start."""
    rng = random.Random(seed)
    roads = [*itertools.pairwise(range(9)), *(rng.sample(range(9), 2) for _ in range(6))]
    lengths = {road: SIZES[size](rng) for a, b in roads for road in ((a, b), (b, a))}
    graph = networkx.DiGraph([(*road, {"weight": n}) for road, n in lengths.items()])
    plain, onward = (networkx.shortest_path_length(graph, p, weight="weight") for p in (0, 1))
    goals = range(3, 9)
    truth = [plain[g] for g in goals], [lengths[0, 1] + onward[g] for g in goals]
    return road_task(lengths, goals, [(0, 1)]), truth


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("size", SIZES)
def test_the_default_sources_find_every_digit(size, solver):
    for seed in range(3):
        task, truth = random_map(seed, size)
        assert costs(recognize(task, Settings(solver=solver))) == truth


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("size", SIZES)
@pytest.mark.parametrize("method", [{"constraints": ("pho",)}, {"integer": True}])
def test_what_is_rounded_down_loses_little(size, solver, method):
    task, (plain, observed) = random_map(3, size)
    for goal in recognize(task, Settings(solver=solver, **method)).goals:
        assert 0.9999 * plain[goal.index] <= goal.cost <= plain[goal.index]
        assert goal.cost <= goal.observed_cost <= observed[goal.index]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("far", [5, 10**6, 10**15])
def test_a_detour_of_two_is_dropped_beside_a_long_road(solver, far):
    lengths = {(0, 1): 1, (1, 0): 1, (0, 2): far, (2, 3): 1}
    task = road_task(lengths, [3], [(0, 1), (0, 2), (2, 3)])
    (goal,) = recognize(task, Settings(solver=solver, epsilon=0.7)).goals
    assert goal.cost == goal.observed_cost == far + 1
    assert [(drop.position, drop.certain) for drop in goal.drops] == [(0, True)]


def test_values_are_multiples_of_the_costs_common_factor():
    lengths = {(0, 1): 3, (1, 0): 3, (1, 2): 5}
    scaled = {road: 7 * 10**14 * length for road, length in lengths.items()}
    small, large = (costs(recognize(road_task(n, [1, 2], [(1, 0)]))) for n in (lengths, scaled))
    assert large == tuple([7 * 10**14 * cost for cost in values] for values in small)


def test_the_explanation_and_the_file_are_in_the_users_units(tmp_path):
    task = road_task({(0, 1): 0.75, (1, 0): 0.25, (1, 2): 1.5}, [2], [(1, 0)])
    asked = Engine().context(task, Cancel()), task.goals, pose(task, Settings())[0], 0, Cancel()
    explanation = explain(*asked)
    assert explanation.value == 3.25
    assert {count.cost for count in explanation.counts} == {0, 0.25, 0.75, 1.5}
    (tmp_path / "p.lp").write_text(program_text(*asked))
    highs = highspy.Highs()
    highs.silent()
    highs.readModel(str(tmp_path / "p.lp"))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(3.25)


def either_of_two():
    columns = [Column("cheap", 10**12 + 1), Column("dear", 10**12 + 5)]
    return Program(columns=columns, rows=[Row.sum_of((0, 1), 1, "one of them")])


@pytest.mark.parametrize("dual", [-3.0, 0.0, 0.5, 10_000.1, 99_999.0, 1e9])
def test_no_answer_of_a_solver_gives_a_bound_above_the_optimum(dual):
    def wrong(programs):
        return [Solution(math.pi, {1: 1}, duals=[dual] * len(p.rows)) for p in programs]

    (solution,) = large_costs.solve_exactly([either_of_two()], wrong)
    assert Fraction(solution.objective) <= 10**12 + 1


def test_a_solver_that_fails_on_the_costs_leaves_a_feasible_program_finite():
    def failing(programs):
        if any(program.largest_cost for program in programs):
            raise SolverError("Numerical trouble.")
        return [Solution(0, {0: 1}) for _ in programs]

    (solution,) = large_costs.solve_exactly([either_of_two()], failing)
    assert (solution.objective, solution.precise) == (0, False)
