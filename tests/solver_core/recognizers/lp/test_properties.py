import itertools

from hypothesis import given, settings, strategies

from solver_core import Settings, recognize
from solver_core.recognizers.settings import CONSTRAINTS
from tests.data import costs
from tests.random_tasks import RandomTask, seeds

EPSILONS = (0, 0.25, 0.5, 0.9)
sources = strategies.sets(strategies.sampled_from(list(CONSTRAINTS)), min_size=1).map(tuple)


@settings(max_examples=100)
@given(seeds, sources | strategies.just(tuple(CONSTRAINTS)), strategies.booleans())
def test_bounds_are_admissible_and_fall_with_epsilon(seed, constraints, integer):
    case = RandomTask(seed)
    method = {"constraints": constraints, "integer": integer, "solver": "highs"}
    results = [recognize(case.task, Settings(epsilon=e, **method)) for e in EPSILONS]
    for result in results:
        assert set(result.least_delta) <= set(result.within_uncertainty)
        assert 1 <= result.mu <= 2
        for goal in result.goals:
            assert goal.cost <= case.best_cost(goal.index)
            assert goal.cost <= goal.observed_cost <= case.best_observed_cost(goal.index, result)
            spare = max(0, result.budget - len(result.impossible))
            assert sum(drop.share for drop in goal.drops) <= spare + 0.01
    for stricter, looser in itertools.pairwise(results):
        assert all(a >= b for a, b in zip(costs(stricter)[1], costs(looser)[1], strict=True))


@settings(max_examples=40)
@given(seeds, sources, strategies.booleans(), strategies.sampled_from(EPSILONS))
def test_the_solvers_agree(seed, constraints, integer, epsilon):
    method = {"constraints": constraints, "integer": integer, "epsilon": epsilon}
    cbc, highs = (
        recognize(RandomTask(seed).task, Settings(solver=s, **method)) for s in ("cbc", "highs")
    )
    assert costs(cbc) == costs(highs)
    assert cbc.selected == highs.selected


@settings(max_examples=40)
@given(seeds)
def test_an_impossible_observation_is_one_that_no_plan_makes(seed):
    case = RandomTask(seed)
    result = recognize(case.task, Settings(solver="highs"))
    case.goals.append(())
    for position in result.impossible:
        assert case.best_cost(-1, [case.trace[position]], 1) == float("inf")
