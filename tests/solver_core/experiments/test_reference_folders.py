"""A folder of reference sets serves however it is named, and says so where it doesn't."""

from pathlib import Path

import pytest

from solver_core.experiments.jobs import collect_tasks
from solver_core.experiments.solutions import find_solutions
from tests.data import corridor
from tests.solver_core.cli.test_batch import lpgr, records

QUICK = ("--solver", "highs", "--jobs", 1)


@pytest.fixture(autouse=True)
def task(tmp_path):
    return corridor(tmp_path / "halls" / "10" / "a", real_hyp_dat="(at c6)")


# Each `stored` is where 074e1b2, which wrote no origins, put the set.
@pytest.mark.parametrize("absolute", [False, True])
@pytest.mark.parametrize(
    ("here", "path", "folder", "stored"),
    [
        (".", "halls/10", "sets", "10/a"),
        (".", "halls/10/a", "sets", "a"),
        (".", "halls/10/a", "sets", "10/a"),
        (".", "halls", "sets/halls", "halls/10/a"),
        (".", "halls", "sets/halls/10/..", "halls/10/a"),
        ("halls", "10", "../sets", "10/a"),
        ("halls/10", ".", "../../sets", "10/a"),
        ("halls/10", "..", "../../sets", "a"),
        ("sets", "../halls/10", ".", "10/a"),
    ],
)
def test_a_set_with_no_origin_is_found(tmp_path, monkeypatch, absolute, here, path, folder, stored):
    file = tmp_path / "sets" / f"{stored}.solution"
    file.parent.mkdir(parents=True)
    file.write_text("(at c6)\n")
    monkeypatch.chdir(tmp_path / here)
    (found,) = find_solutions(collect_tasks([path]), Path(Path.cwd() if absolute else "", folder))
    assert found and found.samefile(file)


def test_sets_for_the_folder_above_go_inside_the_output_folder(tmp_path, monkeypatch, task):
    monkeypatch.chdir(task)
    assert lpgr("reference", "..", "--out", "../../../sets", "--jobs", 1) == 0
    assert list(tmp_path.rglob("*.solution")) == [tmp_path / "sets" / "10" / "a.solution"]
    monkeypatch.chdir(tmp_path)
    lpgr("benchmark", "halls", "--references", "sets", "--jsonl", "r.jsonl", *QUICK)
    assert [record["reference"] for record in records(tmp_path / "r.jsonl")] == [[1]]


@pytest.mark.parametrize(
    ("name", "goal", "said"),
    [
        ("a", "(at c6)", ""),
        ("b", "(at c6)", "no current reference set for 1 task"),
        ("a", "(at c5)", "Ignored 1 reference set"),
    ],
)
def test_a_task_that_gets_no_set_is_reported(tmp_path, capsys, task, name, goal, said):
    (tmp_path / f"{name}.solution").write_text(goal)
    assert lpgr("benchmark", task, "--references", tmp_path, *QUICK) == 0
    errors = capsys.readouterr().err
    assert said in errors and bool(said) == bool(errors)
