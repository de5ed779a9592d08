"""What was seen of a simulated agent. Safe to import in the window."""

from dataclasses import dataclass
from typing import Literal

from solver_core.tasks.model import Percept

Observe = Literal["actions", "facts", "states"]
OBSERVED: dict[Observe, str] = {
    "actions": "Actions: each step itself",
    "facts": "Facts: what each step changes",
    "states": "States: all that holds after each step",
}

SIMULATED = {
    "steady": "Steady: it takes a cheapest way",
    "fallible": "Fallible: it slips now and then",
    "changing": "Changing: it runs other errands first",
}


@dataclass(frozen=True)
class Simulation:
    """`note` says where the agent fell short of what was asked for.

    `pursued` has the agent's goal at each percept, by index, and `slips` the positions of the steps
    that it took at random.
    """

    percepts: tuple[Percept, ...]
    note: str = ""
    pursued: tuple[int, ...] = ()
    slips: frozenset[int] = frozenset()
