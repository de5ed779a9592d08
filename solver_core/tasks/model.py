"""A goal recognition task as its files state it, before any name is checked against the domain."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple


@dataclass(frozen=True)
class TextFile:
    """A file's text. `name` is what messages call it."""

    name: str = field(compare=False)
    text: str


class Atom(NamedTuple):
    """A name with arguments, in lower case: a fact, a negated fact or an action."""

    name: str
    args: tuple[str, ...] = ()
    negated: bool = False

    @property
    def words(self) -> str:
        return ("not " if self.negated else "") + " ".join((self.name, *self.args))

    @property
    def positive(self) -> "Atom":
        return Atom(self.name, self.args)

    def __str__(self) -> str:
        text = f"({' '.join((self.name, *self.args))})"
        return f"(not {text})" if self.negated else text


@dataclass(frozen=True)
class Goal:
    """A conjunction of atoms."""

    atoms: tuple[Atom, ...]
    line: int | None = field(default=None, compare=False)

    @property
    def key(self) -> frozenset[Atom]:
        """Equal for goals that differ only in the order of their atoms."""
        return frozenset(self.atoms)

    @property
    def words(self) -> str:
        return ", ".join(atom.words for atom in self.atoms)

    def __str__(self) -> str:
        return ", ".join(map(str, self.atoms))


@dataclass(frozen=True)
class Observation:
    action: Atom
    line: int | None = field(default=None, compare=False)

    def __str__(self) -> str:
        return str(self.action)


@dataclass(frozen=True)
class Task:
    """All that a recognizer may know: a domain, an initial state, candidate goals and a trace.

    Get one from `load_task` or `load_files`. `name`, `goals` and `observations` are public, and
    `str()` of a goal or an observation is its PDDL text.
    """

    name: str
    domain: TextFile
    problem: TextFile
    goals: tuple[Goal, ...]
    observations: tuple[Observation, ...]
    goals_file: str = field(default="goals", compare=False)
    observations_file: str = field(default="observations", compare=False)
    notes: tuple[str, ...] = ()

    @cached_property
    def actions(self) -> tuple[Atom, ...]:
        return tuple(observation.action for observation in self.observations)
