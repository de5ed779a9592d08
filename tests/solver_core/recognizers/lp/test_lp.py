import json
import math
import os
import subprocess
import sys

import pytest

from solver_core import InputError, Settings, example_names, load_task, recognize
from solver_core.recognizers.settings import PAPER_CONSTRAINTS
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import INPUTS, SOLVERS, corridor, costs, plain


def paper(**changes):
    return Settings(constraints=PAPER_CONSTRAINTS, **changes)


def one_way(folder, **files):
    return corridor(
        folder, template_pddl=plain("template.pddl").replace("(next c5 c4)", ""), **files
    )


@pytest.mark.parametrize("solver", SOLVERS)
def test_an_infeasible_goal_does_not_spoil_the_others(tmp_path, solver):
    result = recognize(load_task(one_way(tmp_path)), paper(solver=solver))
    assert costs(result) == ([3, 3, 1], [math.inf, 3, math.inf])


@pytest.mark.parametrize("solver", SOLVERS)
def test_with_no_feasible_goal_the_result_names_the_epsilon_that_helps(tmp_path, solver):
    obs = "(move c3 c4)\n(move c4 c5)\n(move c4 c3)"
    task = load_task(one_way(tmp_path, hyps_dat="(at c0)", obs_dat=obs))
    result = recognize(task, paper(solver=solver))
    assert (result.selected, result.feasible_epsilon) == ((), 0.34)
    assert "0.34" in result.warnings[0]
    assert recognize(task, paper(solver=solver, epsilon=0.34)).selected == (0,)
    assert recognize(task, paper(solver=solver, epsilon=0.33)).selected == ()


@pytest.mark.parametrize("solver", SOLVERS)
def test_only_what_pays_is_dropped_and_a_free_choice_is_not_certain(solver):
    task = load_task(INPUTS / "noise-dropped")
    result = recognize(task, paper(epsilon=0.75, solver=solver))
    assert [(d.position, d.certain) for d in result.goals[1].drops] == [(2, True)]
    tied = recognize(task, paper(epsilon=0.25, solver=solver)).goals[2]
    assert [drop.certain for drop in tied.drops] == [False]


def test_of_an_action_seen_twice_neither_sighting_is_certainly_noise(tmp_path):
    task = load_task(corridor(tmp_path, obs_dat="(move c3 c4)\n(move c3 c4)"))
    assert [d.certain for d in recognize(task, paper(epsilon=0.5)).goals[1].drops] == [False]


def test_an_impossible_observation_uses_up_the_budget(tmp_path):
    obs = "(move c3 c4)\n(move island c0)\n(move c1 c0)\n(move c4 c5)"
    task = load_task(corridor(tmp_path, obs_dat=obs))
    assert recognize(task, paper(epsilon=0.25)).goals[1].dropped == ()
    assert recognize(task, paper(epsilon=0.5)).goals[1].dropped == (2,)


def test_positions_count_the_whole_trace_when_some_is_hidden():
    task = load_task(INPUTS / "noise-dropped")
    results = [recognize(task, paper(epsilon=0.5, observability=50, seed=s)) for s in range(8)]
    assert {r.goals[1].dropped for r in results if 2 in r.visible} == {(2,)}
    assert {r.goals[1].dropped for r in results if 2 not in r.visible} == {()}


def test_mu_counts_costs():
    assert recognize(load_task(INPUTS / "action-costs"), paper()).mu == pytest.approx(4 / 3)


def test_unknown_observations_are_set_aside_only_on_request():
    task = load_task(INPUTS / "refused-misspelt-action")
    with pytest.raises(InputError):
        recognize(task)
    assert recognize(task, Settings(skip_unknown=True)).impossible == (1,)


@pytest.mark.parametrize("constraints", [PAPER_CONSTRAINTS, Settings().constraints])
def test_the_examples_show_what_they_promise(constraints):
    def selected(name, **changes):
        return recognize(load_task(name), Settings(constraints=constraints, **changes)).selected

    assert (selected("noisy-sensor"), selected("noisy-sensor", epsilon=0.2)) == ((1,), (0,))
    assert (selected("sparse-trace"), selected("sparse-trace", uncertainty=True)) == ((0,), (0, 1))
    for name in set(example_names()) - {"noisy-sensor"}:
        assert load_labelled(Location.of(name))[1].true_goal in selected(name), name


def test_the_homes_sensors_rule_out_one_goal_after_another():
    task, firsts = load_task("smart-home"), (40, 80, 100)
    found = [recognize(task, Settings(observability=seen, prefix=True)) for seen in firsts]
    assert [result.selected for result in found] == [(0, 1, 2), (0, 1), (0,)]


def test_neither_the_hash_seed_nor_the_order_of_atoms_matters(tmp_path):
    def run(seed, *arguments):
        command = [sys.executable, "-m", "solver_core.cli", "recognize", *arguments, "--json"]
        environment = os.environ | {"PYTHONHASHSEED": seed}
        output = subprocess.check_output([*command, "--constraints", "lmc"], env=environment)
        return [(goal["h"], goal["h_obs"]) for goal in json.loads(output)["goals"]]

    task = load_task("box-pushing")
    (tmp_path / "goals").write_text(
        "\n".join(" ".join(map(str, g.atoms[::-1])) for g in task.goals)
    )
    files = ["--domain", task.domain.name, "--problem", task.problem.name]
    files += ["--observations", task.observations_file, "--goals", tmp_path / "goals"]
    assert run("1", "box-pushing") == run("2", "box-pushing") == run("3", *files)
