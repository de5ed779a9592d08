"""The parts of PDDL beyond STRIPS give the right costs, and tasks of a fair size."""

import pytest

from solver_core.pddl import ground, stages
from solver_core.pddl.translator import translation_key
from solver_core.tasks.syntax.traces import parse_percepts
from tests.solver_core.pddl.corridors import (
    PRECONDITION,
    also,
    before_move,
    changed,
    initially,
    predicates,
    solve,
    translated,
)

BOXES = [("- cell", "- cell " + " ".join(f"b{i}" for i in range(40)) + " - box")]
BOX_ACTIONS = [
    ("(:types cell)", "(:types cell box)"),
    predicates("(held ?b) (wet ?b)"),
    before_move("(:action take :parameters (?b - box) :effect (held ?b))"),
    before_move("(:action dip :parameters (?b - box) :effect (wet ?b))"),
]


def optimal(folder, domain=(), problem=(), **files):
    result = solve(folder, domain, problem, "exact", obs_dat="", **files)
    assert all(goal.exact.lower == goal.exact.upper for goal in result.goals)
    return [goal.exact.lower for goal in result.goals]


def test_goals_may_be_formulas_also_beside_the_placeholder(tmp_path):
    goals = "(imply (at c3) (at c0))\nat(c0) | at(c5)\n(not (exists (?c) (and (at ?c) (cell ?c))))"
    assert optimal(tmp_path, hyps_dat=goals)[:2] == [1, 2]
    common = [("<HYPOTHESIS>", "<HYPOTHESIS> (or (at c0) (at c1))")]
    assert optimal(tmp_path, problem=common, hyps_dat="(not (at c1))\n(not (at c6))") == [3, 2]


def test_derived_predicates_may_recurse_through_forall_and_be_negated(tmp_path):
    rules = """
      (:derived (swept ?c) (and (seen ?c) (forall (?d) (imply (below ?d ?c) (swept ?d)))))
      (:derived (dirty) (not (swept c2)))"""
    domain = [predicates("(seen ?c) (below ?a ?b) (swept ?c) (dirty)"), before_move(rules)]
    problem = [initially("(below c0 c1) (below c1 c2)")]
    goals = "(not (dirty))\n(dirty), (seen c1)"
    assert optimal(tmp_path, [*domain, also("(seen ?to)")], problem, hyps_dat=goals) == [3, 2]


def test_what_is_derived_from_constants_is_constant(tmp_path):
    rule = "(:derived (far ?a ?b) (or (next ?a ?b) (exists (?c) (and (next ?a ?c) (far ?c ?b)))))"
    leap = (PRECONDITION, "(and (at ?from) (far ?from ?to))")
    _, problem = translated(tmp_path, [predicates("(far ?a ?b)"), before_move(rule), leap])
    assert (len(problem.sas.operators), problem.sas.axioms) == (49, ())


@pytest.mark.parametrize(
    "condition",
    [
        "(forall (?b - box) (imply (held ?b) (wet ?b)))",
        "(not (exists (?b - box) (and (held ?b) (not (wet ?b)))))",
        "(and " + " ".join(f"(or (wet b{i}) (not (held b{i})))" for i in range(40)) + ")",
    ],
)
def test_quantifiers_and_disjunctions_are_not_multiplied_out(tmp_path, condition):
    domain = [*BOX_ACTIONS, (PRECONDITION, f"(and (at ?from) (next ?from ?to) {condition})")]
    problem = [*BOXES, initially("(held b7) (held b39)")]
    assert len(translated(tmp_path, domain, problem)[1].sas.operators) < 300
    assert optimal(tmp_path, domain, problem, hyps_dat="(at c4)") == [3]


@pytest.mark.parametrize(
    ("condition", "steps", "allowed"),
    [
        ("(exists (?a ?b - box) (and (held ?a) (wet ?b)))", "take b1, dip b2, move c3 c4", "move"),
        ("(forall (?a ?b - box) (or (held ?a) (not (wet ?b))))", "dip b1, take b2", "dip"),
    ],
)
def test_a_large_condition_is_shared_by_the_actions_that_have_it(
    tmp_path, monkeypatch, condition, steps, allowed
):
    monkeypatch.setattr(ground, "MOST_CASES", 1_000)
    domain = [*BOX_ACTIONS, (PRECONDITION, f"(and (at ?from) (next ?from ?to) {condition})")]
    sas = stages.translate(*translation_key(changed(tmp_path, domain, BOXES))).sas
    assert sum(len(operator.preconditions) for operator in sas.operators) == 2 * 12
    state = sas.initial
    for action in parse_percepts(steps):
        assert len(sas.applicable(state)) == 80 + 2 * (action.words.startswith(allowed))
        state = sas.successor(state, sas.operators[sas.by_action[action][0]])


def test_conditional_effects_are_split_only_where_they_are_few(tmp_path):
    def sas(effect):
        return translated(tmp_path, [*BOX_ACTIONS, also(effect)], BOXES)[1].sas

    few, many = sas("(when (held b0) (wet b1))"), sas("(forall (?b) (when (held ?b) (wet ?b)))")
    assert (len(few.operators), few.has_conditional_effects) == (80 + 24, False)
    assert sorted(len(operator.conditional) for operator in many.operators) == [0] * 80 + [40] * 12


@pytest.mark.parametrize("most", [1, ground.MOST_CASES])
def test_an_atom_that_is_deleted_and_added_ends_up_true(tmp_path, monkeypatch, most):
    monkeypatch.setattr(ground, "MOST_CASES", most)
    domain = [*BOX_ACTIONS, also("(not (wet b0)) (when (held b0) (wet b0))")]
    task = changed(tmp_path, domain, BOXES, obs_dat="dip b0\nmove c3 c4\ntake b0\nmove c4 c5")
    sas = stages.translate(*translation_key(task)).sas
    (variable, true) = next(fact for atom, fact in sas.facts.items() if atom.words == "wet b0")
    state, wet = sas.initial, []
    for action in task.percepts:
        (index,) = set(sas.applicable(state)) & set(sas.by_action[action])
        state = sas.successor(state, sas.operators[index])
        wet.append(state[variable] == true)
    assert wet == [True, False, False, True]


def test_a_group_that_a_ground_action_breaks_is_no_variable(tmp_path):
    ring = """(:action ring :parameters (?a ?b - cell) :precondition (and (at ?a) (at ?b))
      :effect (and (not (at ?a)) (at ?b) (rang)))"""
    domain = [predicates("(rang)"), before_move(ring)]
    assert optimal(tmp_path, domain, hyps_dat="(rang), (at c4)") == [2]
