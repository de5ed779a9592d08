"""A program in the CPLEX LP format, with each row's reason as a comment."""

import math
import re
import textwrap
from collections.abc import Iterable
from decimal import Context
from fractions import Fraction

from solver_core.lp.program import Program


def lp_text(program: Program, title: str, unit: Fraction = Fraction(1)) -> str:
    """The costs are multiplied by `unit`."""
    columns = program.all_columns()
    # The number keeps names apart once the format's forbidden characters are gone.
    names = [
        f"y{i}_{re.sub(r'[^a-zA-Z0-9]+', '_', str(c.name)).strip('_')[:80]}"
        for i, c in enumerate(columns)
    ]

    def total(label: str, terms: Iterable[tuple[int, Fraction | int]], end: str = "") -> list[str]:
        parts = [f"{'-' if w < 0 else '+'}~{decimal_text(max(w, -w))}~{names[i]}" for i, w in terms]
        return _wrap(f"{label}: {' '.join(parts or [f'0~{name}' for name in names[:1]])} {end}")

    lines = [*_comment(title), "Minimize"]
    lines += total("cost", ((i, Fraction(c.cost) * unit) for i, c in enumerate(columns)))
    lines.append("Subject To")
    for number, row in enumerate(program.every_row()):
        terms = zip(row.columns, row.weights, strict=True)
        lines += [*_comment(row.reason), *total(f"r{number}", terms, f">=~{row.lower}")]
    lines.append("Bounds")
    lines += [f" {names[i]} >= {least}" for i, least in program.lower_bounds.items()]
    lines += [f" {names[i]} <= {c.upper:.12g}" for i, c in enumerate(columns) if c.upper < math.inf]
    if program.integer:
        lines += ["General", *_wrap(" ".join(names))]
    return "\n".join([*lines, "End", ""])


def decimal_text(number: Fraction | int) -> str:
    """With every digit of a cost, however large."""
    if number.denominator == 1:
        return str(number.numerator)
    digits = Context(prec=len(str(number)) + 40)
    return f"{digits.divide(number.numerator, number.denominator):f}"


def _wrap(text: str) -> list[str]:
    """Some readers limit the line length. A `~` is a space where no line may end."""
    lines = textwrap.wrap(
        text, 200, initial_indent=" ", subsequent_indent="   ", break_on_hyphens=False
    )
    return [line.replace("~", " ") for line in lines]


def _comment(text: str) -> list[str]:
    plain = " ".join(text.replace("…", "...").split()).encode("ascii", "replace").decode()
    return [f"\\ {line}" for line in textwrap.wrap(plain, 200)]
