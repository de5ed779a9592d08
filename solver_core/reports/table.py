"""A table, and its forms as aligned text, CSV and LaTeX. Users' text stays text in each."""

import csv
import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

Datum = str | float | bool | None

_FORMULA_START = re.compile(r"^(?=\s*[=+\-@＝＋－＠]|[\t\r\n])")
# A spreadsheet set to another list separator starts a new cell at these.
_FORMULA_INSIDE = re.compile(r"(?<=[;\t\r\n])(?=[\s\"]*[=+\-@])")
_LATEX = {
    **{c: f"\\{c}" for c in "&%$#_{}"},
    **{c: f"{{{c}}}" for c in "[]*"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"$|$", "∞": r"$\infty$"},
    **{"Γ": r"$\Gamma$", "Ω": r"$\Omega$", "δ": r"$\delta$", "μ": r"$\mu$", "ε": r"$\epsilon$"},
    **{"Γ*": r"$\Gamma^*$", "Γ^LP": r"$\Gamma^{\mathrm{LP}}$"},
    **{"Γ^μ": r"$\Gamma^\mu$", "Γ^ε": r"$\Gamma^\epsilon$"},
}
_LATEX_SPECIAL = re.compile("|".join(map(re.escape, sorted(_LATEX, key=len, reverse=True))))


class Figure(str):
    """A number that is already written out, and is aligned as numbers are."""


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[Datum]]

    @staticmethod
    def of_records(records: Iterable[Mapping[str, Datum]]) -> "Table":
        """There is at least one record, and all have the same keys."""
        rows = list(records)
        return Table(list(rows[0]), [list(row.values()) for row in rows])

    def with_constants(self, constants: Mapping[str, Datum]) -> "Table":
        """Add columns that are the same in each row. Unlike a preamble, they keep a CSV regular."""
        added = {name: value for name, value in constants.items() if name not in self.header}
        return Table([*self.header, *added], [[*row, *added.values()] for row in self.rows])

    def is_text(self, column: int) -> bool:
        return any(type(row[column]) is str and row[column] for row in self.rows)


def shown(cell: Datum, decimals: int = 2) -> str:
    """A cell for people to read."""
    if isinstance(cell, bool):
        return "✓" if cell else ""
    if isinstance(cell, float):
        return "∞" if cell == math.inf else f"{cell:.{decimals}f}"
    return "" if cell is None else "".join(c if c.isprintable() else " " for c in str(cell))


def as_text(table: Table, decimals: int = 2) -> str:
    lines = [[shown(cell, decimals) for cell in row] for row in (table.header, *table.rows)]
    for column in range(len(table.header)):
        width = max(len(line[column]) for line in lines)
        align = str.ljust if table.is_text(column) else str.rjust
        for line in lines:
            line[column] = align(line[column], width)
    return "\n".join("  ".join(line).rstrip() for line in lines)


def as_delimited(table: Table, delimiter: str = ",") -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    writer.writerows(
        [_for_spreadsheet(cell) for cell in row] for row in (table.header, *table.rows)
    )
    return stream.getvalue()


def as_csv(table: Table) -> bytes:
    """With the byte-order mark that Excel needs to read UTF-8."""
    return as_delimited(table).encode("utf-8-sig", errors="replace")


def as_latex(table: Table, decimals: int = 2) -> str:
    """A `tabular` for the booktabs package."""

    def line(row: Sequence[Datum]) -> str:
        cells = (_LATEX_SPECIAL.sub(lambda m: _LATEX[m[0]], shown(c, decimals)) for c in row)
        return " & ".join(cells) + r" \\"

    columns = "".join("l" if table.is_text(i) else "r" for i in range(len(table.header)))
    start = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", line(table.header), r"\midrule"]
    return "\n".join([*start, *map(line, table.rows), r"\bottomrule", r"\end{tabular}", ""])


def _for_spreadsheet(cell: Datum) -> Datum:
    if isinstance(cell, str):
        return _FORMULA_INSIDE.sub("'", _FORMULA_START.sub("'", cell))
    if isinstance(cell, float):
        return round(cell, 6)
    return int(cell) if isinstance(cell, bool) else cell
