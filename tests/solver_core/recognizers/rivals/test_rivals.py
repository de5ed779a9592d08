import pytest

from solver_core import Settings, load_task, recognize
from solver_core.authoring.sandbox import board_task
from solver_core.tasks.boards import Board
from tests.data import INPUTS, PLAIN, corridor


def run(task, **settings):
    result = recognize(load_task(task), Settings(**settings))
    return [goal.score for goal in result.goals], result.selected


def test_rg_scores_the_observations_in_each_relaxed_plan():
    assert run(PLAIN, method="rg") == ([0, 1, 0.5], (1,))


@pytest.mark.parametrize("step", ["(move c0_0 c1_0)", "(move c0_0 c0_1)"])
def test_rg_prefers_the_equally_cheap_plan_that_holds_an_observation(tmp_path, step):
    task = board_task(Board(2, 2, start=(0, 0), goals=((1, 1),)))
    files = {"domain_pddl": task.domain.text, "template_pddl": task.problem.text}
    assert run(corridor(tmp_path, **files, hyps_dat="(at c1_1)", obs_dat=step), method="rg")[0] == [
        1
    ]


def test_pom_scores_landmark_completion_with_unseen_predecessors(tmp_path):
    task = corridor(tmp_path, obs_dat="(move c4 c5)")
    assert run(task, method="pom") == ([0, pytest.approx(2 / 3), 1], (2,))
    assert run(task, method="pom", threshold=0.3)[1] == (2,)
    assert run(task, method="pom", threshold=0.34)[1] == (1, 2)


@pytest.mark.parametrize("method", ["rg", "pom"])
def test_unreachable_goals_are_never_selected(method):
    assert not {0, 3} & set(run(INPUTS / "odd-goals", method=method, threshold=1)[1])
