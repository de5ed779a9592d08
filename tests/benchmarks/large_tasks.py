"""Seeded tasks far larger than the paper's. Each trace is a sample of a plan for the first goal."""

import itertools
import random
import re
from dataclasses import replace

from solver_core.authoring.sandbox import board_task
from solver_core.tasks.boards import Board, move
from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile

LOGISTICS = """(define (domain freight) (:requirements :typing :equality)
 (:types city place thing - object  parcel carrier - thing  truck plane - carrier  airport - place)
 (:predicates (at ?t - thing ?p - place) (in ?p - parcel ?c - carrier)
  (within ?p - place ?c - city))
 (:action load :parameters (?x - parcel ?c - carrier ?p - place)
  :precondition (and (at ?x ?p) (at ?c ?p)) :effect (and (not (at ?x ?p)) (in ?x ?c)))
 (:action unload :parameters (?x - parcel ?c - carrier ?p - place)
  :precondition (and (in ?x ?c) (at ?c ?p)) :effect (and (not (in ?x ?c)) (at ?x ?p)))
 (:action drive :parameters (?t - truck ?a ?b - place ?c - city)
  :precondition (and (at ?t ?a) (within ?a ?c) (within ?b ?c) (not (= ?a ?b)))
  :effect (and (not (at ?t ?a)) (at ?t ?b)))
 (:action fly :parameters (?p - plane ?a ?b - airport)
  :precondition (and (at ?p ?a) (not (= ?a ?b))) :effect (and (not (at ?p ?a)) (at ?p ?b))))"""

BLOCKS = """(define (domain towers) (:requirements :equality)
 (:predicates (on ?x ?y) (down ?x) (clear ?x) (held ?x) (free))
 (:action lift :parameters (?x) :precondition (and (clear ?x) (down ?x) (free))
  :effect (and (held ?x) (not (clear ?x)) (not (down ?x)) (not (free))))
 (:action lower :parameters (?x) :precondition (held ?x)
  :effect (and (clear ?x) (down ?x) (free) (not (held ?x))))
 (:action stack :parameters (?x ?y) :precondition (and (held ?x) (clear ?y) (not (= ?x ?y)))
  :effect (and (on ?x ?y) (clear ?x) (free) (not (held ?x)) (not (clear ?y))))
 (:action unstack :parameters (?x ?y)
  :precondition (and (on ?x ?y) (clear ?x) (free) (not (= ?x ?y)))
  :effect (and (held ?x) (clear ?y) (not (on ?x ?y)) (not (clear ?x)) (not (free)))))"""

VAULTS = """(define (domain vaults) (:requirements :typing) (:types cell key)
 (:predicates (at ?c - cell) (link ?a ?b - cell) (open ?c - cell) (lies ?k - key ?c - cell)
  (has ?k - key) (fits ?k - key ?c - cell))
 (:action move :parameters (?a ?b - cell) :precondition (and (at ?a) (link ?a ?b) (open ?b))
  :effect (and (not (at ?a)) (at ?b)))
 (:action take :parameters (?k - key ?c - cell) :precondition (and (at ?c) (lies ?k ?c))
  :effect (and (has ?k) (not (lies ?k ?c))))
 (:action unlock :parameters (?k - key ?a ?b - cell)
  :precondition (and (at ?a) (link ?a ?b) (has ?k) (fits ?k ?b)) :effect (open ?b)))"""

PAIR = """(define (domain pair) (:requirements :typing) (:types cell agent)
 (:predicates (at ?x - agent ?c - cell) (link ?a ?b - cell))
 (:action move :parameters (?x - agent ?a ?b - cell) :precondition (and (at ?x ?a) (link ?a ?b))
  :effect (and (not (at ?x ?a)) (at ?x ?b))))"""


def grid(side, goals=10, observations=20, walls=0.0, seed=0):
    """`walls` is the share of the cells that are walls. The first goal is the farthest."""
    rng = random.Random(seed)
    cells = list(itertools.product(range(side), repeat=2))
    start = (side // 2, side - 1)
    blocked = frozenset(c for c in cells if rng.random() < walls and c[1] != start[1])
    board = Board(side, side, blocked, start)
    paths, reached = {start: ()}, [start]
    for x, y in reached:
        for there in rng.sample([(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)], 4):
            if board.is_floor(there) and there not in paths:
                paths[there] = (*paths[x, y], move((x, y), there))
                reached.append(there)
    targets = sorted(rng.sample(reached, goals), key=lambda cell: -len(paths[cell]))
    task = board_task(replace(board, goals=tuple(targets)))
    return replace(task, observations=sample(rng, paths[targets[0]], observations))


def vaults(side, goals=10, observations=20, walls=0.2, seed=0):
    """A grid on which each goal is locked, with its key elsewhere."""
    task = grid(side, 2 * goals, observations, walls, seed)
    cells = [goal.atoms[0].args[0] for goal in task.goals]
    keys, locks = cells[::2], cells[1::2]
    start, floor, facts = _ground(task)
    objects = [*floor, "- cell", *(f"k{i}" for i in range(goals)), "- key"]
    facts.insert(0, f"(at {start})")
    facts += [f"(open {cell})" for cell in floor if cell not in locks]
    facts += [f"(lies k{i} {keys[i]}) (fits k{i} {locks[i]})" for i in range(goals)]
    trace = tuple(o for o in task.observations if not set(o.action.args) & set(locks))
    return task_of(VAULTS, "vaults", objects, facts, ([Atom("at", (c,))] for c in locks), trace)


def pair(side, goals=10, observations=20, walls=0.2, seed=0):
    """Two agents on one grid. A goal has a place for each, and only the first is seen."""
    task = grid(side, 2 * goals, observations, walls, seed)
    start, floor, facts = _ground(task)
    cells = [goal.atoms[0].args[0] for goal in task.goals]
    places = zip(cells[:goals], cells[goals:], strict=True)
    wanted = ([Atom("at", ("x", first)), Atom("at", ("y", second))] for first, second in places)
    trace = tuple(Observation(Atom("move", ("x", *action.args))) for action in task.percepts)
    facts += [f"(at x {start}) (at y {start})"]
    return task_of(PAIR, "pair", [*floor, "- cell x y - agent"], facts, wanted, trace)


def wander(side, goals, observations, seed=0):
    """A random walk on an open grid, seen whole."""
    rng = random.Random(seed)
    cells = list(itertools.product(range(side), repeat=2))
    board = Board(side, side, start=(side // 2, side // 2), goals=tuple(rng.sample(cells, goals)))
    here, trace = board.start, []
    while len(trace) < observations:
        dx, dy = rng.choice(((1, 0), (0, 1), (-1, 0), (0, -1)))
        if board.contains(there := (here[0] + dx, here[1] + dy)):
            trace.append(Observation(move(here, there)))
            here = there
    return replace(board_task(board), observations=tuple(trace))


def logistics(cities, parcels, moved, goals=10, observations=20, seed=0):
    """A city has a truck, an airport and three more places. A goal moves `moved` parcels."""
    rng = random.Random(seed)
    places = [(city, place) for city in range(cities) for place in range(4)]
    name = "p{0[0]}_{0[1]}".format
    where = {f"x{i}": rng.choice(places) for i in range(parcels)}
    where |= {f"t{city}": (city, rng.randrange(4)) for city in range(cities)}
    where |= {f"a{i}": (rng.randrange(cities), 0) for i in range(2)}
    kinds = {"x": "parcel", "t": "truck", "a": "plane"}
    objects = [f"{thing} - {kinds[thing[0]]}" for thing in where]
    objects += [f"{name(p)} - {'place' if p[1] else 'airport'}" for p in places]
    objects += [f"c{city} - city" for city in range(cities)]
    facts = [f"(at {thing} {name(p)})" for thing, p in where.items()]
    facts += [f"(within {name(p)} c{p[0]})" for p in places]
    wanted = [
        {f"x{i}": rng.choice(places) for i in rng.sample(range(parcels), moved)}
        for _ in range(goals)
    ]
    plan = []

    def go(carrier, place):
        if (origin := where[carrier]) != place:
            route = (carrier, name(origin), name(place))
            by_road = carrier[0] == "t"
            plan.append(Atom("drive", (*route, f"c{place[0]}")) if by_road else Atom("fly", route))
            where[carrier] = place

    for parcel, target in wanted[0].items():
        home = where[parcel][0]
        legs = [(f"t{home}", (home, 0)), ("a0", (target[0], 0))] if home != target[0] else []
        for carrier, place in (*legs, (f"t{target[0]}", target)):
            if where[parcel] != place:
                go(carrier, where[parcel])
                plan.append(Atom("load", (parcel, carrier, name(where[parcel]))))
                go(carrier, place)
                plan.append(Atom("unload", (parcel, carrier, name(place))))
                where[parcel] = place
    atoms = [[Atom("at", (x, name(p))) for x, p in goal.items()] for goal in wanted]
    return task_of(LOGISTICS, "freight", objects, facts, atoms, sample(rng, plan, observations))


def blocks(count, height, goals=10, observations=20, seed=0):
    """The blocks start in towers of four. A goal is one tower of `height`."""
    rng = random.Random(seed)
    names = [f"b{i}" for i in range(count)]
    towers = [names[i : i + 4] for i in range(0, count, 4)]

    def standing(tower):
        stacked = (Atom("on", pair) for pair in itertools.pairwise(tower))
        return [Atom("clear", (tower[0],)), *stacked, Atom("down", (tower[-1],))]

    wanted = [rng.sample(names, height) for _ in range(goals)]
    plan = []
    for tower in towers:
        deepest = max((i for i, block in enumerate(tower) if block in wanted[0]), default=-1)
        for pair in itertools.pairwise(tower[: deepest + 2]):
            plan += [Atom("unstack", pair), Atom("lower", pair[:1])]
    for pair in reversed(list(itertools.pairwise(wanted[0]))):
        plan += [Atom("lift", pair[:1]), Atom("stack", pair)]
    facts = ["(free)", *(str(atom) for tower in towers for atom in standing(tower))]
    trace = sample(rng, plan, observations)
    return task_of(BLOCKS, "towers", names, facts, map(standing, wanted), trace)


def _ground(task):
    """A grid task's start, its cells, and the facts that link them."""
    links = re.findall(r"\(link (\S+) (\S+)\)", task.problem.text)
    floor = sorted({cell for link in links for cell in link})
    start = re.search(r"\(at (\S+)\)", task.problem.text)[1]
    return start, floor, [f"(link {a} {b})" for a, b in links]


def sample(rng, plan, count):
    kept = sorted(rng.sample(range(len(plan)), min(count, len(plan))))
    return tuple(Observation(plan[i]) for i in kept)


def task_of(domain, name, objects, facts, goals, trace, metric=""):
    problem = "\n".join(
        [
            f"(define (problem large) (:domain {name})",
            *("(:objects", *objects, ") (:init", *facts, f") (:goal (and <HYPOTHESIS>)){metric})"),
        ]
    )
    files = TextFile("domain.pddl", domain), TextFile("template.pddl", problem)
    return Task(name, *files, tuple(Goal(tuple(atoms)) for atoms in goals), trace)
