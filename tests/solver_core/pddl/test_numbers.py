import math
from dataclasses import replace

import pytest

from solver_core import InputError, Settings, load_task, recognize
from solver_core.pddl.translator import translate_task
from solver_core.support.cancel import Cancel
from solver_core.tasks.syntax.goals import parse_goal
from tests.benchmarks.counters import without_numbers
from tests.data import costs
from tests.properties import counters
from tests.solver_core.pddl.corridors import (
    PRECONDITION,
    also,
    before_move,
    initially,
    solve,
    translated,
)
from tests.solver_core.pddl.numeric_domains import READ, action, case

FUNCTIONS = before_move("(:functions (fuel) (heat) (wear) (toll ?c - cell))")
TOLLS = " ".join(f"(= (toll c{i}) {i})" for i in range(7))


def corridor(needs="", effects="", start="(= (fuel) 4) (= (heat) 0) (= (wear) 0)", metric=""):
    """The precondition is on line 7 of the domain, and the effect on line 8."""
    return {
        "domain": [FUNCTIONS, (PRECONDITION, f"(and {PRECONDITION} {needs})"), also(effects)],
        "problem": [initially(f"{start} {TOLLS}"), ("SIS>))", f"SIS>)) {metric}")],
    }


@pytest.mark.parametrize("name", READ)
def test_a_usual_domain_means_what_its_arithmetic_says(name):
    counters.translation(each := READ[name])
    result = recognize(each.task, Settings(method="exact", solver="highs", time_limit=60))
    for goal, cost in zip(result.goals, each.optimal_observed(), strict=True):
        assert goal.observed_cost <= goal.exact.observed_lower <= cost <= goal.exact.observed_upper
    assert result.proved


def readings(problem):
    return {c.term.words: [a.args[-1] for a in c.atoms] for c in problem.sas.counters.values()}


def test_a_counter_has_the_values_that_it_can_reach(tmp_path):
    effects = "(decrease (fuel) 1.5) (increase (heat) 2) (increase (wear) 1)"
    changes = corridor("(> (fuel) 0)", effects)
    _, problem = translated(tmp_path, **changes, hyps_dat="heat >= 3")
    assert readings(problem) == {
        "fuel": ["= -0.5", "= 1", "= 2.5", "= 4"],
        "heat": ["= 0", "= 2", "> 3"],
    }
    assert "No condition, goal or metric reads 'wear', so it is left out." in problem.notes


def test_a_load_is_bounded_by_what_there_is_to_carry():
    found = readings(translate_task(load_task("fuel-and-load"), Cancel()))
    assert found["load red"] == [f"= {number}" for number in range(11)]


def test_counters_that_do_not_bind_cost_the_lp_nothing():
    task = load_task("fuel-and-load")
    plain = [replace(f, text=without_numbers(f.text)) for f in (task.domain, task.problem)]
    settings = Settings(solver="highs", constraints=("lmc",))
    tasks = task, replace(task, domain=plain[0], problem=plain[1])
    counted, uncounted = (costs(recognize(each, settings))[0] for each in tasks)
    assert counted == uncounted


def test_an_action_on_several_counters_takes_the_sum_of_their_values():
    names = ("food", "wood", "gold", "time")
    needs = " ".join(f"(>= ({name}) 1)" for name in names)
    each = case(
        f"(:predicates (built)) (:functions {' '.join(f'({name})' for name in names)})"
        + action("work", "", needs, " ".join(f"(decrease ({name}) 1)" for name in names))
        + action("build", "", "(<= (food) 97) (>= (wood) 50) (>= (gold) 50)", "(built)"),
        "",
        " ".join(f"(= ({name}) 100)" for name in names),
        "(built) (and (built) (> (time) 97))",
    )
    operators = translate_task(each.task, Cancel()).sas.operators
    assert len(operators) == 2 and sum(len(o.conditional) for o in operators) < 420
    result = recognize(each.task, Settings(method="exact", solver="highs"))
    assert [goal.exact.lower for goal in result.goals] == [4, math.inf]


@pytest.mark.parametrize(
    ("text", "pddl"),
    [
        ("fuel(t1) >= 3", "(>= (fuel t1) 3)"),
        ("fuel t1 = 3", "(= (fuel t1) 3)"),
        ("(fuel t1)≤-2.5", "(<= (fuel t1) -2.5)"),
        ("at(t1, a) & fuel>5", "(and (at t1 a) (> (fuel) 5))"),
        ("(at t1 a), fuel-left t1 != 0", "(and (at t1 a) (not (= (fuel-left t1) 0)))"),
        ("a(x) + 2 * b(x, y) - 1 < c", "(< (- (+ (a x) (* 2 (b x y))) 1) (c))"),
        ("(a + b) / 2 == 4 | !(c > d)", "(or (= (/ (+ (a) (b)) 2) 4) (not (> (c) (d))))"),
        ("(!= (fuel) 4)", "(not (= (fuel) 4))"),
        ("(+ (a) (b)) > 1", "(>(+(a)(b)) 1)"),
        ("(forall (?t - truck) (fuel(?t) > 1))", "(forall (?t - truck) (> (fuel ?t) 1))"),
    ],
)
def test_a_goal_may_compare_as_people_write_it(text, pddl):
    goal = parse_goal(f"Named: {text}")
    assert (goal.formula.tree, str(goal)) == (parse_goal(pddl).formula.tree, text)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (
            corridor("(> (fuel) 0)", "(increase (fuel) (- (toll ?to) 2))"),
            "domain.pddl, line 8: the counter (fuel) has no known bound: this effect may make it "
            "grow without end. Bound 'fuel' in the action's precondition, as with (< (fuel) 100).",
        ),
        (
            corridor("(> (fuel) (heat))", "(decrease (fuel) 1) (decrease (heat) 1)"),
            "line 8: the counter (fuel) has no known bound: this effect may make it fall",
        ),
        (
            corridor("(> (fuel) 0)", "(decrease (fuel) 0.0001)"),
            "line 8: the counter (fuel) takes more values than the limit of 5,000. Count 'fuel' in",
        ),
        (
            corridor("(> (fuel) 0)", "(scale-down (fuel) 2)"),
            "(fuel) takes numbers with more digits",
        ),
        (corridor("(> (fuel) 0)", "(scale-up (fuel) (fuel))"), "(fuel) has no known bound"),
        (
            corridor("(< (+ (fuel) (heat)) 900)", "(increase (fuel) 1) (increase (heat) 1)"),
            "read together with 1 more, takes 898 values. The actions and comparisons then have",
        ),
        (
            corridor("", "(increase (heat) 1)", metric="(:metric maximize (heat))"),
            "template.pddl, line 11: the metric 'maximize (heat)' is not supported: (move c0 c1) "
            "may improve it (",
        ),
        (
            corridor("", "(assign (heat) 1)", metric="(:metric minimize (heat))"),
            "line 8: the metric 'minimize (heat)' is no sum of action costs",
        ),
        (
            corridor("", "(increase (heat) 1)", metric="(:metric minimize (* (heat) (heat)))"),
            "It must be a weighted sum of functions.",
        ),
        (corridor(metric="(:metric maximize (total-time))"), "It rewards long plans."),
        (corridor(metric="(:metric minimize (fual))"), "function 'fual'. Did you mean 'fuel'?"),
        (corridor("(=> (fuel) 1)"), "line 7: '=>' can't hold brackets here. Did you mean '>='?"),
        (corridor("(> (at ?to) 1)"), "line 7: 'at' is a predicate, so it has no number."),
        (corridor("((fuel) > 1)"), "line 7: in PDDL the sign comes first"),
        (corridor(start="(assign (fuel) 4)"), "line 4: a value is given as (= "),
        (corridor("(fuel)"), "line 7: 'fuel' is a function. Compare it"),
        (corridor("(decrease (fuel) 1)"), "line 7: 'decrease' is an effect, and no condition."),
        (corridor("", "(= (fuel) 1)"), "To set a number, write (assign …)."),
        (corridor(start="(fuel 4)"), "line 4: 'fuel' is a function: write (= (fuel …) NUMBER)."),
        (corridor() | {"hyps_dat": "1 < fuel < 3"}, "hyps.dat, line 1: a comparison has two sides"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_remedy(tmp_path, changes, words):
    with pytest.raises(InputError) as caught:
        solve(tmp_path, **changes)
    assert words in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (corridor("(> (fuel) 0)", start=""), "(fuel) has no value in (:init …), so no comparison"),
        (
            corridor("(> (fuel) 0)", "(decrease (fuel) 1) (when (at c4) (assign (fuel) 4))"),
            "line 8: (move c4 c3) can't apply where its effects give (fuel) two different values.",
        ),
        (
            corridor("(>= (fuel) 0)", "(assign (fuel) (/ (toll c0) (fuel)))"),
            "can't apply where this effect divides by zero.",
        ),
        (corridor() | {"hyps_dat": "(at c0)\nfuel > 4"}, "(fuel > 4) holds in no state"),
    ],
)
def test_a_note_tells_of_what_numbers_rule_out(tmp_path, changes, words):
    assert words in " ".join(solve(tmp_path, **changes).warnings)


@pytest.mark.parametrize(
    ("effects", "metric", "to_c4"),
    [
        ("(increase (wear) (toll ?to))", "minimize (wear)", 4),
        ("(decrease (fuel) 0.5)", "maximize (fuel)", 0.5),
        ("(increase (wear) 1) (increase (heat) 3)", "minimize (+ (wear) (* (toll c2) (heat)))", 7),
        ("(increase (total-cost) 2)", "minimize (+ (* 3 (total-cost)) (total-time))", 7),
        ("(when (at c3) (increase (total-cost) 9))", "minimize (total-cost)", 9),
    ],
)
def test_a_cost_may_have_any_name(tmp_path, effects, metric, to_c4):
    result = solve(tmp_path, **corridor("", effects, metric=f"(:metric {metric})"))
    assert (result.goals[2].cost, result.warnings) == (to_c4, ())
