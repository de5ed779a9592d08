"""The paper's observation constraints (1) to (3), with the noise budget."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from solver_core.lp.program import Column, Program, Row
from solver_core.planning.sas import SasTask
from solver_core.tasks.model import Atom

if TYPE_CHECKING:  # It needs numpy, which a menu of the sources shouldn't wait for.
    from solver_core.planning.itinerary import Itinerary


@dataclass(frozen=True)
class Evidence:
    """The possible observations in order, and how many of them a plan must comply with."""

    actions: tuple[Atom, ...]
    required: int

    @staticmethod
    def of(sas: SasTask, actions: Sequence[Atom], budget: int) -> "Evidence":
        """Impossible observations are set aside, and charged to the budget."""
        possible = tuple(filter(sas.by_action.__contains__, actions))
        return Evidence(possible, min(len(actions) - budget, len(possible)))

    @property
    def slack(self) -> int:
        return len(self.actions) - self.required

    @cached_property
    def counts(self) -> Counter[Atom]:
        return Counter(self.actions)

    def continues(self, actions: tuple[Atom, ...]) -> bool:
        return self.actions[: len(actions)] == actions


class Observed:
    """The constraints, which all goals share. Sources refer to each action's Y_obs through it.

    With no slack every Y_obs equals its count, and needs no column. `itineraries` are those that
    `order` bounds the cost by.
    """

    def __init__(
        self, sas: SasTask, evidence: Evidence, itineraries: Sequence["Itinerary"] = ()
    ) -> None:
        self.evidence = evidence
        self.itineraries = itineraries
        self.columns: dict[Atom, int] = {}
        self.floors: dict[int, int] = {}
        self._rows: list[Row] = []
        slack = evidence.slack
        for action, count in evidence.counts.items():
            operators = sas.by_action[action]
            if slack:
                self.columns[action] = len(sas.operators) + len(self.columns)
            elif len(operators) == 1:
                self.floors[operators[0]] = count
                continue
            self._rows.append(self.row(operators, {action: 1}, 0, f"{action} was observed."))
        if slack:
            reason = f"At least {evidence.required} of the observations must be kept."
            self._rows.append(Row.sum_of(self.columns.values(), evidence.required, reason))
        self._names = [f"kept {action}" for action in self.columns]
        self._rewards: Mapping[Atom, float] | None = None
        self._priced: list[Column] = []

    def add_to(self, program: Program, rewards: Mapping[Atom, float]) -> None:
        """Each sighting of an action that is kept earns its reward."""
        counts = self.evidence.counts
        if rewards != self._rewards:
            self._rewards = rewards
            self._priced = [
                Column(name, -rewards.get(action, 0), counts[action])
                for name, action in zip(self._names, self.columns, strict=True)
            ]
        program.columns += self._priced
        program.floors = self.floors
        program.rows += self._rows

    def row(
        self,
        operators: Sequence[int],
        kept: Mapping[Atom, int],
        lower: int,
        reason: str,
        weight: int = 1,
    ) -> Row:
        """Σ weight·Y_o ≥ lower + Σ kept·Y_obs."""
        weights = (weight,) * len(operators)
        if not self.evidence.slack:
            lower += sum(share * self.evidence.counts[action] for action, share in kept.items())
            return Row(tuple(operators), weights, lower, reason)
        columns = (*operators, *map(self.columns.__getitem__, kept))
        return Row(columns, (*weights, *(-share for share in kept.values())), lower, reason)
