"""The start of a plan that the evidence settles, whatever the goal.

A complete trace is replayed from the initial state. So is a trace up to each state that it shows
whole: the cheapest way there is the same for all goals, and what follows doesn't depend on it.
"""

import functools
import heapq
import itertools
import math
import weakref
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from solver_core.planning.evidence import Evidence
from solver_core.planning.observations import SasObservation
from solver_core.planning.sas import SasTask, State
from solver_core.support.cancel import Cancel

# The search for a way between two whole states gives up after this many states.
_STATES_A_LEG = 10_000
# All the searches together may generate these. A leg of one step is free, so that any log of
# consecutive states gets through.
_STATES, _STATES_AN_OBSERVATION, _MOST_STATES = 30_000, 300, 200_000
_MOST_KEPT_LEGS = 50_000


class Prefix(NamedTuple):
    """Some optimal complying plan starts with these `steps`, which end in `state`.

    From there on it must comply with the `rest` of the evidence.
    """

    steps: tuple[int, ...]
    state: State
    rest: Evidence


class _Leg(NamedTuple):
    """`steps` is None if no way was found. Its `generated` states count against the allowance."""

    steps: tuple[int, ...] | None
    state: State
    generated: int = 0


@dataclass
class _Memory:
    legs: dict[tuple[State, tuple[SasObservation, ...]], _Leg] = field(default_factory=dict)
    steps: dict[int, SasObservation] = field(default_factory=dict)
    last: tuple[Evidence, Prefix | None] | None = None


_memories: weakref.WeakKeyDictionary[SasTask, _Memory] = weakref.WeakKeyDictionary()


def known_prefix(sas: SasTask, evidence: Evidence, cancel: Cancel) -> Prefix | None:
    """None if nothing is settled, as it never is while an observation may be dropped."""
    if evidence.slack or not (evidence.complete or evidence.tests):
        return None
    memory = _memories.setdefault(sas, _Memory())
    if (last := memory.last) is None or last[0] != evidence:
        legs = _replayed(sas, evidence) if evidence.complete else _searched(sas, evidence, cancel)
        steps, state, count = list[int](), sas.initial, 0
        for leg, count in legs:  # noqa: B007
            steps += leg.steps or ()
            state = leg.state
        observations = evidence.observations[count:]
        rest = Evidence(observations, len(observations), evidence.groups[count:], evidence.complete)
        last = memory.last = evidence, Prefix(tuple(steps), state, rest) if count else None
    return last[1]


def with_prefix_observed(sas: SasTask, evidence: Evidence, prefix: Prefix | None) -> Evidence:
    """The evidence with each step of the prefix as an observation, in place of those it makes."""
    if prefix is None:
        return evidence
    known, rest = _memories[sas].steps, prefix.rest
    for index in set(prefix.steps) - known.keys():
        known[index] = SasObservation.of(sas, str(sas.operators[index].action), [index])
    observations = (*map(known.__getitem__, prefix.steps), *rest.observations)
    groups = ((),) * len(prefix.steps) + rest.groups if rest.groups else ()
    return replace(rest, observations=observations, required=len(observations), groups=groups)


def _replayed(sas: SasTask, evidence: Evidence) -> Iterator[tuple[_Leg, int]]:
    """A complete trace's steps, up to its first choice, and how many observations are made."""
    state = sas.initial
    for indices, is_group, _ in evidence.blocks:
        observation = evidence.observations[indices[0]]
        ways = [(index,) for index in observation.candidates if sas.operators[index].applies(state)]
        stays = any(test.passes(state) for test in observation.tests)
        if is_group or len(ways) + stays != 1:
            return
        if ways:
            state = sas.successor(state, sas.operators[ways[0][0]])
        yield _Leg(ways[0] if ways else (), state), indices.stop


def _searched(sas: SasTask, evidence: Evidence, cancel: Cancel) -> Iterator[tuple[_Leg, int]]:
    """The same for the cheapest ways from one whole state to the next, as far as they are found."""
    known, state, generated = _memories[sas].legs, sas.initial, 0
    changing = {variable for variable, value in sas.producers if value != sas.initial[variable]}
    on_the_way: list[SasObservation] = []
    for indices, is_group, _ in evidence.blocks:
        allowance = min(_STATES + _STATES_AN_OBSERVATION * indices.start, _MOST_STATES)
        if is_group or generated > allowance:
            return
        on_the_way.append(observation := evidence.observations[indices[0]])
        if observation.candidates or not changing.issubset(dict(observation.after)):
            continue
        cancel.check()
        if (leg := known.get(key := (state, tuple(on_the_way)))) is None:
            if len(known) > _MOST_KEPT_LEGS:
                known.clear()
            leg = known[key] = _cheapest_way(sas, state, on_the_way)
        if leg.steps is None:
            return
        yield leg, indices.stop
        state, generated, on_the_way = leg.state, generated + leg.generated, []


def _cheapest_way(sas: SasTask, start: State, observations: Sequence[SasObservation]) -> _Leg:
    """A* over a state and the number of observations made. The last of them is a whole state."""
    operators, target = sas.operators, observations[-1].after
    to_pay = [*itertools.accumulate((o.cost for o in reversed(observations)), initial=0)][::-1]
    cheapest = _cheapest_producers(sas)
    queue: list[tuple[float, int, int, int, State, int, tuple[int, ...]]] = []
    costs: dict[tuple[State, int], int] = {}

    def reach(state: State, made: int, cost: int, steps: tuple[int, ...]) -> None:
        if cost < costs.get((state, made), math.inf):
            costs[state, made] = cost
            lacking = (cheapest.get(f, 0) for f in target if state[f[0]] != f[1])
            left = max(to_pay[made], max(lacking, default=0))
            heapq.heappush(queue, (cost + left, -made, left, len(costs), state, cost, steps))

    reach(start, 0, 0, ())
    generated = 0
    while queue and len(costs) < _STATES_A_LEG:
        _, minus_made, _, _, state, cost, steps = heapq.heappop(queue)
        if (made := -minus_made) == len(observations):
            return _Leg(steps, state, generated if len(steps) > 1 else 0)
        if cost > costs[state, made]:
            continue
        due = observations[made]
        if any(test.passes(state) for test in due.tests):
            reach(state, made + 1, cost, steps)
            continue
        # A step that can make the next observation loses nothing by making it.
        for index in sas.applicable(state):
            onward, generated = made + (index in due.candidates), generated + 1
            operator = operators[index]
            reach(sas.successor(state, operator), onward, cost + operator.cost, (*steps, index))
    return _Leg(None, start)


@functools.lru_cache(maxsize=4)
def _cheapest_producers(sas: SasTask) -> dict[tuple[int, int], int]:
    return {f: min(sas.operators[i].cost for i in indices) for f, indices in sas.producers.items()}
