"""Random tasks with counters, against a brute force that does the arithmetic itself.

`LPGR_COUNTER_SEEDS=2000` draws more.
"""

import os

import pytest

from solver_core.pddl import child, ground, server
from solver_core.pddl.numbers import compilation
from tests.properties import counters
from tests.properties.checks import CHECKS

SEEDS = int(os.environ.get("LPGR_COUNTER_SEEDS", "8"))


def test_the_translation_does_the_same_arithmetic():
    # In 304, a comparison and its opposite both fail, by dividing by zero.
    for seed in (*range(SEEDS), 304):
        print(f"seed {seed}")
        counters.translation(counters.draw(seed))


def test_so_it_does_with_conditional_effects_in_place_of_cases(monkeypatch):
    monkeypatch.setattr(child, "_ask", lambda source, _: server.answer(source))
    monkeypatch.setattr(compilation, "_SPARE_OPERATORS", -1)
    monkeypatch.setattr(compilation, "_MOST_OPERATORS", 0)
    monkeypatch.setattr(compilation, "_FEW_CASES", 2)
    monkeypatch.setattr(ground, "_SPARE_FOR_ALL", 0)
    monkeypatch.setattr(ground, "_SPARE_FOR_SOME", 0)
    for seed in range(SEEDS, 2 * SEEDS):
        print(f"seed {seed}")
        counters.translation(case := counters.draw(seed))
    CHECKS["plans"](case)


@pytest.mark.parametrize("check", ["lp_bounds", "exact_answers", "plans"])
def test_answers(check):
    for seed in range(SEEDS // 8):
        print(f"seed {seed}")
        CHECKS[check](counters.draw(seed))


def test_observed_comparisons():
    for seed in range(SEEDS // 3):
        print(f"seed {seed}")
        counters.observed_comparisons(counters.draw(seed, comparisons=True))
