"""A few cases of each kind. `python -m tests.properties` goes on from here, and shrinks faults."""

import pytest

from tests.properties.checks import CHECKS
from tests.properties.drawing import draw

KINDS = ("typed", "either")
SEEDS = {"translation": 20, "lp_bounds": 5, "exact_answers": 6, "plans": 3, "reference_sets": 3}


@pytest.mark.parametrize("check", SEEDS)
@pytest.mark.parametrize("kind", KINDS)
def test_random_tasks(kind, check):
    for seed in range(SEEDS[check]):
        print(f"python -m tests.properties --checks {check} --kinds {kind} --seed {seed} --cases 1")
        CHECKS[check](draw(kind, seed))
