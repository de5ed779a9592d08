"""Finding the steps in a trace that was saved as CSV, TSV or a Markdown table."""

import csv
import itertools
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from solver_core.support.errors import InputError
from solver_core.tasks.model import Atom, Reading
from solver_core.tasks.syntax.logs.entries import NO_ACTION, LogEntry, field_name
from solver_core.tasks.syntax.logs.plans import step_entry
from solver_core.tasks.syntax.logs.readings import Literals, fits
from solver_core.tasks.syntax.logs.signatures import Signatures
from solver_core.tasks.syntax.logs.statuses import is_status
from solver_core.tasks.syntax.logs.times import is_time
from solver_core.tasks.syntax.measurements import is_measurement

_NUMERAL = re.compile(r"-?\d[\d.,]* ?[%a-zA-Z]{0,3}")
_DELIMITERS = ("\t", ";", ",", "|")
_ACTION_HEADER = re.compile(
    r"(?:(?:observed|executed|actual)_?)?(?:action|operator|observation|obs)s?(?:_?name)?"
)
# These head the actions only if the cells below say so.
_OTHER_HEADER = re.compile(r"observed|executed|actual|activity|event|command|name|data|fact|sensor")
_SEEN_HEADER = re.compile(r"obs|executed|actual")
_NAME = r"[^\W\d][\w-]*"
_ACTION = re.compile(rf"\(\s*{_NAME}[^()]*\)|{_NAME}\s*\([^()]*\)|{_NAME}(\s+[\w-]+)+")
_STAMP = re.compile(r"[\d\s:./+TZ-]+")
_STAMPED = re.compile(rf"{_STAMP.pattern}[,;|\t]\s*[(\w]")
_RULE = re.compile(r"[:+= -]{3,}")
_TITLE_ROWS = 10


class _Row(NamedTuple):
    line: int
    cells: list[str]
    fault: str = ""

    @property
    def width(self) -> int:
        return sum(map(bool, self.cells))

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class _Columns(NamedTuple):
    """The `action` column, if there is one, and the fact that each of some others stands for."""

    row: _Row
    delimiter: str
    action: int | None
    facts: dict[int, Atom]


def headed_table(text: str, signatures: Signatures, growing: bool) -> list[LogEntry] | None:
    """None unless a header names the column of actions, or facts. Rows may follow if `growing`."""
    headers = []
    # Once the steps have begun, what follows is no header.
    lines = enumerate(text.split("\n", 2 * _TITLE_ROWS)[: 2 * _TITLE_ROWS], 1)
    first_step = next((n for n, line in lines if _holds_step(line, signatures)), math.inf)
    for delimiter in _DELIMITERS:
        top = list(itertools.islice(_rows(text, delimiter), 2 * _TITLE_ROWS))
        for index, row in enumerate(top[:_TITLE_ROWS]):
            is_comment = delimiter == ";" and row.width == 1 and not row.cells[0]
            if not is_comment and row.line <= first_step:
                below = [r for r in top[index + 1 :] if not _RULE.fullmatch("".join(r.cells))]
                column = _action_column(row, below, signatures)
                facts = _fact_columns(row, below, signatures, growing and len(top) == 1)
                if column is not None:
                    facts = {i: f for i, f in facts.items() if not signatures.lacks_arguments(f)}
                if column is not None and not signatures.knows_any(facts.values()):
                    facts = {}  # Beside actions, a flag that resembles a fact is only a flag.
                if column is not None or facts:
                    headers.append(_Columns(row, delimiter, column, facts))
    if not headers:
        return None
    # A title such as "Observations" can look like a header, so the widest one wins.
    header = max(headers, key=lambda h: (h.row.width, h.row.line, len(h.row.cells), h.delimiter))
    rows = (
        row
        for row in _rows(text, header.delimiter)
        if row.line > header.row.line
        and row.cells != header.row.cells
        and not _RULE.fullmatch("".join(row.cells))
    )
    literals = Literals()
    entries = (_under_header(row, header, signatures, literals) for row in rows)
    return [entry for entry in entries if entry.text != NO_ACTION or entry.reading]


def headless_table(text: str, signatures: Signatures) -> list[LogEntry] | None:
    """None unless the rows start with a time or a number, or are an action's words."""
    for delimiter in (delimiter for delimiter in _DELIMITERS if delimiter in text):
        rows = list(_rows(text, delimiter))
        if found := _stamped(rows, signatures):
            return found
        words = [
            r for r in rows if r.width > 1 and all(re.fullmatch(r"[\w-]*", c) for c in r.cells)
        ]
        if delimiter == "," and 2 * len(words) > len(rows):
            return [_entry(row, " ".join(row.cells), {}) for row in rows]
    return None


def _rows(text: str, delimiter: str) -> Iterator[_Row]:
    """A quotation mark that is never closed spoils its own row alone."""
    lines, at = text.split("\n"), 0
    while at < len(lines):
        cells, length = _cells(lines, at, delimiter)
        if cells is None:
            yield _Row(at + 1, ["?"], "the quotation mark opened here is never closed.")
        elif any(cells := _rejoin_calls(cells)) and not cells[0].startswith("# "):
            yield _Row(at + 1, cells)
        at += length


def _cells(lines: list[str], at: int, delimiter: str) -> tuple[list[str] | None, int]:
    """The cells of the row that starts at this line, and how many lines it takes."""
    if '"' not in lines[at]:
        return lines[at].split(delimiter), 1
    rest = (lines[number] + "\n" for number in range(at, len(lines)))
    reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        cells = next(csv.reader([lines[at] + "\n"], delimiter=delimiter, skipinitialspace=True))
        return (next(reader), reader.line_num) if cells[-1].endswith("\n") else (cells, 1)
    except csv.Error:
        return None, 1


def _rejoin_calls(cells: list[str]) -> list[str]:
    """Undo the split of an unquoted `move(a, b)` at its commas."""
    joined: list[str] = []
    for cell in map(str.strip, cells):
        if joined and joined[-1].count("(") > joined[-1].count(")"):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    return joined


def _holds_step(line: str, signatures: Signatures) -> bool:
    cells = (step_entry(0, cell.strip(' "')).text for cell in re.split("[\t;,|]", line))
    return any(signatures.is_step(cell) for cell in cells)


def _action_column(header: _Row, below: list[_Row], signatures: Signatures) -> int | None:
    """A column of what was seen wins, if it holds the domain's actions."""
    if header.cells[0].startswith("("):
        return None  # An action with a comment.
    if header.width == 1 and below and all(_STAMPED.match(",".join(r.cells)) for r in below):
        return None  # A title.
    ranked = []
    for column, name in enumerate(map(field_name, header.cells)):
        is_usual = _ACTION_HEADER.fullmatch(name)
        if is_usual or _OTHER_HEADER.fullmatch(name):
            holds_actions = any(signatures.starts_known(row.cell(column)) for row in below)
            is_seen = holds_actions and bool(_SEEN_HEADER.match(name))
            if is_usual or holds_actions:
                ranked.append((not is_seen, not holds_actions, "action" not in name, column))
    return min(ranked)[-1] if ranked else None


def _fact_columns(
    header: _Row, below: list[_Row], signatures: Signatures, rows_may_follow: bool
) -> dict[int, Atom]:
    """A line of facts is a header only above rows of true and false, or beside a time."""
    named = {
        i: fact for i, cell in enumerate(header.cells) if (fact := signatures.heads_fact(cell))
    }
    if not below:
        is_header = any(is_time(field_name(cell)) for cell in header.cells)
        return named if is_header or (rows_may_follow and len(named) > 1) else {}
    whole = [row for row in below if len(row.cells) >= len(header.cells) - 1]
    cells = {i: [row.cell(i) for row in whole] for i in named}
    found = {
        i: named[i]
        for i in named
        if 2 * sum(fits(named[i], cell) for cell in cells[i]) > len(below)
    }
    # Numbers with a unit or a decimal comma are a fault of their cells, and not of the header.
    terms = (i for i in named if is_measurement(named[i]))
    found |= {i: named[i] for i in terms if cells[i] and all(map(_NUMERAL.fullmatch, cells[i]))}
    # A line with no comma has only empty cells, and those fit any fact.
    filled = ((named[i], cell) for i in found for cell in cells[i] if cell)
    if not any(fits(fact, cell) or _NUMERAL.fullmatch(cell) for fact, cell in filled):
        return {}
    # Once it is a table of facts, a column with stray values is a fault, and not left unread.
    return found | {i: f for i, f in named.items() if f.args and signatures.knows_any([f])}


def _under_header(
    row: _Row, header: _Columns, signatures: Signatures, literals: Literals
) -> LogEntry:
    titles, column = header.row.cells, header.action
    action = "" if column is None else row.cell(column)
    is_bare = action and not _ACTION.fullmatch(action)
    arguments = signatures.argument_columns(action, titles) if is_bare else []
    words = [action, *(re.sub(r"[,;()\[\]']", " ", row.cell(i)) for i in arguments)]
    others = (i for i in range(len(titles)) if i != column and i not in header.facts)
    fields = {
        field_name(titles[i]): row.cell(i) for i in others if titles[i] and i not in arguments
    }
    cells = [(fact, row.cell(i)) for i, fact in header.facts.items()]
    if "value" in fields and (fact := signatures.heads_fact(action)):  # A row for each reading.
        action, cells = "", [*cells, (fact, fields.pop("value"))]
    if not cells:
        return _entry(row, " ".join(words), fields, f"under '{titles[column or 0]}'")
    if "plan_id" in fields:  # As macq numbers its traces.
        fields["episode"] = fields.pop("plan_id")
    try:
        seen = literals.of(cells)
    except InputError as fault:
        return LogEntry(row.line, "", fields, row.fault or fault.cause)
    entry = _entry(row, " ".join(words) if action else NO_ACTION, fields)
    return entry._replace(reading=Reading(seen) if seen else None)


def _entry(
    row: _Row, action: str, fields: dict[str, str], place: str = "for an action"
) -> LogEntry:
    if row.fault or not action:
        return LogEntry(row.line, "", fields, row.fault or f"this row has nothing {place}.")
    entry = step_entry(row.line, action.strip())
    return entry._replace(fields={**entry.fields, **fields})


def _is_stamped(row: _Row) -> bool:
    return row.width > 1 and bool(_STAMP.fullmatch(row.cells[0]))


def _stamped(rows: list[_Row], signatures: Signatures) -> list[LogEntry] | None:
    def holds_action(row: _Row, column: int) -> bool:
        cell = row.cell(column)
        is_joined = "_" in cell and cell.lower() not in signatures.parameters
        return bool(_ACTION.fullmatch(cell)) or (is_joined and signatures.starts_with_action(cell))

    body = list(itertools.dropwhile(lambda row: not _is_stamped(row), rows))
    titles, good = rows[: len(rows) - len(body)], list(filter(_is_stamped, body))
    if not good or len(titles) >= _TITLE_ROWS or 2 * len(good) < len(body):
        return None
    columns = range(max(len(row.cells) for row in good))
    found = [i for i in columns if 2 * sum(holds_action(row, i) for row in good) >= len(good)]
    if len(found) > 1:
        found = [i for i in found if any(signatures.starts_with_action(r.cell(i)) for r in good)]
    # Where two columns could be the actions, or a "title" is one, nothing is guessed.
    if len(found) != 1 or any(
        holds_action(title, found[0]) or signatures.starts_with_action(title.cells[0])
        for title in titles
    ):
        return None
    names = _guessed_names(good, [i for i in columns if i != found[0]])
    return [
        _entry(row, row.cell(found[0]), {name: row.cell(i) for i, name in names.items()})
        if _is_stamped(row)
        else LogEntry(row.line, "", fault=row.fault or "this row starts with no time or number.")
        for row in body
    ]


def _guessed_names(rows: list[_Row], columns: list[int]) -> dict[int, str]:
    """What the columns of a table with no known header hold, going by their cells."""
    names = {i: f"column {i + 1}" for i in columns} | {0: "time"}
    if all(re.fullmatch(r"\d\d?:[\d:.]+", row.cell(1)) for row in rows) and 1 in names:
        names |= {0: "date", 1: "time"} if re.search("[-/.]", rows[0].cells[0]) else {}
    elif all(row.cell(1).isdecimal() for row in rows) and len({r.cells[0] for r in rows}) < len(
        rows
    ):
        names[1] = "step"
    statuses = (i for i in columns if 2 * sum(is_status(row.cell(i)) for row in rows) > len(rows))
    return names | dict.fromkeys(itertools.islice(statuses, 1), "status")
