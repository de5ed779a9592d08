import pandas
import pytest

from solver_core import Settings, load_task, recognize
from solver_core.experiments.online import Guess, calibration_error, first_from, leaders, precision
from tests.data import corridor
from tests.solver_core.cli.test_batch import lpgr, records

EAST = "(move c3 c4)\n(move c4 c5)\n(move c5 c6)"


def test_a_tie_of_n_counts_one_nth():
    first = leaders([0.3, 0.1 + 0.2, None, 0.1, 0.3])
    assert (precision(first, 1), precision(first, 3), precision((), 0)) == (1 / 3, 0, 0)


def test_the_true_goal_stays_first_only_without_a_tie_or_a_relapse():
    assert first_from([1, 0, 0.5, 1, 1]) == 70
    assert first_from([1, 1, 1, 1, 0.5]) is None


def test_calibration_error_weighs_bins_by_their_size():
    guesses = [Guess(0.9, 1), Guess(1.0, 0), Guess(0.95, 1), Guess(0.25, 0.5)]
    assert calibration_error(guesses) == pytest.approx((3 * (0.95 - 2 / 3) + 0.25) / 4)
    assert calibration_error([]) is None


def test_a_run_scores_each_prefix_and_resumes(tmp_path, capsys):
    # The first step suits c4 and c6 alike, and the second only c6.
    hall = corridor(tmp_path / "set" / "hall", obs_dat=EAST, real_hyp_dat="(at c6)")
    corridor(tmp_path / "set" / "unlabelled")
    out, table = tmp_path / "r.jsonl", tmp_path / "t.csv"
    command = ("benchmark", hall.parent, "--method", "lp,rg", "--solver", "highs", "--jsonl", out)
    lpgr(*command, "--jobs", 1)
    assert lpgr(*command, "--jobs", 1, "--online") == 0
    assert "Resuming" not in capsys.readouterr().err
    assert lpgr(*command, "--online", "--csv", table) == 0
    printed = capsys.readouterr()
    assert "Resuming: 4 of 4" in printed.err and "# precision, | probability" in printed.out

    assert "No online scores for 1 task without a true goal" in printed.err

    prefixes = records(out)[0]["prefixes"]
    assert [prefix["observations"] for prefix in prefixes] == [1, 1, 2, 3, 3]
    for prefix in prefixes:
        settings = Settings(solver="highs", observability=prefix["percent"], prefix=True)
        top = max(goal.probability for goal in recognize(load_task(hall), settings).goals)
        assert prefix["probability"] == pytest.approx(top)
    frame = pandas.read_csv(table)
    lp, rg = frame.iloc[-2], frame.iloc[-1]
    assert list(rg["precision_10":"first_from"]) == [0.5, 0.5, 1, 1, 1, 0.8, 1, 50]
    guesses = [Guess(prefix["probability"], prefix["precision"]) for prefix in prefixes]
    assert lp["calibration_error"] == pytest.approx(calibration_error(guesses), abs=1e-6)
    assert pandas.isna(rg["calibration_error"])


def test_a_changing_agent_is_scored_by_its_goal_at_the_time(tmp_path):
    trace = "(move c3 c2)\n(move c2 c3)\n(move c3 c4)\n(move c4 c5)"
    files = {"hyps_dat": "(at c0)\n(at c6)", "real_hyp_dat": "(at c6)", "obs_dat": trace}
    hall, out = corridor(tmp_path / "hall", real_agent_dat="1\n2\n2\n2", **files), tmp_path / "r"
    lpgr("benchmark", hall, "--agent", "changing", "--online", "--jobs", 1, "--jsonl", out)
    (record,) = records(out)
    assert record["settings"]["agent"] == "changing" and record["rule"] == "likeliest"
    first, *_, last = record["prefixes"]
    assert [(p["likeliest"], p["precision"]) for p in (first, last)] == [([0], 1), ([1], 1)]
