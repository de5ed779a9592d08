"""Mean scores by data set, domain, observability and method."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from statistics import fmean
from typing import NamedTuple

from solver_core.experiments.jobs import Record, Variant
from solver_core.reports.records import settings_record
from solver_core.reports.table import Cell, Table

MEASURES = ("|Γ|", "|Ω|", "|Γ*|", "agreement", "accuracy", "spread", "seconds")
MEAN = "mean"

_SET = re.compile(r"(.+?)-((?:sub)?optimal(?:-old)?(?:-noisy)?)")


class Place(NamedTuple):
    """A cell of the paper's tables."""

    data_set: str
    domain: str
    level: int | None

    @staticmethod
    def of(task: str) -> "Place":
        """From `<domain>-<set>/<observability>/<task>`, or else the folder's name."""
        folder = PurePath(task).parent
        level = int(folder.name) if re.fullmatch("[0-9]{1,3}", folder.name) else None
        name = folder.name if level is None else folder.parent.name
        match = _SET.fullmatch(name)
        return Place(match[2], match[1], level) if match else Place("", name or ".", level)

    @property
    def order(self) -> tuple[str, bool, str, int]:
        return self.data_set, self.domain == MEAN, self.domain, self.level or 1000


@dataclass(frozen=True)
class Outcome:
    """The little of a record that tables and plots need. A failed task has no measures."""

    task: str
    place: Place
    method: str
    measures: dict[str, float | None]
    true_goal_cost: float | None = None
    error: str | None = None

    @staticmethod
    def of(record: Record) -> "Outcome":
        task, place, method = record["task"], Place.of(record["task"]), record["method"]
        if "error" in record:
            return Outcome(task, place, method, {}, error=record["error"])
        reference, true_goal = record["reference"], record["true_goal"]
        sizes = (record["goals"], record["visible"], reference)
        values = [None if items is None else len(items) for items in sizes]
        values += [record[measure] for measure in MEASURES[3:]]
        cost = None if true_goal is None else record["goals"][true_goal]["h_obs"]
        return Outcome(task, place, method, dict(zip(MEASURES, values, strict=True)), cost)


@dataclass(frozen=True)
class Line:
    tasks: int
    errors: int
    means: dict[str, float | None]


class Summary:
    """As in the paper, the mean of a data set is over its cells, not over its tasks."""

    def __init__(self, methods: Sequence[str]) -> None:
        self.methods = list(methods)
        self.cells: dict[Place, dict[str, list[Outcome]]] = defaultdict(lambda: defaultdict(list))
        self._lines: dict[tuple[Place, str], Line] = {}

    def add(self, outcome: Outcome) -> None:
        self.cells[outcome.place][outcome.method].append(outcome)
        self._lines.pop((outcome.place, outcome.method), None)

    def places(self) -> list[Place]:
        """Each data set's cells, then its mean at each level, then its overall mean."""
        means = {Place(p.data_set, MEAN, level) for p in self.cells for level in (p.level, None)}
        return sorted({*self.cells, *means}, key=lambda place: place.order)

    def outcomes(self, place: Place, method: str) -> list[Outcome]:
        return [
            outcome for cell in self._within(place) for outcome in self.cells[cell].get(method, ())
        ]

    def line(self, place: Place, method: str) -> Line:
        lines = [self._cell_line(cell, method) for cell in self._within(place)]
        tasks, errors = sum(x.tasks for x in lines), sum(x.errors for x in lines)
        return Line(tasks, errors, _means([line.means for line in lines]))

    def long_table(self, variants: Sequence[Variant] = ()) -> Table:
        """A row for each cell and method, with every measure and the `variants`' settings."""
        settings = {variant.label: settings_record(variant.settings) for variant in variants}
        names = [name for name in next(iter(settings.values()), {}) if name != "method"]
        rows: list[list[Cell]] = []
        for place in self.places():
            for method in self.methods:
                line = self.line(place, method)
                rows.append([*place, method, line.tasks, line.errors, *line.means.values()])
                rows[-1] += [settings[method][name] for name in names]
        return Table(
            ["set", "domain", "observability", "method", "tasks", "errors", *MEASURES, *names], rows
        )

    def wide_table(self, measures: Sequence[str]) -> Table:
        """Methods side by side, as the paper prints them."""
        shared = [m for m in measures if m in MEASURES[:3]]
        columns = [(self.methods[0], m) for m in shared]
        columns += [(method, m) for method in self.methods for m in measures if m not in shared]
        short = {"agreement": "AGR", "accuracy": "ACC", "spread": "SPR", "seconds": "s"}
        header = [m if m in shared else f"{method} {short[m]}" for method, m in columns]
        rows: list[list[Cell]] = []
        for place in self.places():
            lines = {method: self.line(place, method) for method in self.methods}
            rows.append([*place, *(lines[method].means[m] for method, m in columns)])
        return Table(["set", "domain", "%", *header], rows)

    def _within(self, place: Place) -> list[Place]:
        if place.domain != MEAN:
            return [place]
        return [
            c for c in self.cells if c.data_set == place.data_set and place.level in (None, c.level)
        ]

    def _cell_line(self, place: Place, method: str) -> Line:
        if (place, method) not in self._lines:
            outcomes = self.cells[place][method]
            errors = sum(outcome.error is not None for outcome in outcomes)
            means = _means([outcome.measures for outcome in outcomes])
            self._lines[place, method] = Line(len(outcomes), errors, means)
        return self._lines[place, method]


def _means(rows: Sequence[dict[str, float | None]]) -> dict[str, float | None]:
    return {measure: _mean(row.get(measure) for row in rows) for measure in MEASURES}


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
