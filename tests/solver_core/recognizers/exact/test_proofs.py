"""What "proved" promises where costs are huge, traces long, or a bound is wrong."""

import itertools
import math
import random
from dataclasses import replace

import pytest

from solver_core import Settings, load_task
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.exact import recognizer
from solver_core.reports.reasons import reason
from solver_core.reports.wording import answer
from solver_core.search import uniform
from solver_core.search.portfolio import scheduler
from tests.data import corridor
from tests.hard_tasks import roads

EXACT = Settings(method="exact", solver="highs", time_limit=120)


def bounds(goal):
    exact = goal.exact
    return exact.lower, exact.upper, exact.observed_lower, exact.observed_upper


@pytest.mark.parametrize("closed", [999_999_999, 2**29, 2**31 + 1, 10**12, 10**20])
@pytest.mark.parametrize("seed", range(3))
def test_road_maps_with_closed_roads_are_proved_right(tmp_path, closed, seed):
    rng, places = random.Random(f"{seed} {closed}"), range(7)
    pairs = {*itertools.pairwise(places), *rng.sample(list(itertools.combinations(places, 2)), 4)}
    lengths = {pair: closed if rng.random() < 0.4 else rng.randint(0, 5) for pair in sorted(pairs)}
    distance = {(x, y): 0 if x == y else math.inf for x in places for y in places}
    distance |= lengths | {pair[::-1]: length for pair, length in lengths.items()}
    for via, x, y in itertools.product(places, repeat=3):
        distance[x, y] = min(distance[x, y], distance[x, via] + distance[via, y])
    (x, y), goals = rng.choice(sorted(pairs)), (2, 4, 6)
    result = Engine().recognize(load_task(roads(tmp_path, lengths, goals, [(x, y)])), EXACT)
    assert result.proved and result.selected
    for goal, place in zip(result.goals, goals, strict=True):
        cost, observed = distance[0, place], distance[0, x] + lengths[x, y] + distance[y, place]
        lower, upper, observed_lower, observed_upper = bounds(goal)
        assert lower <= cost <= upper and observed_lower <= observed <= observed_upper
        assert goal.index not in result.selected or (lower, observed_lower) == (cost, observed)


def test_costs_that_no_search_can_finish_with_give_bounds_and_a_reason(tmp_path, monkeypatch):
    monkeypatch.setattr(uniform, "_STATE_BYTES", 2**40)
    lengths = {(0, 1): 10**12 + 1, (1, 2): 10**12 + 2, (2, 3): 1}
    task = load_task(roads(tmp_path, lengths, [2, 3], [(2, 3), (1, 2)]))
    result = Engine().recognize(task, replace(EXACT, constraints=("lmc",)))
    assert not result.proved and "planner's arithmetic" in result.warnings[0]
    assert result.goals[0].exact.observed_lower < 4 * 10**12 + 9 == bounds(result.goals[0])[3]


def test_a_lower_bound_above_a_plan_is_never_a_proof_and_is_not_kept(tmp_path, monkeypatch):
    task, engine = load_task(corridor(tmp_path)), Engine()
    sound = recognizer.lp.recognize

    def unsound(*arguments):
        for result in sound(*arguments):
            goals = (
                replace(g, cost=g.cost + 1, observed_cost=g.observed_cost + 1) for g in result.goals
            )
            yield replace(result, goals=tuple(goals))

    with monkeypatch.context() as patch:
        patch.setattr(recognizer.lp, "recognize", unsound)
        faulty = engine.recognize(task, EXACT)
    assert not faulty.proved and "no lower bound is trusted" in faulty.warnings[0]
    again = engine.recognize(task, EXACT)
    assert again.proved and bounds(again.goals[1]) == (3, 3, 3, 3)


def test_a_trace_starts_from_the_bounds_of_earlier_ones(tmp_path, monkeypatch):
    trace = "(move c4 c5)\n(move c3 c4)\n(move c5 c6)"
    task, engine = load_task(corridor(tmp_path, obs_dat=trace, hyps_dat="(at c6)")), Engine()
    weak = replace(EXACT, constraints=("lmc",))
    engine.recognize(task, replace(weak, observability=60, prefix=True))
    monkeypatch.setattr(scheduler.Scheduler, "_next", lambda *_: None)
    (goal,) = engine.recognize(task, weak).goals
    assert (goal.observed_cost, bounds(goal)) == (3, (3, 3, 7, 7))


def test_an_lp_that_outlasts_the_limit_is_stopped(monkeypatch, tmp_path):
    def endless(task, cancel):
        while True:
            cancel.check()
        yield

    monkeypatch.setattr(recognizer.lp, "recognize", endless)
    monkeypatch.setattr(recognizer, "_LEAST_LP_SECONDS", 0)
    result = Engine().recognize(load_task(corridor(tmp_path)), replace(EXACT, time_limit=0.05))
    assert result.pending == (0, 1, 2) and "ran out before the LP" in result.warnings[0]
    assert {bounds(goal) for goal in result.goals} == {(0, math.inf, 0, math.inf)}
    assert (result.selected, answer(result)) == ((), "No answer yet.")
    assert "unfinished" in reason(result, EXACT)
    assert answer(replace(result, selected=(0, 1))).startswith("Unfinished.")


def test_searches_that_give_way_to_others_start_again(monkeypatch):
    monkeypatch.setattr(scheduler, "_MOST_PAUSED", 1)
    monkeypatch.setattr(scheduler, "cores", lambda: 3)
    task = load_task("word-towers")
    found = Engine().recognize(task, EXACT)
    monkeypatch.undo()
    assert found.proved and found.selected == Engine().recognize(task, EXACT).selected
