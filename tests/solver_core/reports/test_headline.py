import pytest

from solver_core import Settings, load_task, recognize
from solver_core.reports.headline import headline
from solver_core.reports.shifts import Shift
from tests.data import corridor

LABELS = ("West", "East", "Near")


@pytest.mark.parametrize(
    ("trace", "settings", "title", "reason"),
    [
        (
            "(move c3 c4)\n(move c4 c5)",
            {"method": "exact"},
            "East",
            "Every observed step lies on a best plan for it. Runner-up C “Near” would need a "
            "detour of 2",
        ),
        ("(move c3 c4)\n(move c4 c5)", {}, "East", "The LP finds no detour"),
        ("(move c3 c4)\n(move c4 c5)", {}, "East", "a detour of about 2"),
        (
            "(move c5 c6)\n(move c6 c5)",
            {"method": "exact"},
            "East",
            "cost it a detour of 2, and no goal has less",
        ),
        (
            "(move c3 c4)",
            {},
            "Near, or 1 other",
            "B “East” fits too, but has less of its plan done.",
        ),
        ("(move c4 c5)\n(move c1 c0)\n(move c5 c6)", {"epsilon": 0.4}, "East", "the kept steps"),
        ("(move c4 c5)", {"priors": (1, 1, 9000)}, "East", "With the priors, C “Near” is likelier"),
        ("(move c3 c4)\n(move c4 c5)", {"method": "pom"}, "Near", "Runner-up B “East” scores 0.67"),
        ("", {}, "Nothing has been observed", "nothing tells the goals apart"),
    ],
)
def test_the_answer_in_words(tmp_path, trace, settings, title, reason):
    settings = Settings(solver="highs", **settings)
    task = load_task(corridor(tmp_path, obs_dat=trace))
    found = headline(recognize(task, settings), settings, task.goals, LABELS)
    assert str(found) == title and reason in found.reason


def test_a_lone_candidate_is_said_to_have_no_rival(tmp_path):
    task, settings = load_task(corridor(tmp_path, hyps_dat="(at c6)")), Settings(solver="highs")
    assert "no rival" in headline(recognize(task, settings), settings, task.goals, LABELS).reason


def test_a_runner_up_with_a_long_label_is_named_by_how_it_differs(tmp_path):
    goals = "(at c6), (not (at c1))\n(at c4), (not (at c1))"
    task, settings = load_task(corridor(tmp_path, hyps_dat=goals)), Settings(solver="highs")
    result = recognize(task, settings)
    reason = headline(result, settings, task.goals, ["long " * 10] * len(task.goals)).reason
    assert "B (with “at c4”)" in reason and "long" not in reason


def test_a_change_that_rounding_hides_is_not_called_help():
    assert (Shift(0, 0.001, 0.009, 0).word, Shift(0, 0.001, 0.02, 0).word) == ("", "helped")
