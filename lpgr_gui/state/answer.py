"""A result together with everything that it answers, as the views draw it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from solver_core.recognizers.question import Question
from solver_core.recognizers.result import Recognition
from solver_core.recognizers.settings import Settings
from solver_core.reports import wording
from solver_core.reports.ranking import ranked
from solver_core.tasks.content import Trace
from solver_core.tasks.model import Atom, Task
from solver_core.worlds.world import World

KEPT, HIDDEN, OFF, IMPOSSIBLE = "kept", "hidden", "off", "impossible"


class Sighting(NamedTuple):
    """An observation, with the number that the window gives it."""

    number: int
    action: Atom


@dataclass(frozen=True, eq=False)
class Answer:
    """`result` has the LP's values, and what a second method adds to them.

    If the window `refines`, `proof` is the exact method's answer so far, and `settled` its last.
    """

    trace: Trace
    world: World
    settings: Settings
    question: Question
    result: Recognition
    refines: bool = False
    proof: Recognition | None = None
    settled: bool = False

    @cached_property
    def verdict(self) -> Recognition:
        """The result, with the headline answer. A proof outranks all but a wish for Γ^μ."""
        if self.proof and self.proof.proved and not self.settings.uncertainty:
            return replace(self.result, selected=self.proof.selected)
        return self.result

    @property
    def disputed(self) -> list[int]:
        """The goals on which the proof overrules the LP, those that it rejects first."""
        if not self.proof or not self.proof.proved:
            return []
        lp = self.result.least_delta
        return sorted(set(lp) ^ set(self.proof.selected), key=lambda goal: (goal not in lp, goal))

    @property
    def task(self) -> Task:
        """Without observations, as jobs name it."""
        return self.trace.content.task

    @cached_property
    def leader(self) -> int:
        return ranked(self.verdict)[0].index

    def fates(self, goal: int) -> list[str]:
        """What became of each entry of the trace, for this goal."""
        words = dict.fromkeys(self.result.visible, KEPT)
        words |= {drop.position: wording.drop_word(drop) for drop in self.result.goals[goal].drops}
        words |= dict.fromkeys(self.result.impossible, IMPOSSIBLE)
        fates = [OFF] * len(self.trace.entries)
        for position, row in enumerate(self.trace.rows):
            fates[row] = words.get(position, HIDDEN)
        return fates

    def sightings(self, goal: int) -> tuple[list[Sighting], list[Sighting]]:
        """The visible observations that a plan for the goal must make, and those that it needn't.

        A plan can't drop a part of one, so the largest parts count as whole, within the budget.
        """
        result = self.result
        drops = sorted(result.goals[goal].drops, key=lambda drop: -drop.share)
        spare = max(0, result.budget - len(result.impossible))
        left_out = {*result.impossible, *(drop.position for drop in drops[:spare])}
        kept: list[Sighting] = []
        crossed: list[Sighting] = []
        for position in result.visible:
            row = self.trace.rows[position]
            sighting = Sighting(row + 1, self.trace.entries[row].step.action)
            (crossed if position in left_out else kept).append(sighting)
        return kept, crossed
