"""Grids with walls, agents that run errands on them, and tasks under other names."""

import itertools
import random
import re
from dataclasses import replace

import networkx

from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile

DOMAIN = """(define (domain grid) (:predicates (at ?x) (link ?x ?y))
  (:action move :parameters (?x ?y) :precondition (and (at ?x) (link ?x ?y))
    :effect (and (not (at ?x)) (at ?y))))"""


def walled_grid(seed, side=14):
    """The largest region that is left when a fifth of the cells are walled."""
    grid = networkx.grid_2d_graph(side, side)
    grid.remove_nodes_from(random.Random(seed).sample(sorted(grid), side * side // 5))
    region = grid.subgraph(max(networkx.connected_components(grid), key=len))
    return networkx.relabel_nodes(region, lambda cell: "c{}_{}".format(*cell))


def grid_task(grid, start, goals, cells=()):
    """The trace leads from the `start` through the `cells`."""
    links = " ".join(f"(link {a} {b}) (link {b} {a})" for a, b in grid.edges)
    problem = f"""(define (problem p) (:domain grid) (:objects {" ".join(grid)})
      (:init (at {start}) {links}) (:goal (and <HYPOTHESIS>)))"""
    return Task(
        "grid",
        TextFile("domain", DOMAIN),
        TextFile("problem", problem),
        tuple(Goal((Atom("at", (cell,)),)) for cell in goals),
        tuple(Observation(Atom("move", pair)) for pair in itertools.pairwise((start, *cells))),
    )


def errands(grid, count, seed):
    """A task with five goals, and the agent's goal at each step. It gives up a third half way."""
    generator = random.Random(seed)
    start, *goals = generator.sample(sorted(grid), 6)
    distances = [networkx.shortest_path_length(grid, goal) for goal in goals]
    here, cells, pursued = start, [], []
    for _ in range(count):
        goal = generator.choice([i for i in range(5) if distances[i][here] and [i] != pursued[-1:]])
        left = distances[goal]
        for _ in range(-(-left[here] // 2) if generator.random() < 1 / 3 else left[here]):
            here = generator.choice(sorted(cell for cell in grid[here] if left[cell] < left[here]))
            cells.append(here)
            pursued.append(goal)
    return grid_task(grid, start, goals, cells), pursued


def renamed(task, objects, seed=0):
    """The task with other names for those of its objects that the domain doesn't name."""
    word = re.compile(r"[^\s()]+")
    old = sorted(set(objects).difference(word.findall(task.domain.text.lower())))
    numbers = random.Random(seed).sample(range(len(old)), len(old))
    names = {name: f"o{number}" for name, number in zip(old, numbers, strict=True)}

    def atom(old):
        return old._replace(args=tuple(names.get(name, name) for name in old.args))

    text = word.sub(lambda found: names.get(found[0].lower(), found[0]), task.problem.text)
    return replace(
        task,
        problem=replace(task.problem, text=text),
        goals=tuple(Goal(tuple(map(atom, goal.atoms))) for goal in task.goals),
        observations=tuple(Observation(atom(percept)) for percept in task.percepts),
    )
