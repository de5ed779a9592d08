import itertools
import math
from fractions import Fraction

from hypothesis import given, settings, strategies

from solver_core import Settings
from solver_core.recognizers.proof import CostBounds, Proof
from solver_core.recognizers.result import ExactCosts, GoalEstimate, Recognition
from solver_core.recognizers.verdict import Rule, settled, tightened, verdict
from solver_core.search.plans import Plan, PlanStep
from solver_core.tasks.model import Atom

INF = math.inf
EXACT = Settings(method="exact")


def result(*goals, budget=0):
    """Each goal is h, h_Ω, and then its bounds. Two observations are visible."""
    estimates = tuple(
        GoalEstimate(index, (), h, h_obs, exact=ExactCosts(*bounds, False) if bounds else None)
        for index, (h, h_obs, *bounds) in enumerate(goals)
    )
    least = min(goal.delta for goal in estimates)
    best = tuple(goal.index for goal in estimates if goal.delta == least)
    return Recognition(
        goals=estimates,
        selected=best,
        least_delta=best,
        within_uncertainty=tuple(range(len(goals))),
        delta_min=least,
        mu=2,
        visible=(0, 1),
        budget=budget,
    )


def plan(cost, observations, optimal=True):
    steps = (PlanStep(Atom("a"), 1, i if i < observations else None) for i in range(cost))
    return Plan(tuple(steps), (), optimal)


def answer(costs):
    feasible = {i: (plain, observed) for i, (plain, observed) in enumerate(costs) if observed < INF}
    ratios = {i: Fraction(o) / p if p else 1 + o for i, (p, o) in feasible.items()}
    least = min((o - p for p, o in feasible.values()), default=0)
    top = max((ratios[i] for i, (p, o) in feasible.items() if o - p == least), default=0)
    return {i for i in feasible if ratios[i] <= top}


VALUES = [0, Fraction(1, 2), 1, 2, 3, INF]
pairs = strategies.lists(strategies.sampled_from(VALUES), min_size=2, max_size=2).map(sorted)
ranges = strategies.tuples(pairs, pairs).filter(lambda r: r[0][0] <= r[1][0] and r[0][1] <= r[1][1])


@settings(max_examples=150)
@given(strategies.lists(ranges, min_size=1, max_size=3))
def test_what_is_proved_holds_for_all_costs_within_the_bounds(bounds):
    standing = Proof([CostBounds(*plain, *observed) for plain, observed in bounds])
    options = [
        [(p, o) for p in VALUES for o in VALUES if p <= o and a <= p <= b and c <= o <= d]
        for (a, b), (c, d) in bounds
    ]
    for right in map(answer, itertools.product(*options)):
        assert standing.proved_in <= right and not standing.proved_out & right
    assert not standing.undecided or math.prod(map(len, options)) > 1


def test_bounds_that_prove_nothing_leave_the_lps_answer():
    found = verdict(result((5, 5, 5, INF, 9, INF), (5, 6, 6, INF, 6, INF)), EXACT)
    assert (found.selected, found.rule, found.proved) == ((0,), Rule.LEAST_DELTA, False)


def test_goals_proved_out_leave_and_goals_proved_in_enter():
    found = verdict(result((5, 5, 5, 5, 9, 9), (5, 7, 7, 7, 7, 7), (5, 8, 5, INF, 8, INF)), EXACT)
    assert (found.selected, found.rule, found.order) == ((1,), Rule.CORRECTED, (1, 2, 0))


def test_the_lps_next_choice_stands_in_for_one_that_is_proved_out():
    goals = (5, 5, 5, 5, INF, INF), (5, 8, 5, INF, 8, INF), (5, 7, 5, INF, 7, INF)
    assert verdict(result(*goals), EXACT).selected == (2,)


def test_a_wide_margin_proves_the_answer_before_any_cost_is_known():
    found = settled(result((9, 10, 9, 11, 10, 12), (8, 20, 8, 12, 20, INF)))
    assert (found.selected, found.proved, verdict(found, EXACT).rule) == ((0,), True, Rule.RATIO)


def test_crossed_bounds_prove_nothing():
    found = verdict(result((4, 4, 5, 4, 5, 4), (1, 7, 1, 1, 7, 7)), EXACT)
    assert (found.selected, found.proved_in, found.proved_out) == ((0,), set(), set())


def test_a_wish_for_uncertainty_outranks_a_proof():
    found = verdict(result((4, 4, 4, 4, 4, 4), (1, 7, 1, 1, 7, 7)), Settings(uncertainty=True))
    assert (found.selected, found.rule, found.proved_out) == ((0, 1), Rule.UNCERTAINTY, {1})


def test_a_plan_tightens_only_the_bounds_that_it_speaks_for():
    def after(found, budget=0):
        exact = tightened(result((9, 13, 9, INF, 13, INF), budget=budget), 0, found).goals[0].exact
        return exact.lower, exact.upper, exact.observed_lower, exact.observed_upper

    assert after(plan(16, 2)) == (9, 16, 16, 16)
    assert after(plan(16, 2, optimal=False)) == (9, 16, 13, 16)
    assert after(plan(16, 1), budget=1) == (9, 16, 13, 16)
    assert after(plan(14, 0)) == (14, 14, 14, INF)
