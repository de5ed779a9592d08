"""Programs as the LP files that PuLP writes for CBC.

Building PuLP's objects takes longer than CBC's solve. Most rows and costs recur from program to
program, so PuLP formulates each of them once, and the text is kept.
"""

import math
from collections.abc import Sequence

import pulp

from solver_core.lp.program import Column, Program, Row

_KEPT_CHARACTERS = 8 * 2**20


class PulpText:
    def __init__(self) -> None:
        self._model = pulp.LpProblem("lpgr", pulp.LpMinimize)
        self._variables: list[pulp.LpVariable] = []
        self._rows: dict[Row, str] = {}
        self._characters = 0
        # By the first column's number: the latest columns, their costs, and their upper bounds.
        self._columns: dict[int, tuple[Sequence[Column], str, str]] = {}

    def of(self, program: Program) -> str:
        """CBC numbers the columns and the rows as the program does."""
        # PuLP sorts a sum by name, and CBC numbers columns as it meets them.
        for index in range(len(self._variables), program.width):
            self._variables.append(self._model.add_variable(f"x{index:07}"))
        if self._characters > _KEPT_CHARACTERS + 400 * program.width:
            self._rows, self._characters = {}, 0
        parts = [(0, program.base.columns)] if program.base else []
        parts.append((program.width - len(program.columns), program.columns))
        costs, uppers = zip(*(self._of_columns(*part) for part in parts if part[1]), strict=True)
        known, variables = self._rows, self._variables
        lines = ["Minimize\ncost:", *costs, "Subject To\n"]
        lines += [known.get(row) or self._of_row(row) for row in program.all_rows()]
        lines += ["Bounds\n", *uppers]
        lines += [f"{variables[i].name} >= {least}\n" for i, least in program.lower_bounds.items()]
        if program.integer:
            lines += ["Generals\n", *(f"{v.name}\n" for v in variables[: program.width])]
        return "".join([*lines, "End\n"])

    def _of_columns(self, first: int, columns: Sequence[Column]) -> tuple[str, str]:
        known = self._columns.get(first)
        if known is None or (known[0] is not columns and known[0] != columns):
            pairs = list(zip(self._variables[first:], columns, strict=False))
            total = pulp.LpAffineExpression((variable, column.cost) for variable, column in pairs)
            costs = total.asCplexLpAffineExpression("").removeprefix(":")
            sign = " +" if first and columns[0].cost >= 0 else ""
            uppers = "".join(f"{v.name} <= {c.upper}\n" for v, c in pairs if c.upper < math.inf)
            known = self._columns[first] = columns, sign + costs, uppers
        return known[1:]

    def _of_row(self, row: Row) -> str:
        terms = zip(map(self._variables.__getitem__, row.columns), row.weights, strict=True)
        total = pulp.LpAffineExpression(terms)
        constraint = pulp.LpConstraint(total, pulp.LpConstraintGE, rhs=row.lower)
        text: str = constraint.asCplexLpConstraint("").removeprefix(":")
        self._rows[row] = text
        self._characters += len(text) + 200
        return text
