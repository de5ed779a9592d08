"""Release a36f374 wrote the files in `files/` that end in 2. Each must open whole, for ever."""

import csv
import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from solver_core import Settings, load_task
from solver_core.cli import main
from solver_core.tasks.boards import Board
from tests.data import RELEASED, corridor, plain

SAVED = Settings(
    constraints=("seq", "order", "joint-lmc"),
    epsilon=0.5,
    solver="highs",
    seed=3,
    time_limit=30,
    beta=1.5,
)


def records(*paths):
    return [json.loads(line) for path in paths for line in path.read_text().splitlines()]


def test_a_workspace(launch):
    app = launch(RELEASED / "hall-2.lpgr").settle()
    content = app.bench.document.content
    task, labels = content.task, content.labels
    assert (task.name, task.domain.text, task.problem.text) == (
        ("hall", plain("domain.pddl"), plain("template.pddl"))
    )
    assert [(goal.name, str(goal), bool(goal.formula)) for goal in task.goals] == [
        ("Küche", "(at c0)", False),
        (None, "(at c6), (not (at c3))", False),
        ("Either end", "at(c0) | at(c6)", True),
    ]
    assert task.notes == ("The goal on line 4 repeats line 1; they are merged.",)
    assert [(s.percept.words, s.enabled, s.noise) for s in content.steps] == [
        ("move c3 c4", False, False),
        ("move c1 c0", True, True),
        ("move c4 c5", True, False),
        ("move c5 c6", True, False),
    ]
    assert (labels.true_goal, labels.reference, labels.borrowed) == (1, {1}, False)
    assert content.priors == (0.5, 3, 1)
    assert app.session.settings == replace(SAVED, priors=content.priors)
    assert (app.session.injected, app.session.goal) == (20, 2)
    assert app.session.proving.enabled
    assert (app.answer, app.window.isWindowModified()) == ("B or C", False)


def test_a_workspace_gives_the_command_line_and_the_api_what_the_window_had(capsys):
    assert main(["recognize", str(RELEASED / "hall-2.lpgr"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["selected"], result["proved"], len(result["visible"])) == ([1, 2], True, 4)
    assert len(load_task(RELEASED / "hall-2.lpgr").observations) == 3


def test_a_sandbox(launch):
    app = launch(RELEASED / "sandbox-2.lpgr").settle()
    content = app.bench.document.content
    assert content.board == Board(5, 4, frozenset({(1, 1), (2, 1)}), (2, 3), ((0, 0), (4, 0)))
    assert [(goal.name, str(goal)) for goal in content.task.goals] == (
        [(None, "(at c0_0)"), ("Door", "(at c4_0)")]
    )
    assert [step.percept.words for step in content.steps] == ["move c2_3 c3_3", "move c3_3 c3_2"]
    assert app.session.settings == replace(SAVED, epsilon=0, seed=0, priors=(1, 2))
    assert not app.session.proving.enabled
    assert (app.answer, app.window.isWindowModified()) == ("B", False)


def test_preferences(launch, home):
    (home / "config").mkdir()
    shutil.copy(RELEASED / "preferences-2.json", home / "config" / "preferences.json")
    stored = json.loads((RELEASED / "preferences-2.json").read_text())
    app = launch().settle()
    assert (app.session.settings, app.bench.themes.choice) == (SAVED, "dark")
    assert not app.window.commands.actions["follow"].isChecked()
    assert not app.session.proving.enabled
    app.close()
    after = json.loads((home / "config" / "preferences.json").read_text())
    assert stored.pop("settings").items() <= after["settings"].items()
    del stored["recent"]
    assert stored.items() <= after.items()
    workspace, bare, traced = launch().settle().bench.preferences.recent[1:]
    data = Path("/data")
    assert workspace.paths == (data / "hall.lpgr",)
    assert bare.files() == {"domain": data / "domain.pddl", "problem": data / "p02.pddl"}
    assert traced.files() == (
        bare.files() | {"problem": data / "p01.pddl", "observations": data / "run.csv"}
    )


def test_a_benchmark_journal(tmp_path, monkeypatch):
    """Its results are used again, or else kept aside. None is lost, and the scores are the same."""
    monkeypatch.chdir(tmp_path)
    corridor(tmp_path / "runs" / "good", real_hyp_dat="(at c6)")
    corridor(tmp_path / "runs" / "bad", obs_dat="(fly)")
    (tmp_path / "runs" / "good.solution").write_text("(at c6)\n")
    shutil.copy(RELEASED / "journal-2.jsonl", "r.jsonl")
    options = ["--online", "--jobs", "1", "--jsonl", "r.jsonl", "--csv", "t.csv"]
    assert main(["benchmark", "runs", "--method", "lp,exact,rg", *options]) == 0
    stored = [record for record in records(RELEASED / "journal-2.jsonl") if "error" not in record]
    kept = records(*tmp_path.glob("r.jsonl*"))
    assert len(stored) == 3 and all(record in kept for record in stored)
    rows = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert {(r["method"], r["errors"], r["agreement"], float(r["precision"])) for r in rows} == {
        ("lp", "1", "1.0", 0.4),
        ("exact", "1", "1.0", 0.4),
        ("rg", "1", "1.0", 0.7),
    }


@pytest.mark.parametrize(("west_trace", "west_set"), [("(move c3 c2)", [0]), ("", None)])
def test_reference_sets_serve_the_tasks_that_their_origins_name(tmp_path, west_trace, west_set):
    corridor(tmp_path / "set" / "50" / "east", real_hyp_dat="(at c6)")
    corridor(tmp_path / "set" / "50" / "west", real_hyp_dat="(at c0)", obs_dat=west_trace)
    journal = tmp_path / "r.jsonl"
    options = ["--references", RELEASED / "references-2", "--jobs", 1, "--jsonl", journal]
    assert main(list(map(str, ["benchmark", tmp_path / "set", *options]))) == 0
    assert [record["reference"] for record in records(journal)] == [[1], west_set]
