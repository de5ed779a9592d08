"""Mean scores by data set, domain, observability and method."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from solver_core.experiments.jobs import Variant
from solver_core.experiments.online import Guess, calibration_error
from solver_core.experiments.outcomes import MEAN, MEASURES, ONLINE_MEASURES, Outcome, TableCell

CALIBRATION = "calibration_error"


@dataclass(frozen=True)
class Line:
    tasks: int
    errors: int
    means: dict[str, float | None]


class Summary:
    """As in the paper, the mean of a data set is over its cells, not over its tasks.

    Calibration error is no mean: it pools the guesses of all the tasks.
    """

    def __init__(self, variants: Sequence[Variant]) -> None:
        self.variants = tuple(variants)
        self.methods = [variant.label for variant in variants]
        self.online = any(variant.online for variant in variants)
        self.cells: dict[TableCell, dict[str, list[Outcome]]] = defaultdict(
            lambda: defaultdict(list)
        )
        self._measures = MEASURES + ONLINE_MEASURES * self.online
        self._lines: dict[tuple[TableCell, str], Line] = {}

    def __iter__(self) -> Iterator[Outcome]:
        return (each for cell in self.cells.values() for some in cell.values() for each in some)

    def add(self, outcome: Outcome) -> None:
        place, method = outcome.place, outcome.method
        self.cells[place][method].append(outcome)
        for changed in (place, *_means_over(place)):
            self._lines.pop((changed, method), None)

    def places(self) -> list[TableCell]:
        """Each data set's cells, then its mean at each level, then its overall mean."""
        means = {mean for place in self.cells for mean in _means_over(place)}
        return sorted({*self.cells, *means}, key=lambda place: place.order)

    def outcomes(self, place: TableCell, method: str) -> list[Outcome]:
        return [
            outcome for cell in self._within(place) for outcome in self.cells[cell].get(method, ())
        ]

    def guesses(self, place: TableCell, method: str) -> list[Guess]:
        return [guess for outcome in self.outcomes(place, method) for guess in outcome.guesses]

    def line(self, place: TableCell, method: str) -> Line:
        if (place, method) not in self._lines:
            outcomes = self.outcomes(place, method)
            if place.domain == MEAN:
                rows = [self.line(cell, method).means for cell in self._within(place)]
            else:
                rows = [outcome.measures for outcome in outcomes]
            means = {name: _mean(row.get(name) for row in rows) for name in self._measures}
            if self.online:
                means[CALIBRATION] = calibration_error(self.guesses(place, method))
            errors = sum(outcome.error is not None for outcome in outcomes)
            self._lines[place, method] = Line(len(outcomes), errors, means)
        return self._lines[place, method]

    def _within(self, place: TableCell) -> list[TableCell]:
        if place.domain != MEAN:
            return [place] * (place in self.cells)
        return [cell for cell in self.cells if place in _means_over(cell)]


def _means_over(cell: TableCell) -> tuple[TableCell, TableCell]:
    return TableCell(cell.data_set, MEAN, cell.level), TableCell(cell.data_set, MEAN, None)


def _mean(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return fmean(known) if known else None
