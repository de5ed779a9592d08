"""lpgr benchmark, reference and generate."""

import json
import subprocess
import sys
import time

import pandas
import psutil
import pytest

from solver_core import load_task
from solver_core.cli import main
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import (
    BENCHMARK,
    INPUTS,
    corridor,
    needs_published_data,
    only_if_thorough,
    published,
)
from tests.hard_tasks import puzzle


def lpgr(*arguments):
    return main([str(argument) for argument in arguments])


def records(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def generate(out, *more):
    return lpgr("generate", "keys-and-doors", "--out", out, "--name", "keys", "--samples", 1, *more)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    assert generate(folder) == 0
    return folder


def test_scores_are_means_over_cells_not_tasks(tmp_path):
    for name, reference in (("10/a", "(at c6)"), ("10/b", "(at c6)"), ("30/c", "(at c6)\n(at c4)")):
        folder = corridor(
            tmp_path / "hall-optimal" / name, real_hyp_dat="(at c4)" if "c" in name else "(at c6)"
        )
        folder.with_suffix(".solution").write_text(reference)
    assert (
        lpgr("benchmark", tmp_path, "--csv", tmp_path / "t.csv", "--latex", tmp_path / "t.tex") == 0
    )
    mean = pandas.read_csv(tmp_path / "t.csv").iloc[-1]
    assert (mean["domain"], mean["tasks"], mean["agreement"], mean["accuracy"], mean["spread"]) == (
        "mean",
        3,
        0.75,
        0.5,
        1,
    )
    assert r"$|$$\Gamma^*$$|$" in (tmp_path / "t.tex").read_text()


def test_bad_and_slow_tasks_are_recorded_and_the_rest_still_run(tmp_path):
    puzzle(tmp_path / "set" / "a-slow")
    corridor(tmp_path / "set" / "b-bad", obs_dat="(fly)")
    corridor(tmp_path / "set" / "c-good")
    out = tmp_path / "r.jsonl"
    limits = ("--method", "exact", "--time-limit", 600, "--timeout", 6, "--jobs", 1)
    assert lpgr("benchmark", tmp_path / "set", "--jsonl", out, *limits) == 0
    slow, bad, good = records(out)
    assert "timeout" in slow["error"] and "obs.dat, line 1" in bad["error"]
    assert (good["selected"], good["agreement"], good["seconds"] > 0) == ([1], None, True)


def test_an_interrupted_run_resumes_and_other_results_are_kept(tmp_path):
    out = tmp_path / "r.jsonl"
    command = (
        "benchmark",
        INPUTS / "plain",
        INPUTS / "odd-goals",
        "--method",
        "lp,rg",
        "--jsonl",
        out,
    )
    lpgr(*command)
    first = out.read_text().splitlines(keepends=True)
    out.write_text("".join(first[:2]) + first[2][:40])
    lpgr(*command)
    assert out.read_text().startswith("".join(first[:2]))
    assert len({(r["task"], r["method"]) for r in records(out)}) == len(records(out)) == 4
    lpgr(*command, "--epsilon", 0.5)
    assert {r["settings"]["epsilon"] for r in records(out)} == {0.5}
    assert len(records(tmp_path / "r.jsonl.old")) == 4


def test_a_changed_task_is_run_again(tmp_path):
    command = ("benchmark", corridor(tmp_path / "task"), "--jsonl", tmp_path / "r.jsonl")
    lpgr(*command)
    corridor(tmp_path / "task", obs_dat="(move c3 c2)")
    lpgr(*command)
    assert [record["selected"] for record in records(tmp_path / "r.jsonl")] == [[0]]


@pytest.mark.parametrize(
    ("table", "heading"), [(1, "|Γ*|"), (2, "seq+lmc AGR"), (3, "pom-30 SPR"), (4, "paper-eps AGR")]
)
def test_each_of_the_papers_tables_is_one_command(generated, capsys, table, heading):
    assert lpgr("benchmark", generated / "keys-optimal", "--table", table, "--solver", "highs") == 0
    lines = capsys.readouterr().out.splitlines()
    assert heading in lines[0] and len(lines) == 12


def test_a_generated_set_follows_the_papers_recipe(generated):
    def read(data_set, level, name):
        return load_labelled(
            Location.of(generated / f"keys-{data_set}" / str(level) / f"keys_{name}.tar.bz2")
        )

    full, labels = read("optimal", 100, "p01_hyp-1_full")
    assert (len(full.goals), len(full.percepts), labels.true_goal) == (3 + 5, 26, 0)
    assert 26 <= len(read("suboptimal", 100, "p01_hyp-1_full")[0].percepts) <= 52
    clean, clean_labels = read("optimal", 30, "p01_hyp-1_30_1")
    noisy, noisy_labels = read("optimal-noisy", 30, "noisy_p01_hyp-1_30_1")
    assert (len(clean.percepts), len(noisy_labels.noise)) == (8, 2)
    assert (
        tuple(a for i, a in enumerate(noisy.percepts) if i not in noisy_labels.noise)
        == clean.percepts
    )
    assert 0 in clean_labels.reference == noisy_labels.reference


def test_the_same_seed_gives_the_same_bytes_and_another_never_overwrites_them(generated, tmp_path):
    assert generate(tmp_path) == 0
    assert generate(tmp_path, "--seed", 1) == 2
    assert contents(tmp_path) == contents(generated)


def test_a_generated_set_runs_through_benchmark(generated, tmp_path):
    out = tmp_path / "r.jsonl"
    lpgr(
        "benchmark",
        generated / "keys-optimal",
        "--method",
        "exact",
        "--time-limit",
        60,
        "--jsonl",
        out,
    )
    assert [record["agreement"] for record in records(out)] == [1] * 15


def test_a_set_of_facts_has_its_labels_and_reference_sets(tmp_path):
    out, hall = tmp_path / "out", corridor(tmp_path / "hall", hyps_dat="(at c0)\n(at c6)")
    more = "--name", "c", "--samples", 1, "--extra-goals", 0, "--observe", "facts", "--jobs", 1
    assert lpgr("generate", hall, "--out", out, *more) == 0
    path = out / "c-optimal-noisy" / "100" / "c_noisy_p01_hyp-2_full_1.tar.bz2"
    task, labels = load_labelled(Location.of(path))
    seen = [percept.literals[0].args[0] for percept in task.percepts]
    (stray,) = labels.noise
    assert seen.pop(stray) in ("c0", "c1", "c2") and seen == ["c4", "c5", "c6"]
    assert (labels.true_goal, labels.reference, task.notes) == (1, {1}, ())
    assert lpgr("benchmark", out / "c-optimal", "--jobs", 1, "--jsonl", tmp_path / "r.jsonl") == 0
    assert [record["agreement"] for record in records(tmp_path / "r.jsonl")] == [1] * 10


def test_generate_names_a_goal_with_no_plan(tmp_path, capsys):
    assert lpgr("generate", INPUTS / "odd-goals", "--out", tmp_path) == 2
    assert "hyps.dat, line 1: no plan" in capsys.readouterr().err


def test_reference_leaves_out_noise_resumes_and_reports_what_it_could_not_finish(tmp_path, capsys):
    noisy = {"obs_dat": "(move c3 c4)\n(move c1 c0)", "obs_noisy_dat": "(move c1 c0)"}
    easy = corridor(tmp_path / "set" / "easy", real_hyp_dat="(at c6)", **noisy)
    out = tmp_path / "out"
    assert lpgr("reference", tmp_path / "set", "--out", out) == 0
    assert (out / "set" / "easy.solution").read_text() == "(at c6)\n(at c4)\n"
    hard = puzzle(tmp_path / "set" / "hard")
    (hard / "real_hyp.dat").write_text(str(load_task(hard).goals[1]))
    assert lpgr("reference", tmp_path / "set", "--out", out, "--time-limit", 0.5) == 1
    assert "2 tasks: 1 already there, 1 unfinished." in capsys.readouterr().out
    assert not (out / "set" / "hard.solution").exists()
    lpgr("benchmark", easy, "--references", out, "--jsonl", tmp_path / "r.jsonl")
    assert records(tmp_path / "r.jsonl")[0]["reference"] == [1, 2]


@needs_published_data
def test_published_reference_sets_are_reproduced(tmp_path, capsys):
    tasks = [
        published(domain, 30, "suboptimal") for domain in ("depots", "easy-ipc-grid", "rovers")
    ]
    assert lpgr("reference", *tasks, "--out", tmp_path) == 0
    assert "3 equal to the stored set" in capsys.readouterr().out


@needs_published_data
def test_a_noisy_published_task_borrows_its_clean_twins_reference():
    noisy = (
        BENCHMARK / "sokoban-optimal-old-noisy" / "100" / "sokoban_noisy_p01_hyp-1_full_2.tar.bz2"
    )
    labels, clean = (load_labelled(Location.of(p))[1] for p in (noisy, published("sokoban", 100)))
    assert (labels.reference, labels.borrowed, clean.borrowed) == (clean.reference, True, False)


@only_if_thorough
def test_a_cluster_finishes_the_run_after_losing_a_worker(generated, tmp_path):
    from distributed import LocalCluster

    local, remote = tmp_path / "local.jsonl", tmp_path / "remote.jsonl"
    arguments = ["benchmark", str(generated), "--method", "lp,paper,rg", "--jsonl"]
    lpgr(*arguments, local)
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(
        n_workers=2, threads_per_worker=1, local_directory=tmp_path, **options
    ) as cluster:
        command = [sys.executable, "-m", "solver_core.cli", *arguments, remote]
        run = subprocess.Popen(
            [*command, "--scheduler", cluster.scheduler_address], stdout=subprocess.DEVNULL
        )
        while run.poll() is None and not (remote.exists() and remote.stat().st_size):
            time.sleep(0.01)
        psutil.Process(cluster.workers[0].pid).kill()
        assert len(remote.read_text().splitlines()) < len(records(local))
        assert run.wait(300) == 0

    def answers(path):
        return {(r["task"], r["method"]): r["selected"] for r in records(path)}

    assert answers(remote) == answers(local)
