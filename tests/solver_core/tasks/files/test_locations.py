import shutil

import pytest

from solver_core import InputError, Settings, load_files, load_task, recognize
from solver_core.tasks.files.locations import Location, find_tasks
from tests.data import PLAIN, RELEASED, corridor, costs, plain

PROBLEM = plain("template.pddl").replace("<HYPOTHESIS>", "(at c5)")


def bare(folder, domain="domain.pddl", problem="problem.pddl"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / domain).write_text("; (define (problem no))\n" + plain("domain.pddl"))
    (folder / problem).write_text(PROBLEM)
    return folder


@pytest.mark.parametrize(
    "names", [("domain.pddl", "problem.pddl"), ("domain.pddl", "p01.pddl"), ("z.pddl", "A.PDDL")]
)
def test_a_domain_and_a_problem_are_a_task(tmp_path, names):
    folder = bare(tmp_path / "hall", *names)
    for task in (
        load_task(folder),
        load_task(folder / names[1]),
        load_files(*(folder / name for name in names)),
    ):
        result = recognize(task, Settings(solver="highs"))
        assert (task.observations, costs(result)) == ((), ([2], [2]))
        assert "the problem's own goal" in " ".join(result.warnings)
    assert list(find_tasks(tmp_path)) == [folder]


def test_of_several_problems_none_is_guessed(tmp_path):
    bare(bare(tmp_path, problem="p01.pddl"), problem="p02.pddl")
    with pytest.raises(InputError, match=r"holds 2 problems\. Name one"):
        load_task(tmp_path)
    assert load_task(tmp_path / "p02.pddl").name == "p02"
    with pytest.raises(InputError, match="needs one problem beside it, and there are 2"):
        load_task(tmp_path / "domain.pddl")


def test_a_problem_finds_the_domain_that_is_named_after_it(tmp_path):
    bare(bare(tmp_path, "p01-domain.pddl", "p01.pddl"), "p02-domain.pddl", "p02.pddl")
    assert Location.of(tmp_path / "p02.pddl").paths[0].name == "p02-domain.pddl"


def test_a_template_needs_its_goals_file(tmp_path):
    (corridor(tmp_path) / "hyps.dat").unlink()
    with pytest.raises(InputError, match=r"no goal of its own.*hyps\.dat"):
        load_task(tmp_path)


def test_the_files_that_a_data_set_was_made_from_are_no_task_of_it(tmp_path):
    shutil.copytree(PLAIN, bare(tmp_path) / "30" / "a")
    assert list(find_tasks(tmp_path)) == [tmp_path / "30" / "a"]


def test_a_workspace_is_a_task():
    task = load_task(RELEASED / "hall-1.lpgr")
    assert [action.words for action in task.percepts] == ["move c1 c0", "move c4 c5", "move c5 c6"]
