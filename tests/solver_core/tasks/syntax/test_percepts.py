import json

import pytest

from solver_core import InputError
from solver_core.tasks.groups import trace_lines
from solver_core.tasks.model import Task, TextFile
from solver_core.tasks.syntax.growing import with_readable_lines
from solver_core.tasks.syntax.traces import parse_percepts, read_trace

DOMAIN = TextFile(
    "domain",
    """(define (domain d) (:types cell) (:predicates (at ?c - cell) (lit) (door-open) (ring))
    (:action move :parameters (?from ?to - cell)) (:action ring :parameters ()))""",
)
PROBLEM = TextFile("problem", "(define (problem p) (:objects a b c - cell))")
STATES = ["(:state (at a))", "(move a b)", "(:state (at b) (lit))"]
ROWS = ["~(at a) ^ (not (at b))~", "~(at b) ^ (lit)~"]


def read(text):
    observations, notes = read_trace(TextFile("obs", text), DOMAIN, PROBLEM)
    return trace_lines([each.percept for each in observations]), " ".join(notes)


def jsonl(*values):
    return "".join(json.dumps(value) + "\n" for value in values)


FORMS = {
    "(at b)\nat(c)\n09:15 at a\nAT_B": ["~(at b)~", "~(at c)~", "~(at a)~", "~(at b)~"],
    "(not (at b))\n!at(b)\nnot at b": ["~(not (at b))~"] * 3,
    "(and (at b) (lit))\n~(AT B)) ^ (LIT)~\nat(b) & lit": ["~(at b) ^ (lit)~"] * 3,
    "(and (at b) ; here\n  (lit))\n(move b c)": ["~(at b) ^ (lit)~", "(move b c)"],
    "(at b), (lit) (move b c)": ["~(at b)~", "~(lit)~", "(move b c)"],
    "(ring)\n~(ring)~\n(not (ring))": ["(ring)", "~(ring)~", "~(not (ring))~"],
    "(move ? b)\nmove(?x, b)\nmove ? ?\n(at ?)": [
        *("(move ? b)", "(move ?x b)", "(move ? ?)", "~(at ?)~")
    ],
    "|(move a b), (at c)|\n(or (move a b) (at c))\nmove(a, b) | at(c)\n|move a b,\nat c|": [
        "|(move a b), ~(at c)~|"
    ]
    * 4,
    "{(move b c), (move a b)}\n{(ring)}": ["{(move b c)", "(move a b)}", "{(ring)}"],
    "[\n{\n(ring),\n[(lit), {(at a), |(at b), (at c)|}]\n},\n(ring)\n]": [
        *("{(ring)", "[~(lit)~", "{~(at a)~", "|~(at b)~, ~(at c)~|}]}", "(ring)")
    ],
    "{move a b, {move b c}}": ["{(move a b)", "(move b c)}"],
    "(:trajectory\n\n(:state (at a))\n(:action (move a b))\n(:state (at b)\n (lit))\n)": STATES,
    "((:init (= (cost ) 0.0) (at a))\n(operator: (move a b))\n(:state (at b) (lit ))\n)": [
        *("(:state (= (cost) 0.0) (at a))", *STATES[1:])
    ],
    "(:trajectory (:state (at a)) (:action (move a b)) (:state (at b) (lit)))": STATES,
    "(:state (at a))\nmove a b\n(:state\n  (at b)\n  (lit))": STATES,
    "((:init (at a))\n(operators: (ring) (nop ) (move a b)))": [
        *("(:state (at a))", "{(ring)", "(move a b)}")
    ],
    "(:state)": ["(:state)"],
    "time,at a,at b,lit\n09:15,1,0,\n09:16,,,\n09:17,,true,1": ROWS,
    "(at a);(at b);lit\nTRUE;FALSE;\n;on;yes": ROWS,
    "| t | at(a) | at_b | Lit |\n|--|--|--|--|\n| 1 | 1.0 | 0.0 | NaN |\n| 2 | ? | 1 | 1 |": ROWS,
    "door_open\n1\n0": ["~(door-open)~", "~(not (door-open))~"],
    "time,sensor,value\n1,door-open,on\n2,at b,0": ["~(door-open)~", "~(not (at b))~"],
    "time,observation\n1,(at b)\n2,(move b ?)": ["~(at b)~", "(move b ?)"],
    "time,at a,at b": [],
    jsonl({"t": 1, "at a": True, "at b": False, "lit": None}, {"t": 2, "at b": 1, "lit": 1}): ROWS,
    jsonl({"facts": {"(at a)": True, "(at b)": False}}, {"facts": ["at b", ["lit"]]}): ROWS,
    jsonl({"true": ["(at a)"], "false": ["(at b)"]}, "(and (at b) (lit))"): ROWS,
    json.dumps({"trace": [{"state": ["at a"]}, "move a b", {"state": ["at b", "lit"]}]}): STATES,
    jsonl({"action": "move", "args": [None, "b"]}): ["(move ? b)"],
    jsonl({"unordered": ["(ring)", {"one_of": ["move a b", {"fact": "lit"}]}]}): [
        *("{(ring)", "|(move a b), ~(lit)~|}")
    ],
    '{"action": "ring"}\n{(lit), (at a)}': ["(ring)", "{~(lit)~", "~(at a)~}"],
}


@pytest.mark.parametrize(("text", "lines"), FORMS.items())
def test_each_form_is_read_and_its_text_reads_back(text, lines):
    assert read(text) == (lines, "")
    assert read("\n".join(lines)) == (lines, "")


def test_a_rows_facts_go_before_or_after_its_action_as_the_rows_show():
    header = "plan_id,actions,at cell a,at cell b,at cell c,lit \n"
    lines, note = read(header + "1,move cell a cell b,1,,,\n1,move cell b cell c,,1,,")
    assert lines == ["~(at a)~", "(move a b)", "~(at b)~", "(move b c)"] and "before" in note
    lines, note = read(header + "1,ring,,,,1\n2,move a b,,1,,\n2,move b c,,,1,")
    assert lines == ["(move a b)", "~(at b)~", "(move b c)", "~(at c)~"]
    assert "after" in note and "2 episodes" in note


def test_several_trajectories_are_episodes():
    lines, note = read("(:trajectory (:state (at c)))\n(:trajectory\n(:state (at a))\n)")
    assert lines == ["(:state (at a))"] and "from line 3" in note


def test_a_flag_that_resembles_a_fact_stays_a_flag_beside_actions():
    assert read("action,door-opened\nmove a b,1")[0] == ["(move a b)"]


def test_a_name_for_an_unknown_argument_binds_nothing_beyond_its_line():
    assert "'?x'" in read("(move ?x b)\n(move b ?x)")[1]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(ring)\n{(ring),\n(lit)", "line 2: the '{' opened here is never closed"),
        ("[\n(ring)\n}\n]", "line 3: this '}' closes no group. A ']' is due"),
        ("(ring)\n|(ring), (lit)", "line 2: the '\\|' opened here"),
        ("|(ring), {(lit)}|", "line 1: a group can't stand among alternatives"),
        ("(ring)\n~(lit)", "line 2: a '~' is never closed"),
        ("(ring)\n(and (lit) (not (lit)))", "line 2: \\(lit\\) is said to be both true and false"),
        ("(:trajectory\n(:state (at a))\n(:state (lit) (not (lit))))", "line 3: .* both true"),
        ("(:trajectory\n(:state (at a))\n(:state (at b)\n(:state (at c))", "line 3: "),
        ("time,at a\n1,1\n2,0\n3,maybe", "line 4: \\(at a\\) must be 1 or true"),
        ("{" * 200, "deeper than the limit"),
    ],
)
def test_a_fault_is_refused_at_its_line(text, words):
    with pytest.raises(InputError, match=words):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "(:trajectory\n(:state (at a)\n(lit))\n(:action (move a b))\n(:state (at b))\n)\n",
        "(:state\n(at a)\n(lit))\n(ring)\n",
        "[\n{\n(ring),\n|(lit),\n(at a)|\n}\n]\n",
        "at a,at b\n1,0\n0,1\n",
    ],
)
def test_each_beginning_of_a_growing_trace_is_a_beginning_of_its_observations(text):
    task, lines = Task("t", DOMAIN, PROBLEM, (), ()), text.splitlines(keepends=True)
    whole = tuple(each.percept for each in read_trace(TextFile("obs", text), DOMAIN, PROBLEM)[0])
    for count in range(len(lines) + 1):
        part, faults = with_readable_lines(task, TextFile("obs", "".join(lines[:count])))
        assert (part.percepts, faults) == (whole[: len(part.percepts)], ())
    assert part.percepts == whole


@pytest.mark.parametrize("text", ["(and (at a) (lit))", "|(ring), (and (at a) (lit))|"])
def test_a_written_trace_reads_back_without_the_domain_as_a_workspace_needs(text):
    (observation,), _ = read_trace(TextFile("obs", text), DOMAIN, PROBLEM)
    assert parse_percepts(*trace_lines([observation.percept])) == [observation.percept]


def test_a_group_of_facts_is_no_header_of_a_table():
    lines, _ = read("{(at a), (at b)}\n(move a b)\n(move b c)\n{(move c b), (move b a)}")
    assert (len(lines), lines[0]) == (6, "{~(at a)~")
