"""Traces with one step a line: plain lists, saved plans, and what planners print."""

import itertools
import re

from solver_core.tasks.syntax.logs.entries import Listing, LogEntry
from solver_core.tasks.syntax.text import without_comment

Lines = list[tuple[int, str]]

# What Fast Downward, FF, LPG, ENHSP, POPF, OPTIC and PlanSys2 print before a plan.
_START = re.compile(
    r"^[^;#]*(?:Actual search time|found legal plan|Time: \(ACTION\)|Found Plan:)"
    r"|^\s*;+ Plan found with metric|;+ Solution Found\s*$"
    r"|^>\s*get plan\b|^\s*-{3,}\s*Plan\s*-{3,}|^New plan:\s*$"
)
_END = re.compile(r"Plan[ -][Ll]ength:|time spent:|plan cost:|Solution number:|Solution found:")
_LOG_LINE = re.compile(r"\[t=[^\]]*\]")
_ROS_PREFIX = re.compile(
    r"(?m)^(?:\[[\w.-]+\] )?\[ ?(?:DEBUG|INFO|WARN|ERROR|FATAL)\](?: ?\[[^\]\n]*\])*: ?"
)
_FAILED = re.compile(
    r"^[^;#]*(?:Search stopped without finding|problem proven unsolvable|No plan will solve it"
    r"|Plan not found)|^;; Problem unsolvable"
)
_PLAN_TITLE = re.compile(r"\s*\w*Plan(?: #?\d+)?:\s*$", re.IGNORECASE)
# `run 2` alone could be an action, so a title needs a comment's mark, a rule or a colon.
_EPISODE_TITLE = re.compile(
    r"\s*(?=.*[:;#=/]|-{3}|episode)[-;#=/*\[\s]*(?:episode|run|trial)[\s:#_]*"
    r"([\w-]*\d[\w-]*?)[-:=*#\]\s]*$",
    re.IGNORECASE,
)
_COST_LINE = re.compile(r"\s*;\s*cost = \d")
_NUMBERED = re.compile(r"(?:step\s*)?(\d+(?:\.\d*)?)\s*:\s*[^\s\d]", re.IGNORECASE)
_STEP_FORMS = re.compile(
    rf"(?i:{_NUMBERED.pattern})|[^\s(>].*\s\(\d+\)$|(?:[\d.]+\s+)?\([^()]*\)[\s\d.,\[\]]*$"
)

_CLOCK = r"(?:\d{4}-\d\d-\d\d[T ])?\d\d?:\d\d(?::\d\d)?(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d|\s?[AP]M\b)?"
_STAMP = re.compile(
    rf"\[\s*(?P<bracketed>{_CLOCK}|[\d.]+)\s*\]:?\s*(?=\S)|(?P<clock>{_CLOCK}):?\s+(?:-\s+)?"
    r"|(?:step\s*)?(?P<number>\d[\d.]*?)\s*(?::|[.)](?=\s)|(?=\s*\()|(?=\s+[^\W\d]))\s*|[-*•]\s+",
    re.IGNORECASE,
)
# PlanSys2 prints `(move a b) [start, duration]`, or the duration with no brackets.
_DURATION = re.compile(r"\[(?:(?P<start>[\d.]+),\s*)?[\d.]+\]\)?$|(?<=\))\s+[\d.]+$")
_LPG_DURATION = re.compile(r"\[D:[^\]]*\]\)?", re.IGNORECASE)
# Fast Downward prints `move a b (1)`. Without the space it is a call.
_COST = re.compile(r"\s\(\d+\)$")


def is_console(text: str) -> bool:
    """Whether a planner printed the text, with more in it than steps."""
    return bool(_ROS_PREFIX.search(text)) or any(map(_START.search, text.split("\n")))


def plans(text: str) -> list[Listing]:
    """Each plan or episode in the text. A plain list of actions is one plan."""
    plain, prefixes = _ROS_PREFIX.subn("", _LPG_DURATION.sub("[0]", text))
    lines = list(enumerate(plain.split("\n"), 1))
    starts = [number for number, line in lines if _START.search(line)]
    failures = [number for number, line in lines if _FAILED.search(line)]
    if starts:
        ends = [*starts[1:], len(lines) + 1]
        pieces = (lines[start : end - 1] for start, end in zip(starts, ends, strict=True))
        found = [Listing(_logged(piece)) for piece in pieces]
    elif failures or prefixes:
        found = [Listing(_logged(piece)) for piece in _pieces(lines)]
    else:
        found = [_listing(piece) for piece in _pieces(lines)]
    found = [listing for listing in found if listing.entries or listing.name]
    if failures and not found:
        fault = LogEntry(failures[0], "", fault="the planner found no plan, so there is no trace.")
        return [Listing([fault])]
    if prefixes and not found:
        return [Listing([LogEntry(1, "", fault="this ROS log holds no step of a plan.")])]
    return found


def step_entry(line: int, text: str) -> LogEntry:
    """The action on a line, with its time or number as a field, less any duration and cost."""
    stamp = _STAMP.match(text)
    rest = text[stamp.end() :] if stamp else text
    duration = _DURATION.search(rest)
    action = _COST.sub("", (rest[: duration.start()] if duration else rest).rstrip())
    when = stamp and stamp.lastgroup and stamp[stamp.lastgroup]
    when = (duration and duration["start"]) or when
    # Actions with durations overlap, so their times may come back to 0 within one plan.
    name = "start" if duration else "step" if when and when.isdecimal() else "time"
    return LogEntry(
        line, action, {name: when} if when else {}, "" if action else "no action follows."
    )


def _listing(lines: Lines) -> Listing:
    entries = [step_entry(*pair) for pair in _code(lines)]
    title = next(filter(None, (_EPISODE_TITLE.match(line) for _, line in lines)), None)
    return Listing(entries, title[1], "episode") if title else Listing(entries)


def _code(lines: Lines) -> Lines:
    titles = (_LOG_LINE, _PLAN_TITLE, _EPISODE_TITLE)
    kept = (pair for pair in lines if not any(title.match(pair[1]) for title in titles))
    return [(number, text) for number, line in kept if (text := without_comment(line))]


def _logged(lines: Lines) -> list[LogEntry]:
    """Of all that a planner prints, only its steps have one of the steps' forms."""
    closed = any(_END.search(line) for _, line in lines)
    code = _code(list(itertools.takewhile(lambda pair: not _END.search(pair[1]), lines)))
    steps = [pair for pair in code if _STEP_FORMS.match(pair[1])]
    return [step_entry(*pair) for pair in (code if closed and not steps else steps)]


def _pieces(lines: Lines) -> list[Lines]:
    """Plans that were saved one after another.

    Each has a title, or ends with its cost, or numbers its steps afresh after a gap.
    """
    cuts = [number for number, line in lines if _PLAN_TITLE.match(line)][1:]
    cuts += [number - 1 for number, line in lines if _EPISODE_TITLE.match(line)]
    cuts += [number for number, line in lines if _COST_LINE.match(line)][:-1]
    first, latest, gap, titled = None, 0.0, False, False
    for number, line in lines:
        titled |= bool(_EPISODE_TITLE.match(line))
        if step := _NUMBERED.match(line.strip()):
            first = float(step[1]) if first is None else first
            if gap and not titled and float(step[1]) <= first < latest:
                cuts.append(number - 1)
            latest = float(step[1])
        gap = not step
    return [lines[start:end] for start, end in itertools.pairwise([0, *sorted(cuts), len(lines)])]
