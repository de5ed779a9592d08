"""Tasks that keep a search, or the translator, busy for longer than any test."""

import random

from tests.data import corridor

PUZZLE = """(define (domain puzzle) (:predicates (on ?t ?p) (gap ?p) (near ?p ?q))
  (:action slide :parameters (?t ?p ?q) :precondition (and (on ?t ?p) (gap ?q) (near ?p ?q))
    :effect (and (on ?t ?q) (gap ?p) (not (on ?t ?p)) (not (gap ?q)))))"""


def puzzle(folder, observed=False):
    """The fifteen puzzle. Goal 0 is far away, and goal 1 can't be reached at all."""
    near = [
        (p, q)
        for p in range(16)
        for q in range(16)
        if abs(p // 4 - q // 4) + abs(p % 4 - q % 4) == 1
    ]
    board, gap, rng = list(range(16)), 0, random.Random(0)
    for _ in range(2000):
        other = rng.choice([q for p, q in near if p == gap])
        board[gap], board[other], gap = board[other], 0, other
    swapped = [{1: 2, 2: 1}.get(tile, tile) for tile in board]

    def atoms(tiles):
        return " ".join(f"(on t{tile} p{place})" for place, tile in enumerate(tiles) if tile)

    objects = " ".join(f"t{i} p{i}" for i in range(16))
    links = " ".join(f"(near p{p} p{q})" for p, q in near)
    init = f"(gap p0) {atoms(range(16))} {links}"
    problem = f"(define (problem p) (:domain puzzle) (:objects {objects}) (:init {init}))"
    goals = f"{atoms(board)}\n{atoms(swapped)}"
    files = {"domain_pddl": PUZZLE, "template_pddl": problem, "hyps_dat": goals}
    return corridor(folder, **files, obs_dat="(slide t1 p1 p0)" * observed)


def roads(folder, lengths, goals, trace):
    """Two-way roads from c0, with `lengths` by pair of places. The rest is given in numbers."""
    domain = """(define (domain roads) (:predicates (at ?x) (road ?x ?y))
      (:functions (total-cost) (length ?x ?y))
      (:action move :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y))
        :effect (and (not (at ?x)) (at ?y) (increase (total-cost) (length ?x ?y)))))"""
    places = " ".join(sorted({f"c{place}" for pair in lengths for place in pair}))
    links = " ".join(
        f"(road c{x} c{y}) (= (length c{x} c{y}) {length})"
        for pair, length in lengths.items()
        for x, y in (pair, pair[::-1])
    )
    problem = f"""(define (problem p) (:domain roads) (:objects {places}) (:init (at c0) {links})
      (:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"""
    return corridor(
        folder,
        domain_pddl=domain,
        template_pddl=problem,
        hyps_dat="\n".join(f"(at c{place})" for place in goals),
        obs_dat="\n".join(f"(move c{x} c{y})" for x, y in trace),
    )


def explosion(folder):
    """Billions of ground actions."""
    domain = """(define (domain big) (:predicates (done ?a ?b ?c ?d ?e))
      (:action do :parameters (?a ?b ?c ?d ?e) :effect (done ?a ?b ?c ?d ?e)))"""
    objects = " ".join(f"o{i}" for i in range(80))
    problem = f"(define (problem p) (:domain big) (:objects {objects}) (:init))"
    return corridor(
        folder,
        domain_pddl=domain,
        template_pddl=problem,
        hyps_dat="(done o1 o1 o1 o1 o1)",
        obs_dat="",
    )
