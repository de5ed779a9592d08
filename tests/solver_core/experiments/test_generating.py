"""Generated sets are right in all of PDDL, by the judgement of brute force."""

from dataclasses import replace

import pytest

from solver_core import load_task
from solver_core.experiments.generating.recipe import Recipe
from solver_core.experiments.generating.synthesis import synthesize
from solver_core.experiments.reference import reference_set
from solver_core.support.cancel import Cancel
from solver_core.tasks.files.labelled import load_labelled
from solver_core.tasks.files.locations import Location
from tests.data import corridor
from tests.properties.brute_force import parse
from tests.properties.cases import Case, expression

DOMAIN = """(define (domain power) (:requirements :adl :derived-predicates :action-costs)
  (:types node knot) (:constants n0 n1 n2 n3 - node k0 k1 k2 k3 k4 k5 k6 k7 k8 k9 ka kb kc - knot)
  (:predicates (wire ?a ?b - node) (closed ?a ?b - node) (fed ?n - node) (lit ?n - node)
               (tied ?k - knot) (rang))
  (:functions (total-cost))
  (:derived (fed ?n - node) (or (= ?n n0) (exists (?m - node) (and (fed ?m) (closed ?m ?n)))))
  (:action close :parameters (?a ?b - node) :precondition (wire ?a ?b)
    :effect (and (closed ?a ?b) (increase (total-cost) 0.3)))
  (:action open :parameters (?a ?b - node) :precondition (closed ?a ?b)
    :effect (and (not (closed ?a ?b)) (increase (total-cost) 0.1)))
  (:action tie :parameters () :precondition (not (fed n3))
    :effect (and (forall (?k - knot) (tied ?k)) (increase (total-cost) 0.25)))
  (:action test :parameters () :precondition (and)
    :effect (and (forall (?n - node) (and (not (lit ?n)) (when (fed ?n) (lit ?n))))
                 (forall (?k - knot) (when (tied ?k) (rang))) (increase (total-cost) 1.5))))"""
PROBLEM = """(define (problem street) (:domain power)
  (:init (wire n0 n1) (wire n1 n2) (wire n0 n3))
  (:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"""


@pytest.mark.parametrize(
    "goals", ["(fed n2) (and (rang) (lit n3))", "(or (lit n2) (and (lit n3) (not (fed n3))))"]
)
def test_plans_extra_goals_and_reference_sets(tmp_path, goals):
    given = Case(expression(DOMAIN), expression(PROBLEM), parse(goals), (), 0)
    archives, notes = synthesize(Recipe(given.task, "power", tmp_path, extra_goals=2, samples=1))
    assert not notes and len(archives) == 20 * len(given.goals)
    for path, data in archives.items():
        if path.parent.name not in ("50", "100") or "suboptimal-noisy" in str(path):
            continue
        (tmp_path / path.name).write_bytes(data)
        task, labels = load_labelled(Location.of(tmp_path / path.name))
        clean = [o for i, o in enumerate(task.observations) if i not in (labels.noise or ())]
        case = replace(
            given,
            goals=tuple(expression(f"(and {' '.join(goal.parts)})") for goal in task.goals),
            trace=tuple(expression(str(observation)) for observation in clean),
        )
        ratios = case.ratios(case.optimal_observed())
        assert len(ratios) > 1 and all(0 < cost < 10 for cost in case.optimal)
        if path.parent.name == "100":
            (cost,) = case.semantics.plan_costs(case.goals[labels.true_goal], case.trace)
            assert cost <= case.optimal[labels.true_goal] * (2 if "subopt" in str(path) else 1)
        right = {index for index in ratios if ratios[index] <= ratios[labels.true_goal]}
        assert reference_set(task, labels, 60, Cancel()) == right


@pytest.mark.parametrize("agent", ["fallible", "changing"])
def test_other_agents_come_with_labels(tmp_path, agent):
    task = load_task(corridor(tmp_path / "hall", hyps_dat="(at c0)\n(at c6)"))
    recipe = Recipe(task, "hall", tmp_path, extra_goals=1, samples=1, agent=agent)
    archives, _ = synthesize(recipe)
    assert {path.parts[-3] for path in archives} == {f"hall-{agent}", f"hall-{agent}-noisy"}
    for path, data in archives.items():
        (tmp_path / path.name).write_bytes(data)
        seen, labels = load_labelled(Location.of(tmp_path / path.name))
        assert len(labels.pursued) == len(seen.observations) and not seen.notes
        if not path.name.endswith("full.tar.bz2"):
            continue
        assert labels.pursued[-1] == labels.true_goal
        assert labels.slips if agent == "fallible" else len(set(labels.pursued)) > 1
        for position, (move, goal) in enumerate(zip(seen.percepts, labels.pursued, strict=True)):
            here, there, end = (int(c[1]) for c in (*move.args, *seen.goals[goal].atoms[0].args))
            assert abs(there - end) < abs(here - end) or position in labels.slips


@pytest.mark.parametrize(("text", "words"), [("1\n9", "from 1 to 3"), ("1 slip", "1 lines for 2")])
def test_a_bad_label_of_the_agent_is_left_out(tmp_path, text, words):
    task, labels = load_labelled(Location.of(corridor(tmp_path, real_agent_dat=text)))
    assert labels.pursued is None and words in task.notes[-1]
