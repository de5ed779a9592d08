"""What must hold of any case. Each check raises `AssertionError` where it doesn't.

The first two use only the public API, so that they can be run on any release.
"""

import itertools
import math
import random
from dataclasses import replace
from fractions import Fraction

from solver_core import InputError, Settings, recognize
from solver_core.recognizers.settings import CONSTRAINTS, DEFAULT_CONSTRAINTS

EPSILONS = (0, 0.25, 0.5, 0.9)
SECONDS = 60


def lp_bounds(case):
    """h ≤ h* and h_Ω ≤ h*_Ω, for each source alone and in company."""
    generator = random.Random(case.seed)
    some = tuple(generator.sample(list(CONSTRAINTS), generator.randint(2, len(CONSTRAINTS))))
    alone = [(name,) for name in CONSTRAINTS]
    # CBC is a program to start, so it gets few turns. Costs enter the rows only through pho.
    with_cbc = [("pho",) if case.may_be_loose else generator.choice(alone), some]
    for constraints in dict.fromkeys((*with_cbc, *alone, DEFAULT_CONSTRAINTS)):
        solvers = ["cbc"] * (constraints in with_cbc) + ["highs"]
        _lp_bounds(case, generator, constraints, solvers)


def _lp_bounds(case, generator, constraints, solvers):
    method = {"constraints": constraints, "integer": generator.random() < 0.3}
    costs = {}
    for solver, epsilon in itertools.product(solvers, [0, generator.choice(EPSILONS[1:])]):
        settings = Settings(solver=solver, epsilon=epsilon, **method)
        result = recognize(case.task, settings)
        truths = zip(case.optimal, _observed(case, result), strict=True)
        for goal, (plain, observed) in zip(result.goals, truths, strict=True):
            about = f"{goal}, h* = {plain}, h*_Ω = {observed}, {settings}"
            assert 0 <= goal.cost <= float(plain), f"h is above h*: {about}"
            assert goal.observed_cost <= float(observed), f"h_Ω is above h*_Ω: {about}"
            assert goal.cost <= goal.observed_cost, f"δ is negative: {about}"
        costs[solver, bool(epsilon)] = [(goal.cost, goal.observed_cost) for goal in result.goals]
    if not case.may_be_loose:
        for (solver, noisy), pairs in costs.items():
            assert pairs == costs["highs", noisy], f"the solvers differ: {costs}, {settings}"
            falls = all(a <= b for a, b in zip(pairs, costs[solver, False], strict=True))
            assert falls, f"h_Ω rises with ε: {costs}, {settings}"


def exact_answers(case):
    """The bounds hold h* and h*_Ω, and whatever is called proved is so."""
    generator = random.Random(case.seed)
    settings = Settings(
        method="exact",
        solver=generator.choice(["highs", "highs", "cbc"]),
        constraints=generator.choice([DEFAULT_CONSTRAINTS, ("seq",), ("pho",)]),
        epsilon=generator.choice([0, *EPSILONS]),
    )
    # Cut short first, since the second run takes over what the first has found.
    _exact_answer(case, replace(settings, time_limit=generator.choice([0.001, 0.01, 0.03])))
    proved = _exact_answer(case, replace(settings, time_limit=SECONDS)).proved
    assert proved or case.may_be_loose, f"a small task is not proved: {settings}"


def checked_bounds(case, result, observed, settings):
    """Check each goal's bounds and proof against the true h*_Ω. Yields it and its description."""
    ratios = case.ratios(observed)
    detours = {index: observed[index] - case.optimal[index] for index in ratios}
    top = max((ratios[i] for i in ratios if detours[i] == min(detours.values())), default=0)
    answer = [index for index in ratios if ratios[index] <= top]
    for goal, plain, cost in zip(result.goals, case.optimal, observed, strict=True):
        bounds, about = goal.exact, f"{goal}, h* = {plain}, h*_Ω = {cost}, {settings}"
        assert bounds.lower <= float(plain) <= bounds.upper, f"h* is out of bounds: {about}"
        within = bounds.observed_lower <= float(cost) <= bounds.observed_upper
        assert within, f"h*_Ω is out of bounds: {about}"
        if bounds.proved:
            right = (goal.index in result.selected) == (goal.index in answer)
            assert right, f"a wrong proof: {result.selected} for {answer}, {about}"
        yield goal, about


def _exact_answer(case, settings):
    result = recognize(case.task, settings)
    observed = _observed(case, result)
    for goal, about in checked_bounds(case, result, observed, settings):
        bounds = goal.exact
        if bounds.observed_upper < math.inf:
            left_out = {*goal.dropped, *result.impossible}
            kept = [action for i, action in enumerate(case.trace) if i not in left_out]
            least = case.semantics.best_cost(case.candidates[goal.index], kept, len(kept))
            assert float(least) <= bounds.observed_upper, f"no plan has these drops: {about}"
    return result


def _observed(case, result):
    made = {action for steps in case.semantics.steps.values() for action, _, _ in steps}
    for position in result.impossible:
        assert case.trace[position] not in made, f"called impossible: {case.trace[position]}"
    return case.optimal_observed(result.budget, result.impossible)


def translation(case):
    """The SAS+ task has the PDDL's states, steps, costs and goals, and keeps its mutex groups."""
    problem, semantics = _problem(case), case.semantics
    sas = problem.sas
    basic = set().union(*semantics.steps)
    facts = {_words(atom): fact for atom, fact in sas.facts.items() if _words(atom) in basic}
    constant = semantics.initial.difference(facts)
    goals = [problem.goal_facts(goal) for goal in case.task.goals]
    ends = [semantics.goal_states(goal) for goal in case.candidates]

    def meaning(state):
        return constant | {atom for atom, (v, value) in facts.items() if state[v] == value}

    assert meaning(sas.initial) == semantics.initial, "the initial state differs"
    waiting, seen = [sas.initial], {sas.initial}
    while waiting:
        state = waiting.pop()
        atoms = meaning(state)
        about = f"in {sorted(atoms - constant)}"
        steps = set()
        for operator in sas.operators:
            if operator.applies(state):
                after = sas.successor(state, operator)
                cost = operator.cost * problem.cost_unit
                steps.add((_words(operator.action), cost, meaning(after)))
                waiting += {after} - seen
                seen.add(after)
        wrong = steps ^ set(semantics.steps[atoms])
        assert not wrong, f"steps differ: {sorted({step[:2] for step in wrong})} {about}"
        for group in sas.mutex_groups:
            true = [fact for fact in set(group) if state[fact[0]] == fact[1]]
            assert len(true) < 2, f"a mutex group is broken: {list(map(sas.describe, true))}"
        for formula, goal, states in zip(case.candidates, goals, ends, strict=True):
            holds = goal is not None and all(state[v] == value for v, value in goal)
            assert holds == (atoms in states), f"a goal differs: {formula} {about}"


def plans(case):
    """A plan is valid, makes the observations, and is optimal if it says so."""
    from solver_core.search.planner import find_plans
    from solver_core.search.plans import Plan
    from solver_core.support.cancel import Cancel

    problem = _problem(case)
    actions = [action for action in case.task.percepts if action in problem.sas.by_action]
    trace = list(map(_words, actions))
    for goal, formula in zip(case.task.goals, case.candidates, strict=True):
        best = case.semantics.best_cost(formula, trace, len(trace))
        *_, found = find_plans(problem, problem.goal_facts(goal), actions, SECONDS, Cancel())
        about = f"{goal}, h*_Ω = {best}, {found}"
        if not isinstance(found, Plan):
            excused = case.may_be_loose and not found.impossible
            assert best == math.inf or excused, f"a plan is missed: {about}"
            continue
        cost = Fraction(str(found.cost))
        steps = [_words(step.action) for step in found.steps]
        assert cost in case.semantics.plan_costs(formula, steps), f"an invalid plan: {about}"
        made = [step.action for step in found.steps if step.observation is not None]
        assert made == actions, f"a plan doesn't comply: {about}"
        assert cost == best if found.optimal else case.may_be_loose, f"not optimal: {about}"


def reference_sets(case):
    """Γ* is that of brute force, whichever goal is the true one."""
    from solver_core.experiments.reference import Unfinished, reference_set
    from solver_core.support.cancel import Cancel
    from solver_core.tasks.labels import Labels

    ratios = case.ratios(case.optimal_observed())
    true_goal = case.seed % len(case.candidates)
    for index in {true_goal, max(ratios, key=ratios.get, default=true_goal)}:
        try:
            found = reference_set(case.task, Labels(index), SECONDS, Cancel())
        except InputError as error:
            assert index not in ratios, f"a reference set is refused: goal {index}, {error}"
        except Unfinished:
            assert case.may_be_loose, f"a small reference set is not proved: goal {index}"
        else:
            right = index in ratios and found == {i for i in ratios if ratios[i] <= ratios[index]}
            assert right, f"a wrong reference set: {set(found)} for goal {index}, {ratios}"


def growing_traces(case):
    """A warm engine answers each prefix as a cold one does, and probabilities fit the answer."""
    from solver_core.recognizers.engine import Engine

    generator, warm = random.Random(case.seed), Engine()
    settings = Settings(
        solver="highs",
        constraints=generator.choice([DEFAULT_CONSTRAINTS, tuple(CONSTRAINTS)]),
        epsilon=generator.choice([0, *EPSILONS]),
    )
    for length in range(len(case.trace) + 1):
        task = replace(case.task, observations=case.task.observations[:length])
        result, cold = (engine.recognize(task, settings) for engine in (warm, Engine()))
        values = [[(g.cost, g.observed_cost) for g in each.goals] for each in (result, cold)]
        about = f"{values} after {length} observations, {settings}"
        assert values[0] == values[1] or case.may_be_loose, f"warm and cold differ: {about}"
        _probabilities(result, about)
    for (_, cost), truth in zip(values[0], _observed(case, result), strict=True):
        assert cost <= float(truth), f"a warm h_Ω is above h*_Ω: {truth}, {about}"
    settings = replace(settings, method="exact", time_limit=SECONDS)
    _probabilities(warm.recognize(task, settings), settings)
    for rival in ("rg", "pom"):
        scores = [goal.score for goal in warm.recognize(task, Settings(method=rival)).goals]
        assert all(0 <= score <= 1 for score in scores), f"a score is out of range: {scores}"


def _probabilities(result, about):
    shares = [goal.probability for goal in result.goals]
    about = f"{shares} for {result.selected}, {about}"
    if not result.selected:
        assert set(shares) == {None}, f"probabilities with no answer: {about}"
        return
    assert math.isclose(sum(shares), 1), f"probabilities don't sum to 1: {about}"
    likeliest = {index for index, share in enumerate(shares) if share == max(shares)}
    assert likeliest <= set(result.selected), f"the likeliest goal isn't selected: {about}"
    for goal in result.goals:
        least = goal.exact.observed_lower if goal.exact else goal.observed_cost
        assert least < math.inf or not goal.probability, f"an impossible goal is likely: {about}"


def _problem(case):
    from solver_core.experiments.solve import shared_engine
    from solver_core.support.cancel import Cancel

    return shared_engine().context(case.task, Cancel()).problem


def _words(atom):
    return atom.name, *atom.args


CHECKS = {
    check.__name__: check
    for check in (translation, lp_bounds, exact_answers, plans, reference_sets, growing_traces)
}
