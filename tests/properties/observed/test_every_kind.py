"""A few cases that reach every kind and path. `python -m tests.properties --observed` goes on."""

import itertools
from dataclasses import replace

import pytest

from tests.properties.observed.checks import CHECKS, TO_REACH
from tests.properties.observed.thresholds import PROFILES
from tests.properties.observed.traces import draw
from tests.properties.thresholds import following

# These small cases suffice today. After a change, each test goes on until others have.
SEEDS = (55, 79, 149, 194)
FIRST_SEEDS = {
    "lazy landmarks": 525,
    "contraction": 503,
    "inexact contraction": 530,
    "macros": 516,
    "two counters": 504,
    "the whole portfolio": 506,
    "unsplit conditions": 505,
    "known prefix": 530,
    "reused bounds": 501,
    "vague observations": 519,
    "many readings": 515,
    "many choices": 506,
    "many states after a complete trace": 506,
    "wide groups": 515,
}


def test_every_kind_with_every_method():
    missing = set(TO_REACH)
    for seed in itertools.chain(SEEDS, range(40)):
        print(f"python -m tests.properties --observed --kinds typed --seed {seed} --cases 1")
        case = draw("typed", seed)
        # That one is slow, and has a path of its own below.
        for name in (name for name in CHECKS if name != "reused_bounds"):
            CHECKS[name](case)
        if not (missing := missing - case.reached):
            break
    assert not missing


@pytest.mark.parametrize("seed", [29, 34, 37])
def test_a_regrouped_trace_implies_only_what_it_should(seed):
    CHECKS["matching"](draw("typed", seed))


@pytest.mark.parametrize("name", PROFILES)
def test_each_path(name):
    profile, first = PROFILES[name], FIRST_SEEDS.get(name, 500)
    with following(profile) as missing:
        for seed in range(first, first + 40):
            print(f"--observed --profile '{name}' --seed {seed} --cases 1")
            case = replace(draw(profile.kind, seed), as_if_large=profile.loosens)
            CHECKS[profile.checks[0]](case)
            if not missing:
                break
    assert not missing
