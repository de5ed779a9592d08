"""Why a goal got its h_Ω, as data for the Why view."""

from dataclasses import dataclass
from typing import NamedTuple

from solver_core.tasks.model import Atom


class Count(NamedTuple):
    """How often the optimum uses an action: in all, to match observations, and in h's optimum."""

    action: Atom
    cost: float
    used: float
    observed: float
    without_observations: float


class Binding(NamedTuple):
    """A constraint that holds with nothing to spare, and the actions that meet it."""

    reason: str
    actions: tuple[Atom, ...]


@dataclass(frozen=True)
class Explanation:
    value: float
    counts: tuple[Count, ...] = ()
    binding: tuple[Binding, ...] = ()
