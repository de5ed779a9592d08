"""The sources and the rivals on a task that keeps its conditional effects and axioms."""

import math

import pytest

from solver_core import Settings
from solver_core.pddl import ground, stages
from solver_core.recognizers import engine
from solver_core.recognizers.settings import CONSTRAINTS
from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile
from tests.data import costs

# One press lights every lamp that is wired.
DOMAIN = """(define (domain lamps) (:constants a b c) (:predicates (wired ?x) (lit ?x) (bright))
 (:derived (bright) (and (lit a) (lit b)))
 (:action wire :parameters (?x) :effect (wired ?x))
 (:action press :effect (forall (?x) (when (wired ?x) (lit ?x)))))"""
PROBLEM = "(define (problem dark) (:domain lamps) (:init) (:goal (and <HYPOTHESIS>)))"
GOALS = (
    Goal((Atom("bright"),)),
    Goal((Atom("lit", ("a",)), Atom("lit", ("c",)))),
    Goal((Atom("lit", ("c",)),)),
)
TRUE_COSTS = ([3, 3, 2], [3, 4, 3])


@pytest.fixture
def recognize(monkeypatch):
    files = TextFile("domain.pddl", DOMAIN), TextFile("template.pddl", PROBLEM)
    monkeypatch.setattr(ground, "MOST_CASES", 1)
    problem = stages.translate(*files, frozenset(), frozenset())
    assert problem.sas.axioms and problem.sas.has_conditional_effects
    monkeypatch.setattr(engine, "translate_task", lambda *_: problem)
    task = Task("lamps", *files, GOALS, (Observation(Atom("wire", ("b",))),))
    return lambda **settings: engine.Engine().recognize(task, Settings(solver="highs", **settings))


def test_effects_that_fire_together_are_paid_for_once(recognize):
    assert costs(recognize()) == TRUE_COSTS


@pytest.mark.parametrize("source", CONSTRAINTS)
def test_each_source_is_admissible_and_says_what_it_gives_up(recognize, source):
    result = recognize(constraints=(source,))
    for found, true in zip(costs(result), TRUE_COSTS, strict=True):
        assert all(a <= b < math.inf for a, b in zip(found, true, strict=True))
    assert any("derived atoms" in note and f"({source})" in note for note in result.warnings)


def test_a_projection_reads_the_conditions_inside_its_pattern(recognize):
    assert recognize(constraints=("pho",)).goals[2].cost == 2


@pytest.mark.parametrize("method", ["rg", "pom"])
def test_the_rivals_see_through_both(recognize, method):
    result = recognize(method=method)
    assert result.selected == (0,)
    assert any("derived atom" in note for note in result.warnings)
