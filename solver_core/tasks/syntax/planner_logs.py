"""Finding the plans in what a planner printed."""

import itertools
import re

from solver_core.support.errors import InputError
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.text import without_comment

Lines = list[tuple[int, str]]

# What Fast Downward, FF, LPG, ENHSP, POPF and OPTIC print before a plan.
_START = re.compile(
    r"^[^;#]*(?:Actual search time|found legal plan|Time: \(ACTION\)|Found Plan:)"
    r"|^\s*;+ (?:Plan found with metric|Solution Found\s*$)"
)
_END = re.compile(r"Plan[ -][Ll]ength:|time spent:|plan cost:|Solution number:|Solution found:")
_LOG_LINE = re.compile(r"\[t=[^\]]*\]")
_FAILED = re.compile(
    r"^[^;#]*(?:Search stopped without finding|problem proven unsolvable|No plan will solve it)"
)
_TITLE = re.compile(r"\s*\w*Plan(?: #?\d+)?:\s*$", re.IGNORECASE)
_COST_LINE = re.compile(r"\s*;\s*cost = \d")
_NUMBERED = re.compile(r"(?:step\s*)?(\d+(?:\.\d*)?)\s*:\s*[^\s\d]", re.IGNORECASE)
_STEP_FORMS = (_NUMBERED, re.compile(r"[^\s(].*\s\(\d+\)$"), re.compile(r"\([^()]*\)$"))


def plans(file: TextFile) -> list[Lines]:
    """The lines of each plan, less comments. A plain list of actions is one plan."""
    lines = list(enumerate(file.text.split("\n"), 1))
    starts = [number for number, line in lines if _START.search(line)]
    failures = [number for number, line in lines if _FAILED.search(line)]
    if starts:
        ends = [*starts[1:], len(lines) + 1]
        found = [_logged(lines[start : end - 1]) for start, end in zip(starts, ends, strict=True)]
    else:
        found = [] if failures else [_code(piece) for piece in _pieces(lines)]
    if failures and not any(found):
        raise InputError("the planner found no plan, so there is no trace.", file.name, failures[0])
    return [plan for plan in found if plan]


def _code(lines: Lines) -> Lines:
    kept = (pair for pair in lines if not _LOG_LINE.match(pair[1]) and not _TITLE.match(pair[1]))
    bare = ((n, without_comment(re.sub(r"\[D:[^\]]*\]", "", line))) for n, line in kept)
    return [(number, text) for number, text in bare if text]


def _logged(lines: Lines) -> Lines:
    """Of all that a planner prints, only its steps have one of the steps' forms."""
    closed = any(_END.search(line) for _, line in lines)
    code = _code(list(itertools.takewhile(lambda pair: not _END.search(pair[1]), lines)))
    steps = [pair for pair in code if any(form.match(pair[1]) for form in _STEP_FORMS)]
    return code if closed and not steps else steps


def _pieces(lines: Lines) -> list[Lines]:
    """Plans that were saved one after another.

    Each has a title, or ends with its cost, or numbers its steps afresh after a gap.
    """
    cuts = [number for number, line in lines if _TITLE.match(line)][1:]
    cuts += [number for number, line in lines if _COST_LINE.match(line)][:-1]
    first, latest, gap = None, 0.0, False
    for number, line in lines:
        if step := _NUMBERED.match(line.strip()):
            first = float(step[1]) if first is None else first
            if gap and float(step[1]) <= first < latest:
                cuts.append(number - 1)
            latest = float(step[1])
        gap = not step
    return [lines[start:end] for start, end in itertools.pairwise([0, *sorted(cuts), len(lines)])]
