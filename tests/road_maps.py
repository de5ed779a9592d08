"""Small road maps with any costs, on which the tests of the answers are run."""

import itertools
import random

from tests.data import corridor

DOMAIN = """(define (domain roads) (:requirements :action-costs)
  (:predicates (at ?a) (road ?a ?b)) (:functions (length ?a ?b) (total-cost))
  (:action drive :parameters (?a ?b) :precondition (and (at ?a) (road ?a ?b))
    :effect (and (at ?b) (not (at ?a)) (increase (total-cost) (length ?a ?b)))))"""


def road_map(folder, roads, goals, route):
    """`roads` gives the length of each two-way road. The agent starts at the route's first town."""
    both = roads | {(b, a): length for (a, b), length in roads.items()}
    towns = " ".join(sorted({town for road in both for town in road}))
    facts = " ".join(f"(road {a} {b}) (= (length {a} {b}) {n})" for (a, b), n in both.items())
    return corridor(
        folder,
        domain_pddl=DOMAIN,
        template_pddl=f"(define (problem map) (:domain roads) (:objects {towns})"
        f" (:init (at {route[0]}) {facts}) (:goal (and <HYPOTHESIS>))"
        " (:metric minimize (total-cost)))",
        hyps_dat="".join(f"(at {goal})\n" for goal in goals),
        obs_dat="".join(f"(drive {a} {b})\n" for a, b in itertools.pairwise(route)),
    )


def random_road_map(folder, seed, scale=1):
    """Eight joined towns, four of them goals, and a walk of four steps."""
    generator = random.Random(seed)
    pairs = {(generator.randrange(town), town) for town in range(1, 8)}
    pairs |= {tuple(sorted(generator.sample(range(8), 2))) for _ in range(4)}
    route = [0]
    for _ in range(4):
        route.append(
            generator.choice([sum(p) - route[-1] for p in sorted(pairs) if route[-1] in p])
        )
    return road_map(
        folder,
        {(f"t{a}", f"t{b}"): generator.randint(1, 9) * scale for a, b in sorted(pairs)},
        [f"t{town}" for town in generator.sample(range(1, 8), 4)],
        [f"t{town}" for town in route],
    )
