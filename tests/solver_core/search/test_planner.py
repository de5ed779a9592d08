import math
import re
import threading
from contextlib import closing, suppress
from fractions import Fraction

import psutil
import pytest
from hypothesis import given, settings

from solver_core import load_task
from solver_core.recognizers.engine import Engine
from solver_core.search import planner
from solver_core.search.bounds import Query
from solver_core.search.compliance import compile_task
from solver_core.search.costs import fitted
from solver_core.search.downward.configurations import OPTIMAL
from solver_core.search.downward.process import Downward
from solver_core.search.interface import SearchStatus
from solver_core.search.plans import NoPlan, Plan
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import DOMAINS, needs_published_data, published
from tests.hard_tasks import puzzle, roads
from tests.random_tasks import RandomTask, seeds


def outcomes(task, goal, seconds=60, actions=None):
    context = Engine().context(task, Cancel())
    actions = task.percepts if actions is None else actions
    return list(
        planner.find_plans(
            context.problem, context.facts(task.goals)[goal], actions, seconds, Cancel()
        )
    )


def is_valid(task, goal, actions):
    """By unified-planning's validator."""
    from unified_planning.engines import SequentialPlanValidator, ValidationResultStatus
    from unified_planning.io import PDDLReader

    # Its reader wants a space before each variable, which zeno-travel lacks.
    domain = re.sub(r"(?<=\w)\?", " ?", task.domain.text)
    text = task.problem.text.replace("<HYPOTHESIS>", " ".join(map(str, task.goals[goal].atoms)))
    reader = PDDLReader()
    problem = reader.parse_problem_string(domain, text)
    plan = reader.parse_plan_string(problem, "\n".join(map(str, actions)))
    return SequentialPlanValidator().validate(problem, plan).status == ValidationResultStatus.VALID


@needs_published_data
@pytest.mark.parametrize("domain", DOMAINS)
def test_plans_are_valid_and_comply_in_every_domain(domain):
    task, labels = load_labelled(Location.of(published(domain, data_set="suboptimal")))
    plan = outcomes(task, labels.true_goal)[-1]
    assert (
        tuple(step.action for step in plan.steps if step.observation is not None) == task.percepts
    )
    assert is_valid(task, labels.true_goal, [step.action for step in plan.steps])


def test_the_validator_can_say_no():
    task = load_task("two-rooms")
    actions = [step.action for step in outcomes(task, 1)[-1].steps]
    assert is_valid(task, 1, actions)
    assert not is_valid(task, 1, actions[1:])


@settings(max_examples=40)
@given(seeds)
def test_plans_are_optimal(seed):
    case = RandomTask(seed)
    possible = Engine().context(case.task, Cancel()).sas.by_action
    actions = [action for action in case.task.percepts if action in possible]
    for goal in range(len(case.goals)):
        found = outcomes(case.task, goal, actions=actions)[-1]
        best = case.best_cost(goal, [action.name for action in actions], len(actions))
        assert (found.cost if isinstance(found, Plan) else float("inf")) == best


def test_a_quick_plan_stands_in_when_the_optimal_search_runs_out_of_time(tmp_path):
    plans = outcomes(load_task(puzzle(tmp_path)), 0, seconds=4)
    assert plans and all(plan.steps and not plan.optimal for plan in plans)
    assert [plan.cost for plan in plans] == sorted({plan.cost for plan in plans}, reverse=True)


def test_running_out_of_time_is_a_sentence(tmp_path):
    (outcome,) = outcomes(load_task(puzzle(tmp_path)), 1, seconds=0.3)
    assert outcome == NoPlan("No plan was found in 0.3 s. There may still be one.")


def test_a_search_that_ends_while_paused_says_so_only_when_it_is_advanced():
    task = load_task("two-rooms")
    context = Engine().context(task, Cancel())
    compiled = compile_task(Query(context.sas, context.facts(task.goals)[0]), Cancel())
    with closing(Downward(compiled, OPTIMAL, fitted(compiled)[0])) as search:
        others = set(threading.enumerate())
        search.advance(0, Cancel())
        before = search.status
        with suppress(psutil.NoSuchProcess, AttributeError):
            search._process.resume()
        for reader in set(threading.enumerate()) - others:
            reader.join()
        assert search.status is before
        search.advance(math.inf, Cancel())
        assert (search.status, search.lower, len(search.plan)) == (SearchStatus.SOLVED, 9, 9)


def test_a_plan_over_a_closed_road_is_optimal_in_the_users_units(tmp_path):
    lengths = {(0, 1): 0.1, (1, 2): 0.2, (0, 2): 0.4, (2, 3): 10**12}
    plan = outcomes(load_task(roads(tmp_path, lengths, [3], [])), 0)[-1]
    assert [step.cost for step in plan.steps] == [Fraction(1, 10), Fraction(2, 10), 10**12]
    assert (plan.cost, plan.optimal) == (Fraction("1000000000000.3"), True)
