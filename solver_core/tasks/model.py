"""A goal recognition task as its files state it, before any name is checked against the domain."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, cast

from solver_core.support.errors import InputError, excerpt

_SIGNS = frozenset(("<", "<=", "=", ">=", ">"))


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
        parts = (self.name, *self.args)
        if self.name in _SIGNS and len(self.args) == 2 and "(" in "".join(self.args):
            # A comparison of numbers has its sign between its sides: `fuel truck1 <= 3`.
            left, right = (side.strip("()") if side.count("(") == 1 else side for side in self.args)
            parts = left, self.name, right
        return ("not " if self.negated else "") + " ".join(parts)

    @property
    def is_ground(self) -> bool:
        return not any(arg.startswith("?") for arg in self.args)

    @property
    def positive(self) -> "Atom":
        return Atom(self.name, self.args)

    def __str__(self) -> str:
        text = f"({' '.join((self.name, *self.args))})"
        return f"(not {text})" if self.negated else text


Tree = tuple["str | Tree", ...]
"""A bracketed list of lower-case words and further lists."""


class Formula(NamedTuple):
    """A PDDL condition, and the one line of `text` that the user wrote for it."""

    tree: Tree
    text: str


@dataclass(frozen=True)
class Goal:
    """A conjunction of atoms, or any other `formula`.

    The `atoms` of a formula are only those that stand in its outermost conjunction.
    """

    atoms: tuple[Atom, ...]
    line: int | None = field(default=None, compare=False)
    name: str | None = None
    formula: Formula | None = None

    @property
    def key(self) -> frozenset[Atom | Tree]:
        """Equal for goals that differ only in name, spelling or the order of their conjuncts."""
        if self.formula is None:
            return frozenset(self.atoms)
        tree = self.formula.tree
        return frozenset(cast(tuple[Tree, ...], tree[1:]) if tree[0] == "and" else [tree])

    @property
    def parts(self) -> tuple[str, ...]:
        """The text of each atom, or that of the whole formula."""
        return (self.formula.text,) if self.formula else tuple(map(str, self.atoms))

    @property
    def words(self) -> str:
        return self.formula.text if self.formula else ", ".join(atom.words for atom in self.atoms)

    def __str__(self) -> str:
        return ", ".join(self.parts)


class Watch(NamedTuple):
    """A trace compares the `term` with numbers whose size is below the `reach`.

    Unless it is `wanted`, the term only stands in whole states, which list every function.
    """

    term: Atom
    wanted: bool
    reach: int


class Reading(NamedTuple):
    """These `literals` held together in some state. If it is `whole`, no other fluent did."""

    literals: tuple[Atom, ...]
    whole: bool = False

    @property
    def words(self) -> str:
        return "state: " * self.whole + ", ".join(literal.words for literal in self.literals)

    def __str__(self) -> str:
        if len(self.literals) == 1 and not self.whole:
            return str(self.literals[0])
        return f"({' '.join((':state' if self.whole else 'and', *map(str, self.literals)))})"


class OneOf(NamedTuple):
    """At least one of the `alternatives` was so."""

    alternatives: tuple[Atom | Reading, ...]

    @property
    def words(self) -> str:
        return " or ".join(each.words for each in self.alternatives)

    def __str__(self) -> str:
        return f"|{', '.join(map(str, self.alternatives))}|"


class Grouped(NamedTuple):
    """A `member` of an unordered group.

    `groups` numbers the groups around it, from the outermost. They are unordered and ordered by
    turns. So a trace keeps its meaning when some of its observations are left out.
    """

    member: Atom | Reading | OneOf
    groups: tuple[int, ...]

    @property
    def words(self) -> str:
        return self.member.words

    def __str__(self) -> str:
        return str(self.member)


Percept = Atom | Reading | OneOf | Grouped
"""What one observation says. An `Atom` is an action, whose arguments with a `?` are unknown."""


@dataclass(frozen=True)
class Observation:
    percept: Percept
    line: int | None = field(default=None, compare=False)

    @property
    def action(self) -> Percept:
        """The name under which programs written for traces of actions read it."""
        return self.percept

    def __str__(self) -> str:
        return str(self.percept)


@dataclass(frozen=True)
class Episode:
    """One run in a log. `faults` are those of the lines that couldn't be read."""

    name: str
    observations: tuple[Observation, ...]
    notes: tuple[str, ...] = ()
    faults: tuple[InputError, ...] = field(default=(), compare=False)

    def check(self) -> None:
        for fault in self.faults[:1]:
            raise InputError(fault.cause, fault.file, fault.line)


@dataclass(frozen=True)
class Task:
    """All that a recognizer may know: a domain, an initial state, candidate goals and a trace.

    Get one from `load_task` or `load_files`. `name`, `goals` and `observations` are public, and
    `str()` of a goal or an observation is its PDDL text. The observations and the `trace_notes`
    are those of the `episode` of that name, which is one of the log's `episodes`.

    A goal's mark is the number of its letter and colour. `marks` is empty where those are the
    goals' indices, as they are until a goal is removed. `watched` has what a trace that is held
    apart from the task compares.
    """

    name: str
    domain: TextFile
    problem: TextFile
    goals: tuple[Goal, ...]
    observations: tuple[Observation, ...]
    goals_file: str = field(default="goals", compare=False)
    observations_file: str = field(default="observations", compare=False)
    notes: tuple[str, ...] = ()
    trace_notes: tuple[str, ...] = ()
    marks: tuple[int, ...] = field(default=(), compare=False, repr=False)
    episode: str = field(default="", compare=False)
    episodes: tuple[Episode, ...] = field(default=(), compare=False, repr=False)
    watched: frozenset[Watch | Tree] = field(default=frozenset(), repr=False)

    def __hash__(self) -> int:
        # Tasks are the keys of caches, and a thousand goals are slow to hash.
        return hash((self.domain, self.problem, len(self.goals), len(self.observations)))

    @cached_property
    def percepts(self) -> tuple[Percept, ...]:
        return tuple([observation.percept for observation in self.observations])

    def in_episode(self, name: str) -> "Task":
        """The task with another episode of its log. With no name, it stays as it is."""
        return self if name in ("", self.episode) else self.with_episode(self.find_episode(name))

    def find_episode(self, name: str) -> Episode:
        for episode in self.episodes:
            if episode.name == name:
                return episode
        names = [excerpt(episode.name) for episode in self.episodes if episode.name]
        there = ", ".join(names if len(names) < 8 else [*names[:3], "…", *names[-3:]]) or "none"
        cause = f"there is no episode {excerpt(name)}. The trace names {there}."
        raise InputError(cause, self.observations_file)

    def with_episode(self, episode: Episode) -> "Task":
        """Raises the episode's first fault."""
        episode.check()
        return replace(
            self, observations=episode.observations, trace_notes=episode.notes, episode=episode.name
        )

    def without_trace(self) -> "Task":
        return replace(self, observations=(), trace_notes=(), episode="", episodes=())
