"""Runs recorded as states and actions, as AMLGym and SAM write them."""

import itertools
import re

from solver_core.tasks.syntax.logs.entries import Listing, LogEntry
from solver_core.tasks.syntax.logs.plans import plans
from solver_core.tasks.syntax.text import uncommented_pddl


def _form(depth: int) -> str:
    """A pattern for what stands inside a bracket, nested at most this deep."""
    return r"[^()]*+" if depth == 0 else rf"(?:[^()]++|\({_form(depth - 1)}\))*+"


_LONG_FORM = re.compile(rf"(?i)\(\s*(?::(?:state|init)|and|or)(?![\w-]){_form(4)}\)")
_STEP = re.compile(rf"(?i)\(\s*(?::(state|init|action)|operator(s?):)({_form(4)})\)")
_OPENING = re.compile(r"(?i)\(\s*(?::(?:trajectory|observation|trace)\b|(?=\(\s*:init\b))")
_START = re.compile(rf"(?im)^[ \t]*(?:{_OPENING.pattern[4:]}|\(\s*(?::action|operators?:))")
_IDLE = re.compile(r"(?i)\(\s*nop\s*\)")


def with_forms_joined(text: str, growing: bool) -> str:
    """Each state or conjunction on the line where it starts. What follows it keeps its line.

    A last state that a `growing` text hasn't finished yet is left out.
    """
    code, pieces, at = uncommented_pddl(text), list[str](), 0
    for form in _LONG_FORM.finditer(code):
        if breaks := form[0].count("\n"):
            pieces += (text[at : form.start()], " ".join(form[0].split()), "\n" * breaks)
            at = form.end()
    last = code.lower().rfind("(:state")
    is_unfinished = growing and last >= at and not _LONG_FORM.match(code, last)
    return "".join((*pieces, text[at : last if is_unfinished else None]))


def is_trajectory(text: str) -> bool:
    return bool(_START.search(text))


def trajectories(text: str, growing: bool) -> list[Listing]:
    """A step that a `growing` text hasn't finished yet is no fault."""
    code = re.sub(";.*", "", text)
    starts = [opening.start() for opening in _OPENING.finditer(code)]
    found, line = [], 1
    for start, end in itertools.pairwise([0, *starts[1:], len(code)]):
        piece = code[start:end]
        opening = _OPENING.search(piece)
        if opening:
            piece = (
                piece[: opening.start()] + "\n" * opening[0].count("\n") + piece[opening.end() :]
            )
        found.append(Listing(_entries(piece, line, growing), kind="episode"))
        line += piece.count("\n")
    return found


def _entries(code: str, line: int, growing: bool) -> list[LogEntry]:
    entries, at = [], 0
    for step in _STEP.finditer(code):
        between = code[at : step.start()]
        entries += _other_entries(between, line)
        line += between.count("\n")
        body = " ".join(step[3].split())
        if (step[1] or "").lower() in ("state", "init"):
            entries.append(LogEntry(line, f"(:state {body})"))
        elif body:  # Several agents' steps come in no order.
            entries.append(LogEntry(line, f"{{{_IDLE.sub('', body)}}}" if step[2] else body))
        line, at = line + step[0].count("\n"), step.end()
    rest = code[at:].rstrip()
    unclosed = rest.count("(") - rest.count(")")
    if growing and unclosed > 0:
        return entries
    # The last bracket may be that of the whole trajectory.
    return entries + _other_entries(rest.removesuffix(")") if unclosed < 0 else rest, line)


def _other_entries(text: str, first_line: int) -> list[LogEntry]:
    """Whatever stands between the steps is read as in any trace."""
    found = (entry for plan in plans(text) for entry in plan.entries) if text.strip() else ()
    return [entry._replace(line=entry.line + first_line - 1) for entry in found]
