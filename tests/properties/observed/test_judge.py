"""The judge itself, on a corridor whose costs can be read off the page."""

import pytest

from tests.data import plain
from tests.properties.brute_force import Semantics
from tests.properties.observed.brute_force import Compliance, Meaning

NEVER = float("inf")


def at(cell):
    return "see", ("at", f"c{cell}")


def move(origin, target):
    return "do", "move", *(c if isinstance(c, str) else f"c{c}" for c in (origin, target))


@pytest.mark.parametrize(
    ("trace", "drops", "complete", "cost"),
    [
        ([at(4), at(4), at(5)], 0, False, 3),
        ([at(5), at(2)], 0, False, 9),
        ([at(5), at(2)], 1, False, 3),
        ([("{", at(5), at(2))], 0, False, 5),
        ([("{", ("[", at(5), at(4)), at(2))], 0, False, 7),
        ([("{", move(3, 4), move(3, "?"))], 0, False, 5),
        ([move("?x", "?x")], 0, False, NEVER),
        ([("|", at(0), move(3, 2))], 0, False, 5),
        ([at(6), ("see", ("not", ("at", "c6")), ("not", ("at", "c5")))], 0, False, 7),
        ([(":state", ("at", "c2"))], 0, False, 5),
        ([(":state",)], 0, False, NEVER),
        ([move(3, 2), at(2)], 0, True, 5),
        ([move(3, 4), at(5)], 0, True, NEVER),
        ([move(3, 2), move(3, 4), move(4, 5)], 1, True, 3),
    ],
)
def test_the_cost_from_c3_to_c6(trace, drops, complete, cost):
    semantics = Semantics(plain("domain.pddl"), plain("template.pddl"))
    meaning = Meaning(semantics, trace)
    count = len(meaning.observations)
    compliance = Compliance(meaning, range(count), count - drops, complete)
    assert compliance.best_costs([semantics.goal_states(("at", "c6"))]) == [cost]
