"""Comparisons among observed facts. The agent starts at c3 with 4 of fuel, and a step takes 1."""

import math

import pytest

from solver_core import InputError, OnlineRecognizer, Settings
from solver_core.pddl.translator import translation_key
from solver_core.tasks.content import Content, Trace
from solver_core.tasks.groups import trace_lines
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.measurements import measurement
from solver_core.tasks.syntax.traces import parse_percepts, read_trace
from tests.solver_core.pddl.corridors import changed, solve
from tests.solver_core.pddl.test_numbers import corridor

WALK = corridor("(> (fuel) 0)", "(decrease (fuel) 1) (increase (heat) 0.1) (increase (wear) 2)")
INF = math.inf


def observed(folder, trace, **changes):
    result = solve(folder, **(WALK | changes), method="exact", obs_dat=trace)
    return result, [goal.exact.observed_lower for goal in result.goals]


@pytest.mark.parametrize(
    ("trace", "to_c4"),
    [
        ("(>= (fuel) 3)", 1),
        ("(<= (fuel) 2)", 3),
        ("(= (fuel) 2)", 3),
        ("(not (> (fuel) 2))", 3),
        ("(and (at c2) (>= (fuel) 2))", 3),
        ("(and (at c2) (< (fuel) 3))", INF),
        ("09:15 fuel = 2", 3),
        ("at(c3) & fuel() <= 2", 3),
        ("~(at c3) ^ (< (fuel) 4)~", 3),
        ("|(= (fuel) 0), (at c5)|", 3),
        ("(= (fuel) 2)\n(= (fuel) 3)", INF),
        ("(> (wear) 5)", 3),
        ("(= (heat) 0.30000000000000004)", 3),
        ("(> (wear) (+ (fuel) 1))", 3),
        ("(> (toll c2) 1)", 1),
        ("(:state (at c3) (= (fuel) 2) (= (wear) 4) (= (toll c1) 1) (= (total-cost) 9))", 3),
        ("(:state (at c3))", 1),
        ("time,fuel,at c3\n1,,1\n2,2,1", 3),
        ("fuel\n4\n<3", 3),
        ("step,action,(wear)\n1,move c3 c2,0\n2,move c2 c3,2", 3),
        ("time,fuel < 3\n1,0\n2,1", 3),
        ('[{"fuel": 2, "at c3": true}]', 3),
        ('[{"state": ["(at c3)", "(= (fuel) 2)"]}]', 3),
        ('["(< (fuel) 3)"]', 3),
    ],
)
def test_an_observed_comparison_binds_the_plan(tmp_path, trace, to_c4):
    result, costs = observed(tmp_path, trace, hyps_dat="(at c4)")
    assert (costs, result.impossible) == ([to_c4], ())
    assert result.goals[0].observed_cost <= to_c4
    percepts = list(changed(tmp_path, **WALK, obs_dat=trace).percepts)
    assert [p for line in trace_lines(percepts) for p in parse_percepts(line)] == percepts


def test_a_note_tells_which_numbers_of_a_whole_state_are_ignored(tmp_path):
    result, costs = observed(tmp_path, "(:state (at c3) (= (wear) 4))", hyps_dat="(at c4)")
    assert costs == [1] and "values of 'wear' in the trace's whole" in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("trace", "cause"),
    [
        ("(= (fuel) 2.5)", "no value of (fuel) fits. It can be 0, 1, 2, 3, 4."),
        ("(= (toll c1) 2)", "(toll c1) is always 1."),
    ],
)
def test_a_number_that_is_never_reached_is_set_aside(tmp_path, trace, cause):
    result, _ = observed(tmp_path, trace)
    assert result.impossible == (0,) and f"{trace} is set aside: {cause}" in result.warnings


@pytest.mark.parametrize(
    ("trace", "read"),
    [
        ("action,fuel,toll\nmove a b,3,1", "(= (fuel car) 3) (move a b)"),
        ('[{"action": "move a b", "fuel": 3, "toll": 1}]', "(= (fuel car) 3) (move a b)"),
        ("action,fuel\nmove a b,2", "(move a b) (= (fuel car) 2)"),
        ('[{"toll": {"a": 1}}]', "(= (toll a) 1)"),
    ],
)
def test_a_logs_numbers_find_their_term_and_their_moment(trace, read):
    domain = "(:functions (fuel ?v) (toll ?p)) (:action move :parameters (?from ?to))"
    problem = "(:objects a b car) (:init (= (fuel car) 3) (= (toll a) 1) (= (toll b) 1))"
    observations, _ = read_trace(*(TextFile("", text) for text in (trace, domain, problem)))
    assert " ".join(map(str, observations)) == read


@pytest.mark.parametrize(
    ("trace", "words"),
    [
        ("(at c3)\n(> (fual) 1)", "line 2: unknown function 'fual'. Did you mean 'fuel'?"),
        ("(> (toll c9) 1)", "line 1: unknown object 'c9'"),
        ("(> (toll ?c) 1)", "line 1: undefined variable"),
        ("time,fuel\n1,4\n2,3\n3,low", "line 4: (fuel) must be a number, or empty, not 'low'."),
        ("time,fuel\n1,4%\n2,3%", "line 2: (fuel) must be a number, or empty, not '4%'."),
        ('[{"at c3": true, "fuel": "low"}]', "(fuel) must be a number, or empty, not 'low'."),
        ("(fuel 3)", "line 1: 'fuel' is a function. Compare it with"),
    ],
)
def test_a_slip_in_a_comparison_is_refused(tmp_path, trace, words):
    with pytest.raises(InputError) as caught:
        observed(tmp_path, trace)
    assert words in str(caught.value)


def test_a_comparison_is_told_with_its_sign_between_its_sides():
    literal = measurement(("not", ("<=", ("fuel", "car"), "3")))
    assert literal.words == "not fuel car <= 3"


def test_the_windows_jobs_share_the_translation_of_the_whole_trace(tmp_path):
    task = changed(tmp_path, **WALK, obs_dat="(> (wear) 5)\n(< (heat) (fuel))")
    content = Content.of(task, Labels())
    tasks = (task, content.task, Trace.of(content, 0, (), 0).task)
    assert len(set(map(translation_key, tasks))) == 1 and not content.task.observations


def test_a_growing_trace_may_begin_to_read_a_function(tmp_path):
    online = OnlineRecognizer(changed(tmp_path, **WALK), Settings(method="exact", solver="highs"))
    assert online.observe("wear >= 6").goals[2].exact.observed_lower == 3
