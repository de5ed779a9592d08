from dataclasses import replace

import pytest
from hypothesis import given, settings, strategies

from solver_core import InputError, load_task
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.goals import goal_line, own_goal, parse_goal, parse_goals
from solver_core.tasks.syntax.text import decode
from tests.data import corridor

A, B, C = ("at", "a"), ("at", "b"), ("at", "c")


def read(text):
    return parse_goals(decode(text.encode(), "goals"))


@pytest.mark.parametrize(
    "name",
    [
        *("West wing", "Café Zoë", "<b>bold</b> &amp; co", "**x**", "Goal #1", "Room (west)"),
        *('=HYPERLINK("http://a/b";"c")', "Plan B: north", '<font color="#f00">', "{x}", "10:30"),
    ],
)
def test_a_name_stays_text(name):
    (goal,) = read(f"{name}: (at a), not at(b) ; why: (at c)")
    assert (goal.name, str(goal)) == (name, "(at a), (not (at b))")


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("1: (at a)", None),
        ("(at a) ; once: (at b)", None),
        ("at(a) #todo: at(b)", None),
        ("# West: (at b)\n(:goal (at a))", None),
        ("- West:(at a)", "West"),
        ('"West, ""old"": (at a)"', 'West, "old"'),
        ('"; 2": at a', "; 2"),
        ("Goals:\n```\nWest: (and\n  (at a))\n```", "West"),
    ],
)
def test_names_among_comments_list_marks_and_quotes(line, name):
    assert [(goal.name, str(goal)) for goal in read(line)] == [(name, "(at a)")]


@settings(derandomize=True, max_examples=300, deadline=None, database=None)
@given(
    strategies.text(min_size=1) | strategies.text(' :;#"\\()1.-`/{^[m\n', min_size=1),
    strategies.sampled_from(["(at a)", "at(a) | !at(b)"]),
)
def test_any_name_is_written_so_that_it_reads_back(name, text):
    goal = replace(parse_goal(text), name=name)
    assert read(goal_line(goal)) == [goal]


@pytest.mark.parametrize(
    ("text", "tree"),
    [
        ("(OR (at A) (at b))", ("or", A, B)),
        ("at(a) | at(b) & at(c)", ("or", A, ("and", B, C))),
        ("(at a) or (at b)", ("or", A, B)),
        ("or(at(a), at(b))", ("or", A, B)),
        ("(at a), (at(b) ∨ at(c))", ("and", A, ("or", B, C))),
        ("!(at(a) & at(b))", ("not", ("and", A, B))),
        ("(imply (at a) (not (at b)))", ("imply", A, ("not", B))),
        (
            "(exists (?x -(either s t)) (at ?x))",
            ("exists", ("?x", "-", ("either", "s", "t")), ("at", "?x")),
        ),
    ],
)
def test_a_formula_is_shown_as_written(text, tree):
    goal = parse_goal(text)
    assert (goal.formula.tree, str(goal), parse_goal(str(goal))) == (tree, text, goal)


@pytest.mark.parametrize(
    "text",
    [
        *("(at a), (at b) | (at c)", "(not (at a) (at b))", "or (at a) (at b)", "(at a) |"),
        *("(imply (at a))", "(forall ?x (at ?x))", "(and (at a) or (at b))", "West:"),
    ],
)
def test_a_formula_with_more_than_one_reading_is_refused(text):
    with pytest.raises(InputError, match="goals, line 1"):
        read(text)


def test_names_and_formulas_survive_an_export(tmp_path):
    goals = "=West; 1: (at c0)\nÉ: (or (at c1)\n (at c2))\n(at c3)\nLate: (at c3)"
    task = load_task(corridor(tmp_path, hyps_dat=goals))
    (tmp_path / "t.tar.bz2").write_bytes(task_archive(task, Labels()))
    assert [goal.name for goal in task.goals] == ["=West; 1", "É", "Late"]
    assert load_task(tmp_path / "t.tar.bz2").goals == task.goals


@pytest.mark.parametrize(
    ("section", "goal"),
    [
        ("(:GOAL (and (at a) ; (at c)\n (at b)))", "(at a), (at b)"),
        ("(:goal (or (At a)\n (at b)))", "(or (At a) (at b))"),
        ("(:goal (and (at a) <HYPOTHESIS>))", "None"),
        ("(:goal (and))", "None"),
        ("; (:goal (at a))\n", "None"),
    ],
)
def test_a_problems_own_goal(section, goal):
    assert str(own_goal(TextFile("p", f"(define (problem p) {section} (:init))"))) == goal
