"""What a small PDDL task means, worked out from its text. It shares no code with the product."""

import heapq
import itertools
import math
import re
from fractions import Fraction


class TooLarge(Exception):
    pass


def parse(text):
    """The expressions of a text, as nested tuples of words."""
    stack = [[]]
    for word in re.findall(r"[()]|[^\s()]+", text):
        if word == "(":
            stack.append([])
        elif word == ")":
            finished = tuple(stack.pop())
            stack[-1].append(finished)
        else:
            stack[-1].append(word)
    return tuple(stack[0])


def typed(words):
    """Each name of `a b - t c`, with the types that it may have."""
    if "-" not in words:
        return [(name, ("object",)) for name in words]
    dash = words.index("-")
    kind = words[dash + 1]
    kinds = kind[1:] if isinstance(kind, tuple) else (kind,)
    return [(name, kinds) for name in words[:dash]] + typed(words[dash + 2 :])


class Semantics:
    """Every reachable state, and the steps between them. A state is a set of basic atoms."""

    def __init__(self, domain, problem, limit=math.inf):
        parts = [part for text in (domain, problem) for part in parse(text)[0][1:]]

        def section(*names):
            return [part[1:] for part in parts if part[0] in names]

        self._parents = {name: kinds[0] for s in section(":types") for name, kinds in typed(s)}
        self._objects = sorted(p for s in section(":constants", ":objects") for p in typed(s))
        (facts,) = section(":init")
        self._values = {fact[1]: Fraction(fact[2]) for fact in facts if fact[0] == "="}
        self._weighted = bool(section(":metric"))
        self._strata = _stratify(section(":derived"))
        self._bindings = {}
        self._schemas = [
            (name, dict(zip(rest[::2], rest[1::2], strict=True)))
            for name, *rest in section(":action")
        ]
        self.initial = frozenset(fact for fact in facts if fact[0] != "=")
        self.truth, self.steps = {}, {}
        waiting = [self.initial]
        while waiting:
            if (state := waiting.pop()) not in self.steps:
                if len(self.steps) >= limit:
                    raise TooLarge
                self.truth[state] = self._derive(state)
                self.steps[state] = list(self._steps_from(state))
                waiting += [after for _, _, after in self.steps[state]]

    def actions(self):
        """Every action with arguments of the right types, whether or not it ever applies."""
        return [
            (name, *binding.values())
            for name, schema in self._schemas
            for binding in self._bind(schema[":parameters"], {})
        ]

    def goal_states(self, goal):
        return {state for state, truth in self.truth.items() if self._holds(goal, truth, {})}

    def best_cost(self, goal, trace=(), required=0):
        """The cheapest plan for a goal that makes at least `required` of the trace, in order."""
        ends, ties = self.goal_states(goal), itertools.count()
        queue, seen = [(0, next(ties), (self.initial, 0, 0))], set()
        while queue:
            cost, _, node = heapq.heappop(queue)
            state, position, matched = node
            if node in seen or matched + len(trace) - position < required:
                continue
            seen.add(node)
            if matched >= required and state in ends:
                return cost
            moves = [(0, (state, position + 1, matched))] if position < len(trace) else []
            for action, price, after in self.steps[state]:
                moves.append((price, (after, position, matched)))
                if position < len(trace) and trace[position] == action:
                    moves.append((price, (after, position + 1, matched + 1)))
            for price, onward in moves:
                if onward not in seen:
                    heapq.heappush(queue, (cost + price, next(ties), onward))
        return math.inf

    def plan_costs(self, goal, plan):
        """What the plan can cost, since actions may share a name. Empty if it is not a plan."""
        reached = {(self.initial, 0)}
        for step in plan:
            reached = {
                (after, cost + price)
                for state, cost in reached
                for action, price, after in self.steps[state]
                if action == step
            }
        ends = self.goal_states(goal)
        return {cost for state, cost in reached if state in ends}

    def _steps_from(self, state):
        truth = self.truth[state]
        for name, schema in self._schemas:
            for binding in self._bind(schema[":parameters"], {}):
                if self._holds(schema[":precondition"], truth, binding):
                    changes = {"add": set(), "delete": set(), "cost": []}
                    self._collect(schema[":effect"], truth, binding, changes)
                    # An atom that is both deleted and added ends up true.
                    after = state - changes["delete"] | changes["add"]
                    cost = sum(changes["cost"]) if self._weighted else 1
                    yield (name, *binding.values()), cost, after

    def _collect(self, effect, truth, binding, changes):
        match effect:
            case ("and", *parts):
                for part in parts:
                    self._collect(part, truth, binding, changes)
            case ("forall", variables, part):
                for inner in self._bind(variables, binding):
                    self._collect(part, truth, inner, changes)
            case ("when", condition, part):
                if self._holds(condition, truth, binding):
                    self._collect(part, truth, binding, changes)
            case ("increase", _, str(number)):
                changes["cost"].append(Fraction(number))
            case ("increase", _, function):
                changes["cost"].append(self._values[_ground(function, binding)])
            case ("not", atom):
                changes["delete"].add(_ground(atom, binding))
            case atom:
                changes["add"].add(_ground(atom, binding))

    def _holds(self, formula, truth, binding):
        match formula[0]:
            case "and":
                return all(self._holds(part, truth, binding) for part in formula[1:])
            case "or":
                return any(self._holds(part, truth, binding) for part in formula[1:])
            case "not":
                return not self._holds(formula[1], truth, binding)
            case "imply":
                return self._holds(("or", ("not", formula[1]), formula[2]), truth, binding)
            case "forall" | "exists" as quantifier:
                cases = (self._holds(formula[2], truth, b) for b in self._bind(formula[1], binding))
                return all(cases) if quantifier == "forall" else any(cases)
            case "=":
                return len(set(_ground(formula[1:], binding))) == 1
        return _ground(formula, binding) in truth

    def _derive(self, state):
        """The least fixed point of each stratum in turn."""
        truth = set(state)
        for rules in self._strata:
            while new := {
                atom
                for (name, *variables), body in rules
                for binding in self._bind(tuple(variables), {})
                if (atom := (name, *binding.values())) not in truth
                and self._holds(body, truth, binding)
            }:
                truth |= new
        return truth

    def _bind(self, variables, outer):
        if variables not in self._bindings:
            choices = [
                [(name, item) for item, (kind,) in self._objects if self._is_a(kind, kinds)]
                for name, kinds in typed(variables)
            ]
            self._bindings[variables] = list(map(dict, itertools.product(*choices)))
        own = self._bindings[variables]
        return [outer | binding for binding in own] if outer else own

    def _is_a(self, kind, kinds):
        return kind in kinds or (
            kind != "object" and self._is_a(self._parents.get(kind, "object"), kinds)
        )


def _ground(atom, binding):
    return tuple(map(binding.get, atom, atom))


def _stratify(rules):
    """A rule comes after those of each predicate that it negates, and not before any it uses."""
    level = {head[0]: 0 for head, _ in rules}
    for _ in level:
        for head, body in rules:
            for name, negated in _uses(body, False):
                if name in level:
                    level[head[0]] = max(level[head[0]], level[name] + negated)
    return [[r for r in rules if level[r[0][0]] == n] for n in sorted(set(level.values()))]


def _uses(formula, negated):
    match formula:
        case ("and" | "or", *parts):
            return [use for part in parts for use in _uses(part, negated)]
        case ("not", part):
            return _uses(part, not negated)
        case ("imply", premise, conclusion):
            return _uses(premise, not negated) + _uses(conclusion, negated)
        case ("forall" | "exists", _, part):
            return _uses(part, negated)
    return [(formula[0], negated)]
