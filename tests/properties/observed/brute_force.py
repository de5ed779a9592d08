"""What it is to comply with a trace of any kind. It shares no code with the product.

A trace is a tuple of members, in order. A member is a group or an observation:

    ("[", *members)     in this order        ("do", name, *arguments)   an action
    ("{", *members)     in any order         ("see", *literals)         facts, in one state
    ("|", *options)     at least one         (":state", *atoms)         a whole state

An argument that starts with `?` is unknown. Observations are numbered as they are written.
"""

import heapq
import itertools
import math
from fractions import Fraction

GROUPS = ("[", "{")


def flattened(trace):
    """Each observation, and for each the set of all those that come before it."""
    observations, earlier = [], []

    def visit(member, before):
        if member[0] not in GROUPS:
            observations.append(member)
            earlier.append(before)
            return {len(observations) - 1}
        inside = set()
        for each in member[1:]:
            inside |= visit(each, before | inside if member[0] == "[" else before)
        return inside

    visit(("[", *trace), frozenset())
    return observations, earlier


def options(observation):
    return observation[1:] if observation[0] == "|" else (observation,)


def fits(pattern, ground):
    """A bare `?` is anything. A named unknown is the same object wherever it stands."""
    bound = {}
    return len(pattern) == len(ground) and all(
        word == "?" or (bound.setdefault(word, value) if word[0] == "?" else word) == value
        for word, value in zip(pattern, ground, strict=True)
    )


def is_made_by(observation, action):
    return any(each[0] == "do" and fits(each[1:], action) for each in options(observation))


class Meaning:
    """The `states` and the `actions` that make each observation of a trace."""

    def __init__(self, semantics, trace):
        self.semantics = semantics
        self.observations, self.earlier = flattened(trace)
        self._changing = set().union(*semantics.steps) - frozenset.intersection(*semantics.steps)
        self.states = [
            {state for state in semantics.steps if self._holds(each, state)}
            for each in self.observations
        ]
        every_step = list(itertools.chain(*semantics.steps.values()))
        actions = {action for action, _, _ in every_step}
        self.actions = [{a for a in actions if is_made_by(each, a)} for each in self.observations]
        # Fractions would take most of the time, so costs are counted in this unit.
        self.unit = Fraction(1, math.lcm(*(cost.denominator for _, cost, _ in every_step)))
        self.steps = {
            state: [(action, int(cost / self.unit), after) for action, cost, after in steps]
            for state, steps in semantics.steps.items()
        }

    def _holds(self, observation, state):
        truth = self.semantics.truth[state]

        def true(literal):
            if literal[0] == "not":
                return not true(literal[1])
            return any(fits(literal, atom) for atom in truth if atom[0] == literal[0])

        return any(
            all(map(true, parts)) and (kind == "see" or state & self._changing <= set(parts))
            for kind, *parts in options(observation)
            if kind != "do"
        )


class Compliance:
    """The plans that make `required` of the observations at the `kept` positions, or else all."""

    def __init__(self, meaning, kept, required=None, complete=False):
        self._meaning, self._kept, self._complete = meaning, set(kept), complete
        self._all = frozenset(range(len(meaning.observations)))
        self._spare = 0 if required is None else max(0, len(self._kept) - required)

    def _onward(self, state, done, drops):
        """Each move: its action or None, its cost, and then the state, those done and the drops."""
        meaning = self._meaning
        ready = [(i, done | {i}) for i in self._all - done if meaning.earlier[i] <= done]
        for i, then in ready:
            if i not in self._kept or state in meaning.states[i]:
                yield None, 0, (state, then, drops)
            elif drops < self._spare:
                yield None, 0, (state, then, drops + 1)
        for action, price, after in meaning.steps[state]:
            if not self._complete or done == self._all:
                yield action, price, (after, done, drops)
            for i, then in ready:
                if action in meaning.actions[i] and i in self._kept:
                    yield action, price, (after, then, drops)

    def best_costs(self, goals):
        """The cost of the cheapest complying plan for each goal, which is a set of states."""
        ties, fewest, costs = itertools.count(), {}, {}
        queue = [(0, 0, 0, self._meaning.semantics.initial, frozenset())]
        while queue and len(costs) < len(goals):
            cost, drops, _, state, done = heapq.heappop(queue)
            if drops >= fewest.get((state, done), math.inf):
                continue
            fewest[state, done] = drops
            for index, goal in enumerate(goals if done == self._all else ()):
                if state in goal:
                    costs.setdefault(index, cost * self._meaning.unit)
            for _, price, (after, then, dropped) in self._onward(state, done, drops):
                if dropped < fewest.get((after, then), math.inf):
                    heapq.heappush(queue, (cost + price, dropped, next(ties), after, then))
        return [costs.get(index, math.inf) for index in range(len(goals))]

    def fewest_drops(self, actions, states):
        """Of the steps with these actions, through these states. None if they don't comply."""
        steps = list(zip(actions, states[1:], strict=True))
        waiting, seen = [(0, frozenset(), 0)], set()
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                time, *progress = node
                for action, _, (after, *onward) in self._onward(states[time], *progress):
                    if action is None:
                        waiting.append((time, *onward))
                    elif [(action, after)] == steps[time : time + 1]:
                        waiting.append((time + 1, *onward))
        return min((drops for _, done, drops in seen if done == self._all), default=None)

    def is_witness(self, times, actions, states):
        """Whether `times` shows that the steps comply. State n is at 2n, and step n at 2n + 1."""
        meaning, steps = self._meaning, sorted(time for time in times.values() if time % 2)
        every_step = list(range(1, max(times.values(), default=0) + 1, 2))
        return (
            len(self._kept - times.keys()) <= self._spare
            and len(set(steps)) == len(steps)
            and (not self._complete or steps == every_step)
            and all(
                times.get(j, 0) <= time for i, time in times.items() for j in meaning.earlier[i]
            )
            and all(
                actions[t // 2] in meaning.actions[i]
                if t % 2
                else states[t // 2] in meaning.states[i]
                for i, t in times.items()
            )
        )
