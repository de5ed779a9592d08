"""A higher ε is advised only where it gives an answer."""

import pytest

from solver_core import Settings, load_task, recognize
from solver_core.reports.reasons import reason
from tests.data import corridor

# Lamps are lit in pairs, which the LP sees only in halves. Once `seal` is done, none can be.
DOMAIN = """(define (domain lamps) (:predicates (lit ?l) (dark ?l) (open) (sealed))
  (:action light :parameters (?a ?b)
    :precondition (and (open) (dark ?a) (dark ?b) (not (= ?a ?b)))
    :effect (and (lit ?a) (lit ?b) (not (dark ?a)) (not (dark ?b))))
  (:action seal :precondition (open) :effect (and (sealed) (not (open)))))"""
PROBLEM = """(define (problem p) (:domain lamps) (:objects w x y z)
  (:init (open) (dark w) (dark x) (dark y) (dark z)) (:goal (and <HYPOTHESIS>)))"""
THREE = "(lit x), (lit y), (lit z), (dark w)"


@pytest.mark.parametrize("tiny", [0, 10_000])
@pytest.mark.parametrize(
    ("goal", "trace", "cause", "helps"),
    [
        (THREE, "", "No goal can be reached", False),
        (THREE, "(seal)", "No goal can be reached", False),
        (THREE, "(light x y)\n(light y x)", "No goal can be reached", False),
        ("(lit x), (dark w)", "(light w x)", "No ε below 1", False),
        ("(lit x), (dark w)", "(light w x)\n(light w y)", "No ε below 1", False),
        ("(lit x)", "(seal)\n(light x y)", "ε", True),
        ("(lit x)", "(light x y)\n(light y x)", "ε", True),
    ],
)
def test_the_cause_is_named(tmp_path, monkeypatch, tiny, goal, trace, cause, helps):
    monkeypatch.setattr("solver_core.recognizers.exact.recognizer._TINY_TASK", tiny)
    files = {"domain_pddl": DOMAIN, "template_pddl": f"; {tiny}\n{PROBLEM}"}
    task = load_task(corridor(tmp_path, **files, hyps_dat=goal, obs_dat=trace))
    settings = Settings(method="exact", solver="highs", constraints=("lmc",), time_limit=60)
    result = recognize(task, settings)
    assert not result.selected and cause in reason(result, settings)
    advised = any("Raise ε" in note or "from ε" in note for note in result.warnings)
    lenient = recognize(task, Settings(method="exact", solver="highs", epsilon=0.9))
    assert advised == bool(lenient.selected) == helps
