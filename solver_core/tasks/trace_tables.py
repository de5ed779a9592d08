"""Finding the actions in a trace that was saved as CSV or TSV."""

import csv
import io
import re

from solver_core.errors import InputError
from solver_core.tasks.model import TextFile

_DELIMITERS = ("\t", ";", ",", "|")
_ACTION_HEADER = re.compile(r"(observed[ _-]?)?(action|operator|observation|obs)s?([ _-]?name)?")
_ARGUMENT_HEADER = re.compile(r"(arg|argument|param|parameter|object)s?[ _-]?\d*")
_TITLE_ROWS = 10

_Rows = list[tuple[int, list[str]]]


def table_actions(file: TextFile) -> list[tuple[int, str]] | None:
    """The line and text of each row's action, or None if the file is no table."""
    head = "\n".join(file.text.split("\n", 200)[:200])
    for delimiter in _DELIMITERS:
        try:
            top = _rows(TextFile(file.name, head), delimiter, strict=False)[:_TITLE_ROWS]
        except InputError:
            continue
        # A title such as "Observations" can look like a header, so the widest candidate wins.
        headers = [(sum(map(bool, c)), n, c) for n, c in top if _action_columns(c, delimiter)]
        if headers:
            width, line, header = max(headers)
            if width > 1 or delimiter == _DELIMITERS[-1] or not _has_header(head, _DELIMITERS):
                rows = [row for row in _rows(file, delimiter) if row[0] > line]
                return _actions(file, header, rows, delimiter)
    return None


def _has_header(head: str, delimiters: tuple[str, ...]) -> bool:
    """Whether some delimiter gives a header of more than one column."""
    lines = [line.replace('"', "") for line in head.split("\n")]
    cells = ([c.strip() for c in line.split(d)] for line in lines for d in delimiters)
    return any(sum(map(bool, row)) > 1 and _action_columns(row, "") for row in cells)


def _action_columns(cells: list[str], delimiter: str) -> list[int]:
    if (delimiter == ";" and not cells[0] and sum(map(bool, cells)) == 1) or "(" in cells[0][:1]:
        return []  # A comment, or an action with one.
    return [i for i, cell in enumerate(cells) if _ACTION_HEADER.fullmatch(cell.lower())]


def _rows(file: TextFile, delimiter: str, strict: bool = True) -> _Rows:
    reader = csv.reader(io.StringIO(file.text), delimiter=delimiter, skipinitialspace=True)
    rows = []
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells) and not cells[0].startswith("# "):
                rows.append((reader.line_num, cells))
    except csv.Error as error:
        raise InputError(f"can't read the table: {error}.", file.name, reader.line_num) from error
    if strict and file.text.count('"') % 2:
        line = next(n for n, text in enumerate(file.text.split("\n"), 1) if text.count('"') % 2)
        if any("\n" in cell for _, cells in rows for cell in cells):
            raise InputError("the quotation mark opened here is never closed.", file.name, line)
    return rows


def _actions(
    file: TextFile, header: list[str], rows: _Rows, delimiter: str
) -> list[tuple[int, str]]:
    # A column called "action" is a better guess than one called "observation".
    column = min(
        _action_columns(header, delimiter), key=lambda i: "action" not in header[i].lower()
    )
    arguments = [i for i, name in enumerate(header) if _ARGUMENT_HEADER.fullmatch(name.lower())]
    found = []
    for line, cells in rows:
        if cells == header:
            continue
        cells = _rejoin_call(cells, column)
        if column >= len(cells) or not cells[column]:
            raise InputError(f"this row has nothing under '{header[column]}'.", file.name, line)
        words = [re.sub(r"[,;()]", " ", cells[i]) for i in arguments if i < len(cells)]
        found.append((line, " ".join([cells[column], *words])))
    return found


def _rejoin_call(cells: list[str], column: int) -> list[str]:
    """Undo the split of an unquoted `move(a, b)` at its commas."""
    cells = list(cells)
    while column + 1 < len(cells) and cells[column].count("(") > cells[column].count(")"):
        cells[column] += ", " + cells.pop(column + 1)
    return cells
