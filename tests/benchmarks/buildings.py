"""Seeded large maps with things on them. Each trace is a sample of the way to a first errand."""

import heapq
import itertools
import math
import random

from solver_core.tasks.model import Atom
from tests.benchmarks.large_tasks import sample, task_of

DOMAIN = """(define (domain site) (:requirements :typing :action-costs)
 (:types place agent parcel key)
 (:predicates (at ?x - agent ?p - place) (link ?a ?b - place) (open ?p - place) (free ?x - agent)
  (lies ?t - parcel ?p - place) (holds ?x - agent ?t - parcel) (shelf ?p - place) (has ?k - key)
  (sight ?p - place) (seen ?p - place) (hangs ?k - key ?p - place) (fits ?k - key ?p - place)
  (clear ?p - place))
 (:functions (total-cost) - number (length ?a ?b - place) - number)
 (:action move :parameters (?x - agent ?a ?b - place)
  :precondition (and (at ?x ?a) (link ?a ?b) (open ?b){needs})
  :effect (and (at ?x ?b) (not (at ?x ?a)){effects} (increase (total-cost) (length ?a ?b))))
 (:action look :parameters (?x - agent ?p - place) :precondition (and (at ?x ?p) (sight ?p))
  :effect (and (seen ?p) (increase (total-cost) 1)))
 (:action lift :parameters (?x - agent ?t - parcel ?p - place)
  :precondition (and (at ?x ?p) (lies ?t ?p) (free ?x))
  :effect (and (holds ?x ?t) (not (lies ?t ?p)) (not (free ?x)) (increase (total-cost) 1)))
 (:action put :parameters (?x - agent ?t - parcel ?p - place)
  :precondition (and (at ?x ?p) (shelf ?p) (holds ?x ?t))
  :effect (and (lies ?t ?p) (free ?x) (not (holds ?x ?t)) (increase (total-cost) 1)))
 (:action take :parameters (?x - agent ?k - key ?p - place)
  :precondition (and (at ?x ?p) (hangs ?k ?p))
  :effect (and (has ?k) (not (hangs ?k ?p)) (increase (total-cost) 1)))
 (:action unlock :parameters (?x - agent ?k - key ?a ?b - place)
  :precondition (and (at ?x ?a) (link ?a ?b) (has ?k) (fits ?k ?b))
  :effect (and (open ?b) (increase (total-cost) 1))))"""


def rooms(side, rng, room=10):
    """The length of each link on a floor of square rooms, with a door in each wall."""
    cells = {(x, y) for x in range(side) for y in range(side) if x % room and y % room}
    for wall, first in itertools.product(range(room, side, room), range(0, side, room)):
        cells |= {(wall, first + rng.randrange(1, room)), (first + rng.randrange(1, room), wall)}
    steps = ((a, (a[0] + dx, a[1] + dy)) for a in sorted(cells) for dx, dy in ((1, 0), (0, 1)))
    return {link: 1 for a, b in steps if b in cells for link in ((a, b), (b, a))}


def roads(side, rng):
    """The same for scattered junctions, with slanting roads, of which some are one way."""
    where = {(x, y): (x + rng.random(), y + rng.random()) for x in range(side) for y in range(side)}
    links = {}
    for a, (dx, dy) in itertools.product(where, ((1, 0), (0, 1), (1, 1))):
        if (b := (a[0] + dx, a[1] + dy)) in where and rng.random() < 0.65:
            ways = rng.sample([(a, b), (b, a)], 1 if rng.random() < 0.15 else 2)
            links |= dict.fromkeys(ways, 1 + round(5 * math.dist(where[a], where[b])))
    return links


def site(layout, side, errand, agents=1, goals=10, observations=20, seed=0, blocking=False):
    """The `errand` is sights, parcels, anywhere (parcels, with no need for a shelf) or locks.

    With `blocking`, a move needs the next place to be clear.
    """
    rng, name = random.Random(seed), "p{0[0]}_{0[1]}".format
    lengths = {(name(a), name(b)): length for (a, b), length in layout(side, rng).items()}
    places = sorted({place for link in lengths for place in link})
    start = name((side // 2 + 1, side // 2 + 1))
    ways = _ways(lengths, start)
    back = _ways({(b, a): length for (a, b), length in lengths.items()}, start)
    spots = rng.sample(sorted(ways.keys() & back.keys() - {start}), 16)
    facts, shut = [], []
    if errand == "sights":
        facts += [f"(sight {spot})" for spot in spots]
        wanted = [[Atom("seen", (spot,)) for spot in rng.sample(spots, 3)] for _ in range(goals)]
        first = wanted[0][0].args[0]
    elif errand == "locks":
        shut, first = spots[4 : 4 + goals], spots[0]
        facts += [f"(hangs k{i} {spots[i]})" for i in range(4)]
        facts += [f"(fits k{i % 4} {door})" for i, door in enumerate(shut)]
        wanted = [[Atom("at", ("a0", door))] for door in shut]
    else:
        facts += [f"(shelf {place})" for place in (places if errand == "anywhere" else spots)]
        facts += [f"(lies t{i} {spots[i]})" for i in range(4)]
        pairs = [rng.sample(range(4), 2) for _ in range(goals)]
        wanted = [[Atom("lies", (f"t{i}", rng.choice(spots[4:]))) for i in two] for two in pairs]
        first = spots[pairs[0][0]]
    crew = [f"a{number}" for number in range(agents)]
    taken = dict(zip([start, *spots[:0:-1]], crew, strict=False))
    facts += [f"(at {x} {place}) (free {x})" for place, x in taken.items()]
    facts += [f"(clear {place})" for place in places if blocking and place not in taken]
    facts += [f"(open {place})" for place in places if place not in shut]
    facts += [f"(link {a} {b}) (= (length {a} {b}) {n})" for (a, b), n in lengths.items()]
    objects = [*places, "- place", *crew, "- agent t0 t1 t2 t3 - parcel k0 k1 k2 k3 - key"]
    moves = []
    while first != start:
        moves.insert(0, Atom("move", ("a0", ways[first], first)))
        first = ways[first]
    trace = sample(rng, [move for move in moves if move.args[2] not in shut], observations)
    needs, effects = " (clear ?b)" * blocking, " (clear ?a) (not (clear ?b))" * blocking
    domain = DOMAIN.format(needs=needs, effects=effects)
    return task_of(domain, "site", objects, facts, wanted, trace, "(:metric minimize (total-cost))")


def _ways(lengths, start):
    """The place before each on a shortest way from the start."""
    onward, before, queue = {}, {}, [(0, start, start)]
    for (a, b), length in lengths.items():
        onward.setdefault(a, []).append((b, length))
    while queue:
        distance, place, last = heapq.heappop(queue)
        if place not in before:
            before[place] = last
            for there, length in onward.get(place, ()):
                heapq.heappush(queue, (distance + length, there, place))
    return before
