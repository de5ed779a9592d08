"""A few cases of each kind. `python -m tests.properties` goes on from here, and shrinks faults."""

from dataclasses import replace

import pytest

from tests.data import sampled
from tests.properties.checks import CHECKS
from tests.properties.drawing import KINDS, draw
from tests.properties.thresholds import PROFILES, as_if_large, following

CASES = dict.fromkeys(CHECKS, 1) | {"translation": 4}
# With these, release 074e1b2 gives a wrong bound or a wrong proof.
TELLING_SEEDS = {
    ("typed", "exact_answers"): (52, 165),
    ("large", "lp_bounds"): (5,),
    ("large", "exact_answers"): (19, 33, 37),
}


# In a usual run, the kinds take turns at the checks.
PAIRS = [
    (kind, check)
    for number, kind in enumerate(KINDS)
    for check in sampled([*CHECKS][number % 2 :] + [*CHECKS][: number % 2], 2)
]


@pytest.mark.parametrize(("kind", "check"), dict.fromkeys([*PAIRS, *TELLING_SEEDS]))
def test_random_tasks(kind, check):
    for seed in (*TELLING_SEEDS.get((kind, check), ()), *range(CASES[check])):
        print(f"python -m tests.properties --checks {check} --kinds {kind} --seed {seed} --cases 1")
        CHECKS[check](draw(kind, seed))


@pytest.mark.parametrize("name", PROFILES)
def test_the_paths_of_large_tasks(name):
    """It goes on to further cases until one has taken the path."""
    profile = PROFILES[name]
    with following(profile) as missing:
        for seed in range(500, 530):
            print(f"{profile.kind}, seed {seed}")
            case = replace(draw(profile.kind, seed), as_if_large=profile.loosens)
            for check in profile.checks:
                CHECKS[check](case)
            if not missing:
                break
    assert not missing


@pytest.mark.parametrize("kind", sampled(["walks", "everything"], 2))
def test_a_mix_of_those_paths(kind):
    with as_if_large(draw(kind, 500)) as case:
        for check in CHECKS.values():
            check(case)
