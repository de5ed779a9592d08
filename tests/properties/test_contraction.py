"""Contracting random SAS+ tasks must keep each optimal cost, by a search that shares no code."""

import heapq
import itertools
import math
import os
import random
from collections import Counter

from solver_core.planning.contraction import structure
from solver_core.planning.contraction.task import Purpose, contract
from solver_core.planning.evidence import Evidence
from solver_core.planning.sas import TRUE, Axiom, ConditionalEffect, Operator, SasTask, holds
from solver_core.search.bounds import Bounds, Query
from solver_core.search.compliance import compile_task
from solver_core.search.macros import with_macros
from solver_core.search.plans import checked_states
from solver_core.search.uniform import UniformCost
from solver_core.support.cancel import Cancel
from solver_core.tasks.model import Atom
from tests.random_tasks import bare

AGENTS, THINGS, (HAND, DOOR, TRAIL, LAMP, ALARM, CELLS) = (0, 1), (2, 3), range(4, 10)


def random_task(rng):
    """One or two agents on one-way roads, with some of all that can make a place matter."""
    count, costs = rng.randint(6, 9), rng.choice([[1], [0, 1, 2], [1, 2, 5, 9], [0, 0, 1]])
    agents, places, held, operators = AGENTS[: rng.choice([1, 1, 2])], range(count), count, []

    def add(before, after, conditional=()):
        after = dict(after.items() - before.items())
        facts = (tuple(sorted(each.items())) for each in (before, after))
        operators.append(
            Operator(Atom(f"o{len(operators)}"), *facts, rng.choice(costs), conditional)
        )

    def sometimes(share, value):
        return value if rng.random() < share else type(value)()

    def somewhere():
        return rng.choice(agents), rng.choice(places)

    cells = sometimes(0.3, list(places))

    def step(a, b):
        """What a move needs of the cells, and does to them. A few break the rule."""
        needs = sometimes(0.995, {CELLS + b: 0}) | sometimes(0.005, {CELLS + a: rng.randrange(2)})
        return (needs, sometimes(0.995, {CELLS + a: 0}) | {CELLS + b: 1}) if cells else ({}, {})

    for agent in agents:
        guard = sometimes(0.3, rng.choice([{LAMP: 0}, {HAND: 0}, {ALARM: 1}]))
        for a in places:
            for b in {(a + 1) % count, *sometimes(0.6, [(a - 1) % count]), rng.choice(places)} - {
                a
            }:
                door, trail = sometimes(0.04, {DOOR: 0}), sometimes(0.1, {TRAIL: rng.randrange(2)})
                needs, effects = step(a, b)
                add({agent: a} | guard | door | needs, {agent: b} | trail | effects)
    things = THINGS[: rng.choice([0, 1, 2]) if len(agents) == 1 else rng.randrange(2)]
    shelves = rng.choice([places, rng.sample(places, 2)])
    hand = sometimes(0.7, [HAND])
    free, full = dict.fromkeys(hand, 0), dict.fromkeys(hand, 1)
    for thing in things:
        for agent in agents:
            for place in shelves:
                add({agent: place, thing: place} | free, {thing: held} | full)
                add({agent: place, thing: held} | full, {thing: place} | free)
    for key in sometimes(0.7, [sometimes(0.3, {THINGS[0]: held})]):
        add(dict([somewhere()]) | key | sometimes(0.2, {HAND: rng.randrange(2)}), {DOOR: 0})
    for value in sometimes(0.4, [0, 1]):
        add({}, {LAMP: value})
    for _ in sometimes(0.2, [1]):
        add(sometimes(0.5, {DOOR: 0}), dict([somewhere()]))
    for _ in sometimes(0.3, [1]):
        add({}, {DOOR: 0}, (ConditionalEffect((somewhere(),), (LAMP, rng.randrange(2))),))
    axioms = sometimes(
        0.3,
        (
            Axiom(
                0,
                (rng.choice([somewhere(), somewhere(), (DOOR, rng.randrange(2))]),),
                (ALARM, TRUE),
            ),
        ),
    )
    for _ in axioms:
        add({ALARM: rng.randrange(2)}, {LAMP: 0})
    sizes = (count, count, count + 1, count + 1, 1, 1, 1, 1, 1, *[1] * len(cells))
    start = (*rng.choices(places, k=2), *rng.choices(shelves, k=2), 0, 1, 1, rng.randrange(2), 1)
    start += tuple(int(cell in start[: len(agents)]) for cell in cells)
    variables = tuple(
        tuple(Atom(f"v{v}", (str(i),)) for i in range(n)) for v, n in enumerate(sizes)
    )
    groups = (((HAND, 0), *((thing, held) for thing in THINGS)),) * len(hand)
    start = SasTask(variables, start, (), groups, axioms).derive(start)
    return SasTask(variables, start, tuple(operators), groups, axioms)


def random_question(rng, sas):
    state, trace = sas.initial, []
    for _ in range(rng.randint(1, 12)):
        operator = sas.operators[rng.choice(sas.applicable(state) or [0])]
        state = sas.successor(state, operator)
        trace.append(rng.choice([operator] * 5 + [rng.choice(sas.operators)]).action)
    trace = [
        trace[i] for i in sorted(rng.sample(range(len(trace)), rng.randint(0, 2 % len(trace))))
    ]
    goal = tuple(sorted(rng.sample(list(enumerate(state)), rng.randint(1, 4))))
    return goal, Evidence.of(bare(sas), trace, rng.randrange(max(1, len(trace))))


def cheapest(sas, goal, evidence):
    """The cost and the steps of an optimal complying plan."""
    queue, seen = [(0, sas.initial, 0, 0, ())], set()
    while queue:
        cost, state, position, made, plan = heapq.heappop(queue)
        if made >= evidence.required and holds(goal, state):
            return cost, plan
        if (state, position, made) in seen:
            continue
        seen.add((state, position, made))
        for index in sas.applicable(state):
            step = cost + sas.operators[index].cost, sas.successor(state, sas.operators[index])
            heapq.heappush(queue, (*step, position, made, (*plan, index)))
            for after, each in enumerate(evidence.observations[position:], position + 1):
                if index in each.candidates:
                    heapq.heappush(queue, (*step, after, made + 1, (*plan, index)))
    return math.inf, None


def test_contraction_keeps_each_optimal_cost_and_relaxing_raises_none(monkeypatch):
    monkeypatch.setattr(structure, "_MANY_VALUES", 3)
    seen = Counter()
    for seed in range(int(os.environ.get("LPGR_CONTRACTIONS", "600"))):
        rng = random.Random(seed)
        sas = random_task(rng)
        goal, evidence = random_question(rng, sas)
        truth, _ = cheapest(sas, goal, evidence)
        anywhere = THINGS[0] in dict(goal) and len(sas.changers[THINGS[0]]) > 8
        for purpose in Purpose:
            if not (found := contract(sas, [goal], evidence, Cancel(), purpose)):
                continue
            cost, plan = cheapest(found.sas, found.goal(goal), found.evidence(evidence))
            assert cost == truth or not found.exact, seed
            assert cost <= truth or purpose is Purpose.PLANS, seed
            left = Counter(atom.name for atom in found.sas.facts)
            assert any(0 < left[f"v{agent}"] < len(sas.variables[agent]) for agent in AGENTS), seed
            seen[purpose] += found.exact == (purpose is Purpose.EXACT)
            seen["spots merged"] += not found.exact and len(sas.sizes) == CELLS
            seen["agents pass"] += bool(structure.structure_of(sas).shared_cells)
            if plan is not None and purpose is Purpose.EXACT:
                seen["cells left out"] += len(sas.sizes) > CELLS
                seen["spots left out"] += anywhere and left["v2"] < len(sas.variables[THINGS[0]])
                steps = found.expanded(plan)
                checked_states(sas, goal, steps)
                assert sas.cost(steps) == truth and evidence.complies(sas, steps), seed
                seen["ways taken"] += len(steps) > len(plan)
                lifts = [
                    any(len(o.effects) > 1 and len(o.preconditions) > 2 for o in each.operators)
                    for each in (sas, found.sas)
                ]
                seen["things left alone"] += lifts == [True, False]
    assert len(seen) == 9 and min(seen.values()) > 5, seen


def test_joining_walks_to_acts_keeps_each_optimal_cost():
    joined = 0
    for seed in range(int(os.environ.get("LPGR_CONTRACTIONS", "600")) // 4):
        rng = random.Random(seed)
        sas = random_task(rng)
        bounds = Bounds(Query(sas, *random_question(rng, sas)))
        task = compile_task(bounds.query, Cancel())
        if task.plain and (macros := with_macros(task)) is not task:
            (search := UniformCost(macros)).advance(math.inf, Cancel())
            bounds.offer(search.plan)
            truth, _ = cheapest(sas, bounds.query.goal, bounds.query.evidence)
            assert search.lower == bounds.upper == truth, seed
            joined += any(len(steps) > 2 for steps in macros.steps)
    assert joined > 10


def test_with_one_hand_it_can_pay_to_leave_a_thing_at_a_junction(monkeypatch):
    """Roads lead from 0 to 1, 2, 3 and 4. Thing 1 must go from 1 to 2, and thing 2 from 3 to 4."""
    monkeypatch.setattr(structure, "_MANY_VALUES", 3)
    steps = [([(0, a)], [(0, b)], 5) for end in range(1, 9) for a, b in ((0, end), (end, 0))]
    for thing, place in itertools.product((1, 2), range(9)):
        lying, held = [(thing, place), (3, 0)], [(thing, 9), (3, 1)]
        steps += ([(0, place), *lying], held, 1), ([(0, place), *held], lying, 1)
    sas = SasTask(
        tuple(
            tuple(Atom(f"v{v}", (str(i),)) for i in range(n)) for v, n in enumerate((9, 10, 10, 1))
        ),
        (1, 1, 3, 0),
        tuple(Operator(Atom(f"o{i}"), tuple(a), tuple(b), c) for i, (a, b, c) in enumerate(steps)),
    )
    goal = ((0, 2), (1, 2), (2, 4))
    assert cheapest(sas, goal, Evidence())[0] == 6 * 5 + 6
    assert contract(sas, [goal], Evidence(), Cancel(), Purpose.EXACT) is None
    relaxed = contract(sas, [goal], Evidence(), Cancel(), Purpose.BOUNDS)
    assert cheapest(relaxed.sas, relaxed.goal(goal), Evidence())[0] <= 6 * 5 + 6


def test_no_way_leads_through_a_place_that_stops_the_agent(monkeypatch):
    """The short way from 0 to 2 passes a pit at 1, where a derived atom bars every move."""
    monkeypatch.setattr(structure, "_MANY_VALUES", 3)
    roads = [(0, 1), (1, 2), (0, 3), (3, 4), (4, 5), (5, 2)]
    sas = SasTask(
        (tuple(Atom("at", (str(i),)) for i in range(6)), (Atom("stuck"),)),
        (0, 1),
        tuple(Operator(Atom(f"o{a}{b}"), ((0, a), (1, 1)), ((0, b),), 1) for a, b in roads),
        axioms=(Axiom(0, ((0, 1),), (1, TRUE)),),
    )
    goal = ((0, 2),)
    assert cheapest(sas, goal, Evidence())[0] == 4
    found = contract(sas, [goal], Evidence(), Cancel(), Purpose.EXACT)
    assert cheapest(found.sas, found.goal(goal), Evidence())[0] == 4
