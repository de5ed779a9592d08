"""Random atoms, conditions and goals."""

import itertools

from tests.properties.cases import expression

BASIC = {
    "at": ("thing", "place"),
    "held": ("thing",),
    "here": ("place",),
    "lit": ("place",),
    "on": (),
    "up": (),
    "link": ("place", "place"),
}
DERIVED = {"fed": ("place",), "calm": (), "odd": ("place",)}
SUBTYPES = {"place": ("room", "hall"), "thing": ("box", "ball")}


class Formulas:
    """A scope maps "place" and "thing" to the variables that may stand for one."""

    def __init__(self, generator, features):
        self._random, self._features = generator, features
        self._objects = {
            "place": ["p0", "p1", "p2", "p3"][: generator.choice([2, 3, 3, 4])],
            "thing": ["t0", "t1"][: generator.choice([1, 2])],
        }
        if "walks" in features:
            self._objects["place"] = [f"p{number}" for number in range(9)]
        self._predicates = BASIC | (DERIVED if "axioms" in features else {})
        self._fresh = (f"?v{number}" for number in itertools.count())

    def _chance(self, probability):
        return self._random.random() < probability

    def _with(self, feature, probability):
        return feature in self._features and self._chance(probability)

    def _type(self, kind):
        if self._with("either", 0.5):
            return f"(either {' '.join(self._random.sample([kind, *SUBTYPES[kind] * 2], 2))})"
        return self._random.choice([kind] * 8 + list(SUBTYPES[kind]))

    def _quantified(self, scope):
        kind, variable = self._random.choice(["place", "place", "thing"]), next(self._fresh)
        inner = scope | {kind: [*scope.get(kind, ()), variable, variable]}
        return f"{variable} - {self._type(kind)}", inner

    def _formula(self, scope, names, depth):
        shapes = ["and", "or", "or", "imply", "not", "forall", "forall", "exists", None, None]
        shape = self._random.choice(shapes) if depth else None
        if shape is None:
            atom = self._atom(scope, names)
            return f"(not {atom})" if self._chance(0.35) else atom
        if shape in ("forall", "exists"):
            declared, inner = self._quantified(scope)
            return f"({shape} ({declared}) {self._formula(inner, names, depth - 1)})"
        parts = [self._formula(scope, names, depth - 1) for _ in range(1 if shape == "not" else 2)]
        return f"({shape} {' '.join(parts)})"

    def _atom(self, scope, names):
        name = self._random.choice(names)
        return f"({name} {' '.join(self._term(kind, scope) for kind in self._predicates[name])})"

    def _term(self, kind, scope):
        variables = scope.get(kind) if self._chance(0.9) else None
        return self._random.choice(variables or self._objects[kind])

    def _goal(self, semantics):
        truths = list(semantics.truth.values())
        changing = {atom[0] for atom in set.union(*truths) - set.intersection(*truths)}
        names = [name for name in self._predicates for _ in range(6 if name in changing else 1)]
        depth = 2 if self._with("formulas", 0.8) else 0
        parts = [self._formula({}, names, depth) for _ in range(self._random.randint(1, 2))]
        joint = self._random.choice(["and", "or", "or"]) if depth else "and"
        return expression(f"({joint} {' '.join(parts)})" if parts[1:] else parts[0])

    def _goal_in(self, semantics, state):
        """A goal that holds in the state, and if possible not from the start."""
        start, truth = semantics.truth[semantics.initial], semantics.truth[state]
        for _ in range(60 * self._with("formulas", 0.8)):
            ends = semantics.goal_states(goal := self._goal(semantics))
            if state in ends and semantics.initial not in ends:
                return goal
        news = sorted(truth - start) * 3 + [("not", atom) for atom in sorted(start - truth)]
        parts = self._random.choices(news or sorted(truth), k=self._random.randint(1, 3))
        return ("and", *dict.fromkeys(parts))
