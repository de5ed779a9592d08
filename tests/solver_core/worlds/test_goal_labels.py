import pytest

from solver_core import load_task
from solver_core.tasks.syntax.goals import parse_goal
from solver_core.worlds.goal_labels import goal_labels
from tests.data import DOMAINS, needs_published_data, published


@pytest.mark.parametrize(
    "cases",
    [
        {"(at a x), (at b y)": "at a x, b y"},
        {"(at a x), (at b y)": "at b y (+1 shared)", "(at a x), (at b z)": "at b z (+1 shared)"},
        {"(p a), (p b)": "p b, a", "(p a), (p c)": "p c, a", "(p d)": "p d"},
        {"(p a)": "p a", "(p a), (not (q))": "not q (+1 shared)"},
        {"West wing: (at c0)": "West wing", "(at c1)": "at c1"},
        {
            "(clear w), (ontable r), (on w a), (on a r)": "W A R",
            "(clear a), (ontable r), (on a r)": "A R",
        },
        {
            "(on c1 c2), (on c2 p1)": "on p1: c2 then c1",
            "(on c1 c2), (on c2 p2)": "on p2: c2 then c1",
        },
        {"(on a b), (on b c)": "A B C", "(on a b), (on b a)": "on a b, b a"},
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
