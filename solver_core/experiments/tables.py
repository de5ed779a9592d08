"""A summary as tables, to print and to save."""

import itertools
from collections.abc import Sequence

from solver_core.experiments.online import BINS, PREFIXES, reliability
from solver_core.experiments.outcomes import MEAN, MEASURES, ONLINE_MEASURES, PRECISIONS, SIZES
from solver_core.experiments.summary import CALIBRATION, Summary
from solver_core.reports.records import settings_record
from solver_core.reports.table import Datum, Table

ONLINE_COLUMNS = (*ONLINE_MEASURES, CALIBRATION)
_SHORT = {"agreement": "AGR", "accuracy": "ACC", "spread": "SPR", "seconds": "s"}
# A row's `observability` is the level of its folder.
_RENAMED = {"observability": "visible_percent"}
_LEAD = ("set", "domain", "observability", "method", "tasks", "errors")
_CHART_WIDTH = 40


def full_table(summary: Summary) -> Table:
    """A row for each cell and method, with every measure and every setting."""
    settings = _settings(summary)
    online = ONLINE_COLUMNS * summary.online
    return Table.of_records(
        row | settings[str(row["method"])] | extra
        for row, extra in zip(_rows(summary, MEASURES), _rows(summary, online), strict=True)
    )


def long_table(summary: Summary) -> Table:
    """`full_table` cut down for reading: the run's own measures, and ε if a method has one."""
    rows = _rows(summary, ONLINE_COLUMNS if summary.online else MEASURES)
    epsilons = {variant.label: variant.settings.epsilon for variant in summary.variants}
    if any(epsilons.values()):
        rows = [row | {"ε": epsilons[str(row["method"])]} for row in rows]
    table = Table.of_records(rows)
    short = [heading(name).removeprefix("precision ") for name in table.header]
    return Table(short, table.rows)


def heading(measure: str) -> str:
    """A column's name in words."""
    if measure in PRECISIONS:
        return f"precision at {PREFIXES[PRECISIONS.index(measure)]}%"
    return measure.replace("_", " ")


def wide_table(summary: Summary, measures: Sequence[str]) -> Table:
    """Methods side by side, as the paper prints them."""
    shared = [m for m in measures if m in SIZES]
    columns = [(summary.methods[0], m) for m in shared]
    columns += [(method, m) for method in summary.methods for m in measures if m not in shared]
    header = [m if m in shared else f"{method} {_SHORT[m]}" for method, m in columns]
    rows: list[list[Datum]] = [
        [*place, *(summary.line(place, method).means[m] for method, m in columns)]
        for place in summary.places()
    ]
    return Table(["set", "domain", "%", *header], rows)


def with_settings(wide: Table, summary: Summary) -> Table:
    """Each method's ε, and each other setting once unless the methods differ in it."""
    settings = _settings(summary)
    constants: dict[str, Datum] = {}
    for name, first in settings[summary.methods[0]].items():
        values = {f"{method} {name}": own[name] for method, own in settings.items()}
        constants |= values if name == "epsilon" or len({*values.values()}) > 1 else {name: first}
    return wide.with_constants(constants)


def reliability_table(summary: Summary) -> Table | None:
    """For each data set and method with probabilities, each bin's precision as a bar."""
    rows: list[list[Datum]] = [
        [
            place.data_set,
            method,
            f"{number / BINS:.1f}–{(number + 1) / BINS:.1f}",
            guesses,
            probability,
            precision,
            _bar(precision, probability),
        ]
        for place in summary.places()
        if place.domain == MEAN and place.level is None
        for method in summary.methods
        for number, guesses, probability, precision in reliability(summary.guesses(place, method))
    ]
    key = "# precision, | probability"
    header = ["set", "method", "bin", "guesses", "probability", "precision", key]
    return Table(header, rows) if rows else None


def _bar(length: float, mark: float) -> str:
    bar, at = ("#" * round(length * _CHART_WIDTH)).ljust(_CHART_WIDTH), round(mark * _CHART_WIDTH)
    return f"{bar[:at]}|{bar[at:]}"


def _rows(summary: Summary, measures: Sequence[str]) -> list[dict[str, Datum]]:
    rows: list[dict[str, Datum]] = []
    for place, method in itertools.product(summary.places(), summary.methods):
        line = summary.line(place, method)
        values = *place, method, line.tasks, line.errors, *(line.means[m] for m in measures)
        rows.append(dict(zip((*_LEAD, *measures), values, strict=True)))
    return rows


def _settings(summary: Summary) -> dict[str, dict[str, Datum]]:
    return {
        variant.label: {
            _RENAMED.get(name, name): value
            for name, value in settings_record(variant.settings).items()
            if name != "method"
        }
        for variant in summary.variants
    }
