"""What a simulated agent did. Safe to import in the window."""

from dataclasses import dataclass

from solver_core.tasks.model import Atom


@dataclass(frozen=True)
class Simulation:
    """`note` says where the agent fell short of what was asked for."""

    actions: tuple[Atom, ...]
    note: str = ""
