"""Reading observed actions: plain lines, planners' output, calls and tables."""

import re
from collections.abc import Iterator

from solver_core.support import limits
from solver_core.support.errors import InputError, excerpt
from solver_core.tasks.model import Atom, Observation, TextFile
from solver_core.tasks.syntax.atoms import parse_atoms
from solver_core.tasks.syntax.text import without_comment
from solver_core.tasks.syntax.trace_tables import table_actions

_STEP_NUMBER = re.compile(
    r"^(?:step\s*)?\d[\d.]*\s*(?::|[.)](?=\s)|(?=\s*\()|(?=\s+[^\W\d]))\s*", re.IGNORECASE
)
_DURATION = re.compile(r"\[(?:[\d.]+|D:[^\]]*)\]\)?$", re.IGNORECASE)
# Fast Downward prints `move a b (1)`. Without the space it is a call.
_COST = re.compile(r"\s\(\d+\)$")
_LOG_LINE = re.compile(r"\[t=[^\]]*\]|\w*Plan:\s*$")
# What stands before and after the plan in the console output of Fast Downward, FF and LPG.
_PLAN_START = re.compile(r"Actual search time|found legal plan|Time: \(ACTION\)")
_PLAN_END = re.compile(r"Plan length:|time spent:|plan cost:|Solution number:|Solution found:")


def parse_trace(file: TextFile) -> tuple[Observation, ...]:
    observations = []
    rows = table_actions(file)
    for number, text in _plan_lines(file) if rows is None else rows:
        observations += [Observation(a, number) for a in parse_actions(text, file.name, number)]
        if len(observations) > limits.OBSERVATIONS:
            cause = f"more observations than the limit of {limits.OBSERVATIONS:,}."
            raise InputError(cause, file.name, number)
    return tuple(observations)


def parse_actions(text: str, file: str, line: int | None) -> list[Atom]:
    """The actions on one line, less any step number, duration and cost."""
    bare = _COST.sub("", _DURATION.sub("", _STEP_NUMBER.sub("", text.strip())).rstrip())
    actions = parse_atoms(bare, file, line)
    if any(action.negated for action in actions) or ("(" in bare and not actions):
        raise InputError(f"{excerpt(text)} is not an action.", file, line)
    return actions


def _plan_lines(file: TextFile) -> Iterator[tuple[int, str]]:
    lines = file.text.split("\n")
    # An anytime planner prints several plans, the best one last.
    starts = [n for n, line in enumerate(lines, 1) if _PLAN_START.search(line.partition(";")[0])]
    first = max(starts, default=0)
    for number, line in enumerate(lines[first:], first + 1):
        if starts and _PLAN_END.search(line):
            return
        if not _LOG_LINE.match(line):
            yield number, without_comment(re.sub(r"\[D:[^\]]*\]", "", line))
