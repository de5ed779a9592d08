"""Random small tasks. Things move between places, so that the translator finds invariants."""

import random
import re

from tests.properties.brute_force import TooLarge, typed
from tests.properties.cases import Case, expression, written
from tests.properties.floors import floor
from tests.properties.formulas import BASIC, DERIVED, SUBTYPES, Formulas

_LANGUAGE = ("conditional", "unsplit", "quantifiers", "axioms", "either", "decimals", "formulas")
# Every kind has typed parameters, costs of 0, and effects that delete and add one atom.
KINDS = {
    "typed": (),
    "large": ("large",),
    **{feature: (feature,) for feature in _LANGUAGE},
    "unsplit": ("conditional", "unsplit"),
    "walks": ("walks",),
    "floors": ("floors",),
    "everything": (*_LANGUAGE, "large"),
}
_SMALL_COSTS = ([1], [0, 1, 2, 5], [0, 0, 1], [3, 6, 9])
_DECIMAL_COSTS = (["0.1", "0.2", "0.3", "0"], ["1.25", "2.5", "1", "0.001"], ["0.5", "1.5", "7.0"])
_LARGE_COSTS = (
    [123_457, 333_334, 999_999, 765_431],
    [0, 1, 2, 10**9, 2**29, 2**30 - 1],
    [1, 3, 2**31, 2**32 + 1, 10**12],
    [0, 10**12, 10**12 - 1, 10**11 + 7],
    [10**11, 3 * 10**11, 10**12],
    [1, 7, 99_999_989, 33_333_331, 400_000_009],
)
# An action with a condition on each has too many cases to be split into plain operators.
_KNOTS = " ".join(f"k{number}" for number in range(13))


def draw(kind, seed):
    """The same case for the same arguments, small enough for brute force."""
    generator = random.Random(f"{kind} {seed}")
    while True:
        features = KINDS[kind]
        if kind == "everything":
            features = [feature for feature in features if generator.random() < 0.7]
        try:
            if case := _Drawer(generator, features).case(seed):
                return case
        except TooLarge:
            continue


def _with_objects(domain, problem):
    """The constants that the domain never names become the problem's objects."""
    (constants,) = (part for part in domain if part[0] == ":constants")
    words = re.findall(r"[^\s()]+", written(domain))
    named, others = [":constants"], [":objects"]
    for name, (kind,) in typed(constants[1:]):
        (named if words.count(name) > 1 else others).extend((name, "-", kind))
    domain = tuple(tuple(named) if part is constants else part for part in domain)
    return domain, (*problem[:3], tuple(others), *problem[3:])


class _Drawer(Formulas):
    def __init__(self, generator, features):
        super().__init__(generator, features)
        menus = _DECIMAL_COSTS * ("decimals" in features) + _LARGE_COSTS * ("large" in features)
        self._costs = generator.choice(menus or (*_SMALL_COSTS, None))

    def case(self, seed):
        if is_floor := "floors" in self._features:
            domain, problem = map(expression, floor(self._random))
        else:
            domain, problem = _with_objects(*map(expression, (self._domain(), self._problem())))
        semantics = Case(domain, problem, (), (), seed).semantics
        if len(semantics.steps) < 8:
            return None
        state, walk = semantics.initial, []
        for _ in range(self._random.randint(1, 7)):
            if steps := semantics.steps[state]:
                moving = [step for step in steps if step[2] != state and self._chance(0.9)]
                action, _, state = self._random.choice(moving or steps)
                walk.append(action)
        trace = [action for action in walk if self._chance(0.7)]
        for _ in range(self._random.choice([0, 0, 0, 1, 2])):
            stray = self._random.choice(semantics.actions())
            trace.insert(self._random.randint(0, len(trace)), stray)
        ends = [state, *self._random.choices(list(semantics.steps), k=2)]
        if is_floor:
            changed = (sorted(end - semantics.initial or end) for end in ends)
            goals = [("and", *self._random.choices(atoms, k=2)) for atoms in changed]
        else:
            goals = [self._goal_in(semantics, end) for end in ends] + [self._goal(semantics)]
        self._random.shuffle(goals)
        return Case(domain, problem, tuple(goals), tuple(trace), seed)

    def _domain(self):
        constants = " ".join(
            f"{name} - {self._random.choice([kind, *SUBTYPES[kind] * 2])}"
            for kind, names in self._objects.items()
            for name in names
        )
        predicates = " ".join(
            f"({name} {' '.join(f'?x{i} - {kind}' for i, kind in enumerate(kinds))})"
            for name, kinds in self._predicates.items()
        )
        make, counts = (self._move, (1, 2)) if "walks" in self._features else (self._action, (3, 6))
        actions = [make(f"act{number}") for number in range(self._random.randint(*counts))]
        if "unsplit" in self._features:
            constants += f" {_KNOTS} - knot"
            predicates += " (tied ?k - knot)"
            tie = "(forall (?k - knot) (tied ?k))"
            actions.append(f"(:action tie :parameters () :precondition (on) :effect {tie})")
        return f"""(define (domain drawn) (:requirements :adl :action-costs :derived-predicates)
            (:types room hall - place box ball - thing place thing knot - object)
            (:constants {constants}) (:predicates {predicates})
            (:functions (total-cost) - number (toll ?a ?b - place) - number)
            {self._axioms() if "axioms" in self._features else ""} {" ".join(actions)})"""

    def _problem(self):
        choose, places = self._random.choice, self._objects["place"]
        pairs = [f"{a} {b}" for a in places for b in places]
        facts = [f"(at {thing} {choose(places)})" for thing in self._objects["thing"]]
        facts += [f"(here {choose(places)})"]
        facts += [f"(link {pair})" for pair in pairs if self._chance(3 / max(5, len(places)))]
        flags = ["(on)", "(up)", *(f"(lit {place})" for place in places)]
        facts += [flag for flag in flags if self._chance(0.3)]
        if self._chance(0.1):  # An invariant may fail from the start.
            facts.append(self._atom({}, ["at", "held", "here"]))
        facts += [f"(= (toll {pair}) {choose(self._costs or [1])})" for pair in pairs]
        metric = "(:metric minimize (total-cost))" if self._costs else ""
        return f"""(define (problem one) (:domain drawn)
            (:init {" ".join(dict.fromkeys(facts))} (= (total-cost) 0))
            (:goal (and <HYPOTHESIS>)) {metric})"""

    def _axioms(self):
        """`fed` is recursive, `calm` may negate it, and `odd` may negate both."""
        scope, basic = {"place": ["?p"]}, list(BASIC)
        step = self._formula({"place": ["?p", "?q"]}, basic, 0)
        source = self._formula(scope, basic, 1)
        spread = self._random.choice(
            [f"(exists (?q - place) (and (fed ?q) (link ?q ?p) {step}))"] * 3
            + [f"(forall (?q - place) (imply (link ?q ?p) (and (fed ?q) {step})))"]
        )
        bodies = [source, spread] if self._chance(0.5) else [f"(or {source} {spread})"]
        return " ".join(f"(:derived (fed ?p - place) {body})" for body in bodies) + (
            f"(:derived (calm) {self._formula({}, [*basic, *['fed'] * 5], 2)})"
            f"(:derived (odd ?p - place) {self._formula(scope, [*basic, *['fed', 'calm'] * 3], 1)})"
        )

    def _move(self, name):
        """One agent on a graph, with little else."""
        way = self._random.choice(["(link ?a ?b)"] * 3 + ["(link ?b ?a)", "(link ?a ?b) (on)"])
        change = self._random.choice([""] * 8 + ["(on)", "(not (on))"])
        cost = self._random.choice(["(toll ?a ?b)", "1"])
        return f"""(:action {name} :parameters (?a - {self._type("place")} ?b - place)
            :precondition (and (here ?a) {way})
            :effect (and (not (here ?a)) (here ?b) {change} (increase (total-cost) {cost})))"""

    def _action(self, name):
        scope = {
            "place": ["?a", "?b"][: self._random.choice([0, 1, 2, 2, 2])],
            "thing": ["?t"] * self._chance(0.6),
        }
        parameters = " ".join(
            f"{variable} - {self._type(kind)}" for kind in scope for variable in scope[kind]
        )
        twins = 2 if self._chance(0.1) else 1
        return " ".join(
            f"(:action {name} :parameters ({parameters}) {self._body(scope)})" for _ in range(twins)
        )

    def _body(self, scope):
        needs, effects = [], []
        for _ in range(self._random.choice([1, 1, 2])):
            source, changes = self._transfer(scope)
            if self._with("conditional", 0.3):
                effects.append(f"(when {source} (and {changes}))")
            else:
                needs += [source] * self._chance(0.93)
                effects.append(changes)
        if len(scope["place"]) == 2:
            needs += [self._random.choice(["(link ?a ?b)", "(not (= ?a ?b))", ""])]
        depth = 2 if "quantifiers" in self._features else 0
        names = list(self._predicates) + list(DERIVED) * 2 * ("axioms" in self._features)
        needs += [self._formula(scope, names, depth) for _ in range(2) if self._chance(0.3)]
        effects += [self._switch(scope) for _ in range(2) if self._chance(0.3)]
        effects += [self._when(scope, names) for _ in range(3) if self._with("conditional", 0.3)]
        if self._with("unsplit", 0.8):
            effects.append("(forall (?k - knot) (when (tied ?k) (up)))")
        if self._costs and self._chance(0.95):
            toll = f"(toll {self._term('place', scope)} {self._term('place', scope)})"
            cost = toll if self._chance(0.5) else self._random.choice(self._costs)
            effects.append(f"(increase (total-cost) {cost})")
        return f":precondition (and {' '.join(needs)}) :effect (and {' '.join(effects)})"

    def _transfer(self, scope):
        """A condition, and effects that swap its atom for another of its group, or the same."""
        thing = self._term("thing", scope)
        first, second = (scope["place"] + [self._term("place", scope) for _ in range(2)])[:2]
        source, target = self._random.choice(
            [(f"(at {thing} {first})", f"(at {thing} {second})")] * 3
            + [(f"(here {first})", f"(here {second})")] * 3
            + [(f"(at {thing} {first})", f"(held {thing})")]
            + [(f"(held {thing})", f"(at {thing} {second})")]
        )
        added = self._random.choice([target] * 12 + [source, f"{source} {target}", ""])
        if self._chance(0.2):
            # Where source and target are one atom it stays true, so the third seems to replace it.
            third = self._random.choice([f"(held {thing})", "(on)", "(up)"])
            return f"(and {source} {target})", f"(not {source}) {added} {third}"
        return source, f"(not {source}) {added}"

    def _switch(self, scope):
        atom = self._atom(scope, ["on", "up", "lit"] * 3 + ["at", "here", "held"])
        return self._random.choice([atom, atom, f"(not {atom})", f"(not {atom}) {atom}"])

    def _when(self, scope, names):
        declared, inner = self._quantified(scope) if self._chance(0.4) else (None, scope)
        condition = self._formula(inner, names, 1 if "quantifiers" in self._features else 0)
        change = self._switch(inner)
        if self._chance(0.3):
            source, change = self._transfer(inner | {"place": inner["place"][::-1]})
            condition = f"(and {source} {condition})"
        effect = f"(when {condition} (and {change}))"
        return f"(forall ({declared}) {effect})" if declared else effect
