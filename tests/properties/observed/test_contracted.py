"""Contraction keeps each optimal cost with every kind of observation, on random SAS+ maps."""

import contextlib
import math
import os
import random
from collections import Counter
from dataclasses import replace

from solver_core.planning.contraction import structure
from solver_core.planning.contraction import task as contraction
from solver_core.planning.contraction.task import Purpose
from solver_core.planning.evidence import Evidence
from solver_core.search.bounds import Query
from solver_core.search.compliance import compile_task
from solver_core.search.macros import with_macros
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom, TextFile
from solver_core.tasks.syntax.traces import read_trace
from tests.properties.brute_force import TooLarge
from tests.properties.observed.brute_force import Compliance, Meaning
from tests.properties.observed.traces import FORMS, Witness, forms_of, text_of
from tests.properties.test_contraction import AGENTS, random_task
from tests.random_tasks import bare

_MOST_STATES = 200
# Small maps that get contracted, and between them show every kind.
SEEDS = (9, 56, 101, 133, 170, 296, 348, 368, 399, 515, 518)


class _StateSpace:
    """What `Semantics` is to PDDL."""

    def __init__(self, sas):
        self._sas, self.steps, self.truth = sas, {}, {}
        self.initial, waiting = self.atoms(sas.initial), [sas.initial]
        while waiting:
            if (atoms := self.atoms(state := waiting.pop())) in self.steps:
                continue
            if len(self.steps) == _MOST_STATES:
                raise TooLarge
            self.truth[atoms], self.steps[atoms] = set(self.atoms(state, derived=True)), []
            for operator in map(sas.operators.__getitem__, sas.applicable(state)):
                waiting.append(after := sas.successor(state, operator))
                self.steps[atoms].append((_words(operator), operator.cost, self.atoms(after)))

    def atoms(self, state, derived=False):
        return frozenset(
            (f"v{v}", str(value))
            for v, value in enumerate(state)
            if value < len(self._sas.variables[v]) and (derived or v not in self._sas.derived)
        )

    def actions(self):
        return list(map(_words, self._sas.operators))


def _words(operator):
    return operator.action.name, *operator.action.args


def _with_arguments(sas):
    """An action says what it changes, where, and to what. So an unknown leaves a real choice."""

    def named(index, operator):
        variable, value = next(iter(operator.effects), (99, 0))
        place = next((x for v, x in operator.preconditions if v in AGENTS), 99)
        words = f"a{place}", f"b{value}", f"c{index % 2}"
        return operator._replace(action=Atom(f"set{variable}", words))

    return replace(sas, operators=tuple(named(*pair) for pair in enumerate(sas.operators)))


def _percepts(sas, trace, generator):
    predicates = " ".join(f"(v{v} ?x)" for v in range(len(sas.sizes)))
    domain = TextFile("domain", f"(define (domain d) (:predicates {predicates}))")
    observations, _ = read_trace(TextFile("obs", text_of(trace, generator)), domain, domain)
    return [observation.percept for observation in observations]


def _check(seed, reached):
    rng = random.Random(seed)
    sas = _with_arguments(random_task(rng))
    space, problem = _StateSpace(sas), bare(sas)
    if len(space.steps) < 8:
        return
    trace = Witness(rng, space).account()
    meaning, percepts = Meaning(space, trace["trace"]), _percepts(sas, trace["trace"], rng)
    reached["tasks"] += 1
    for _ in range(3):
        # A long trace mentions every place.
        count, complete = (
            rng.randint(1, min(4, len(percepts))) if percepts else 0,
            trace["complete"],
        )
        shown = sorted(rng.sample(range(count if complete else len(percepts)), count))
        budget = min(count, rng.choice([0, 0, 1]))
        evidence = Evidence.of(problem, [percepts[i] for i in shown], budget, complete)
        kept = [shown[position] for position in evidence.positions]
        compliance = Compliance(meaning, kept, count - budget, complete)
        wanted = sorted(rng.choice(list(space.steps)))
        wanted = rng.sample(wanted, rng.randint(1, 2))
        goal = tuple(sorted(sas.facts[Atom(name, (value,))] for name, value in wanted))
        (truth,) = compliance.best_costs([{s for s in space.steps if s.issuperset(wanted)}])
        for purpose in Purpose:
            task = compile_task(Query(sas, goal, evidence), Cancel(), purpose)
            if not task.contraction:
                continue
            about = f"seed {seed}, {purpose}, {shown} of {trace}, {goal}"
            search = UniformCost(with_macros(task) if task.plain else task)
            search.advance(math.inf, Cancel())
            assert search.lower <= truth or purpose is Purpose.PLANS, about
            if not task.contraction.exact:
                reached["vague" if task.contraction.ignored else "inexact"] += 1
                continue
            assert search.lower == truth, about
            if search.plan is not None:
                states, steps = [sas.initial], [sas.operators[index] for index in search.plan]
                for step in steps:
                    assert step.applies(states[-1]), about
                    states.append(sas.successor(states[-1], step))
                states = list(map(space.atoms, states))
                assert states[-1].issuperset(wanted) and sas.cost(search.plan) == truth, about
                assert compliance.fewest_drops(list(map(_words, steps)), states) is not None, about
                reached.update(forms_of(meaning, kept))
                reached.update(["noise"] * bool(evidence.slack) + ["complete"] * complete)


def test_contraction_keeps_each_optimal_cost(monkeypatch):
    monkeypatch.setattr(structure, "_MANY_VALUES", 3)
    reached = Counter()
    for seed in (*SEEDS, *range(1000, 1000 + int(os.environ.get("LPGR_CONTRACTIONS", "0")))):
        monkeypatch.setattr(contraction, "_MOST_CANDIDATES", 2 if seed % 3 == 0 else 500)
        with contextlib.suppress(TooLarge):
            _check(seed, reached)
    print(reached)
    assert reached.keys() == {*FORMS, "noise", "complete", "inexact", "vague", "tasks"}
