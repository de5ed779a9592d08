"""The paper's observation constraints (1) to (3), with the noise budget."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from solver_core.lp.program import Column, Program
from solver_core.planning.sas import SasTask
from solver_core.tasks.model import Atom


@dataclass(frozen=True)
class Evidence:
    """The possible observations in order, and how many of them a plan must comply with."""

    actions: tuple[Atom, ...]
    required: int

    @staticmethod
    def of(sas: SasTask, actions: Sequence[Atom], budget: int) -> "Evidence":
        """Impossible observations are set aside, and charged to the budget."""
        possible = tuple(action for action in actions if action in sas.by_action)
        return Evidence(possible, min(len(actions) - budget, len(possible)))

    @property
    def slack(self) -> int:
        return len(self.actions) - self.required

    @cached_property
    def counts(self) -> Counter[Atom]:
        return Counter(self.actions)


class Observed:
    """Adds the constraints to a program, and lets sources refer to each action's Y_obs.

    With no slack every Y_obs equals its count, and needs no column.
    """

    def __init__(
        self, program: Program, sas: SasTask, evidence: Evidence, rewards: Mapping[Atom, float]
    ) -> None:
        self.evidence = evidence
        self.columns: dict[Atom, int] = {}
        self._program = program
        for action, count in evidence.counts.items():
            operators = sas.by_action[action]
            if evidence.slack:
                kept = Column(f"kept {action}", -rewards.get(action, 0), count)
                self.columns[action] = program.add_column(kept)
            elif len(operators) == 1:
                program.floors[operators[0]] = count
                continue
            self.require(dict.fromkeys(operators, 1), {action: 1}, 0, f"{action} was observed.")
        if evidence.slack:
            reason = f"At least {evidence.required} of the observations must be kept."
            program.require(dict.fromkeys(self.columns.values(), 1), evidence.required, reason)

    def require(
        self, weights: dict[int, float], kept: Mapping[Atom, float], lower: float, reason: str
    ) -> None:
        """Add Σ weight·column ≥ lower + Σ kept·Y_obs."""
        if self.columns:
            weights = weights | {self.columns[action]: -share for action, share in kept.items()}
        else:
            lower += sum(share * self.evidence.counts[action] for action, share in kept.items())
        self._program.require(weights, lower, reason)
