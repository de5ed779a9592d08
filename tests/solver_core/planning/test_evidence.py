import ast
from itertools import combinations

from hypothesis import given, strategies

from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import ConditionalEffect, Operator, SasTask
from solver_core.tasks.model import Atom
from tests.data import ROOT
from tests.random_tasks import bare

LETTERS = SasTask((), (), tuple(Operator(Atom(name), (), (), 1) for name in "abcd"))
words = strategies.text("abc", max_size=9)
PROBLEM = bare(LETTERS)


def evidence(trace, budget=0):
    return Evidence.of(PROBLEM, list(map(Atom, trace)), budget)


def matches(observed, steps):
    found = evidence(observed).matches(LETTERS, plan(steps))
    return {moment // 2: index for index, moment in found.items()}


def plan(word):
    return ["abcd".index(letter) for letter in word]


def test_an_observation_holds_what_all_its_candidates_share():
    maybe = (ConditionalEffect(((0, 0),), (2, 1)),)
    operators = (
        Operator(Atom("go"), ((0, 0), (1, 0), (2, 0)), ((0, 1),), 3, maybe),
        Operator(Atom("go"), ((0, 0), (1, 1), (2, 0)), ((0, 1), (1, 0)), 2),
    )
    (go,) = Evidence.of(bare(SasTask((), (0, 0, 0), operators)), [Atom("go")]).observations
    assert (go.candidates, go.cost, go.effects) == ((0, 1), 2, ((0, 1),))
    assert (go.before, go.after) == (((0, 0), (2, 0)), ((0, 1), (1, 0)))


def test_impossible_observations_use_up_the_budget_first():
    found = evidence("axbya", budget=3)
    assert (found.impossible, found.positions, found.length) == ((1, 3), [0, 2, 4], 5)
    assert (found.required, found.slack, found.least_cost) == (2, 1, 2)
    assert evidence("axbya", budget=1) == evidence("aba") != evidence("aba", budget=1)


@given(words, words)
def test_matching_is_a_longest_common_subsequence(steps, observed):
    def within(part, whole):
        rest = iter(whole)
        return all(letter in rest for letter in part)

    found = matches(observed, steps)
    assert all(steps[step] == observed[position] for step, position in found.items())
    assert list(found.values()) == sorted(set(found.values()))
    assert not any(within(part, observed) for part in combinations(steps, len(found) + 1))


def test_matching_keeps_the_most_that_the_order_allows():
    assert matches("dabc", "abcd") == {0: 1, 1: 2, 2: 3}


def test_observations_that_share_a_candidate_never_share_a_step():
    either, first = (SasObservation("", c, 1, (), (), ()) for c in [(0, 1), (0,)])
    both = Evidence((either, first), required=2)
    assert [both.complies(LETTERS, steps) for steps in ([0], [0, 1], [1, 0], [0, 0])] == [
        0,
        0,
        1,
        1,
    ]


@given(words, words, words, strategies.integers(0, 2), strategies.integers(0, 4))
def test_evidence_implies_only_what_its_plans_comply_with(steps, one, other, budget, others):
    strong, weak = evidence(one, min(budget, len(one))), evidence(other, min(others, len(other)))
    for word in (steps, one, one[budget:]):
        if strong.implies(weak) and strong.complies(LETTERS, plan(word)):
            assert weak.complies(LETTERS, plan(word))


def test_a_longer_trace_implies_a_part_of_it():
    assert evidence("abca").implies(evidence("aca")) and not evidence("aca").implies(
        evidence("abc")
    )
    assert evidence("abca", 1).implies(evidence("aca", 1))
    assert not evidence("abca", 1).implies(evidence("aca"))


def test_only_planning_looks_an_action_up_by_its_name():
    """Nor may what comes after it get at an observed name, with which it could do so itself."""

    def users(*names):
        found = set()
        for path in (ROOT / "solver_core").rglob("*.py"):
            nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if any(isinstance(node, ast.Attribute) and node.attr in names for node in nodes):
                found.add(path.relative_to(ROOT / "solver_core").as_posix())
        return found

    assert users("by_action") == {"planning/sas.py", "planning/resolution.py"}
    solving = ("constraints", "search", "recognizers")
    readers = {path for path in users("percepts", "percept", "actions") if path.startswith(solving)}
    # These hand the trace to `Evidence.of`, and name what is set aside.
    assert readers == {"recognizers/question.py", "recognizers/engine.py"}
