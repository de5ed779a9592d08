"""The facts that a timeline shows, and when each holds."""

import itertools
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

from lpgr_gui.scenes.facts import changed_variables, fact_words, is_named
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.scenes.sightings import Mark
from lpgr_gui.scenes.steps import sightings_shown
from solver_core.planning.sas import Fact, State
from solver_core.support.grouping import grouped


class FactRow(NamedTuple):
    """Each of the `spans` runs from a state in which the fact holds to just before one without.

    A counter has one row for all its values, with no spans.
    """

    fact: Fact
    words: str
    spans: tuple[tuple[int, int], ...]
    is_goal: bool

    def holds_at(self, time: int) -> bool:
        return any(first <= time < last for first, last in self.spans)


def rows_of(frame: Frame) -> list[FactRow]:
    """The counters, what changes in the order that it does, what was seen, and the goal's needs.

    Where there is no plan to pick from, it is all that holds. Alternatives stay together.
    """
    world, states, goal = frame.world, frame.states, set(frame.goal_facts)
    whole = frame.acting or not frame.length
    variables = range(len(world.variables)) if whole else changed_variables(states)
    counters = [
        FactRow((v, 0), world.counters[v].term.words, (), False)
        for v in variables
        if v in world.counters
    ]
    variables = [variable for variable in variables if variable not in world.counters]
    spans = {fact: its for v in variables for fact, its in _spans(states, v).items()}
    for fact in (goal | seen_facts(frame).keys()) - spans.keys():
        spans[fact] = _spans(states, fact[0]).get(fact, [])
    rows = [
        FactRow(fact, fact_words(world, fact), tuple(spans[fact]), fact in goal)
        for fact in sorted(spans)
        if fact in goal or is_named(world, fact)
    ]

    def first_change(row: FactRow) -> int:
        return (row.spans[0][0] or row.spans[0][1] - 1) if row.spans else len(states)

    earliest: dict[int, int] = {}
    for row in sorted(rows, key=first_change):
        earliest.setdefault(row.fact[0], len(earliest))
    return counters + sorted(
        rows, key=lambda row: (row.is_goal, earliest[row.fact[0]], first_change(row))
    )


def seen_facts(frame: Frame) -> dict[Fact, list[Mark]]:
    """The kept observations of each fact, in the plan's order."""
    kept = sightings_shown(frame)[0] if frame.plan and not frame.stale else ()
    facts = frame.world.facts
    return grouped((f, m) for m in kept if m.is_fact and (f := facts.get(m.atom.positive)))


def _spans(states: Sequence[State], variable: int) -> dict[Fact, list[tuple[int, int]]]:
    spans: dict[Fact, list[tuple[int, int]]] = {}
    time = 0
    for value, run in itertools.groupby(map(itemgetter(variable), states)):
        begun, time = time, time + len(list(run))
        spans.setdefault((variable, value), []).append((begun, time))
    return spans
