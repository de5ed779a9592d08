"""What release a36f374 adds to 074e1b2. A later one may add to each list, and take from none."""

import csv
import dataclasses
import inspect
import json

import pytest

import solver_core
from solver_core import OnlineRecognizer, Settings, load_files, load_task, recognize
from solver_core.cli import main
from tests.data import PLAIN, corridor
from tests.released.test_074e1b2_interface import (
    DEFAULTS,
    FLAGS,
    METHOD_FLAGS,
    OWN_KEYS,
    RANKING_COLUMNS,
    SUMMARY_COLUMNS,
    header,
)

NAMES = (
    "Drop ExactCosts GoalEstimate InputError OnlineRecognizer Recognition Settings SolverError Task"
)
NEW_DEFAULTS = {"priors": (), "beta": 2.25}
NEW_FLAGS = {
    "recognize": "--priors --beta --follow",
    "plan": f"{METHOD_FLAGS} --priors --beta --domain --problem --goals "
    "--observations --goal --json",
    "benchmark": "--priors --beta --online",
    "gui": "--storyboard",
}
RULES = {
    "least-delta": [],
    "uncertainty": ["--uncertainty"],
    "score": ["--method", "rg"],
    "ratio": ["--method", "exact"],
}
LATER_RANKING_COLUMNS = (
    "rank true_goal in_reference dropped_steps name probability rule priors beta"
)
SETTINGS_COLUMNS = (
    "constraints epsilon uncertainty integer solver visible_percent seed prefix skip_unknown "
    "time_limit threshold priors beta"
)
ONLINE_COLUMNS = (
    "precision_10 precision_30 precision_50 precision_70 precision_100 precision ends_first "
    "first_from calibration_error"
)
PREFIX_KEYS = "percent observations likeliest probability precision"


def printed(capsys, *arguments):
    assert main([*map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_names_settings_and_results_keep_their_attributes(tmp_path):
    assert set(NAMES.split()) <= set(solver_core.__all__)
    assert "island-ferry" in solver_core.example_names()
    assert {name: getattr(Settings(), name) for name in NEW_DEFAULTS} == NEW_DEFAULTS
    task = load_task(corridor(tmp_path, hyps_dat="West: (at c0)\n(at c6)"))
    settings = Settings(constraints=("seq", "joint-lmc"), priors=(3, 1), beta=0)
    result = recognize(task, settings)
    assert [(goal.name, goal.probability) for goal in result.goals] == [
        ("West", pytest.approx(0.75)),
        (None, pytest.approx(0.25)),
    ]
    assert result.pending == ()
    for value in (task, settings, result):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(value, dataclasses.fields(value)[0].name, None)


def test_goals_and_observations_are_optional(tmp_path):
    problem = tmp_path / "problem.pddl"
    problem.write_text((PLAIN / "template.pddl").read_text().replace("<HYPOTHESIS>", "(at c5)"))
    task = load_files(PLAIN / "domain.pddl", problem)
    assert (list(map(str, task.goals)), task.observations) == (["(at c5)"], ())


def test_the_online_recognizer_keeps_its_members():
    task = load_task(PLAIN)
    assert list(inspect.signature(OnlineRecognizer).parameters)[:2] == ["task", "settings"]
    live = OnlineRecognizer(task)
    assert live.task.observations == ()
    live.observe(action="move c3 c4")
    assert live.observe(task.observations[1]) is live.result
    with pytest.raises(solver_core.InputError):
        live.observe("(fly)")
    assert (live.task.observations, live.result.selected) == (task.observations, (1,))
    assert (live.reset().selected, live.task.observations) == ((0, 1, 2), ())


@pytest.mark.parametrize("command", NEW_FLAGS)
def test_commands_keep_their_flags(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    offered = set(capsys.readouterr().out.split())
    assert {*FLAGS.get(command, "").split(), *NEW_FLAGS[command].split()} <= offered


@pytest.mark.parametrize("name", ["uncertainty", "integer", "prefix", "skip-unknown"])
def test_a_switch_can_be_turned_off(name, tmp_path):
    path = tmp_path / "r.csv"
    assert main(["recognize", str(PLAIN), f"--{name}", f"--no-{name}", "--csv", str(path)]) == 0
    row = next(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert row[name.replace("-", "_")] == "0"


@pytest.mark.parametrize("rule", RULES)
def test_recognize_keeps_its_json_keys_and_rules(rule, capsys):
    result = printed(capsys, "recognize", PLAIN, *RULES[rule])
    assert (result["rule"], result["pending"], type(result["reason"])) == (rule, [], str)
    assert [(goal["name"], goal["rank"]) for goal in result["goals"]] == (
        [(None, 3), (None, 1), (None, 2)]
    )
    assert (result["goals"][0]["probability"] is None) == (rule == "score")


@pytest.mark.parametrize("method", OWN_KEYS)
def test_recognize_keeps_its_csv_columns_in_order(method, tmp_path):
    path = tmp_path / "r.csv"
    assert main(["recognize", str(PLAIN), "--method", method, "--csv", str(path)]) == 0
    earlier = f"{RANKING_COLUMNS} {OWN_KEYS[method]} delta_min mu budget task".split()
    released = [*earlier, *DEFAULTS, *LATER_RANKING_COLUMNS.split()]
    assert header(path)[: len(released)] == released


def test_plan_keeps_its_json_keys(capsys):
    plan = printed(capsys, "plan", PLAIN, "--goal", "B")
    released = {"scene": "grid", "goal": 1, "cost": 3, "optimal": True, "reason": None}
    assert (released | {"dropped": [], "warnings": []}).items() <= plan.items()
    assert [(step["action"], step["cost"], step["observation"]) for step in plan["steps"]] == [
        ("(move c3 c4)", 1, 0),
        ("(move c4 c5)", 1, 1),
        ("(move c5 c6)", 1, None),
    ]


@pytest.mark.parametrize("online", [False, True])
def test_benchmark_keeps_its_journal_keys_and_csv_columns(online, tmp_path):
    journal, table = tmp_path / "r.jsonl", tmp_path / "t.csv"
    task = corridor(tmp_path / "hall", real_hyp_dat="(at c6)")
    options = ["--jobs", "1", "--jsonl", str(journal), "--csv", str(table), *["--online"] * online]
    assert main(["benchmark", str(task), *options]) == 0
    record = json.loads(journal.read_text())
    assert (record["online"], record["rule"]) == (online, "least-delta")
    assert {"lpgr", "code", "highspy", "pulp"} <= set(record["made_by"])
    assert set(NEW_DEFAULTS) <= set(record["settings"])
    if online:
        assert [prefix["percent"] for prefix in record["prefixes"]] == [10, 30, 50, 70, 100]
        assert set(PREFIX_KEYS.split()) <= set(record["prefixes"][0])
    released = f"{SUMMARY_COLUMNS} {SETTINGS_COLUMNS} {ONLINE_COLUMNS * online}".split()
    assert header(table)[: len(released)] == released


def test_a_table_of_the_paper_keeps_its_csv_columns(tmp_path):
    table, methods = tmp_path / "t.csv", ("paper", "paper-mu", "rg", "pom", "pom-10", "pom-30")
    assert main(["benchmark", str(PLAIN), "--table", "3", "--jobs", "1", "--csv", str(table)]) == 0
    scores = [f"{method} {score}" for method in methods for score in ("AGR", "ACC", "SPR")]
    assert header(table)[: 3 + len(scores)] == ["set", "domain", "%", *scores]
    own = {f"{method} {name}" for method in methods for name in ("epsilon", "threshold")}
    assert own | {"solver", "visible_percent", "priors", "beta"} <= set(header(table))
