"""Release 074e1b2 wrote the files in `files/` that end in 1. Each must open whole, for ever."""

import csv
import json
import os
import shutil

from solver_core import Settings
from solver_core.cli import main
from tests.data import RELEASED, corridor, plain

SAVED = Settings(
    constraints=("seq", "order"),
    epsilon=0.34,
    uncertainty=True,
    solver="highs",
    seed=3,
    time_limit=30,
)


def test_a_workspace(launch):
    app = launch(RELEASED / "hall-1.lpgr").settle()
    content = app.bench.document.content
    task, labels = content.task, content.labels
    assert (task.name, task.domain.text, task.problem.text) == (
        ("hall", plain("domain.pddl"), plain("template.pddl"))
    )
    assert list(map(str, task.goals)) == ["(at c0)", "(at c6), (not (at c3))", "(at c6)"]
    assert task.notes == ("The goal on line 4 repeats line 1; they are merged.",)
    assert [(s.percept.words, s.enabled, s.noise) for s in content.steps] == [
        ("move c3 c4", False, False),
        ("move c1 c0", True, True),
        ("move c4 c5", True, False),
        ("move c5 c6", True, False),
    ]
    assert (labels.true_goal, labels.reference, labels.borrowed) == (2, {2}, False)
    assert (app.session.settings, app.session.injected, app.session.goal) == (SAVED, 20, 1)
    assert (app.answer, app.window.isWindowModified()) == ("B or C", False)


def test_preferences(launch, home):
    (home / "config").mkdir()
    shutil.copy(RELEASED / "preferences-1.json", home / "config" / "preferences.json")
    stored = json.loads((RELEASED / "preferences-1.json").read_text())
    app = launch().settle()
    assert (app.session.settings, app.bench.themes.choice) == (SAVED, "dark")
    assert not app.window.commands.actions["follow"].isChecked()
    assert not app.session.proving.enabled
    assert [where.name for where in app.bench.preferences.recent[1:]] == ["hall.lpgr", "hall"]
    app.close()
    after = json.loads((home / "config" / "preferences.json").read_text())
    assert stored.pop("settings").items() <= after["settings"].items()
    assert after["recent"][1:] == stored.pop("recent")
    assert stored.items() <= after.items()


def test_a_benchmark_journal(tmp_path, monkeypatch):
    """Its results are used again, or else kept aside. None is lost, and the scores are the same."""
    monkeypatch.chdir(tmp_path)
    corridor(tmp_path / "runs" / "good", real_hyp_dat="(at c6)")
    corridor(tmp_path / "runs" / "bad", obs_dat="(fly)")
    (tmp_path / "runs" / "good.solution").write_text("(at c6)\n")
    for path in (tmp_path / "runs").rglob("*"):
        os.utime(path, ns=(0, 0))
    shutil.copy(RELEASED / "journal-1.jsonl", "r.jsonl")
    options = ["--method", "lp,exact,rg", "--jobs", "1", "--jsonl", "r.jsonl", "--csv", "t.csv"]
    assert main(["benchmark", "runs", *options]) == 0

    def results(*paths):
        lines = (line for path in paths for line in path.read_text().splitlines())
        return [record for record in map(json.loads, lines) if "error" not in record]

    stored, kept = results(RELEASED / "journal-1.jsonl"), results(*tmp_path.glob("r.jsonl*"))
    assert len(stored) == 3 and all(record in kept for record in stored)
    rows = csv.DictReader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines())
    assert {(row["tasks"], row["errors"], row["agreement"]) for row in rows} == {("2", "1", "1.0")}
