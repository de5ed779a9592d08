import csv
import io
import math

import pandas
import pytest

from solver_core.reports.table import Table, as_csv, as_delimited, as_latex, as_text


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", "a;=1", "＝1"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_no_cell_starts_a_formula_whatever_separator_the_spreadsheet_expects(name, separator):
    text = as_delimited(Table([name, "b"], [["x", name]]))
    cells = [
        cell.strip() for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row
    ]
    assert not [cell for cell in cells if cell.startswith(("=", "+", "-", "@", "＝"))]


def test_csv_keeps_greek_letters_and_numbers():
    data = as_csv(Table(["δ", "goal", "ok"], [[-1, "Γ, Ω", True], [math.inf, "b", False]]))
    assert data.startswith(b"\xef\xbb\xbf")
    frame = pandas.read_csv(io.BytesIO(data))
    assert (list(frame["δ"]), frame["goal"][0], frame["ok"].sum()) == ([-1, math.inf], "Γ, Ω", 1)


def test_latex_is_escaped():
    assert r"\textbackslash{}input\{x\} \& 5\% a\_b \\" in as_latex(
        Table(["a"], [[r"\input{x} & 5% a_b"]])
    )


def test_text_holds_no_control_characters():
    assert as_text(Table(["a"], [["\x1b[2J"]])) == "a\n [2J"
