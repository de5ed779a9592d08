"""Domains that the map's rules were not designed on."""

import pytest

from solver_core import load_task
from solver_core.worlds.maps.model import Role
from tests.data import corridor
from tests.solver_core.worlds.disguise import disguised, roles
from tests.solver_core.worlds.test_maps import world


def action(name, parameters, needs, adds, deletes=""):
    deleted = " ".join(f"(not ({atom}))" for atom in deletes.split(",") if atom)
    needed, added = (" ".join(f"({atom})" for atom in part.split(",")) for part in (needs, adds))
    return f"""(:action {name} :parameters ({parameters})
      :precondition (and {needed}) :effect (and {added} {deleted}))"""


def task(folder, predicates, actions, facts, goal):
    atoms = [fact.split() for fact in facts.split(",")]
    objects = " ".join(sorted({name for atom in atoms for name in atom[1:]}))
    declared = " ".join(f"({predicate})" for predicate in predicates.split(","))
    initial = " ".join(f"({' '.join(atom)})" for atom in atoms)
    files = {
        "domain_pddl": f"(define (domain d) (:predicates {declared}) {' '.join(actions)})",
        "template_pddl": f"""(define (problem p) (:domain d) (:objects {objects})
          (:init {initial}) (:goal (and <HYPOTHESIS>)))""",
    }
    return load_task(corridor(folder, hyps_dat=goal, obs_dat="", **files))


DOMAINS = {
    "the holder is named first": (
        "hosts ?p ?r, stocks ?p ?i, grips ?r ?i, aisle ?p ?q",
        [
            action("go", "?r ?p ?q", "hosts ?p ?r, aisle ?p ?q", "hosts ?q ?r", "hosts ?p ?r"),
            action("get", "?r ?p ?i", "hosts ?p ?r, stocks ?p ?i", "grips ?r ?i", "stocks ?p ?i"),
            action("put", "?r ?p ?i", "hosts ?p ?r, grips ?r ?i", "stocks ?p ?i", "grips ?r ?i"),
        ],
        "hosts a bot, stocks b nut, stocks c bolt, aisle a b, aisle b c, aisle c a",
        "(stocks a nut)",
        ("bot", "bolt nut"),
    ),
    "a river that only flows down": (
        "on ?b ?p, lies ?c ?p, in ?c ?b, flows ?p ?q",
        [
            action("drift", "?b ?p ?q", "on ?b ?p, flows ?p ?q", "on ?b ?q", "on ?b ?p"),
            action("load", "?b ?p ?c", "on ?b ?p, lies ?c ?p", "in ?c ?b", "lies ?c ?p"),
            action("land", "?b ?p ?c", "on ?b ?p, in ?c ?b", "lies ?c ?p", "in ?c ?b"),
        ],
        "on raft spring, lies log spring, lies hay ford, flows spring ford, flows ford sea",
        "(lies log sea)",
        ("raft", "hay log"),
    ),
    "a taxi with no name": (
        "taxi-at ?p, waits ?x ?p, rides ?x, street ?p ?q",
        [
            action("go", "?p ?q", "taxi-at ?p, street ?p ?q", "taxi-at ?q", "taxi-at ?p"),
            action("hail", "?x ?p", "taxi-at ?p, waits ?x ?p", "rides ?x", "waits ?x ?p"),
            action("pay", "?x ?p", "taxi-at ?p, rides ?x", "waits ?x ?p", "rides ?x"),
        ],
        "taxi-at a, waits ann b, street a b, street b a, street b c, street c a",
        "(waits ann c)",
        ("(taxi-at)", "ann"),
    ),
    "a carrier that is only ever pushed": (
        "at ?a ?p, stands ?c ?p, up ?a ?c, door ?p ?q",
        [
            action("walk", "?a ?p ?q", "at ?a ?p, door ?p ?q", "at ?a ?q", "at ?a ?p"),
            action(
                "push",
                "?a ?c ?p ?q",
                "at ?a ?p, stands ?c ?p, door ?p ?q",
                "at ?a ?q, stands ?c ?q",
                "at ?a ?p, stands ?c ?p",
            ),
            action("climb", "?a ?c ?p", "at ?a ?p, stands ?c ?p", "up ?a ?c", "at ?a ?p"),
        ],
        "at ape a, stands box b, door a b, door b a, door b c, door c b, door a c",
        "(up ape box), (stands box c)",
        ("box", "ape"),
    ),
    "a line of stations, with nothing to do at them": (
        "at ?t ?p, track ?p ?q",
        [
            action("up", "?t ?p ?q", "at ?t ?p, track ?p ?q", "at ?t ?q", "at ?t ?p"),
            action("down", "?t ?p ?q", "at ?t ?p, track ?q ?p", "at ?t ?q", "at ?t ?p"),
        ],
        "at red a, at blue d, track a b, track b c, track c d",
        "(at red d)",
        ("blue red", ""),
    ),
}


@pytest.mark.parametrize("name", DOMAINS)
def test_carriers_and_things(name, tmp_path):
    *parts, expected = DOMAINS[name]
    plain = task(tmp_path, *parts)
    found = world(plain)
    assert found.scene == "map"
    assert tuple(" ".join(found.layout.having(r)) for r in (Role.CARRIER, Role.THING)) == expected
    renamed, old_names = disguised(plain, seed=2)
    assert roles(world(renamed), old_names) == roles(found)
