"""What people and language models write by mistake is read as meant, or refused by its cause."""

import math

import pytest

from solver_core import InputError, load_files
from solver_core.pddl.reading.task import read_task
from solver_core.tasks.model import TextFile
from tests.data import PLAIN, costs, plain
from tests.solver_core.pddl.corridors import (
    EFFECT,
    METRIC,
    PRECONDITION,
    also,
    before_move,
    initially,
    predicates,
    solve,
    translated,
)

AS_EVER = ([3, 3, 1], [7, 3, 3])
PARAMETERS = "(?from ?to - cell)"
UNTYPED = [("(:types cell)", ""), (" - cell", "")]


@pytest.mark.parametrize(
    "changes",
    [
        {"domain": [(PARAMETERS, "(?from- cell ?to- cell)")]},
        {"domain": [(PARAMETERS, "(?from ?to-(either cell))")]},
        {"domain": [("(at ?c - cell)", "(at ?c- cell)")]},
        {"domain": [before_move("(:functions (toll ?c- cell)- number (fee)-number)")]},
        {"domain": [(PRECONDITION, f"(and {PRECONDITION} (exists (?c- cell) (next ?to ?c)))")]},
        {"domain": [predicates("(seen ?c)"), also("(forall (?c- cell) (not (seen ?c)))")]},
        {"domain": [predicates("(near ?c)"), before_move("(:derived (near ?c- cell) (at ?c))")]},
        {"domain": [("(:types cell)", "(:types cell- place)"), ("?to - cell", "?to - place")]},
        {"domain": [before_move("(:constants attic- cell)")]},
        {"problem": [("island - cell", "island- cell")]},
        {"problem": [("c6 island - cell", "c6- cell island - cell")]},
        {"problem": [("<HYPOTHESIS>", "(exists (?c- cell) (at ?c)) <HYPOTHESIS>")]},
    ],
)
def test_a_dash_that_touches_a_name_is_read_with_a_note(tmp_path, changes):
    result = solve(tmp_path, **changes)
    assert costs(result) == AS_EVER
    assert sum("needs a space" in note for note in result.warnings) == 1


@pytest.mark.parametrize(
    "changes",
    [
        {"domain": [(PARAMETERS, "(?from -cell ?to -cell)")]},
        {"domain": [("?from", "?from-")]},
        {"domain": [("cell", "cell-")], "problem": [("cell", "cell-")]},
        {"problem": [("c1", "c1-"), ("island", "na+ cl- island")]},
        {"problem": [("c1", "#1"), ("c2", "paris\u2013lyon"), ("island", "r1.2 d'été किला")]},
        {"problem": [("(:init", "; # not \u2013 code //\n(:init")]},
    ],
)
def test_odd_names_that_are_meant_stay_as_they_are(tmp_path, changes):
    result = solve(tmp_path, **changes)
    assert (costs(result), result.warnings) == (AS_EVER, ())


@pytest.mark.parametrize("variables", ["?c- cell", "?c -cell", "?c-(either cell)"])
def test_a_dash_may_touch_a_goals_variable(tmp_path, variables):
    result = solve(tmp_path, hyps_dat=f"(exists ({variables}) (and (at ?c) (next ?c c0)))")
    assert costs(result) == ([2], [6])


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        *(
            ({"problem": [("c2 c3 c4", f"c2\n c3{mark} west\n c4")]}, f"line 4: {cause}")
            for mark, cause in [
                (" #", "'#' starts no comment"),
                (" //", "'//' starts no comment"),
                (" --", "'--' starts no comment"),
                (" /*", "'/*' starts no comment"),
                (" %", "'%' starts no comment"),
                (" #the", "'#the' is no name. '#' starts no comment"),
                ("#", "'c3#' is no name"),
                (",", "'c3,' is no name"),
                (" ...", "'...' is no name"),
                (" →", "'→' is no name"),
                (" :", "':' is no name"),
            ]
        ),
        ({"problem": [("- cell", "\u2013 cell")]}, "line 3: '\u2013' is not the hyphen"),
        ({"problem": [(" - cell", "\u2014cell")]}, "line 3: 'island\u2014cell' is no name"),
        ({"domain": [("?to - cell", "?to \u2212cell")]}, "line 6: '\u2212' is not the hyphen"),
        ({"domain": [("(:types cell)", "(:types cell #rooms\n)")]}, "line 3: '#rooms' is no name"),
        ({"domain": [(EFFECT, f"{EFFECT} # 1) go\n")]}, "line 8: '#' starts no comment"),
        ({"domain": UNTYPED, "problem": [("- cell", "- cell#all")]}, "'cell#all' is no name"),
        ({"problem": [initially("# (at c4)\n")]}, "line 4: '#' starts no comment"),
    ],
)
def test_a_stray_mark_is_refused_at_its_line(tmp_path, changes, message):
    with pytest.raises(InputError) as caught:
        solve(tmp_path, **changes)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "kind"),
    [
        ({"domain": UNTYPED}, "cell"),
        ({"domain": UNTYPED, "problem": [("c6 island - cell", "c6- cell")]}, "cell"),
        ({"problem": [("- cell", "- cell r2 - robot")]}, "robot"),
    ],
)
def test_a_type_that_only_the_problem_uses_is_read_with_a_note(tmp_path, changes, kind):
    goals = f"(at c0)\n(at c6)\n(and (at c4) (exists (?x - {kind}) (not (at ?x))))"
    result = solve(tmp_path, **changes, hyps_dat=goals)
    assert costs(result) == AS_EVER
    assert f"The problem uses '{kind}', but the domain declares no" in " ".join(result.warnings)


@pytest.mark.parametrize(
    "changes",
    [
        {"problem": [("- cell", "- room")]},
        {"problem": [("island - cell", "- cell island - cel")]},
        {"domain": [("(:types cell)", "")]},
    ],
)
def test_an_undeclared_type_that_the_actions_would_need_is_refused(tmp_path, changes):
    with pytest.raises(InputError, match=r"template\.pddl, line 3: unknown type"):
        solve(tmp_path, **changes)


def test_vars_are_no_part_of_a_steps_name(tmp_path):
    domain = [
        (PARAMETERS, "(?to - cell) :vars (?from - cell)"),
        before_move("(:functions (total-cost) (toll ?c - cell))"),
        also("(increase (total-cost) (toll ?from))"),
    ]
    tolls = initially(" ".join(f"(= (toll c{i}) {i})" for i in range(7)))
    result = solve(tmp_path, domain, [tolls, METRIC], "exact", obs_dat="(move c4)\n(move c5)")
    assert [goal.exact.observed_upper for goal in result.goals] == [22, 12, 12]
    with pytest.raises(InputError, match="takes 1 argument"):
        solve(tmp_path, domain, [tolls, METRIC])
    with pytest.raises(InputError, match="'\\?to' is declared twice"):
        solve(tmp_path, [(PARAMETERS, f"{PARAMETERS} :vars (?to - cell)")])


def barred_by(condition):
    return PRECONDITION, f"(and {PRECONDITION} {condition})"


def breaking(cell):
    return before_move(
        f"(:action dig :parameters (?c) :precondition {cell} :effect (not (wall ?c)))"
    )


@pytest.mark.parametrize(
    ("domain", "impossible"),
    [
        ([barred_by("(not (wall ?to))")], (0,)),
        ([barred_by("(not (= ?to c1))")], (0,)),
        ([barred_by("(imply (wall ?to) (wall ?from))")], (0,)),
        ([barred_by("(not (wall ?to))"), breaking("(= ?c c6)")], (0,)),
        ([barred_by("(not (wall ?to))"), breaking("(at ?c)")], (0,)),
        ([barred_by("(not (wall ?to))"), breaking("(= ?c c1)")], ()),
        ([(EFFECT, f"(when (not (wall ?to)) {EFFECT})")], (0,)),
    ],
)
def test_a_step_out_of_a_wall_is_impossible(tmp_path, domain, impossible):
    domain = [predicates("(wall ?c)"), *domain]
    result = solve(tmp_path, domain, [initially("(wall c1)")], obs_dat="(move c1 c2)\n(move c3 c4)")
    assert result.impossible == impossible and result.selected
    assert (result.goals[0].cost == math.inf) == bool(impossible)


@pytest.mark.parametrize("goals", [None, PLAIN / "hyps.dat"])
@pytest.mark.parametrize(
    ("names", "message"),
    [
        (("template.pddl", "domain.pddl"), "are swapped"),
        (("domain.pddl", "domain.pddl"), "Both files are domains"),
        (("template.pddl", "template.pddl"), "Both files are problems"),
    ],
)
def test_files_of_the_wrong_kind_are_called_so(names, message, goals):
    with pytest.raises(InputError, match=message):
        load_files(*(PLAIN / name for name in names), goals)
    with pytest.raises(InputError, match=message):
        read_task(*(TextFile(name, plain(name)) for name in names))


@pytest.mark.parametrize(
    "goal",
    [
        *("(> (fuel) 5)", "(and (at c0) (<= 5 (fuel c0)))", "( = (fuel c0) 0)", "(>(fuel) 5)"),
        *("(not (< (+ (fuel) 1) 2))", "fuel(c0) >= 5", "(at c0), fuel != 0", "fuel>5"),
        *("(fuel c0) < (fuel c1)", "(>= fuel 5)", "(= fuel 2.5)", "(or (at c0) (> fuel 5))"),
    ],
)
def test_a_comparison_of_no_function_is_called_so(tmp_path, goal):
    with pytest.raises(InputError, match=r"hyps\.dat, line 2: unknown function 'fuel'"):
        solve(tmp_path, hyps_dat=f"(at c0)\n{goal}")


def test_a_predicate_may_be_named_like_a_comparison(tmp_path):
    changes = {"domain": [("next", "<")], "problem": [("next", "<")]}
    assert costs(solve(tmp_path, **changes, hyps_dat="(at c0) (< c0 c1) (= c0 c0)")) == ([3], [7])


@pytest.mark.parametrize(
    ("goal", "misfit"),
    [
        ("(at b1)", "argument 1 of 'at' must be of type cell, and 'b1' is not."),
        ("(at c0), (not (next c0 b1))", "argument 2 of 'next' must be of type cell, and 'b1'"),
        ("(exists (?b - box) (or (at c0) (at ?b)))", "and '?b' is not."),
        ("(forall (?x) (at ?x))", None),
        ("(marked b1)", None),
    ],
)
def test_an_argument_is_ill_typed_only_if_nothing_puts_it_there(tmp_path, goal, misfit):
    domain = [
        ("(:types cell)", "(:types cell box)"),
        predicates("(marked ?c - cell)"),
        before_move("(:action mark :parameters (?b - box) :effect (marked ?b))"),
    ]
    task, problem = translated(tmp_path, domain, [("- cell", "- cell b1 - box")], hyps_dat=goal)
    found = problem.vocabulary.goal_misfit(task.goals[0])
    assert misfit in found if misfit else found is None
