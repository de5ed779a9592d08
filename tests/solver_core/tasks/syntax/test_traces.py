import json

import pytest

from solver_core import InputError
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.traces import read_trace

DOMAIN = "(define (domain d) (:action move :parameters (?here ?there - (either a b))))"
STEPS = ["(move a b)", "(move b c)"]
DOWNWARD = "[t=0.1s, 9 KB] Actual search time: 0s\n{}[t=0.1s, 9 KB] Plan length: 2 step(s).\n"


def read(text, domain=DOMAIN):
    observations, notes = read_trace(TextFile("obs", text), TextFile("domain", domain))
    return list(map(str, observations)), " ".join(notes)


@pytest.mark.parametrize(
    "text",
    [
        "\x1b[1;32m(move a b)\x1b[0m\n\x1b[K(move \x1b[33mb\x1b[m c)",
        "```pddl\n(move a b)\n```\n(move b c)",
        '// seen today\n[{"action": " move ", "args": ["a", "b"]}, "move b c"]',
        "```\nmove a b\nmove b c",
        "- `(move a b)`\n- `(move b c)`",
        "[move(a, b), move(b, c)]",
        "['move a b', 'move b c']",
        json.dumps(STEPS),
        json.dumps([["move", "a", "b"], ["move", ["b", "c"]]], indent=1),
        '{"action": "move", "args": ["a", "b"]}\n{"name": "move(b, c)", "time": 2}',
        '[{"action": "move", "to": "b", "from": "a"}, {"name": "move", "arg2": "c", "arg1": "b"}]',
        '[{"name": "move", "args": {"?there": "b", "?here": "a"}}, "move b c"]',
        json.dumps({"result": {"plan": [{"action": "(:action move)", "name": s} for s in STEPS]}}),
        json.dumps({"result": {"output": {"sas_plan": "\n".join([*STEPS, "; cost = 2"])}}}),
        "to,action,from\nb,move,a\nc,move,b",
        "Target;Action;Source\nb;move;a\nc;move;b",
        "param 10,param 2,action\nb,a,move\nc,b,move",
        "action,there,note,here\nmove,b,x,a\nmove,c,y,b",
        "| step | action |\n|---|:--:|\n| 1 | (move a b) |\n| 2 | (move b c) |",
        "Found Plan:\n0.0: (move a b)\n1.0: (move b c)\n\nPlan-Length:2\nMetric (Search):2.0",
        "b (2.0 | 0.1)\n;;;; Solution Found\n0.0: (move a b) [1]\n1.0: (move b c) [1]\nBye",
        DOWNWARD.format("move a b (1)\nmove b c (1)\n")
        + "Actual search time: 0s\nSearch stopped without finding a solution.",
        "(move a b)\n; cost = 1 (unit cost)\n(move b c)",
    ],
)
def test_one_plan_in_any_form(text):
    assert read(text) == (STEPS, "")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        (DOWNWARD.format("move a c (9)\n") + DOWNWARD.format("move a b (1)\nmove b c (1)\n"), 5),
        ("(move a c)\n; cost = 9 (general cost)\n(move a b)\n(move b c)\n; cost = 2", 3),
        ("0: (move a d)\n1: (move d c)\n\n0: (move a b)\n1: (move b c)", 4),
        ("Plan 1:\nmove a c\nPlan 2:\nmove a b\nmove b c", 4),
        (json.dumps({"plans": [["(move a c)"], STEPS]}, indent=1), 7),
    ],
)
def test_of_several_plans_the_last_is_used_and_a_note_says_so(text, line):
    note = f"The trace holds 2 plans. Only the last is used, from line {line}."
    assert read(text) == (STEPS, note)


def test_a_note_tells_what_code_fences_left_out_or_joined():
    steps, notes = read("First:\n```\nmove a b\n```\nThen:\n~~~lisp\nmove b c\n~~~\nDone.")
    assert steps == STEPS and "left out" in notes and "2 blocks" in notes


def test_a_planners_goal_step_is_left_out_unless_the_domain_has_it():
    text = "0: MOVE A B\n1: MOVE B C\n2: REACH-GOAL"
    steps, note = read(text)
    assert steps == STEPS and "(reach-goal)" in note
    assert read(text, "(:action reach-goal)") == ([*STEPS, "(reach-goal)"], "")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('["(move a b)",\n "(move b c)"', "line 2: this JSON is broken"),
        ('[{"action": "", "args": []}]', "is no action"),
        ('{"status": "error", "plan": null}', "is no action"),
        (
            "[t=1s] f = 3\nSearch stopped without finding a solution.",
            "line 2: the planner found no",
        ),
        ("(imply (move a b) (move b c))", "line 1: 'imply' has no place"),
    ],
)
def test_what_holds_no_plan_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)
