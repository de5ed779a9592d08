"""Facts, states, unknowns and groups, in the corridor c0 to c6 with goals c0, c6 and c4."""

import csv
import json
import math
import re

import pytest

from solver_core import InputError, OnlineRecognizer, Settings, load_task, recognize
from solver_core.cli import main
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.traces import with_trace
from tests.data import PLAIN, SHARED, corridor, costs, needs_published_data

EVERY_KIND = "(:state (at c3))\n{(move ? c4), [(at c5), |(move c5 c6), (at c0)|]}\n(not (at c3))"


def answer(trace, **settings):
    task = with_trace(load_task(PLAIN), TextFile("obs", trace))
    return recognize(task, Settings(solver="highs", **settings))


def test_a_fact_that_never_holds_is_impossible_and_one_that_always_does_costs_nothing():
    found = answer("(next c0 c6)\n(next c0 c1)\n(and (at c1) (at c2))\n(at c5)", epsilon=0.5)
    assert found.impossible == (0, 2) and costs(found) == ([3, 3, 1], [7, 3, 3])


def test_constraints_that_cannot_use_a_fact_say_so():
    (note,) = answer("(not (at c3))", constraints=("seq", "lmc")).warnings
    assert "no use of observed facts" in note and not answer("(not (at c3))").warnings


def test_facts_count_for_nothing_in_mu():
    assert (answer("(at c4)\n(at c5)").mu, answer("(move ? c5)").mu) == (2, 5 / 3)


@pytest.mark.parametrize(
    ("trace", "words"),
    [
        ("(at c4)\n~(att c5)~", "line 2: .*att"),
        ("(at c4)\n(:state (at c4) (at c5))", "line 2: this state contradicts itself"),
    ],
)
def test_a_bad_reading_is_an_error_at_its_line(trace, words):
    with pytest.raises(InputError, match=words):
        answer(trace)


def test_a_gap_is_an_error_unless_a_drop_accounts_for_it():
    trace = "(move c3 c4)\n(move c1 c0)\n(move c4 c5)"
    with pytest.raises(InputError, match=r"line 2: .*\(move c1 c0\), needs \(at c1\)"):
        answer(trace, complete=True)
    found = answer(trace, complete=True, epsilon=0.4, method="exact", time_limit=100)
    assert (found.selected, found.proved, found.goals[1].dropped) == ((1,), True, (1,))


def test_whole_states_settle_the_way_up_to_the_last():
    trace = "\n".join(f"(:state (at c{cell}))" for cell in (3, 3, 5, 2, 2, 4))
    assert costs(answer(trace, constraints=("seq",)))[1] == [7 + 4, 7 + 2, 7]


@pytest.mark.parametrize(("method", "goal"), [("lp", 1), ("exact", 1), ("rg", 1), ("pom", 2)])
def test_every_method_takes_every_kind(method, goal):
    """POM favours c4, which has been reached."""
    assert answer(EVERY_KIND, method=method, time_limit=100).selected == (goal,)


def test_live_input_takes_a_group_at_a_time():
    live = OnlineRecognizer(load_task(PLAIN), Settings(solver="highs"))
    for line in EVERY_KIND.splitlines():
        live.observe(line)
    assert costs(live.result) == costs(answer(EVERY_KIND)) and len(live.task.observations) == 5


def test_a_workspace_and_an_archive_keep_every_kind(tmp_path):
    task = load_task(corridor(tmp_path / "task", obs_dat=EVERY_KIND))
    saved = workspace.Workspace(Content.of(task, Labels()), {})
    (tmp_path / "w.lpgr").write_bytes(workspace.encode(saved, tmp_path / "w.lpgr"))
    (tmp_path / "a.tar.bz2").write_bytes(task_archive(task, Labels()))
    for name in ("w.lpgr", "a.tar.bz2"):
        assert load_task(tmp_path / name).percepts == task.percepts


def test_a_plan_says_what_an_unknown_was_and_where_a_fact_held(tmp_path, capsys):
    folder = corridor(tmp_path, obs_dat="(at c4)\n(move ? c6)")
    assert main(["plan", str(folder), "--json", "--solver", "highs", "--time-limit", "100"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert plan["facts"] == [{"observation": 0, "after_steps": 1}]
    assert plan["steps"][2] == {"action": "(move c5 c6)", "cost": 1, "observation": 1}


@needs_published_data
def test_published_traces_of_every_kind_are_proved_as_listed():
    folder = SHARED / "observations"
    for row in list(csv.DictReader((folder / "answers.csv").read_text().splitlines()))[::25]:
        settings = Settings(solver="highs", method="exact", time_limit=100)
        found = recognize(load_task(folder / row["task"]), settings)
        assert found.proved and set(found.selected) == set(map(int, row["goals"].split()))


@needs_published_data
@pytest.mark.parametrize("name", ["ferry", "nomystery", "spanner"])
def test_a_published_trajectory_costs_its_steps_with_or_without_its_actions(name):
    task = load_task(SHARED / "trajectories" / name)
    text = (SHARED / "trajectories" / name / "trace.txt").read_text()
    states, steps = re.subn(r"\(:action \([^()]*\)\)", "", text)
    for each in (task, with_trace(task, TextFile("obs", states))):
        assert (
            0 < steps <= recognize(each, Settings(solver="highs")).goals[0].observed_cost < math.inf
        )
