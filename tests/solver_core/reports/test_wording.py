import math
from fractions import Fraction

import pytest

from solver_core.reports.wording import amount


@pytest.mark.parametrize(
    ("cost", "text"),
    [
        (10**25 + 1, "10000000000000000000000001"),
        (100, "100"),
        (1 / 6, "0.167"),
        (Fraction(1, 12), "0.0833"),
        (1 / 3_600_000, "0.000000278"),
        (1200.125, "1200.125"),
        (99.99999, "100"),
        (math.inf, "∞"),
    ],
)
def test_a_cost_is_shown_with_few_digits(cost, text):
    assert amount(cost) == text
