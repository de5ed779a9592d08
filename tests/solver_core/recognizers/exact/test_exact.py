import math
from fractions import Fraction

import psutil
import pytest
from hypothesis import example, given, settings, strategies

from solver_core import Settings, load_task, recognize
from solver_core.experiments.reference import Unfinished, reference_set
from solver_core.pddl.translator import translate_task
from solver_core.support import limits
from solver_core.support.cancel import Cancel
from solver_core.tasks.labels import Labels
from tests.data import corridor
from tests.hard_tasks import puzzle
from tests.random_tasks import RandomTask, seeds


def exact(**changes):
    return Settings(**{"method": "exact", "solver": "highs", "time_limit": 120} | changes)


def ratios(case, pairs):
    unit = translate_task(case.task, Cancel()).cost_unit
    return {
        i: Fraction(o, p) if p else 1 + Fraction(o) / unit
        for i, (o, p) in enumerate(pairs)
        if o < math.inf
    }


@settings(max_examples=60)
@given(seeds, strategies.sampled_from([0, 0, 0.3, 0.6]))
def test_bounds_hold_and_the_proved_answer_is_that_of_brute_force(seed, epsilon):
    case = RandomTask(seed)
    result = recognize(case.task, exact(epsilon=epsilon))
    pairs = [
        (case.best_observed_cost(i, result), case.best_cost(i)) for i in range(len(case.goals))
    ]
    for goal, (observed, plain) in zip(result.goals, pairs, strict=True):
        assert goal.exact.lower <= plain <= goal.exact.upper
        assert goal.exact.observed_lower <= observed <= goal.exact.observed_upper
        if goal.index in result.selected:
            assert (goal.exact.upper, goal.exact.observed_upper) == (plain, observed)
            kept = [
                n for i, n in enumerate(case.trace) if i not in (*goal.dropped, *result.impossible)
            ]
            assert case.best_cost(goal.index, kept, len(kept)) == observed
    finite = ratios(case, pairs)
    detours = {i: pairs[i][0] - pairs[i][1] for i in finite}
    top = max((finite[i] for i in finite if detours[i] == min(detours.values())), default=0)
    assert result.proved
    assert result.selected == tuple(i for i in finite if finite[i] <= top)


@settings(max_examples=60)
@given(seeds)
@example(125)  # One goal holds at the start, and all costs are multiples of 5.
def test_the_reference_set_is_that_of_brute_force(seed):
    case = RandomTask(seed)
    goals = range(len(case.goals))
    finite = ratios(
        case, [(case.best_cost(i, case.trace, len(case.trace)), case.best_cost(i)) for i in goals]
    )
    for true_goal, threshold in finite.items():
        found = reference_set(case.task, Labels(true_goal), 120, Cancel())
        assert found == {i for i in finite if finite[i] <= threshold}


def test_order_matters_to_the_exact_costs(tmp_path):
    task = load_task(corridor(tmp_path, obs_dat="(move c4 c5)\n(move c3 c4)", hyps_dat="(at c6)"))
    (goal,) = recognize(task, exact(constraints=("seq", "lmc", "pho"))).goals
    assert (goal.observed_cost, goal.exact.observed_upper) == (3, 7)


def test_running_out_of_time_gives_bounds_and_leaves_no_planner(tmp_path):
    result = recognize(load_task(puzzle(tmp_path)), exact(time_limit=0.5))
    assert result.selected and not result.proved
    assert all(goal.cost <= goal.exact.lower < goal.exact.upper for goal in result.goals)
    assert not [child for child in psutil.Process().children() if "downward" in child.name()]


def test_running_out_of_memory_gives_bounds(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "SEARCH_BYTES", 1)
    result = recognize(load_task(puzzle(tmp_path)), exact(time_limit=1e6))
    assert result.selected and not result.proved


def test_a_reference_set_is_never_guessed(tmp_path):
    with pytest.raises(Unfinished):
        reference_set(load_task(puzzle(tmp_path)), Labels(1), 0.3, Cancel())
