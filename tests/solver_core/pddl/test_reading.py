"""A slip in PDDL gives a refusal or a note, and never another task in silence."""

import math

import pytest

from solver_core import InputError, load_task, recognize
from solver_core.support.errors import suggestion
from tests.data import corridor, costs, plain
from tests.solver_core.pddl.corridors import (
    METRIC,
    PRECONDITION,
    also,
    before_move,
    initially,
    predicates,
    solve,
    translated,
)

FUNCTIONS = before_move("(:functions (total-cost) (toll ?c - cell) (fee) - number)")
TOLLS = initially("(= (fee) 4) " + " ".join(f"(= (toll c{i}) {i})" for i in range(7)))


def charging(amount, *problem):
    domain = [FUNCTIONS, also(f"(increase (total-cost) {amount})")]
    return {"domain": domain, "problem": [TOLLS, METRIC, *problem]}


@pytest.mark.parametrize(
    ("amount", "to_c4"),
    [
        ("(+ 1 2 (toll ?to))", 7),
        ("(* 2 (toll ?from))", 6),
        ("(- (toll ?to) (- 1))", 5),
        ("(/ (+ (toll ?from) (toll ?to)) (fee))", 1.75),
        ("fee", 4),
        (".5", 0.5),
        ("1e3", 1000),
        ("0.1) (increase (total-cost) 0.2", 0.3),
    ],
)
def test_a_cost_is_worked_out_whole(tmp_path, amount, to_c4):
    assert solve(tmp_path, **charging(amount)).goals[2].cost == to_c4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (charging("(tol ?to)"), "line 8: unknown function 'tol'. Did you mean 'toll'?"),
        (charging("(toll ?to ?from)"), "line 8: the function 'toll' takes 1 argument, not 2"),
        (charging("(toll ?too)"), "line 8: undefined variable: '?too'. Did you mean '?to'?"),
        (charging("(toll ?to) 2"), "line 8: 'increase' takes a function and one amount"),
        (charging("(1 + (toll ?to))"), "line 8: an amount is a number, a function, or arithmetic"),
        (charging("1,5"), "line 8: '1,5' is not a number. Write decimals with a point."),
        (charging("(- 2 (toll ?to))"), "line 5: the cost of (move c2 c3) is negative"),
        (charging("(/ 1 (toll ?to))"), "line 5: the cost of (move c1 c0) divides by zero"),
        (charging("1e40"), "more digits than the limit"),
        (charging(1, ("(toll c2)", "(tol c2)")), "template.pddl, line 4: unknown function 'tol'"),
        (charging(1, ("(toll c2)", "(toll c1)")), "(toll c1) is given two different values"),
        (charging(1, ("minimize", "maximize")), "the metric 'maximize (total-cost)' is not"),
        ({"domain": [also("(increase (totalcost) 1)")]}, "Did you mean 'total-cost'?"),
        (
            {"domain": [(PRECONDITION, "(exists (?c - cel) (at ?c))")]},
            "domain.pddl, line 7: unknown type 'cel'",
        ),
        ({"domain": [("?to - cell)\n", "?to - (either cell rom))\n")]}, "unknown type 'rom'"),
        ({"domain": [before_move("(:constants home - cel)")]}, "line 5: unknown type 'cel'"),
        ({"problem": [("- cell", "- cells")]}, "template.pddl, line 3: unknown type 'cells'"),
        ({"hyps_dat": "(forall (?c - cel) (at ?c))"}, "hyps.dat, line 1: unknown type 'cel'"),
        ({"domain": [(":precondition", ":preconditions")]}, "Did you mean ':precondition'?"),
        ({"domain": [(PRECONDITION, "((at ?from) (at ?to))")]}, "line 7: a name must follow"),
        ({"domain": [(PRECONDITION, "(not (at ?from) (at ?to))")]}, "line 7: 'not' takes one"),
        ({"domain": [also("(or (at c0) (at c1))")]}, "line 8: an effect can't be"),
        ({"domain": [also("(oneof (at c0) (at c1))")]}, "line 8: nondeterministic effects"),
        ({"domain": [(PRECONDITION, "(preference p (at ?to))")]}, "line 7: preferences are not"),
        ({"problem": [initially("(not (at c3))")]}, "line 4: (at c3) is given as both true and"),
        (
            {"domain": [predicates("(p)"), before_move("(:derived (p) (not (p)))")]},
            "line 5: 'p' is derived from a negation that depends on itself",
        ),
        (
            {
                "domain": [predicates("(p)"), before_move("(:derived (p) (at c0))")],
                "problem": [initially("(p)")],
            },
            "template.pddl, line 4: 'p' is derived, so (:init …) can't set it",
        ),
        ({"obs_dat": "(move c3 c4)\n~move(c4, c5)~"}, "obs.dat, line 2: (move c4 c5) is an action"),
        ({"hyps_dat": "(move c3 c4)"}, "hyps.dat, line 1: (move c3 c4) is an action"),
    ],
)
def test_a_slip_is_refused_at_its_line(tmp_path, changes, message):
    with pytest.raises(InputError) as caught:
        solve(tmp_path, **changes)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        (
            charging("(toll ?to)", ("(= (toll c0) 0)", "")),
            "The cost (toll c0) has no value, so (move c1 c0) can never apply.",
        ),
        ({"problem": [METRIC]}, "No action increases the metric"),
        (
            {"problem": [("c0 c1", "c1"), ("- cell", "- cell c0"), ("(next c1)", "(next c0 c1)")]},
            "'c0' should be of type cell, but it has no type",
        ),
        ({"problem": [("- cell", "- cell attic")]}, "No type is given for 'attic'"),
        ({"domain": [("(:types cell)", "(:types cell room - cel)")]}, None),
        (
            {"domain": [("(:types cell)", "(:types room - cel cell)")]},
            "The type 'cel' is declared only as a parent. Did you mean 'cell'?",
        ),
        ({"domain": [("(at ?c - cell)", "(at ?c - cel)")]}, "line 4: unknown type 'cel'"),
        ({"problem": [("- cell", "C0 - cell")]}, "letter case, so 'C0' and 'c0' are one object"),
        ({"domain": [before_move("(:constants C0 - cell)")]}, "letter case"),
        (
            {"domain": [("(:types cell)", "(:types cell box) (:constants c0 - box)")]},
            "'c0' is declared twice, so it has the types 'box' and 'cell'",
        ),
        ({"problem": [("- cell", "c0 - cell")]}, None),
    ],
)
def test_what_is_legal_but_likely_a_slip_gets_a_note(tmp_path, changes, note):
    notes = translated(tmp_path, **changes)[1].notes
    assert [note in each for each in notes] == ([True] if note else [])


def test_pddl_pasted_with_its_code_fence_keeps_its_line_numbers(tmp_path):
    def fence(name, last):
        text = plain(name)
        return [(text, f"Here it is (in full):\n```lisp\n{text}{last}\n```\nEnjoy!")]

    result = solve(tmp_path, fence("domain.pddl", ""), fence("template.pddl", ""))
    assert costs(result) == ([3, 3, 1], [7, 3, 3])
    with pytest.raises(InputError, match="line 11: '\\)' stands outside"):
        solve(tmp_path, fence("domain.pddl", ")"))


@pytest.mark.parametrize(
    ("goal", "why"),
    [
        ("(at c4), (next c0 c6)", "(next c0 c6) is false at the start, and no action makes 'next'"),
        ("(at island)", "(at island) is false at the start, and no 'move' that would make it true"),
        ("(not (seen c3))", "(seen c3) is true at the start, and no action makes 'seen' false."),
        ("(seen c1), (at c0), (at c6)", "(at c0) and (at c6) never hold together."),
        ("(at c0), (not (at c0))", "(at c0) and (not (at c0)) never hold together."),
        ("(forall (?c - cell) (seen ?c))", "(seen island) is false at the start"),
        ("(or (at island) (next c0 c0))", "(or (at island) (next c0 c0)) holds in no state"),
    ],
)
def test_an_unreachable_goal_is_told_with_its_atom_and_cause(tmp_path, goal, why):
    domain = [predicates("(seen ?c)"), also("(seen ?to)")]
    result = solve(tmp_path, domain, [initially("(seen c3)")], hyps_dat=f"(at c0)\n{goal}")
    assert result.goals[1].cost == math.inf
    assert why in " ".join(result.warnings)


@pytest.mark.parametrize(
    ("word", "hint"),
    [("mvoe", "move"), ("pickup", "pick-up"), ("bax", "box"), ("fly", None), ("c9", None)],
)
def test_only_a_related_word_is_suggested(word, hint):
    found = suggestion(word, ["move", "pick-up", "box", "c0", "stack"])
    assert found == (f" Did you mean '{hint}'?" if hint else "")


@pytest.mark.parametrize(
    ("whole", "line", "before"),
    [("(:types cell)", 3, ":predicates"), ("(and (at ?from) (next ?from ?to))", 7, ":effect")],
)
def test_a_missing_bracket_is_reported_where_it_is_missing(tmp_path, whole, line, before):
    domain = plain("domain.pddl").replace(whole, whole[:-1])
    with pytest.raises(InputError, match=rf"line {line}: a '\)' is missing .* '{before}'"):
        recognize(load_task(corridor(tmp_path, domain_pddl=domain)))
