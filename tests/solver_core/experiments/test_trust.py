"""A run never reports a result or a reference set that belongs to something else."""

import csv
import json
import os
import shutil
import subprocess
import sys
import time

import pytest

from solver_core.experiments import journal, solutions, version
from solver_core.experiments.jobs import collect_tasks
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import RELEASED, corridor
from tests.solver_core.cli.test_batch import lpgr, records

QUICK = ("--solver", "highs", "--jobs", 1)
EAST = {"real_hyp_dat": "(at c6)"}
WEST = {"real_hyp_dat": "(at c0)", "obs_dat": "(move c3 c2)"}


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_a_borrowed_set_that_changes_is_scored_again(tmp_path, capsys):
    noisy = corridor(tmp_path / "hall-optimal-old-noisy" / "100" / "hall_noisy_full_2", **EAST)
    twin = tmp_path / "hall-optimal" / "100" / "hall_full.solution"
    twin.parent.mkdir(parents=True)
    for goal, agreement in (("(at c6)", 1), ("(at c0)", 0)):
        twin.write_text(goal)
        os.utime(twin, ns=(0, 0))
        lpgr("benchmark", noisy, "--jsonl", "r.jsonl", *QUICK)
        assert [record["agreement"] for record in records(tmp_path / "r.jsonl")] == [agreement]
    lpgr("benchmark", noisy, "--jsonl", "r.jsonl", *QUICK)
    assert capsys.readouterr().err.count("Resuming: 1 of 1") == 1


def test_only_a_published_noisy_set_borrows(tmp_path):
    (tmp_path / "run_full.solution").write_text("(at c6)")
    assert load_labelled(Location.of(corridor(tmp_path / "run_full_1")))[1].reference is None


def test_another_lpgr_recomputes_and_keeps_the_earlier_results(tmp_path, monkeypatch):
    command = ("benchmark", corridor(tmp_path / "hall"), "--jsonl", "r.jsonl", *QUICK)
    lpgr(*command)
    before = records(tmp_path / "r.jsonl")
    monkeypatch.setattr(journal, "version", lambda: version.version() | {"code": "edited"})
    lpgr(*command)
    assert [record["made_by"]["code"] for record in records(tmp_path / "r.jsonl")] == ["edited"]
    assert records(tmp_path / "r.jsonl.old") == before


def test_the_version_follows_the_code_but_not_its_line_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(version, "_PACKAGE", tmp_path)
    (tmp_path / "lp").mkdir()
    digests = []
    for code in (b"margin = 1\n", b"margin = 1\r\n", b"margin = 2\n"):
        (tmp_path / "lp" / "program.py").write_bytes(code)
        digests.append(version.code_digest.__wrapped__())
    assert digests[0] == digests[1] != digests[2]


def test_a_second_run_on_a_journal_is_refused_under_any_name(tmp_path):
    path = tmp_path / "r.jsonl"
    first = journal.Journal(path, [])
    first.add({"task": "first"})
    before = path.read_bytes()
    command = ["benchmark", str(corridor(tmp_path / "hall")), "--jsonl", "hall/../r.jsonl"]
    second = subprocess.run(
        [sys.executable, "-m", "solver_core.cli", *command], capture_output=True, text=True
    )
    assert (second.returncode, path.read_bytes()) == (2, before)
    assert "another run is writing" in second.stderr
    first.close()
    assert lpgr(*command, *QUICK) == 0


def test_a_task_never_takes_the_set_of_a_namesake(tmp_path, capsys):
    east, west = (
        corridor(tmp_path / "a" / "hall", **EAST),
        corridor(tmp_path / "b" / "hall", **WEST),
    )
    assert lpgr("reference", east, "--out", "sets") == 0
    lpgr("benchmark", "a", west, "--references", "sets", "--jsonl", "r.jsonl", *QUICK)
    found = {record["true_goal"]: record["reference"] for record in records(tmp_path / "r.jsonl")}
    assert found == {1: [1], 0: None}
    assert "no current reference set for 1 task" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("stored", "paths", "taken"),
    [
        ("a/10/hall", ["."], [True, False]),
        ("10/hall", ["a", "b"], [False, False]),
        ("hall", ["b"], [False]),
        ("hall", ["a/10/hall"], [True]),
        ("hall", ["a/10/hall", "b/10/hall"], [False, False]),
    ],
)
def test_a_set_with_no_origin_must_be_placed_by_its_folders(tmp_path, stored, paths, taken):
    for name in "ab":
        corridor(tmp_path / name / "10" / "hall")
    file = tmp_path / "sets" / f"{stored}.solution"
    file.parent.mkdir(parents=True)
    file.write_text("(at c6)")
    found = solutions.find_solutions(collect_tasks(paths), tmp_path / "sets")
    assert [path == file for path in found] == taken


def test_reference_leaves_no_stale_set(tmp_path, monkeypatch):
    command = ("reference", corridor(tmp_path / "hall", **EAST), "--out", "sets", "--jobs", 1)
    solution = tmp_path / "sets" / "hall.solution"
    lpgr(*command)
    assert solutions.is_current(solution, tmp_path / "hall")
    with monkeypatch.context() as later:
        later.setattr(solutions, "version", lambda: {"code": "edited"})
        assert not solutions.is_current(solution, tmp_path / "hall")
    corridor(tmp_path / "hall", **WEST)
    assert lpgr(*command) == 0
    assert solution.read_text() == "(at c0)\n"
    corridor(tmp_path / "hall", obs_dat="(fly)")
    assert lpgr(*command) == 2
    left = sorted(path.read_text() for path in solution.parent.iterdir())
    assert not solution.exists() and left == ["(at c0)\n", "(at c6)\n"]


def test_the_csv_names_each_column_once_and_gives_each_methods_epsilon(tmp_path, capsys):
    corridor(tmp_path / "hall-optimal" / "30" / "hall")
    options = ("hall-optimal", "--csv", "t.csv", "--observability", 50, *QUICK)
    lpgr("benchmark", "--method", "paper,paper-eps", *options)
    header, *lines = rows(tmp_path / "t.csv")
    assert len(set(header)) == len(header)
    columns = [header.index(name) for name in ("observability", "visible_percent", "epsilon")]
    assert [[line[c] for c in columns] for line in lines[:2]] == [
        ["30", "50.0", "0.0"],
        ["30", "50.0", "0.2"],
    ]
    assert capsys.readouterr().out.splitlines()[2].endswith("0.200")
    lpgr("benchmark", "--table", 4, *options)
    first = dict(zip(*rows(tmp_path / "t.csv")[:2], strict=True))
    assert (first["paper epsilon"], first["paper-eps epsilon"]) == ("0.0", "0.2")


def test_a_lost_scheduler_gives_a_message_and_the_finished_rows(tmp_path):
    for number in range(300):
        corridor(tmp_path / "set" / f"hall-{number}", **EAST)
    file, out = tmp_path / "scheduler.json", tmp_path / "r.jsonl"
    common = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", file]
    common += ["--dashboard-address", "127.0.0.1:0"]
    started = []

    def start(module, *arguments, stderr=subprocess.DEVNULL):
        command = [sys.executable, "-m", module, *arguments]
        started.append(subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=stderr))
        return started[-1]

    def wait_for(path, process):
        while not (path.exists() and path.stat().st_size):
            assert process.poll() is None
            time.sleep(0.01)

    try:
        scheduler = start("distributed.cli.dask_scheduler", "--port", "0", *common)
        start("distributed.cli.dask_worker", "--nthreads", "1", "--no-nanny", *common)
        wait_for(file, scheduler)
        arguments = ["set", "--jsonl", out, "--csv", "t.csv"]
        arguments += ["--scheduler", json.loads(file.read_text())["address"]]
        run = start("solver_core.cli", "benchmark", *arguments, stderr=subprocess.PIPE)
        wait_for(out, run)
        scheduler.kill()
        message = run.communicate()[1].decode()
    finally:
        for process in started:
            process.kill()
            process.wait()
    done = records(out)
    assert run.returncode == 1 and "Traceback" not in message
    assert f"was lost. The table has the {len(done)} of 300 results" in message
    assert all(record["accuracy"] == 1 for record in done)
    assert rows(tmp_path / "t.csv")[1][4:6] == [str(len(done)), "0"]


def test_a_workspace_and_a_bare_problem_are_tasks(tmp_path):
    shutil.copy(RELEASED / "hall-1.lpgr", "hall.lpgr")
    (tmp_path / "hall.solution").write_text("(at c0)")
    bare = corridor(tmp_path / "bare")
    problem = (bare / "template.pddl").read_text().replace("<HYPOTHESIS>", "(at c6)")
    for name in ("template.pddl", "hyps.dat", "obs.dat"):
        (bare / name).unlink()
    shutil.copytree(bare, "many")
    for name in ("bare/problem.pddl", "many/p1.pddl", "many/p2.pddl"):
        (tmp_path / name).write_text(problem)
    tasks = ("hall.lpgr", "bare", "many/p2.pddl")
    assert lpgr("benchmark", *tasks, "--epsilon", 0.34, "--jsonl", "r.jsonl", *QUICK) == 0
    found = {r["task"]: (len(r["visible"]), r["reference"]) for r in records(tmp_path / "r.jsonl")}
    assert found == {
        "hall.lpgr": (3, [2]),
        "bare": (0, None),
        os.path.normpath(tasks[2]): (0, None),
    }
    assert lpgr("reference", *tasks, "--out", "sets", "--jobs", 1) == 0
    assert (tmp_path / "sets" / "bare.solution").read_text() == "(at c6)\n"
    options = ("--samples", 1, "--extra-goals", 0, "--jobs", 1)
    for task, goals in (("bare", 1), ("hall.lpgr", 3)):
        assert lpgr("generate", task, "--out", f"from-{task}", *options) == 0
        assert len(list((tmp_path / f"from-{task}").rglob("*.solution"))) == 20 * goals
