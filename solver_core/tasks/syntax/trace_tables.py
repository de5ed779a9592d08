"""Finding the actions in a trace that was saved as CSV or TSV."""

import csv
import io
import itertools
import re
from typing import NamedTuple

from solver_core.support.errors import InputError
from solver_core.tasks.model import TextFile
from solver_core.tasks.syntax.arguments import ArgumentOrder

_DELIMITERS = ("\t", ";", ",", "|")
_ACTION_HEADER = re.compile(r"(observed[ _-]?)?(action|operator|observation|obs)s?([ _-]?name)?")
_NAME = r"[^\W\d][\w-]*"
_ACTION = re.compile(rf"\(\s*{_NAME}[^()]*\)|{_NAME}\s*\([^()]*\)|{_NAME}(\s+[\w-]+)+")
_STAMP = re.compile(r"[\d\s:./+TZ-]+")
_RULE = re.compile(r"[:+= -]{3,}")
_TITLE_ROWS = 10


class _Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def width(self) -> int:
        return sum(map(bool, self.cells))


def table_actions(file: TextFile, order: ArgumentOrder) -> list[tuple[int, str]] | None:
    """The line and text of each row's action, or None if the file is no table."""
    if re.match(r"\s*\([^\n,\t|]*(\n|$)", file.text):
        return None
    tops = {delimiter: _rows(file, delimiter, _TITLE_ROWS) for delimiter in _DELIMITERS}
    headers = [
        (row.width, row.line, len(row.cells), delimiter, row)
        for delimiter, rows in tops.items()
        for row in rows
        if _action_columns(row.cells) and (row.cells[0] or row.width > 1 or delimiter != ";")
    ]
    if headers:
        # A title such as "Observations" can look like a header, so the widest one wins.
        *_, delimiter, header = max(headers)
        return _under_header(file, header, _rows(file, delimiter), order)
    for delimiter, rows in tops.items():
        if (
            rows
            and rows[-1].width > 1
            and (found := _by_content(_rows(file, delimiter), delimiter))
        ):
            return found
    return None


def _rows(file: TextFile, delimiter: str, most: int | None = None) -> list[_Row]:
    """With `most` it is only a look, and a malformed table is no error yet."""
    reader = csv.reader(io.StringIO(file.text), delimiter=delimiter, skipinitialspace=True)
    rows = (
        _Row(reader.line_num, _rejoin_calls([cell.strip() for cell in cells])) for cells in reader
    )
    try:
        return list(
            itertools.islice((r for r in rows if r.width and not r.cells[0].startswith("# ")), most)
        )
    except csv.Error as error:
        if most:
            return []
        cause = "this cell of the table is too long. Is a quotation mark never closed?"
        raise InputError(cause, file.name, reader.line_num) from error


def _rejoin_calls(cells: list[str]) -> list[str]:
    """Undo the split of an unquoted `move(a, b)` at its commas."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].count("(") > joined[-1].count(")"):
            joined[-1] += f", {cell}"
        else:
            joined.append(cell)
    return joined


def _action_columns(cells: list[str]) -> list[int]:
    if cells[0].startswith("("):
        return []  # An action with a comment.
    columns = [i for i, cell in enumerate(cells) if _ACTION_HEADER.fullmatch(cell.lower())]
    return sorted(columns, key=lambda i: "action" not in cells[i].lower())


def _under_header(
    file: TextFile, header: _Row, rows: list[_Row], order: ArgumentOrder
) -> list[tuple[int, str]]:
    if file.text.count('"') % 2 and any("\n" in cell for row in rows for cell in row.cells):
        line = next(n for n, text in enumerate(file.text.split("\n"), 1) if text.count('"') % 2)
        raise InputError("the quotation mark opened here is never closed.", file.name, line)
    column = _action_columns(header.cells)[0]
    found = []
    for line, cells in rows:
        if line <= header.line or cells == header.cells or _RULE.fullmatch("".join(cells)):
            continue
        if column >= len(cells) or not cells[column]:
            raise InputError(
                f"this row has nothing under '{header.cells[column]}'.", file.name, line
            )
        arguments = order.places(cells[column], header.cells)
        words = [re.sub(r"[,;()]", " ", cells[i]) for i in arguments if i < len(cells)]
        found.append(
            (
                line,
                cells[column]
                if _ACTION.fullmatch(cells[column])
                else " ".join([cells[column], *words]),
            )
        )
    return found


def _by_content(rows: list[_Row], delimiter: str) -> list[tuple[int, str]] | None:
    """With no known header, each row starts with a time or a number, or is an action's words."""
    stamped = list(itertools.dropwhile(lambda row: not _STAMP.fullmatch(row.cells[0]), rows))
    titles = rows[: len(rows) - len(stamped)]
    if (
        stamped
        and len(titles) < _TITLE_ROWS
        and all(_STAMP.fullmatch(row.cells[0]) for row in stamped)
    ):
        width = min(len(row.cells) for row in stamped)
        columns = [
            i for i in range(width) if all(_ACTION.fullmatch(row.cells[i]) for row in stamped)
        ]
        # Where two columns could be the actions, or a "title" is one, nothing is guessed.
        if len(columns) == 1 and not any(
            _ACTION.fullmatch("".join(t.cells[columns[0] :][:1])) for t in titles
        ):
            return [(row.line, row.cells[columns[0]]) for row in stamped]
    if delimiter == "," and all(
        re.fullmatch(r"[\w-]*", cell) for row in rows for cell in row.cells
    ):
        return [(row.line, " ".join(row.cells)) for row in rows] if rows[1:] else None
    return None
