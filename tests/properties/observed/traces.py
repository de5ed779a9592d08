"""Random traces with every kind of observation, on the random tasks."""

import itertools
import random
from dataclasses import dataclass, replace
from functools import cached_property

from tests.properties import drawing
from tests.properties.cases import Case, written
from tests.properties.observed.brute_force import GROUPS, Compliance, Meaning, flattened

FORMS = (
    *("action", "unknown argument", "true fact", "false fact", "fact with an unknown"),
    *("whole state", "alternatives", "unordered group", "nested groups"),
)
# No action changes these, so a whole state may leave them out.
_STATIC = ("link", "shelf", "switch", "marks")
_MOST_OBSERVATIONS = 9
# How often a state is seen, the kinds of reading, and how often a group starts.
_STYLES = (
    (0, (), 0.3),
    (0.5, ("facts",), 0),
    (0.5, ("state",), 0),
    (0.4, ("facts", "facts", "state"), 0),
    (0.4, ("facts", "facts", "facts", "state"), 0.3),
    (0.4, ("facts",), 0.6),
)


@dataclass(frozen=True)
class ObservedCase(Case):
    """Its `trace` is as `brute_force` has it. `story` has the steps that were really taken."""

    complete: bool = False
    story: tuple = ()

    @property
    def files(self):
        return super().files | {"obs.dat": text_of(self.trace, random.Random(self.seed))}

    @cached_property
    def length(self):
        return len(flattened(self.trace)[0])

    @cached_property
    def meaning(self):
        return Meaning(self.semantics, self.trace)

    @cached_property
    def reached(self):
        """What the checks have really met on this case, in words."""
        return set()

    def compliance(self, kept, required=None, complete=False):
        return Compliance(self.meaning, kept, required, complete)

    def best_costs(self, kept, required=None, complete=False):
        """h*_Ω of each goal, and last the cost of complying with no goal at all."""
        if (key := (frozenset(kept), required, complete)) not in self._observed:
            self._observed[key] = self.compliance(*key).best_costs(self._ends)
        return self._observed[key]

    @cached_property
    def _ends(self):
        return list(map(self.semantics.goal_states, (*self.candidates, ("and",))))

    def smaller(self):
        yield from (replace(self, trace=trace) for trace in _shorter(self.trace))
        yield from super().smaller()


def forms_of(meaning, kept):
    """Which of the `FORMS` the observations at these positions show."""
    observations, earlier = meaning.observations, meaning.earlier
    found = {form for position in kept for form in _forms(observations[position])}
    for i, j in itertools.combinations(sorted(kept), 2):
        if i not in earlier[j]:
            found.add("unordered group")
            if any((k in earlier[i]) != (k in earlier[j]) for k in kept):
                found.add("nested groups")
    return found


def _forms(observation):
    match observation:
        case ("|", *options):
            yield "alternatives"
            for option in options:
                yield from _forms(option)
        case (":state", *_):
            yield "whole state"
        case ("do", *words):
            yield "unknown argument" if "?" in "".join(words) else "action"
        case ("see", *literals):
            for literal in literals:
                yield "false fact" if literal[0] == "not" else "true fact"
                yield from ["fact with an unknown"] * ("?" in written(literal))


def _shorter(members):
    for index, member in enumerate(members):
        kind, *parts = member
        others = [()] * (len(members) > 1)
        if kind in (*GROUPS, "|"):
            others += [tuple(parts), *(((kind, *each),) for each in _shorter(tuple(parts)))]
        elif kind == "see" and parts[1:]:
            others += [((kind, *parts[:i], *parts[i + 1 :]),) for i in range(len(parts))]
        yield from (members[:index] + other + members[index + 1 :] for other in others)


def text_of(trace, generator):
    return "".join(f"{_text(member, generator)}\n" for member in trace)


def _text(member, generator):
    kind, *parts = member
    if kind in (*GROUPS, "|"):
        inside = generator.choice([", ", ",\n"]).join(_text(part, generator) for part in parts)
        return kind + inside + {"[": "]", "{": "}", "|": "|"}[kind]
    if kind != "see":
        return written(tuple(parts) if kind == "do" else member)
    forms = [f"~{' ^ '.join(map(written, parts))}~", written(("and", *parts))]
    return generator.choice(forms + [written(parts[0])] * 2 * (len(parts) == 1))


def draw(kind, seed):
    """The same case for the same arguments."""
    plain = drawing.draw(kind, seed)
    witness = Witness(random.Random(f"observed {kind} {seed}"), plain.semantics)
    case = ObservedCase(plain.domain, plain.problem, plain.goals, (), seed)
    case = replace(case, **witness.account())
    vars(case)["semantics"] = plain.semantics
    return case


class Witness:
    """Sees part of a random walk, and adds a few observations that are no part of it."""

    def __init__(self, generator, semantics):
        self._random, self._semantics = generator, semantics
        self._states = list(semantics.steps)
        self._seeing, self._readings, self._grouping = generator.choice(_STYLES)
        truths = list(semantics.truth.values())
        self._atoms = sorted(set.union(*truths))
        self._changing = sorted(set.union(*truths) - set.intersection(*truths))
        # The same predicates with their objects mixed up, which mostly are never true.
        self._atoms += [self._mixed(atom) for atom in self._atoms]
        self._actions = semantics.actions()

    def _chance(self, probability):
        return self._random.random() < probability

    def _mixed(self, atom):
        alike = [other for other in self._atoms if other[0] == atom[0]]
        return tuple(self._random.choice(alike)[i] for i in range(len(atom)))

    def account(self):
        choose, complete = self._random.choice, self._chance(0.35)
        sees_steps = 0.97 if complete else choose([0, 0.4, 0.7] if self._seeing else [0.8])
        state, story, seen = self._semantics.initial, [], []
        for _ in range(self._random.randint(1, 7)):
            if self._chance(self._seeing / (1 if story else 3)):
                seen += [self._or_else(self._reading(state))] * choose([1, 1, 1, 2, 3])
            if steps := self._semantics.steps[state]:
                moving = [step for step in steps if step[2] != state and self._chance(0.9)]
                action, _, state = choose(moving or steps)
                story.append(action)
                seen += [self._or_else(self._action(action))] * self._chance(sees_steps)
        if self._seeing and (not seen or self._chance(0.5)):
            seen.append(self._reading(state))
        for _ in range(choose([0, 0, 0, 1, 1, 2])):
            stray = choose(seen) if seen and self._chance(0.4) else self._or_else(self._stray())
            seen.insert(self._random.randint(0, len(seen)), stray)
        trace = self._grouped(seen[:_MOST_OBSERVATIONS], "[")
        return {"trace": trace, "complete": complete or self._chance(0.05), "story": tuple(story)}

    def _grouped(self, seen, around):
        members = []
        while seen:
            size = 1
            if self._chance(self._grouping):
                size = self._random.choice([1, 2, 2, 3, 3, 4, 5])
                kind = self._random.choice(GROUPS) if size == 1 else "{["[around == "{"]
                members.append((kind, *self._grouped(seen[:size], kind)))
            else:
                members.append(seen[0])
            seen = seen[size:]
        if around == "{":
            self._random.shuffle(members)
        return tuple(members)

    def _stray(self):
        if self._seeing and self._chance(0.6):
            return self._reading(self._random.choice(self._states), lying=self._chance(0.4))
        if self._chance(0.3) or not (
            steps := self._semantics.steps[self._random.choice(self._states)]
        ):
            return self._action(self._random.choice(self._actions))
        return self._action(self._random.choice(steps)[0])

    def _or_else(self, observation):
        if not self._chance(0.15):
            return observation
        options = [observation, *(self._stray() for _ in range(self._random.randint(1, 2)))]
        return ("|", *self._random.sample(options, len(options)))

    def _action(self, action):
        return ("do", *(self._blurred(action) if self._chance(0.35) else action))

    def _blurred(self, atom):
        unknowns = ["?", "?", "?x", "?y"]
        names = (self._random.choice(unknowns) if self._chance(0.6) else a for a in atom[1:])
        return (atom[0], *names)

    def _reading(self, state, lying=False):
        truth, choose = self._semantics.truth[state], self._random.choice
        if choose(self._readings) == "state":
            listed = [
                a
                for a in sorted(truth)
                if (a in state and a[0] not in _STATIC) or self._chance(0.2)
            ]
            if lying and (varying := [atom for atom in listed if atom in self._changing]):
                listed.remove(choose(varying))
            return (":state", *listed)
        true = [atom for atom in self._changing if atom in truth] or self._changing
        pools = [true, true, self._changing, self._changing, self._atoms]
        atoms = dict.fromkeys(choose(choose(pools)) for _ in range(choose([1, 1, 1, 2, 2, 3])))
        literals = [
            a if (a in truth) != (lying and self._chance(0.5)) else ("not", a) for a in atoms
        ]
        if literals[0][0] != "not" and self._chance(0.25):
            literals[0] = self._blurred(literals[0])
        return ("see", *self._random.sample(literals, len(literals)))
