import csv
import json
import math

import pytest

from solver_core.cli import main
from tests.data import INPUTS, PLAIN, ROOT, SOLVERS

CASES = sorted((ROOT / "tests" / "cases").glob("*/*"))


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", sorted(INPUTS.iterdir()), ids=lambda case: case.name)
def test_each_sample_input_gives_its_expected_answer(case, solver, capsys):
    expected = json.loads((case / "expected.json").read_text())
    epsilon = str(expected.get("epsilon", 0))
    status = main(["recognize", str(case), "--json", "--epsilon", epsilon, "--solver", solver])
    out, err = capsys.readouterr()
    if "error" in expected:
        assert (status, out, err.count("\n")) == (2, "", 1)
        assert all(word in err for word in (*expected["error"], ", line "))
        return
    result = json.loads(out)
    assert status == 0
    for key in ("h", "h_obs"):
        assert [goal[key] for goal in result["goals"]] == expected[key]
    assert result["selected"] == expected["selected"]
    assert result["impossible"] == expected.get("impossible", [])
    for goal, dropped in expected.get("dropped", {}).items():
        assert result["goals"][int(goal)]["dropped"] == dropped


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_each_hard_case_is_proved_right_or_refused(case, solver, capsys):
    expected = json.loads((case / "expected.json").read_text())
    options = ["--constraints", expected["constraints"]] if "constraints" in expected else []
    options += expected.get("options", [])
    options += ["--method", "exact", "--solver", solver, "--time-limit", "100"]
    status = main(["recognize", str(case), "--json", *options])
    out, err = capsys.readouterr()
    if "error" in expected:
        assert (status, out, err.count("\n")) == (2, "", 1)
        assert all(word in err for word in (*expected["error"], ", line "))
        return
    assert status == 0, err
    result = json.loads(out)
    notes = " ".join(result["warnings"]).lower()
    assert all(word.lower() in notes for word in expected.get("note", []))
    if "selected" in expected:
        assert (result["selected"], result["proved"]) == (expected["selected"], True)
    for key, name in (("optimal", ""), ("optimal_observed", "_obs")):
        truths = zip(result["goals"], expected[key], strict=True) if key in expected else ()
        for goal, truth in truths:
            values = goal[f"h{name}"], goal[f"h_star{name}_lower"], goal[f"h_star{name}_upper"]
            truth, estimate, lower, upper = (math.inf if v is None else v for v in (truth, *values))
            assert max(estimate, lower) <= truth <= upper


def test_four_files_give_json_and_csv(tmp_path, capsys):
    files = {
        "domain": "domain.pddl",
        "problem": "template.pddl",
        "goals": "hyps.dat",
        "observations": "obs.dat",
    }
    arguments = [f"--{part}={PLAIN / name}" for part, name in files.items()]
    assert main(["recognize", *arguments, "--json", "--csv", str(tmp_path / "r.csv")]) == 0
    result = json.loads(capsys.readouterr().out)
    first = {"index": 0, "atoms": ["(at c0)"], "h": 3, "h_obs": 7, "delta": 4, "dropped": []}
    assert first.items() <= result["goals"][0].items()
    assert (result["delta_min"], round(result["mu"], 3), result["warnings"]) == (0, 1.333, [])
    rows = list(csv.DictReader((tmp_path / "r.csv").read_text("utf-8-sig").splitlines()))
    assert [(r["delta"], r["selected"], r["solver"]) for r in rows] == [
        ("4", "0", "cbc"),
        ("0", "1", "cbc"),
        ("2", "0", "cbc"),
    ]


def test_the_table_gives_the_answer_and_the_noise(capsys):
    assert main(["recognize", "noisy-sensor", "--epsilon", "0.2"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("Heading for A.")
    assert "A dropped 5 (move c6_0 c7_0)" in " ".join(out.split())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["noisy-sensr"], "noisy-sensor"),
        (["two-rooms", "--epsilon", "1"], "epsilon"),
        (["two-rooms", "--epsilon", "nan"], "epsilon"),
        (["two-rooms", "--observability", "101"], "observability"),
        (["two-rooms", "--constraints", "seq,lm"], "'lm'"),
        (["two-rooms", "--method", "magic"], "'magic'"),
        (["--domain", "d.pddl"], "--goals"),
        ([str(INPUTS)], "no domain.pddl"),
    ],
)
def test_bad_arguments_get_one_message(arguments, words, capsys):
    assert main(["recognize", *arguments]) == 2
    assert words in capsys.readouterr().err
