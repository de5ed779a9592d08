"""Reading and writing candidate goals, one a line, each with or without a name."""

import contextlib
import functools
import json
import re
from collections.abc import Iterator
from dataclasses import replace

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Formula, Goal, TextFile, Tree
from solver_core.tasks.syntax.atoms import as_atom, parse_conjuncts
from solver_core.tasks.syntax.text import (
    fence_notes,
    tidy,
    uncommented_pddl,
    unwrapped,
    without_comment,
)

_LIST_MARK = re.compile(r"^\s*(?:\d+[.):]|[-*•])\s")
_QUOTED_NAME = re.compile(r'("(?:[^"\\]|\\.)*")\s*:')
_NAME_END = re.compile(r":(?=[\s({]|$)")
# Narrower than elsewhere, so that `Goal #1` and `R&amp;D` are names.
_COMMENT = re.compile(r"(?:^|\)\s*)(?:[;#]|//)|\s(?:;|//|#(?!\w))")


def parse_goals(file: TextFile) -> list[Goal]:
    goals = []
    for number, name, text in _statements(unwrapped(file).text):
        if goal := _goal(text, file.name, number):
            goals.append(replace(goal, name=name) if name else goal)
        elif name:
            raise InputError(f"no goal follows the name {excerpt(name)}.", file.name, number)
        elif "(" in text:
            raise InputError("this goal has no atoms.", file.name, number)
        if len(goals) > limits.GOALS:
            raise InputError(f"more goals than the limit of {limits.GOALS:,}.", file.name, number)
    return goals


def parse_goal(text: str, file: str = "", line: int | None = None) -> Goal:
    """One goal, which may have a name. All its lines belong to it. Raises `InputError`."""
    statements = list(_statements(unwrapped(TextFile(file, tidy(text))).text))
    names = [name for _, name, _ in statements if name]
    if len(names) > 1:
        raise InputError("this is more than one goal.", file, line)
    if not (goal := _goal(" ".join(text for *_, text in statements), file, line)):
        raise InputError("this goal has no atoms.", file, line)
    return replace(goal, name=names[0]) if names else goal


def goal_line(goal: Goal) -> str:
    """The goal as a line of a goals file. A name that would be misread goes in quotes."""
    if not goal.name:
        return str(goal)
    for name in (goal.name, json.dumps(goal.name, ensure_ascii=False)):
        line = f"{name}: {goal}"
        with contextlib.suppress(InputError):
            read = parse_goal(line)
            if line.isprintable() and (read.name, read.key) == (goal.name, goal.key):
                return line
    return f"{json.dumps(goal.name)}: {goal}".replace("`", "\\u0060").replace("^[", "\\u005e[")


def own_goal(problem: TextFile) -> Goal | None:
    """None if the problem is a template, or asks for nothing. Raises `InputError`."""
    code = uncommented_pddl(unwrapped(problem).text)
    if not (section := goal_section(code)) or "<hypothesis>" in code[section].lower():
        return None
    text = re.sub(r"(?is)^\(\s*:goal(.*)\)$", r"\1", code[section])
    goal = _goal(text, problem.name, code.count("\n", 0, section.start) + 1)
    return goal and replace(goal, line=None)


def goal_section(code: str) -> slice | None:
    """Where `(:goal …)` stands in PDDL that has no comments."""
    if not (start := re.search(r"\(\s*:goal\b", code, re.IGNORECASE)):
        return None
    depth = 0
    for bracket in re.compile("[()]").finditer(code, start.start()):
        depth += 1 if bracket[0] == "(" else -1
        if depth == 0:
            return slice(start.start(), bracket.end())
    return slice(start.start(), len(code))


# The tasks of a data set share their goals.
@functools.lru_cache(maxsize=8)
def parse_candidates(file: TextFile) -> tuple[tuple[Goal, ...], tuple[str, ...]]:
    goals, notes = merge_repeats(parse_goals(file), file.name)
    return goals, (*notes, *fence_notes(file, "goals"))


def merge_repeats(goals: list[Goal], file: str) -> tuple[tuple[Goal, ...], tuple[str, ...]]:
    """The distinct goals in order, each with its first name, and a note for each repeat."""
    distinct: dict[object, Goal] = {}
    notes = []
    for goal in goals:
        first = distinct.setdefault(goal.key, goal)
        if first is not goal:
            distinct[goal.key] = replace(first, name=first.name or goal.name)
            notes.append(
                f"The goal on line {goal.line} repeats line {first.line}; they are merged."
            )
    if not distinct:
        raise InputError("there is no goal. Write one a line, such as (at a).", file, 1)
    return tuple(distinct.values()), tuple(notes)


def _goal(text: str, file: str, line: int | None) -> Goal | None:
    if not (trees := tuple(dict.fromkeys(parse_conjuncts(text, file, line, infix=True)))):
        return None
    atoms = tuple(filter(None, map(as_atom, trees)))
    if len(atoms) == len(trees):
        return Goal(atoms, line)
    written = " ".join(text.split()).replace("( ", "(").replace(" )", ")")
    tree: Tree = trees[0] if len(trees) == 1 else ("and", *trees)
    return Goal(atoms, line, formula=Formula(tree, written))


def _statements(text: str) -> Iterator[tuple[int, str | None, str]]:
    """Each goal's line, name and text. An open bracket carries a goal on to the next line."""
    start, depth, name = 1, 0, None
    parts: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        line = _LIST_MARK.sub("", line).strip()
        if not parts:
            start = number
            name, line = _named(line) if ":" in line else (None, line)
        parts.append(re.sub("[{}]", " ", _LIST_MARK.sub("", without_comment(line))))
        depth += parts[-1].count("(") - parts[-1].count(")")
        if depth <= 0:
            yield start, name, " ".join(parts)
            parts, depth = [], 0
    if parts:
        yield start, name, " ".join(parts)


def _named(line: str) -> tuple[str | None, str]:
    """The name is all that stands before the last colon, comments aside."""
    if quoted := _QUOTED_NAME.match(line):
        try:
            name = json.loads(quoted[1], strict=False)
        except ValueError:
            name = quoted[1][1:-1]
        return name.encode(errors="replace").decode() or None, line[quoted.end() :]
    if line[0] == line[-1] == '"':  # As a spreadsheet saves a cell.
        line = _LIST_MARK.sub("", line[1:-1].replace('""', '"'))
    comment = _COMMENT.search(line)
    ends = [end.start() for end in _NAME_END.finditer(line)]
    if ends := [end for end in ends if not comment or end < comment.start()]:
        return line[: ends[-1]].strip() or None, line[ends[-1] + 1 :]
    return None, line
