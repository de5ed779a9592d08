"""What must hold of any trace. Each check raises `AssertionError` where it doesn't."""

import copy
import itertools
import math
import random
import tempfile
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from solver_core import InputError, Settings, load_task
from solver_core.planning.evidence import Evidence
from solver_core.recognizers.engine import Engine
from solver_core.recognizers.lp.explain import explain, program_text
from solver_core.recognizers.question import pose
from solver_core.recognizers.settings import CONSTRAINTS, DEFAULT_CONSTRAINTS
from solver_core.search.planner import find_plans
from solver_core.search.plans import Plan
from solver_core.support.cancel import Cancel
from solver_core.tasks.content import Content
from solver_core.tasks.files import workspace
from solver_core.tasks.files.writer import task_archive
from solver_core.tasks.groups import in_groups
from solver_core.tasks.labels import Labels
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.traces import read_trace
from tests.data import SOLVERS
from tests.properties.checks import SECONDS, _probabilities, _words, checked_bounds
from tests.properties.observed.brute_force import Compliance, flattened
from tests.properties.observed.traces import FORMS, Witness, forms_of, text_of

EPSILONS = (0, 0.15, 0.25, 0.4, 0.5, 0.9)
# Each check notes in `case.reached` which of these it has really met.
TO_REACH = {
    *itertools.product(FORMS, ("lp", "exact", "rg", "pom", "noise", "complete", "plan", "match")),
    *itertools.product(CONSTRAINTS, SOLVERS),
    *("impossible observation", "gap", "gap closed by a drop", "drop", "goal ruled out"),
    *("proof", "probabilities", "implication"),
}


class _Asked:
    """One engine's answers on a case, each with the true h*_Ω of the goals."""

    def __init__(self, case):
        self.case, self.engine = case, Engine()
        self.problem = self.engine.context(case.task, Cancel()).problem
        read = len(case.task.observations)
        assert read == case.length, f"a trace is misread: {read} observations of {case.length}"
        self.impossible = Evidence.of(self.problem, case.task.percepts).impossible
        every = case.meaning
        for position in self.impossible:
            is_made = every.states[position] or every.actions[position]
            assert not is_made, f"called impossible: {every.observations[position]}"

    def terms(self, visible, epsilon, complete):
        """The observations that may be kept, how many must be, and whether no step went unseen."""
        possible = [position for position in visible if position not in self.impossible]
        budget = math.floor(len(visible) * Fraction(str(epsilon)))
        complete = complete and list(visible) == list(range(len(visible)))
        return possible, min(len(visible) - budget, len(possible)), complete

    def answer(self, settings, length=None):
        """The result is None where a complete trace is refused for a gap."""
        case = self.case
        task = replace(case.task, observations=case.task.observations[:length])
        _, visible = pose(task, settings)
        possible, required, complete = self.terms(visible, settings.epsilon, settings.complete)
        *truths, with_no_goal = case.best_costs(possible, required, complete)
        has_gap = complete and with_no_goal == math.inf
        try:
            result = self.engine.recognize(task, settings)
        except InputError as error:
            assert has_gap and "not complete" in str(error), (
                f"a trace is refused: {error}, {settings}"
            )
            case.reached.add("gap")
            return None, truths
        assert not has_gap or case.as_if_large, f"a gap is missed: {settings}"
        told = set(result.visible) - set(result.impossible), result.complete
        assert told == (set(possible), complete), f"another question is answered: {result}"
        for goal in result.goals:
            shares = sum(drop.share for drop in goal.drops)
            within = set(goal.dropped) <= set(possible) and shares < len(possible) - required + 0.02
            assert within, f"drops are over the budget: {goal}, {settings}"
        self._note(result, settings, possible, required)
        return result, truths

    def _note(self, result, settings, possible, required):
        case, forms = self.case, forms_of(self.case.meaning, possible)
        uses = {settings.method: True, "noise": 0 < required < len(possible)}
        uses["complete"] = result.complete
        case.reached.update(itertools.product(forms, filter(uses.get, uses)))
        if settings.method == "lp" and forms - {"action"}:
            case.reached.update((source, settings.solver) for source in settings.constraints)
        events = {
            "impossible observation": result.impossible,
            "gap closed by a drop": result.complete
            and case.best_costs(possible, len(possible), True)[-1] == math.inf,
            "drop": any(goal.drops for goal in result.goals),
            "goal ruled out": any(g.cost < g.observed_cost == math.inf for g in result.goals),
            "proof": result.proved and result.selected,
            "probabilities": any(0 < (goal.probability or 0) < 1 for goal in result.goals),
        }
        case.reached.update(filter(events.get, events))


def _settings(case, generator, **chosen):
    hidden = {
        "observability": generator.choice([50, 70]),
        "seed": generator.randrange(9),
        "prefix": generator.random() < 0.3,
    }
    drawn = {
        "solver": "highs",
        "epsilon": generator.choice([0, 0, 0, *EPSILONS]),
        "complete": case.complete and generator.random() < 0.85,
    }
    return Settings(**drawn | (hidden if generator.random() < 0.2 else {}) | chosen)


def reading(case):
    """However a trace is spelt, it has the same observations. This is quick, so it draws more."""
    generator, task = random.Random(case.seed), case.task
    for _ in range(10):
        trace = Witness(generator, case.semantics).account()["trace"]
        texts = [text_of(trace, generator) for _ in range(2)]
        read = (read_trace(TextFile("obs", text), task.domain, task.problem) for text in texts)
        one, other = ([each.percept for each in observations] for observations, _ in read)
        assert one == other and len(one) == len(flattened(trace)[0]), f"misread: {texts}"


def lp_bounds(case):
    """h_Ω ≤ h*_Ω, for each source alone and in company, and it never rises with ε."""
    generator, asked = random.Random(case.seed), _Asked(case)
    some = tuple(generator.sample(list(CONSTRAINTS), generator.randint(2, len(CONSTRAINTS))))
    alone = [(name,) for name in CONSTRAINTS]
    # CBC is a program to start, so it gets few turns.
    with_cbc = generator.choice([*alone, *[some] * 4, DEFAULT_CONSTRAINTS])
    epsilons = [0, *sorted(generator.sample(EPSILONS[1:], 2))]
    for constraints in dict.fromkeys((*alone, some, DEFAULT_CONSTRAINTS)):
        # With thousands of candidates for an unknown argument, an integer program can take minutes.
        integer = generator.random() < 0.3 and len(asked.problem.sas.operators) < 1_000
        base = _settings(case, generator, constraints=constraints, integer=integer)
        by_solver = [
            [_lp_costs(asked, replace(base, solver=solver, epsilon=each)) for each in epsilons]
            for solver in ["highs"] + ["cbc"] * (constraints == with_cbc)
        ]
        if not case.may_be_loose:
            about = f"{by_solver} at {epsilons}, {base}"
            assert by_solver[0] == by_solver[-1], f"the solvers differ: {about}"
            for costs, later in itertools.pairwise(filter(None, by_solver[0])):
                falls = all(a >= b for a, b in zip(costs, later, strict=True))
                assert falls, f"h_Ω rises with ε: {about}"


def _lp_costs(asked, settings, length=None):
    result, truths = asked.answer(settings, length)
    if result is None:
        return None
    for goal, plain, truth in zip(result.goals, asked.case.optimal, truths, strict=True):
        about = f"{goal}, h* = {plain}, h*_Ω = {truth}, {settings}"
        assert 0 <= goal.cost <= float(plain), f"h is above h*: {about}"
        assert goal.observed_cost <= float(truth), f"h_Ω is above h*_Ω: {about}"
        assert goal.cost <= goal.observed_cost, f"δ is negative: {about}"
    _probabilities(result, settings)
    return [goal.observed_cost for goal in result.goals]


def exact_answers(case):
    """The bounds hold h*_Ω, whatever is called proved is so, and a plan has the reported drops."""
    generator, asked = random.Random(case.seed), _Asked(case)
    # A weak LP leaves more to search.
    constraints = generator.choice([DEFAULT_CONSTRAINTS, ("seq",), ("pho",)])
    for epsilon in generator.sample([0, generator.choice(EPSILONS[1:])], 2):
        settings = _settings(
            case, generator, method="exact", constraints=constraints, epsilon=epsilon
        )
        settings = replace(settings, solver=generator.choice(["highs", "highs", "cbc"]))
        if generator.random() < 0.3:
            _exact_answer(asked, replace(settings, time_limit=generator.choice([0.001, 0.02])))
        _proved_answer(asked, settings)


def _proved_answer(asked, settings, length=None):
    result = _exact_answer(asked, replace(settings, method="exact", time_limit=SECONDS), length)
    proved = result is None or result.proved or asked.case.may_be_loose
    assert proved, f"a small task is not proved: {settings}"


def _exact_answer(asked, settings, length=None):
    case, (result, truths) = asked.case, asked.answer(settings, length)
    if result is None:
        return None
    faults = [note for note in result.warnings if note.startswith("Search stopped")]
    assert not faults, f"search stopped: {faults}, {settings}"
    for goal, about in checked_bounds(case, result, truths, settings):
        bounds = goal.exact
        if bounds.observed_upper < math.inf:
            kept = set(result.visible) - {*goal.dropped, *result.impossible}
            least = case.best_costs(kept, len(kept), result.complete)[goal.index]
            assert float(least) <= bounds.observed_upper, f"no plan has these drops: {about}"
    _probabilities(result, settings)
    return result


def plans(case):
    """A plan is valid and optimal, and its steps and readings make the observations."""
    asked = _Asked(case)
    problem, meaning = asked.problem, _meaning(asked)
    kept = [position for position in range(case.length) if position not in asked.impossible]
    percepts = [case.task.percepts[position] for position in kept]
    # Unseen steps fill a gap.
    complete = case.complete and case.best_costs(kept, None, True)[-1] < math.inf
    asks_complete = complete if case.as_if_large else case.complete
    compliance, truths = (
        case.compliance(kept, None, complete),
        case.best_costs(kept, None, complete),
    )
    for goal, formula, best in zip(case.task.goals, case.candidates, truths, strict=False):
        facts = problem.goal_facts(goal)
        *_, found = find_plans(problem, facts, percepts, SECONDS, Cancel(), asks_complete)
        about = f"{goal}, h*_Ω = {best}, {found}"
        if not isinstance(found, Plan):
            excused = case.may_be_loose and not found.impossible
            assert best == math.inf or excused, f"a plan is missed: {about}"
            continue
        cost, actions = Fraction(str(found.cost)), [_words(step.action) for step in found.steps]
        assert cost in case.semantics.plan_costs(formula, actions), f"an invalid plan: {about}"
        made = [(s.observation, 2 * i + 1) for i, s in enumerate(found.steps)]
        made += [(index, 2 * state) for index, state in found.readings]
        times = {kept[index]: time for index, time in made if index is not None}
        complies = compliance.is_witness(times, actions, list(map(meaning, found.states)))
        assert complies and found.made == len(kept), f"a plan doesn't comply: {times}, {about}"
        assert cost == best if found.optimal else case.may_be_loose, f"not optimal: {about}"
        case.reached.update((form, "plan") for form in forms_of(case.meaning, kept))


class _View:
    """Part of the trace with a budget, as evidence and for the brute force. It may be regrouped."""

    def __init__(self, asked, generator):
        case, share = asked.case, generator.choice([1, 1, 0.8, 0.5])
        meaning, percepts = case.meaning, case.task.percepts
        if (order := generator.choice([None, None, "[", "[", "{"])) is not None:
            meaning = copy.copy(meaning)
            _, meaning.earlier = flattened([(order, *meaning.observations)])
            percepts = [in_groups(each, (1,) * (order == "{")) for each in percepts]
        visible = [position for position in range(case.length) if generator.random() < share]
        budget = min(generator.choice([0, 0, 1, 2, 3]), len(visible))
        complete = generator.random() < 0.4
        self.evidence = Evidence.of(asked.problem, [percepts[i] for i in visible], budget, complete)
        self.kept = [position for position in visible if position not in asked.impossible]
        self.required, self.meaning = len(visible) - budget, meaning
        self.lenient = Compliance(meaning, self.kept, 0, complete)
        self.about = f"{self.required} of {self.kept}, regrouped as {order}, complete: {complete}"

    def check(self, sas, plan, steps):
        """Whether the plan complies, and the observations that it is matched to."""
        times = {self.kept[i]: time for i, time in self.evidence.matches(sas, plan).items()}
        most = len(self.kept) - self.lenient.fewest_drops(*steps)
        truth = most >= min(self.required, len(self.kept))
        about = f"{times}, {self.about}, {steps[0]}"
        assert self.evidence.complies(sas, plan) == truth, f"`complies` is wrong: {truth}, {about}"
        assert self.lenient.is_witness(times, *steps), f"a wrong match: {about}"
        assert len(times) == most, f"more could be matched: {most}, {about}"
        return truth, times


def matching(case):
    """`matches`, `complies` and `implies`, on walks that mostly follow the story."""
    generator, asked = random.Random(case.seed), _Asked(case)
    sas, meaning = asked.problem.sas, _meaning(asked)
    views = [_View(asked, generator) for _ in range(8)]
    implied = [
        (a, b) for a, b in itertools.permutations(views, 2) if a.evidence.implies(b.evidence)
    ]
    for _ in range(6):
        plan, states = _walk(sas, case.story, generator)
        steps = [_words(sas.operators[i].action) for i in plan], list(map(meaning, states))
        complies = {}
        for view in views:
            complies[view], times = view.check(sas, plan, steps)
            case.reached.update((form, "match") for form in forms_of(view.meaning, times))
        for a, b in implied:
            assert complies[b] or not complies[a], f"`implies` is wrong: {a.about}; {b.about}"
            if complies[a] and b.evidence.required and a.kept != b.kept:
                case.reached.add("implication")


def _walk(sas, story, generator):
    plan, states, straying = [], [sas.initial], generator.choice([0, 0.2, 0.6])
    waiting = [*story, *[None] * generator.randrange(3)]
    while waiting and (able := sas.applicable(states[-1])):
        action = None if generator.random() < straying / 2 else waiting.pop(0)
        told = [index for index in able if _words(sas.operators[index].action) == action]
        plan.append(generator.choice(told if told and generator.random() >= straying / 2 else able))
        states.append(sas.successor(states[-1], sas.operators[plan[-1]]))
    return plan, states


def _meaning(asked):
    """A function from a SAS+ state to that of the brute force."""
    semantics = asked.case.semantics
    basic = set().union(*semantics.steps)
    facts = {_words(a): fact for a, fact in asked.problem.sas.facts.items() if _words(a) in basic}
    constant = semantics.initial.difference(facts)
    return lambda state: constant | {a for a, (v, value) in facts.items() if state[v] == value}


def growing_traces(case):
    """One engine answers each prefix, and then other parts of the trace, as a new one does."""
    generator, warm = random.Random(case.seed), _Asked(case)
    constraints = generator.choice([DEFAULT_CONSTRAINTS, tuple(CONSTRAINTS)])
    settings = _settings(case, generator, constraints=constraints)
    questions = [(settings, length) for length in range(case.length + 1)]
    for _ in range(3):
        length = generator.choice([None, generator.randint(0, case.length)])
        questions.append((_settings(case, generator, constraints=constraints), length))
    cold = _Asked(case)
    for question in questions:
        cold.engine = Engine()
        costs = [_lp_costs(asked, *question) for asked in (warm, cold)]
        same = costs[0] == costs[1] or case.may_be_loose
        assert same, f"warm and cold differ: {costs}, {question}"


def reused_bounds(case):
    """What search has found for one part of a trace misleads it on no other."""
    generator, asked = random.Random(case.seed), _Asked(case)
    for _ in range(5):
        length = generator.choice([None, generator.randint(0, case.length)])
        complete = case.complete and generator.random() < 0.6
        _proved_answer(
            asked, _settings(case, generator, constraints=("pho",), complete=complete), length
        )


def other_views(case):
    """The Why view agrees with the answer, the rivals score, and saved files read back equal."""
    generator, asked, task = random.Random(case.seed), _Asked(case), case.task
    context = asked.engine.context(task, Cancel())
    for constraints in (DEFAULT_CONSTRAINTS, tuple(CONSTRAINTS)):
        settings = _settings(case, generator, constraints=constraints)
        for index, cost in enumerate(_lp_costs(asked, settings) or ()):
            about = context, task.goals, pose(task, settings)[0], index, Cancel()
            value = explain(*about).value
            fits = value == cost or -0.011 <= (cost - value) / asked.problem.cost_unit < 1
            assert fits or case.may_be_loose, (
                f"Why has another value: {value} for {cost}, {settings}"
            )
            assert program_text(*about), f"no program is written: {settings}"
    for rival in ("rg", "pom"):
        result, _ = asked.answer(_settings(case, generator, method=rival))
        scores = [goal.score for goal in result.goals] if result else []
        assert all(0 <= score <= 1 for score in scores), f"a score is out of range: {scores}"
    with tempfile.TemporaryDirectory() as folder:
        saved, archive = Path(folder, f"saved{workspace.SUFFIX}"), Path(folder, "task.tar.bz2")
        saved.write_bytes(
            workspace.encode(workspace.Workspace(Content.of(task, Labels()), {}), saved)
        )
        archive.write_bytes(task_archive(task, Labels()))
        for loaded in (workspace.load(saved).labelled()[0], load_task(archive)):
            assert loaded.percepts == task.percepts, f"a saved trace differs: {loaded.percepts}"


CHECKS = {
    check.__name__: check
    for check in (
        reading,
        matching,
        lp_bounds,
        exact_answers,
        plans,
        growing_traces,
        reused_bounds,
        other_views,
    )
}
