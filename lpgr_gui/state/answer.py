"""A result together with everything that it answers, as the panes draw it."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lpgr_gui.state.percepts import is_action
from solver_core.recognizers.question import Question
from solver_core.recognizers.result import GoalEstimate, Recognition, kept_positions
from solver_core.recognizers.settings import Settings
from solver_core.recognizers.verdict import Verdict, verdict
from solver_core.reports import wording
from solver_core.reports.headline import Headline, headline
from solver_core.reports.ranking import ranked
from solver_core.tasks.content import Trace
from solver_core.tasks.model import Percept, Task
from solver_core.worlds.world import World

KEPT, HIDDEN, OFF, IMPOSSIBLE, INVALID = "kept", "hidden", "off", "impossible", "invalid"

_EVENT_WORDS = {"slip": "slip", "finish": "finished {}", "turn": "turned to {}", "noise": "noise?"}


class Sighting(NamedTuple):
    """An observation, with the number that the window gives it."""

    number: int
    percept: Percept


@dataclass(frozen=True, eq=False)
class Answer:
    """`result` has the LP's values, what search or a rival adds to them, and the core's verdict.

    If the window `refines` the LP's answer, search may still be `searching`.
    """

    trace: Trace
    world: World
    settings: Settings
    question: Question
    result: Recognition
    refines: bool = False
    searching: bool = False

    @cached_property
    def verdict(self) -> Verdict:
        return verdict(self.result, self.settings)

    @cached_property
    def ranking(self) -> list[GoalEstimate]:
        return ranked(self.result, self.settings)

    @cached_property
    def headline(self) -> Headline:
        has_facts = not all(map(is_action, self.question.percepts))
        return headline(self.result, self.settings, self.task.goals, self.labels, has_facts)

    @cached_property
    def pending(self) -> frozenset[int]:
        return frozenset(self.result.pending)

    @cached_property
    def open_goals(self) -> frozenset[int]:
        """Those that search has proved neither in nor out, once it has stopped."""
        found, goals = self.verdict, self.result.goals
        if self.searching or not goals[0].exact or not self.result.visible:
            return frozenset()
        return frozenset(range(len(goals))) - found.proved_in - found.proved_out

    @property
    def leader(self) -> int:
        return self.ranking[0].index

    @property
    def disputed(self) -> list[int]:
        """The goals on which a proof overrules the LP, those that it rejects first."""
        found, lp = self.verdict, set(self.result.least_delta)
        return [*sorted(found.proved_out & lp), *sorted(found.proved_in - lp)]

    @property
    def task(self) -> Task:
        """Without observations, as jobs name it."""
        return self.trace.content.task

    @property
    def labels(self) -> tuple[str, ...]:
        """What each goal is called."""
        return self.world.goal_labels

    @property
    def marks(self) -> Sequence[int]:
        """The number of each goal's letter and colour."""
        return self.task.marks or range(len(self.task.goals))

    @property
    def faults(self) -> tuple[str | None, ...]:
        """For each goal, why the domain as it now stands doesn't know it."""
        return self.world.goal_faults

    def fates(self, goal: int) -> list[str]:
        """What became of each entry of the trace, for this goal."""
        words = dict.fromkeys(self.result.visible, KEPT)
        words |= {drop.position: wording.drop_word(drop) for drop in self.result.goals[goal].drops}
        for position in self.result.impossible:
            unknown = self.world.vocabulary.percept_fault(self.trace.task.percepts[position])
            words[position] = INVALID if unknown and not self.settings.skip_unknown else IMPOSSIBLE
        fates = [OFF] * len(self.trace.entries)
        for position, row in enumerate(self.trace.rows):
            fates[row] = words.get(position, HIDDEN)
        return fates

    @cached_property
    def events(self) -> dict[int, str]:
        """What a fallible or changing agent did at some rows of the trace, in a word or two."""
        words: dict[int, str] = {}
        for event in self.result.events:
            goal = "" if event.goal is None else wording.letter(self.marks[event.goal])
            row, text = self.trace.rows[event.position], _EVENT_WORDS[event.kind].format(goal)
            words[row] = f"{words[row]}, {text}" if row in words else text
        return words

    def sightings(self, goal: int) -> tuple[list[Sighting], list[Sighting]]:
        """The visible observations that a plan for the goal must make, and the others."""
        return _sightings(self, goal)


@functools.lru_cache(maxsize=1)
def _sightings(answer: Answer, goal: int) -> tuple[list[Sighting], list[Sighting]]:
    made = set(kept_positions(answer.result, goal))
    kept: list[Sighting] = []
    crossed: list[Sighting] = []
    for position in answer.result.visible:
        row = answer.trace.rows[position]
        sighting = Sighting(row + 1, answer.trace.entries[row].step.percept)
        (kept if position in made else crossed).append(sighting)
    return kept, crossed
