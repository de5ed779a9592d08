"""Random small tasks with counters, and the check of their translation."""

import operator
import random
from fractions import Fraction
from functools import cached_property

from solver_core import Settings, recognize
from solver_core.experiments.solve import shared_engine
from solver_core.support.cancel import Cancel
from tests.properties.arithmetic import MOST_STEPS, Arithmetic, numbers_in
from tests.properties.brute_force import TooLarge
from tests.properties.cases import Case, expression, written

_READINGS = {"=": operator.eq, ">": operator.gt, "<": operator.lt}
_PLACES, _TANKS = ("p", "q", "r"), ("a", "b")
_HEAD = """(define (domain counters) (:requirements :adl :fluents) (:types place tank)
  (:constants p q r - place a b - tank)
  (:predicates (at ?p - place) (on) (held ?t - tank) (fresh ?p - place) (low))
  (:functions (level ?t - tank) (energy) (load) (cash) (steps) (size ?t - tank) (height ?p - place)
    (spent) (spent-on ?t - tank) (total-cost))"""
_METRICS = (
    "",
    "",
    "(:metric minimize (total-cost))",
    "(:metric minimize (spent))",
    "(:metric minimize (+ (* 2 (spent)) (spent-on a) (* (spent-on b) 0.5) (total-cost)))",
    "(:metric minimize (+ (total-time) (/ (spent) 4)))",
    "(:metric maximize (- 10 (spent)))",
)


class CounterCase(Case):
    most_states = 80

    @cached_property
    def semantics(self):
        return Arithmetic(written(self.domain), written(self.problem), self.most_states)


def draw(seed, comparisons=False):
    """The same case for the same seed. Its counters are bounded, though not all by conditions.

    Its trace holds actions, or else `comparisons`.
    """
    generator = random.Random(f"counters {seed}")
    while True:
        try:
            if case := _Drawer(generator).case(seed, comparisons):
                return case
        except TooLarge:
            continue


class _Drawer:
    def __init__(self, generator):
        self._random, self._pick = generator, generator.choice
        self._unit = generator.choice([1, 1, 1, 0.5, 0.25])
        self._kinds = generator.sample(["level", "energy", "load", "cash", "steps"], 2)

    def case(self, seed, comparisons):
        domain, problem = expression(self._domain()), expression(self._problem())
        semantics = CounterCase(domain, problem, (), (), seed).semantics
        if len(semantics.steps) < 8:
            return None
        state, walk = semantics.initial, []
        for _ in range(self._random.randint(1, 5)):
            if steps := semantics.steps[state]:
                action, _, state = self._pick(steps)
                walk.append(action)
        trace = [step if self._chance(0.9) else self._pick(semantics.actions()) for step in walk]
        wishes = (f"(and {self._formula('a', 'p')} {self._formula('b', 'q')})" for _ in range(2))
        goals = (*wishes, self._formula("b", "r"), f"(at {self._pick(_PLACES)})")
        if comparisons:
            texts = (self._comparison(tank, "q") for tank in _TANKS)
            trace = [expression(self._pick([text, f"(not {text})"])) for text in texts]
        return CounterCase(domain, problem, tuple(map(expression, goals)), tuple(trace), seed)

    def _domain(self):
        bodies = [
            ("(at ?p)", "(not (at ?p)) (at ?q)"),
            ("(and)", self._pick(["(on)", "(not (on))"])),
        ]
        for kind in self._kinds:
            bodies += getattr(self, f"_{kind}")()
        self._random.shuffle(bodies)
        # Some actions do two things, and so change two counters.
        (needs, effects), (more_needs, more_effects) = bodies[:2]
        if "steps" not in effects or "steps" not in more_effects:
            bodies.append((f"{needs} {more_needs}", f"{effects} {more_effects}"))
        actions = (self._action(number, *body) for number, body in enumerate(bodies))
        return f"{_HEAD} (:derived (low) {self._comparison('a', 'q')}) {' '.join(actions)})"

    def _action(self, number, needs, effects):
        if self._chance(0.3):
            needs += " " + self._formula("?t", "?p")
        if self._chance(0.15):
            effects += f" (when {self._formula('?t', '?p')} {self._pick(['(on)', '(not (on))'])})"
        effects += "".join(self._cost() for _ in range(self._random.randint(0, 2)))
        effects += " (increase (spent) 1) (increase (total-cost) 1)" * (number == 0)
        kinds = {"?t": "tank", "?u": "tank", "?p": "place", "?q": "place"}
        used = " ".join(
            f"{name} - {kind}" for name, kind in kinds.items() if name in needs + effects
        )
        return f"""(:action do{number} :parameters ({used})
            :precondition (and {needs}) :effect (and {effects}))"""

    def _cost(self):
        target = self._pick(["(total-cost)", "(spent)", "(spent-on ?t)"])
        amount = self._pick(["1", "2", "0.5", "(size ?t)", "(* (size ?t) 3)"])
        if "energy" in self._kinds and self._chance(0.2):
            amount = "(* (energy) (energy))"
        effect = f" (increase {target} {amount})"
        return f" (when {self._formula('?t', 'p')} {effect})" if self._chance(0.15) else effect

    def _level(self):
        one, top = self._number(1, 2), self._number(3, 4)
        return self._some(
            (f"(>= (level ?t) {one})", f"(decrease (level ?t) {one}) (increase (level ?u) {one})"),
            (
                f"(<= (+ (level ?t) (level ?u)) {top})",
                "(increase (level ?u) (level ?t)) (assign (level ?t) 0)",
            ),
            ("(at ?p)", "(assign (level ?t) (height ?p))"),
            ("(and)", "(assign (level a) (level b)) (assign (level b) (level a))"),
            (f"(>= (level ?t) {one})", f"(assign (level ?t) (- (level ?t) {one}))"),
            ("(and)", f"(forall (?x - tank) (when (> (level ?x) 0) (decrease (level ?x) {one})))"),
        )

    def _energy(self):
        one, top = self._number(1, 2), self._number(3, 5)
        return self._some(
            (
                "(at ?p) (>= (energy) (height ?q))",
                "(not (at ?p)) (at ?q) (decrease (energy) (height ?q))",
            ),
            (f"(not (>= (energy) {top}))", f"(increase (energy) {one}) (increase (energy) {one})"),
            ("(at p)", f"(assign (energy) {top})"),
            (
                f"(> (energy) -{one})",
                f"(decrease (energy) {one}) (when (on) (decrease (energy) 1))",
            ),
            (f"(> (energy) 0) (< (energy) {top})", "(scale-up (energy) 2)"),
            (f"(>= (energy) {top})", "(scale-down (energy) 2)"),
            (
                "(and)",
                f"(when (< (energy) {top}) (increase (energy) 1)) (when (on) (assign (energy) 1))",
            ),
        )

    def _load(self):
        fits = self._pick([f"(<= (+ (load) (size ?t)) {self._number(2, 4)})", ""])
        drop_all = ("(at r)", "(not (held a)) (not (held b)) (assign (load) 0)")
        return [
            (f"(not (held ?t)) {fits}", "(held ?t) (increase (load) (size ?t))"),
            ("(held ?t)", "(not (held ?t)) (decrease (load) (size ?t))"),
            *[drop_all] * self._chance(0.3),
        ]

    def _cash(self):
        price = self._number(1, 3)
        return [
            ("(at ?p) (fresh ?p)", "(not (fresh ?p)) (increase (cash) (height ?p))"),
            (f"(>= (cash) {price})", f"(decrease (cash) {price}) (on)"),
        ]

    def _steps(self):
        walk = ("(at ?p)", f"(not (at ?p)) (at ?q) (increase (steps) {self._pick([1, 2, 3])})")
        return [walk, *[("(at q)", "(assign (steps) 0)")] * self._chance(0.4)]

    def _problem(self):
        terms = [f"(level {t})" for t in _TANKS] + ["(energy)", "(cash)"]
        values = [f"(= {term} {self._number(0, 3)})" for term in terms]
        values += [f"(= (size {tank}) {self._number(1, 3)})" for tank in _TANKS]
        values += [f"(= (height {place}) {self._number(0, 3)})" for place in _PLACES]
        values = [each for each in values if self._chance(0.95)]
        return f"""(define (problem some) (:domain counters) (:init (at p) (fresh q) (fresh r)
            (= (load) 0) (= (steps) 0) {" ".join(values)})
            (:goal (and <HYPOTHESIS>)) {self._pick(_METRICS)})"""

    def _formula(self, tank, place):
        one, other = self._comparison(tank, place), self._comparison(tank, place)
        some = f"{self._pick(['forall', 'exists'])} (?y - tank) {self._comparison('?y', place)}"
        plain = ["(low)", "(not (low))", "(on)", f"(at {place})"]
        return self._pick(
            [*[one] * 6, f"(not {one})", f"(imply {one} {other})", f"({some})", *plain]
        )

    def _comparison(self, tank, place):
        sign, kind = self._pick(["<", "<=", "=", ">=", ">"]), self._pick(self._kinds)
        if kind == "steps":
            return f"({sign} (steps) {self._random.randint(1, MOST_STEPS - 2)})"
        terms = [f"({k} {tank})" if k == "level" else f"({k})" for k in self._kinds if k != "steps"]
        term, other = (
            self._pick(terms),
            self._pick([*terms, "(level b)" if "level" in self._kinds else "1"]),
        )
        left = self._pick(
            [term] * 5 + [f"(+ {term} {other})", f"(* {term} {other})", f"(- {term})"]
        )
        left = self._pick([left] * 9 + [f"(/ 2 {term})", f"(height {place})"])
        return f"({sign} {left} {self._pick([self._number(0, 3)] * 3 + [other, f'(size {tank})'])})"

    def _some(self, *bodies):
        return self._random.sample(bodies, self._random.randint(1, 3))

    def _number(self, least, most):
        return f"{self._random.randint(least, most) * self._unit:g}"

    def _chance(self, share):
        return self._random.random() < share


def translation(case):
    """The two tasks run in step: the same actions, costs and goals, and each counter reads true."""
    problem, semantics = shared_engine().context(case.task, Cancel()).problem, case.semantics
    sas = problem.sas
    goals = [problem.goal_facts(goal) for goal in case.task.goals]
    ends = [semantics.goal_states(goal) for goal in case.candidates]
    waiting, seen = [(sas.initial, semantics.initial)], set()
    while waiting:
        if (pair := waiting.pop()) in seen:
            continue
        seen.add(pair)
        state, real = pair
        about = f"in {sorted(map(str, real))}"
        ours = {
            ((o.action.name, *o.action.args), o.cost * problem.cost_unit, sas.successor(state, o))
            for o in sas.operators
            if o.applies(state)
        }
        after = {step[:2]: step[2] for step in semantics.steps[real]}
        assert not {step[:2] for step in ours} ^ after.keys(), f"steps differ {about}"
        waiting += ((step[2], after[step[:2]]) for step in ours)
        for formula, goal, states in zip(case.candidates, goals, ends, strict=True):
            holds = goal is not None and all(state[v] == value for v, value in goal)
            assert holds == (real in states), f"a goal differs: {formula} {about}"
        for variable, counter in sas.counters.items():
            number = numbers_in(real).get((counter.term.name, *counter.term.args))
            sign, shown = counter.reading(state[variable]).split()
            right = number is None if shown == "?" else _READINGS[sign](number, Fraction(shown))
            assert right, f"{counter.term} reads {sign} {shown} {about}"


def observed_comparisons(case):
    result = recognize(case.task, Settings(method="exact", solver="highs", time_limit=60))
    kept = [each for position, each in enumerate(case.trace) if position not in result.impossible]
    assert not any(case.semantics.goal_states(case.trace[i]) for i in result.impossible)
    for goal, formula in zip(result.goals, case.candidates, strict=True):
        cost, bounds = case.semantics.cost_through(kept, formula), goal.exact
        assert goal.observed_cost <= bounds.observed_lower <= cost <= bounds.observed_upper, goal
    assert result.proved
