"""Small random tasks, and a brute-force search that shares no code with the product."""

import heapq
import math
import random
from dataclasses import dataclass

from hypothesis import strategies

from solver_core.planning.problem import Problem
from solver_core.tasks.model import Atom, Goal, Observation, Task, TextFile
from solver_core.tasks.vocabulary import Vocabulary

seeds = strategies.integers(0, 2**32)


@dataclass(frozen=True)
class Action:
    name: str
    needs: frozenset
    bans: frozenset
    adds: frozenset
    deletes: frozenset
    when: tuple | None
    cost: int

    def successor(self, state):
        if not self.needs <= state or self.bans & state:
            return None
        extra = {self.when[1]} if self.when and self.when[0] in state else set()
        return state - self.deletes | self.adds | extra


class RandomTask:
    """Two walkers and some flags, with costs, conditional effects and actions that share a name."""

    def __init__(self, seed):
        rng = self._rng = random.Random(seed)
        self.walks = [[f"at{w} p{i}" for i in range(rng.randint(2, 4))] for w in range(2)]
        self.flags = [f"flag{i}" for i in range(rng.randint(1, 3))]
        self.initial = frozenset([w[0] for w in self.walks] + self._some(self.flags, 0.4))
        costs = rng.choice([[1], [1], [0, 1, 2, 5]])
        self.actions = [self._action(i, rng.choice(costs)) for i in range(rng.randint(6, 14))]
        walked, state = [], self.initial
        for _ in range(rng.randint(0, 7)):
            if options := [a for a in self.actions if a.successor(state) is not None]:
                walked.append(rng.choice(options))
                state = walked[-1].successor(state)
        self.trace = [action.name for action in self._some(walked, 0.7)]
        for _ in range(rng.choice([0, 0, 1, 2])):
            self.trace.insert(rng.randint(0, len(self.trace)), rng.choice(self.actions).name)
        goals = [{(fact, True) for fact in rng.sample(sorted(state), 2)}]
        for _ in range(3):
            places = {
                (rng.choice(walk), True) for walk in rng.sample(self.walks, rng.randint(1, 2))
            }
            goals.append(places | {(f, rng.random() < 0.8) for f in self._some(self.flags, 0.3)})
        self.goals = list(dict.fromkeys(tuple(sorted(goal)) for goal in goals))

    def _some(self, items, chance):
        return [item for item in items if self._rng.random() < chance]

    def _action(self, number, cost):
        rng = self._rng
        needs, adds, deletes = set(self._some(self.flags, 0.15)), set(), set()
        for walk in self.walks:
            here, there = rng.sample(walk, 2)
            if (draw := rng.random()) < 0.55:
                needs.add(here)
                deletes.add(here)
                adds.add(there)
            elif draw < 0.7:
                needs.add(here)
        adds.update(self._some(self.flags, 0.25))
        deletes.update(set(self._some(self.flags, 0.15)) - adds)
        bans = set(self._some(self.flags, 0.08)) - needs
        when = (rng.choice(self.walks[0]), rng.choice(self.flags)) if rng.random() < 0.1 else None
        name = f"act{number - (number > 0 and rng.random() < 0.1)}"
        return Action(name, *map(frozenset, (needs, bans, adds, deletes)), when, cost)

    @property
    def task(self):
        def atoms(true, false=()):
            return " ".join(
                [*(f"({a})" for a in sorted(true)), *(f"(not ({a}))" for a in sorted(false))]
            )

        actions = "".join(
            f"(:action {a.name} :parameters () :precondition (and {atoms(a.needs, a.bans)}) "
            f":effect (and {atoms(a.adds, a.deletes)} (increase (total-cost) {a.cost})"
            + (f" (when ({a.when[0]}) ({a.when[1]}))" if a.when else "")
            + "))\n"
            for a in self.actions
        )
        domain = (
            "(define (domain random) (:constants p0 p1 p2 p3) (:functions (total-cost))"
            f"(:predicates (at0 ?p) (at1 ?p) {atoms(self.flags)})\n{actions})"
        )
        problem = (
            f"(define (problem p) (:domain random) (:init {atoms(self.initial)})"
            "(:goal (and <HYPOTHESIS>)) (:metric minimize (total-cost)))"
        )
        goals = tuple(
            Goal(tuple(Atom(f.split()[0], tuple(f.split()[1:]), not true) for f, true in goal))
            for goal in self.goals
        )
        observations = tuple(Observation(Atom(name)) for name in self.trace)
        return Task("random", TextFile("d", domain), TextFile("p", problem), goals, observations)

    def best_cost(self, goal, trace=(), required=0):
        """The cheapest plan for a goal that makes at least `required` of the trace, in order."""
        queue, seen = [(0, 0, 0, sorted(self.initial))], set()
        while queue:
            cost, position, matched, facts = heapq.heappop(queue)
            if (node := (position, matched, state := frozenset(facts))) in seen:
                continue
            seen.add(node)
            if matched >= required and all((f in state) == true for f, true in self.goals[goal]):
                return cost
            if position < len(trace):
                heapq.heappush(queue, (cost, position + 1, matched, facts))
            for action in self.actions:
                if (after := action.successor(state)) is not None:
                    heapq.heappush(queue, (cost + action.cost, position, matched, sorted(after)))
                    if position < len(trace) and trace[position] == action.name:
                        step = (cost + action.cost, position + 1, matched + 1, sorted(after))
                        heapq.heappush(queue, step)
        return math.inf

    def best_observed_cost(self, goal, result):
        """h*_Ω, with the budget that the result was given."""
        possible = [name for i, name in enumerate(self.trace) if i not in result.impossible]
        return self.best_cost(goal, possible, min(len(self.trace) - result.budget, len(possible)))


def bare(sas):
    """A problem for a SAS+ task that came from no PDDL."""
    arities = {atom.name: frozenset({len(atom.args)}) for atom in sas.facts}
    objects = frozenset(name for atom in sas.facts for name in atom.args)
    return Problem(sas, Vocabulary(arities, {}, objects), frozenset())
