"""The facts that a timeline shows, and when each holds."""

import itertools
from typing import NamedTuple

from lpgr_gui.scenes.facts import changed_variables, fact_words, is_named
from lpgr_gui.scenes.frame import Frame
from solver_core.planning.sas import Fact


class Row(NamedTuple):
    """Each of the `spans` runs from a state in which the fact holds to just before one without."""

    fact: Fact
    words: str
    spans: tuple[tuple[int, int], ...]
    is_goal: bool


def rows_of(frame: Frame) -> list[Row]:
    """What changes, in the order in which it comes about, and then what the goal needs.

    Where there is no plan to pick from, it is all that holds. Alternatives stay together.
    """
    world, states, goal = frame.world, frame.states, set(frame.goal_facts)
    whole = frame.acting or not frame.length
    variables = range(len(world.variables)) if whole else changed_variables(states)
    facts = {(variable, state[variable]) for variable in variables for state in states}
    rows = [
        Row(fact, fact_words(world, fact), _spans(frame, fact), fact in goal)
        for fact in sorted(facts | goal)
        if fact in goal or is_named(world, fact)
    ]

    def first_change(row: Row) -> int:
        return (row.spans[0][0] or row.spans[0][1] - 1) if row.spans else len(states)

    earliest: dict[int, int] = {}
    for row in sorted(rows, key=first_change):
        earliest.setdefault(row.fact[0], len(earliest))
    return sorted(rows, key=lambda row: (row.is_goal, earliest[row.fact[0]], first_change(row)))


def _spans(frame: Frame, fact: Fact) -> tuple[tuple[int, int], ...]:
    truths = [False, *(state[fact[0]] == fact[1] for state in frame.states), False]
    turns = [time for time, (was, now) in enumerate(itertools.pairwise(truths)) if was != now]
    return tuple(zip(turns[::2], turns[1::2], strict=True))
