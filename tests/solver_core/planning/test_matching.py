from itertools import product

from hypothesis import given, strategies

from solver_core.planning.matching import best_match
from solver_core.planning.ordering import Block

MOMENTS = range(7)
members = strategies.lists(strategies.integers(0, 2 ** len(MOMENTS) - 1), min_size=2, max_size=4)


def is_valid(made, moments):
    """Observation 0 comes first and the last one last. Those between are in any order."""
    last, steps = len(moments) - 1, [moment for moment in made.values() if moment % 2]
    return (
        all(moments[index] >> moment & 1 for index, moment in made.items())
        and len(set(steps)) == len(steps)
        and all(made.get(0, 0) <= moment <= made.get(last, 99) for moment in made.values())
    )


@given(members, strategies.sampled_from(MOMENTS), strategies.sampled_from(MOMENTS))
def test_both_ways_through_an_unordered_group_match_the_most(group, first, last):
    moments, size = [1 << first, *group, 1 << last], len(group)
    options = ([None, *(m for m in MOMENTS if bits >> m & 1)] for bits in moments)
    every = ({i: m for i, m in enumerate(each) if m is not None} for each in product(*options))
    most = max(len(made) for made in every if is_valid(made, moments))
    for flat in (True, False):
        middle = Block(range(1, size + 1), (0,) * size, flat)
        blocks = [Block(range(1)), middle, Block(range(size + 1, size + 2))]
        found = best_match(blocks, moments, len(moments), False)
        assert is_valid(found, moments) and len(found) == most


def test_a_large_group_whose_members_compete_for_steps_is_matched_whole():
    """Member i can take any of the first 60 − i steps, so only the reverse order fits all."""
    moments = [sum(2 << 2 * step for step in range(60 - member)) for member in range(60)]
    found = best_match([Block(range(60), (0,) * 60, flat=True)], moments, 0, False)
    assert found == {member: 2 * (59 - member) + 1 for member in range(60)}
