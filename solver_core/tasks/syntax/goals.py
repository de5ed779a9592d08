"""Reading candidate goals, one a line."""

import re
from collections.abc import Iterator

from solver_core.support import limits
from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, Goal, TextFile
from solver_core.tasks.syntax.atoms import parse_atoms
from solver_core.tasks.syntax.text import without_comment

_LIST_MARKS = re.compile(r"^(?:\d+[.):]|[-*•])\s|[{}]")


def parse_goals(file: TextFile) -> list[Goal]:
    goals = []
    for number, text in _statements(file):
        if atoms := parse_atoms(text, file.name, number):
            goals.append(Goal(tuple(dict.fromkeys(atoms)), number))
        elif "(" in text:
            raise InputError("this goal has no atoms.", file.name, number)
        if len(goals) > limits.GOALS:
            raise InputError(f"more goals than the limit of {limits.GOALS:,}.", file.name, number)
    return goals


def parse_candidates(file: TextFile) -> tuple[tuple[Goal, ...], tuple[str, ...]]:
    return merge_repeats(parse_goals(file), file.name)


def merge_repeats(goals: list[Goal], file: str) -> tuple[tuple[Goal, ...], tuple[str, ...]]:
    """The distinct goals in order, and a note for each repeat."""
    distinct: dict[frozenset[Atom], Goal] = {}
    notes = []
    for goal in goals:
        first = distinct.setdefault(goal.key, goal)
        if first is not goal:
            notes.append(
                f"The goal on line {goal.line} repeats line {first.line}; they are merged."
            )
    if not distinct:
        raise InputError("there is no goal. Write one a line, such as (at a).", file, 1)
    return tuple(distinct.values()), tuple(notes)


def _statements(file: TextFile) -> Iterator[tuple[int, str]]:
    """Lines with their numbers. An open bracket carries a goal on to the next line."""
    start, depth = 1, 0
    parts: list[str] = []
    for number, line in enumerate(file.text.split("\n"), 1):
        if not parts:
            start = number
        parts.append(_LIST_MARKS.sub(" ", without_comment(line)))
        depth += parts[-1].count("(") - parts[-1].count(")")
        if depth <= 0:
            yield start, " ".join(parts)
            parts, depth = [], 0
    if parts:
        yield start, " ".join(parts)
