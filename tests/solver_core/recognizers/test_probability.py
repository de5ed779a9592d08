import itertools
import math
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver_core import (
    ExactCosts,
    GoalEstimate,
    InputError,
    Recognition,
    Settings,
    load_task,
    recognize,
)
from solver_core.recognizers.lp.decision import decide
from solver_core.recognizers.question import interpret
from solver_core.reports.ranking import ranked
from solver_core.reports.shifts import shift_sentence, shifts
from tests.data import PLAIN, corridor, plain
from tests.road_maps import random_road_map, road_map

QUICK = Settings(solver="highs")


def probabilities(task, **settings):
    return [g.probability for g in recognize(load_task(task), replace(QUICK, **settings)).goals]


def test_the_formula():
    """After c3 → c5: δ is 4, 0 and 2, and 5 of 3, 1 of 3 and 1 of 1 steps are left."""
    further = [math.log(6 / 4) - math.log(2 / 4), 0, math.log(2 / 2) - math.log(2 / 4)]
    further[2] += 0.5 * math.log(2 / 4)
    scores = [
        math.log(1 + d / 2) + 1.15 * min(s, 0.4) ** 0.6
        for d, s in zip((4, 0, 2), further, strict=True)
    ]
    weights = [prior * math.exp(-0.5 * s) for prior, s in zip((3, 1, 2), scores, strict=True)]
    found = probabilities(PLAIN, priors=(3, 1, 2), beta=0.5)
    assert found == pytest.approx([weight / sum(weights) for weight in weights])


def test_without_evidence_or_with_beta_0_the_priors_stand():
    assert probabilities(PLAIN, observability=0) == pytest.approx([1 / 3] * 3)
    assert probabilities(PLAIN, priors=[2, 1, 1], observability=0) == [0.5, 0.25, 0.25]
    assert probabilities(PLAIN, priors=[2, 1, 1], beta=0) == [0.5, 0.25, 0.25]


def test_extreme_priors_and_beta_still_sum_to_one():
    assert probabilities(PLAIN, priors=(1e308, 0, 1e308), beta=1e308) == [0, 0, 1]


def test_priors_leave_the_verdict_alone():
    result = recognize(load_task(PLAIN), replace(QUICK, priors=(1e6, 1, 1)))
    assert result.selected == (1,) and result.goals[0].probability > 0.99


def test_a_goal_that_cannot_fit_gets_0_and_if_none_can_there_are_no_probabilities(tmp_path):
    assert probabilities(corridor(tmp_path / "a", hyps_dat="(at island)\n(at c0)")) == [0, 1]
    assert probabilities(corridor(tmp_path / "b", hyps_dat="(at island)")) == [None]
    assert probabilities(PLAIN, method="pom") == [None] * 3


@pytest.mark.parametrize(
    "settings",
    [
        *({"priors": p} for p in ((1, 1), (1, -1, 1), (0, 0, 0), (1, math.nan, 1), "abc")),
        *({"beta": beta} for beta in (-1, math.inf, math.nan)),
    ],
)
def test_bad_priors_and_beta_are_refused(settings):
    with pytest.raises(InputError, match=r"prior|beta"):
        probabilities(PLAIN, **settings)


def test_of_goals_that_tie_the_one_whose_way_is_further_covered_leads(tmp_path):
    task = corridor(tmp_path, hyps_dat="(at c6)\n(at c5)", obs_dat="(move c3 c4)")
    far, near = probabilities(task)
    assert recognize(load_task(task), QUICK).selected == (0, 1) and 0.1 < far < near


@pytest.mark.parametrize("length", [1, 40, 10**6])
def test_one_stray_step_leaves_a_goal_in_the_running(tmp_path, length):
    roads = {("a", "b"): 1, ("b", "c"): 1, ("c", "d"): 1, ("b", "x"): 1, ("x", "y"): 1}
    task = road_map(tmp_path, roads | {("b", "x"): length}, "dy", "abx")
    before, after = (probabilities(task, observability=p, prefix=True)[0] for p in (50, 100))
    assert before == pytest.approx(0.5) and 0.02 < after < before


@pytest.mark.parametrize("method", ["lp", "exact"])
@pytest.mark.parametrize("seed", range(3))
def test_scaling_all_costs_changes_no_probability(tmp_path, seed, method):
    first, *scaled = (
        probabilities(random_road_map(tmp_path / str(scale), seed, scale), method=method)
        for scale in (1, 7, 1000, Decimal("0.1"))
    )
    assert all(found == pytest.approx(first, abs=1e-12) for found in scaled)


@st.composite
def estimates(draw, searched):
    """Any LP values and sound bounds around some true costs."""
    goals = []
    for index in range(draw(st.integers(1, 5))):
        gap = st.integers(0, 3)
        cost = draw(st.integers(0, 6))
        observed = cost + draw(gap | st.just(math.inf))
        lower = max(0, cost - draw(gap))
        observed_lower = max(lower, min(observed, draw(st.sampled_from([9, math.inf]))) - draw(gap))
        upper, observed_upper = (c + draw(gap | st.just(math.inf)) for c in (cost, observed))
        bounds = ExactCosts(
            lower, min(upper, observed_upper), observed_lower, observed_upper, False
        )
        h = max(0, lower - draw(gap))
        goals.append(
            GoalEstimate(
                *(index, (), h, max(h, observed_lower - draw(gap))),
                exact=bounds if searched else None,
                surprise=draw(st.floats(-4, 4)),
            )
        )
    return tuple(goals)


@given(st.booleans().flatmap(estimates), st.booleans(), st.sampled_from([1, 50]))
def test_under_equal_priors_the_probabilities_follow_the_verdict(goals, hedge, step_cost):
    decision = vars(decide(goals, 1))
    answer = Recognition(goals=goals, selected=(), visible=(0, 1, 2), budget=0, **decision)
    settings = Settings(uncertainty=hedge)
    result = interpret(replace(answer, step_cost=step_cost), (), settings)
    if not result.selected:
        assert {goal.probability for goal in result.goals} == {None}
        return
    assert math.fsum(goal.probability for goal in result.goals) == pytest.approx(1)
    for above, below in itertools.pairwise(ranked(result, settings)):
        assert above.probability >= below.probability
        if above.index in result.selected and below.index not in result.selected:
            assert above.probability > below.probability


def test_what_an_observation_did_for_each_goal(tmp_path):
    task = load_task(corridor(tmp_path, hyps_dat="West: (at c0)\n(at c6)\n(at island)"))
    before, after = (recognize(task, replace(QUICK, observability=p, prefix=True)) for p in (0, 50))
    found = shifts(before, after)
    assert [(s.word, s.added_detour) for s in found] == [("hurt", 2), ("helped", 0), ("", 0)]
    assert shift_sentence(before, after) == f"Helped B ({found[1]}). Hurt West ({found[0]})."
    assert str(found[0]).startswith("50% → ")
    assert shift_sentence(after, after) == "It changed no probability noticeably."


def test_an_observation_can_rule_a_goal_out(tmp_path):
    one_way = plain("template.pddl").replace("(next c4 c3)", "")
    task = load_task(corridor(tmp_path, template_pddl=one_way))
    before, after = (recognize(task, replace(QUICK, observability=p, prefix=True)) for p in (0, 50))
    assert shift_sentence(before, after).endswith("Ruled out A (33% → 0%).")
