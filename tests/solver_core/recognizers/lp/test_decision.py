import math
from fractions import Fraction

from solver_core import GoalEstimate
from solver_core.recognizers.lp.decision import decide


def goals(*pairs):
    return [GoalEstimate(i, (), cost, observed) for i, (cost, observed) in enumerate(pairs)]


def test_the_papers_running_example():
    assert decide(goals((3, 7), (3, 9)), 3).least_delta == (0,)
    noisy = decide(goals((3, 13), (3, 11)), 8)
    assert (noisy.delta_min, noisy.least_delta) == (8, (1,))
    sparse = decide(goals((3, 7), (3, 9)), 1)
    assert (sparse.mu, sparse.within_uncertainty) == (1 + Fraction(6, 7), (0, 1))


def test_the_threshold_is_compared_exactly():
    assert 45 * (1 + 2 / 5) < 63  # In floating point.
    assert decide(goals((0, 45), (0, 63), (0, 64)), 27).within_uncertainty == (0, 1)


def test_mu_is_never_below_one():
    assert decide(goals((0, 0)), 0).mu == 1
    assert decide(goals((2, 2)), 5).mu == 1


def test_goals_with_no_bound_are_never_selected():
    assert decide(goals((math.inf, math.inf), (1, 9)), 1).least_delta == (1,)
    assert decide(goals((1, math.inf)), 1).within_uncertainty == ()
