"""The judge itself, on a task whose costs can be read off the page."""

import math
from fractions import Fraction

import pytest

from tests.properties.brute_force import Semantics, parse

DOMAIN = """(define (domain power) (:types plant home - node pole)
  (:predicates (wire ?a ?b) (closed ?a ?b) (source ?n) (fed ?n) (dark) (rang) (armed))
  (:derived (dark) (exists (?h - home) (not (fed ?h))))
  (:derived (fed ?n) (or (source ?n) (exists (?m) (and (fed ?m) (closed ?m ?n)))))
  (:action close :parameters (?a - (either plant pole) ?b) :precondition (wire ?a ?b)
    :effect (and (closed ?a ?b) (increase (total-cost) (length ?a ?b))))
  (:action test :parameters () :precondition (and)
    :effect (and (not (armed)) (when (dark) (armed)) (when (armed) (rang))
                 (increase (total-cost) 0.1))))"""
PROBLEM = """(define (problem street) (:objects s - plant a b - home p - pole)
  (:init (source s) (wire s p) (wire p a) (wire p b) (wire a b)
    (= (length s p) 1000000000000) (= (length p a) 0) (= (length p b) 2))
  (:metric minimize (total-cost)))"""


@pytest.mark.parametrize(
    ("goal", "trace", "required", "cost"),
    [
        ("(fed a)", "", 0, 10**12),
        ("(not (dark))", "", 0, 10**12 + 2),
        ("(forall (?n - node) (imply (wire p ?n) (fed ?n)))", "", 0, 10**12 + 2),
        ("(closed a b)", "", 0, math.inf),
        ("(and (armed) (rang))", "", 0, Fraction(2, 10)),
        ("(and (rang) (not (armed)))", "", 0, 10**12 + Fraction(22, 10)),
        ("(dark)", "(test) (close p b) (test)", 3, Fraction(22, 10)),
        ("(dark)", "(test) (close p b) (test)", 2, Fraction(2, 10)),
    ],
)
def test_costs(goal, trace, required, cost):
    assert Semantics(DOMAIN, PROBLEM).best_cost(*parse(goal), parse(trace), required) == cost
