"""The file that the user names is the one that is read, in the episode that they name."""

import json

import pytest

from solver_core import InputError, Settings, load_task, recognize
from solver_core.cli import main
from solver_core.tasks.files import locations
from solver_core.tasks.files.locations import Location
from tests.data import corridor, plain

WEST = "action\nmove c3 c2\nmove c2 c1\n"
EPISODES = "run,action\nwest,move c3 c2\nwest,move c2 c1\neast,move c3 c4\neast,move c4 c5\n"


def answer(capsys, *arguments):
    assert main([*map(str, arguments), "--json", "--solver", "highs"]) == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize("name", ["trace.csv", "obs.txt", "monday.csv"])
def test_a_named_trace_wins_over_the_folders_own(tmp_path, capsys, name):
    (corridor(tmp_path) / name).write_text(WEST)
    assert answer(capsys, "recognize", tmp_path / name)["selected"] == [0]
    assert answer(capsys, "recognize", tmp_path / "obs.dat")["selected"] == [1]
    out = tmp_path / "results.jsonl"
    assert main(["benchmark", str(tmp_path / name), "--jobs", "1", "--jsonl", str(out)]) == 0
    assert json.loads(out.read_text())["selected"] == [0]


def test_a_named_problem_or_goals_file_wins_too(tmp_path):
    moved = plain("template.pddl").replace("(at c3)", "(at c2)")
    corridor(tmp_path, problem_pddl=moved, goals_txt="(at c1)\n")
    task = load_task(tmp_path / "problem.pddl")
    assert (task.problem.text, len(task.goals), len(task.observations)) == (moved, 3, 2)
    assert list(map(str, load_task(tmp_path / "goals.txt").goals)) == ["(at c1)"]
    assert load_task(tmp_path / "template.pddl") == load_task(tmp_path)


def test_an_episode_is_chosen_by_option_or_by_setting(tmp_path, capsys):
    corridor(tmp_path, obs_dat=EPISODES)
    assert answer(capsys, "recognize", tmp_path)["selected"] == [1]
    assert answer(capsys, "recognize", tmp_path, "--episode", "west")["selected"] == [0]
    plan = answer(capsys, "plan", tmp_path, "--episode", "west")
    assert plan["steps"][0] == {"action": "(move c3 c2)", "cost": 1, "observation": 0}
    task = load_task(tmp_path)
    assert recognize(task, Settings(episode="west", solver="highs")).selected == (0,)
    assert str(task.in_episode("west").observations[0]) == "(move c3 c2)"
    with pytest.raises(InputError, match=r"obs\.dat: there is no episode '3'.*'west', 'east'"):
        recognize(task, Settings(episode=3))


def test_a_file_that_was_not_given_is_not_stored_as_the_null_device(tmp_path, monkeypatch):
    monkeypatch.setattr(locations, "_NO_FILE", locations.Path("nul"))
    files = [corridor(tmp_path) / name for name in ("domain.pddl", "template.pddl")]
    location = Location.of_files(*files)
    assert location.stored() == [*map(str, files), "", ""]
    for absent in ("", "nul", "C:\\Users\\me\\nul", "/dev/null"):
        assert Location.restored([*map(str, files), absent, absent]) == location
    assert location.exists
