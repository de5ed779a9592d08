import pytest

from solver_core import load_task
from solver_core.tasks.syntax.goals import parse_goal
from solver_core.worlds.goal_labels import goal_labels
from tests.data import DOMAINS, needs_published_data, published


@pytest.mark.parametrize(
    "cases",
    [
        {"(at a x), (at b y)": "a at x, b at y", "(at a x), (at b x)": "a, b at x"},
        {"(p a), (p b)": "p a, b", "(p a), (p c)": "p a, c", "(p d)": "p d"},
        {"(p a)": "p a", "(p a), (not (q))": "p a, not q"},
        {"(item-in egg hall), (has_photo x y)": "egg in hall, has_photo x y"},
        {"(item-in a b)": "a item-in b", "(robot-in a b)": "a robot-in b"},
        {
            "(at bag1 northern), (at bag2 southern), (at van west)": "van at west, and 2 more",
            "(at bag1 northern), (at bag2 southern), (at van east)": "van at east, and 2 more",
        },
        {
            "(at bag1 northern), (at bag2 southern), (p a)": (
                "p a, bag1 at northern, bag2 at southern"
            ),
            "(at bag1 northern), (at bag2 southern), (p b)": (
                "p b, bag1 at northern, bag2 at southern"
            ),
            "(p c)": "p c",
        },
        {"West wing: (at c0)": "West wing", "(at c1)": "at c1"},
        {
            "(clear w), (ontable r), (on w a), (on a r)": "W A R",
            "(clear a), (ontable r), (on a r)": "A R",
        },
        {
            "(on c1 c2), (on c2 p1)": "c1 on c2 on p1",
            "(on small-wooden-box big-box), (on big-box pallet2)": (
                "on pallet2: big-box then small-wooden-box"
            ),
            "(on small-wooden-box big-box), (on big-box pallet3)": (
                "on pallet3: big-box then small-wooden-box"
            ),
        },
        {"(on a b), (on b c)": "A B C", "(on a b), (on b a)": "a on b, b on a"},
        {"(sent_soil w1)": "soil w1", "(sent_rock w1)": "rock w1"},
        {"(or (at a) (at b))": "(or (at a) (at b))", "(at c)": "at c"},
    ],
)
def test_labels(cases):
    assert goal_labels([parse_goal(text) for text in cases]) == tuple(cases.values())


@needs_published_data
@pytest.mark.parametrize("domain", DOMAINS)
def test_published_goals_differ_early(domain):
    labels = goal_labels(load_task(published(domain)).goals)
    assert len(set(labels)) == len(labels)
    assert len({label[:30] for label in labels}) > len(labels) / 2
