"""The page, the JSON and the CSV of one task, and its plan."""

import csv
import json
import re
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

import pytest

from solver_core import ExactCosts, Settings, load_task, recognize
from solver_core.cli import main
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.question import interpret
from solver_core.recognizers.verdict import settled
from solver_core.reports.reasons import reason, reference_note
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.labels import Labels
from tests.data import PLAIN, RELEASED, corridor, plain
from tests.road_maps import road_map


@pytest.fixture
def lpgr(capsys):
    def run(*arguments, status=0):
        assert main(list(map(str, arguments))) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in arguments else out

    return run


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.mark.parametrize(
    ("flags", "rule", "words"),
    [
        ("", "least-delta", "By the LP, "),
        ("--uncertainty", "uncertainty", "δ ≤ δ_min·μ"),
        ("--method exact --time-limit 600", "ratio", "Proved by search: "),
        ("--method pom --threshold 0.3", "score", "By POM, "),
    ],
)
def test_page_json_and_csv_give_one_verdict(lpgr, tmp_path, flags, rule, words):
    arguments = ["recognize", "word-towers", "--solver", "highs", *flags.split()]
    record = lpgr(*arguments, "--json")
    headline, why, *page = lpgr(*arguments, "--csv", tmp_path / "r.csv").splitlines()
    table = rows(tmp_path / "r.csv")
    assert headline.startswith("Heading for goal ")  # The blocks are named by letters too.
    assert ["ABCDE".index(c) for c in re.findall(r"\b[A-E]\b", headline)] == record["selected"]
    assert [int(r["index"]) for r in table if r["selected"] == "1"] == record["selected"]
    assert (why, {r["rule"] for r in table}, record["rule"]) == (record["reason"], {rule}, rule)
    assert words in why and ("μ =" in why) == (rule in ("least-delta", "uncertainty"))
    ranks = {r["label"]: int(r["rank"]) for r in table}
    assert list(ranks.values()) == [goal["rank"] for goal in record["goals"]]
    shown = [ranks[line[0]] for line in page if line[:2].strip() in ranks]
    assert shown == sorted(ranks.values())


def test_the_reason_for_an_unfinished_search():
    settings, result = Settings(method="exact"), recognize(load_task(PLAIN))

    def why(*bounds):
        goals = [
            replace(g, exact=ExactCosts(*b, False))
            for g, b in zip(result.goals, bounds, strict=True)
        ]
        return reason(
            interpret(settled(replace(result, goals=tuple(goals))), (), settings), settings
        )

    unknown = (3, 99, 7, 99), (3, 99, 3, 99), (1, 99, 3, 99)
    assert why(*unknown).startswith("By the LP, B has")
    assert why(*unknown).endswith("Search left 3 goals unproved.")
    assert why(unknown[0], (3, 3, 9, 9), (3, 3, 3, 3)) == (
        "The LP's answer, corrected: search proved C in, and B out. Search left 1 goal unproved."
    )


def test_the_reason_says_why_tied_goals_differ_and_when_nothing_is_seen(lpgr, tmp_path):
    task = corridor(tmp_path, hyps_dat="(at c6)\n(at c5)", obs_dat="(move c3 c4)")

    def why(*flags):
        return lpgr("recognize", task, "--json", *flags)["reason"]

    assert why().endswith(" B is likeliest: more of its way is covered.")
    assert "likeliest" not in why("--priors", "9,1") + why("--beta", "0")
    assert why("--observability", "0", "--method", "exact").startswith("No observation is seen")


def test_a_long_headline_names_the_likeliest_goals(lpgr, tmp_path):
    towns = [f"t{number}" for number in range(9)]
    task = road_map(tmp_path, dict.fromkeys(pairwise(towns), 1), towns[::-1], towns[:2])
    assert lpgr("recognize", task).startswith("Heading for H, A, B, C, D or 3 more.")


def test_a_reference_set_that_differs_from_a_proof_is_explained(lpgr, tmp_path):
    task = corridor(tmp_path / "hall", real_hyp_dat="(at c6)")
    (tmp_path / "hall.solution").write_text("(at c6)\n(at c4)\n")
    assert "reference set" not in lpgr("recognize", task)
    page = lpgr("recognize", task, "--method", "exact", "--csv", tmp_path / "r.csv")
    assert "differs from the proved answer: it adds C. By its own definition" in page
    assert [r["true_goal"] + r["in_reference"] for r in rows(tmp_path / "r.csv")] == [
        "00",
        "11",
        "01",
    ]
    result = recognize(load_task(task), Settings(method="exact"))
    assert reference_note(result, Labels(1, frozenset({1}))) == ""
    assert "lacks B. It was made for the clean" in reference_note(result, Labels(1, {0}, True))
    assert "true goal" in reference_note(result, Labels(2, frozenset({1, 2})))


def test_names_show_everywhere_and_stay_text(lpgr, tmp_path):
    task = corridor(tmp_path / "t", hyps_dat="West wing: (at c0)\n=<b>Café: (at c6)\n(at c4)")
    goals = lpgr("recognize", task, "--json")["goals"]
    assert [goal["name"] for goal in goals] == ["West wing", "=<b>Café", None]
    page = lpgr("recognize", task, "--csv", tmp_path / "r.csv", "--priors", "1000,1,1")
    assert page.startswith("Heading for =<b>Café.") and "West wing is likeliest" in page
    assert [r["name"] for r in rows(tmp_path / "r.csv")] == ["West wing", "'=<b>Café", ""]
    assert lpgr("plan", task, "--goal", "west wing", "--json")["goal"] == 0


def test_a_warning_names_the_atom_that_makes_a_goal_unreachable(lpgr, tmp_path):
    task = corridor(tmp_path, hyps_dat="(at c6)\nFar: (at island)")
    (warning,) = lpgr("recognize", task, "--json")["warnings"]
    assert "'Far'" in warning and "(at island)" in warning


def test_a_lenient_engine_sets_unknown_names_aside(tmp_path):
    task = load_task(
        corridor(tmp_path, hyps_dat="(at c6)\n(not (in c1))", obs_dat="(fly)\nmove c3 c4")
    )
    result = Engine(lenient=True).recognize(task, Settings(epsilon=0.5))
    assert (result.selected, result.impossible, len(result.warnings)) == ((0,), (0,), 2)


def test_decimal_costs_are_reported_in_the_users_units(lpgr, tmp_path):
    lengths = {("a", "b"): "0.1", ("b", "c"): "0.2", ("a", "d"): "1.25"}
    task = road_map(tmp_path, {road: Decimal(n) for road, n in lengths.items()}, "cd", "ab")
    goals = lpgr("recognize", task, "--method", "exact", "--json")["goals"]
    assert [(g["h"], g["h_obs"], g["delta"]) for g in goals] == [(0.3, 0.3, 0), (1.25, 1.45, 0.2)]
    assert goals[0]["h_star_obs_upper"] == lpgr("plan", task, "--json")["cost"] == 0.3


def test_a_domain_and_a_problem_are_enough(lpgr, tmp_path):
    files = tmp_path / "domain.pddl", tmp_path / "problem.pddl"
    files[0].write_text(plain("domain.pddl"))
    files[1].write_text(plain("template.pddl").replace("<HYPOTHESIS>", "(at c1)"))
    for arguments in ([tmp_path], ["--domain", files[0], "--problem", files[1]]):
        assert [g["h"] for g in lpgr("recognize", *arguments, "--json")["goals"]] == [2]
    traced = lpgr("recognize", tmp_path, "--observations", PLAIN / "obs.dat", "--json")
    assert traced["goals"][0]["h_obs"] == 6


def test_a_workspace_brings_its_settings_and_numbering_and_flags_override_them(lpgr, tmp_path):
    path = RELEASED / "hall-1.lpgr"
    lpgr("recognize", path, "--csv", tmp_path / "r.csv")
    table = rows(tmp_path / "r.csv")
    assert [r["selected"] for r in table] == ["0", "1", "1"]
    assert [table[2][key] for key in ("epsilon", "rule", "true_goal")] == [
        "0.34",
        "uncertainty",
        "1",
    ]
    record = lpgr("recognize", path, "--json")
    assert len(record["visible"]) == 4  # One step is switched off, and one is injected.
    assert (table[2]["dropped"], table[2]["dropped_steps"]) == ("1", "3")
    changed = lpgr("recognize", path, "--no-uncertainty", "--epsilon", "0", "--json")
    assert (changed["rule"], changed["budget"]) == ("least-delta", 0)


def test_a_workspace_that_was_proving_is_proved(lpgr, tmp_path):
    content, path = Content.of(load_task(PLAIN), Labels()), tmp_path / "w.lpgr"
    settings = {"priors": [2, 1, 1], "beta": 0}
    path.write_bytes(workspace.encode(workspace.Workspace(content, settings, proving=True), path))
    record = lpgr("recognize", path, "--json")
    assert record["proved"] and [g["probability"] for g in record["goals"]] == [0.5, 0.25, 0.25]
    assert not lpgr("recognize", path, "--method", "lp", "--json")["proved"]


def test_a_plan_makes_the_kept_observations(lpgr):
    task = load_task("noisy-sensor")
    plan = lpgr("plan", "noisy-sensor", "--epsilon", "0.2", "--time-limit", "600", "--json")
    seen = {s["observation"]: s["action"] for s in plan["steps"] if s["observation"] is not None}
    assert seen == dict(enumerate(map(str, task.observations[:4])))
    assert [plan[key] for key in ("scene", "goal", "cost", "optimal", "dropped")] == (
        ["grid", 0, 11, True, [4]]
    )


def test_a_plan_counts_observations_in_the_whole_trace_and_reads_back(lpgr, tmp_path):
    task = corridor(tmp_path, obs_dat="(move c0 c6)\n(move c4 c5)")
    plan = lpgr("plan", task, "--epsilon", "0.5", "--goal", "1", "--json")
    assert [step["observation"] for step in plan["steps"]] == [None, 1, None]
    corridor(tmp_path, obs_dat=lpgr("plan", task, "--epsilon", "0.5", "--goal", "B"))
    assert list(map(str, load_task(task).observations)) == [s["action"] for s in plan["steps"]]


def test_without_a_plan_there_is_still_a_scene(lpgr, tmp_path):
    plan = lpgr("plan", corridor(tmp_path, hyps_dat="(at island)"), "--json")
    assert (plan["steps"], plan["cost"], plan["optimal"]) == (None, None, False)
    assert plan["scene"] and plan["reason"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["plan", PLAIN, "--goal", "3"], "from 0 to 2"),
        (["recognize", PLAIN, "--priors", "1,2"], "has 3"),
        (["recognize", PLAIN, "--follow", "--observations", "absent.dat"], "absent.dat"),
        (["recognize", RELEASED / "hall-1.lpgr", "--follow"], "--observations"),
    ],
)
def test_bad_requests_get_one_message(lpgr, arguments, words):
    assert words in lpgr(*arguments, status=2)
