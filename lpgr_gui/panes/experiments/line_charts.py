"""The plots with a line for each method: by observability, by prefix, and by probability."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.chart import SHARE_TICKS
from lpgr_gui.look.theme import Themes, goal_colour
from lpgr_gui.panes.experiments.point_chart import OpenTasks, PointChart
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.online import PREFIXES, bin_number, reliability
from solver_core.experiments.outcomes import MEAN, PRECISIONS, Outcome
from solver_core.experiments.summary import CALIBRATION
from solver_core.support.grouping import grouped

_SYMBOLS = ("o", "s", "t", "d", "star", "p", "t1", "h")
# Methods often tie, and a dashed line lets the one under it show.
_DASHES = (
    Qt.PenStyle.SolidLine,
    Qt.PenStyle.DashLine,
    Qt.PenStyle.DotLine,
    Qt.PenStyle.DashDotLine,
)
_SAMPLE_PIXELS = 70
_PERCENTS = [(percent, str(percent)) for percent in range(0, 101, 10)]


class _Point(NamedTuple):
    x: float
    y: float | None
    outcomes: Iterable[Outcome]
    size: float = 10


class _LineChart(PointChart):
    """Subclasses give each method's `line`. The key says `about`, or `lack` if none has a point."""

    about, lack = "click a point to open its tasks", ""
    x_range: tuple[float, float] = (0, 105)
    x_ticks: list[Any] = _PERCENTS

    def __init__(self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks) -> None:
        super().__init__(experiment, themes, open_tasks)
        self._legend = pg.LegendItem(frame=False)
        self._legend.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.axes.layout.addItem(self._legend, 4, 1)
        self._curves: list[Any] = []

    def line(self, method: str) -> list[_Point]:
        raise NotImplementedError

    def title(self, method: str) -> str:
        return self.experiment.title(method)

    def draw(self) -> None:
        methods = self.experiment.summary.methods
        self.points.clear()
        self.data.clear()
        self._legend.clear()
        lines = {m: {(p.x, p.y): p for p in self.line(m) if p.y is not None} for m in methods}
        titles = {method: self.title(method) for method in methods if lines[method]}
        widest = max(map(self.fontMetrics().horizontalAdvance, titles.values()), default=0)
        self._legend.setColumnCount(max(1, self.width() // (widest + _SAMPLE_PIXELS)))
        self._legend.setLabelTextColor(self.theme.ink)
        while len(self._curves) < len(methods):
            self._curves.append(self.axes.plot(antialias=True))
        for curve in self._curves:
            curve.setData([], [], symbolSize=0)
        for index, (curve, method) in enumerate(zip(self._curves, methods, strict=False)):
            line = lines[method]
            for where, point in line.items():
                self.points[where] += (tasks := [outcome.task for outcome in point.outcomes])
                self.data.append((method, *where, len(tasks)))
            colour = goal_colour(index)
            style = {
                "pen": pg.mkPen(colour, width=2, style=_DASHES[index % len(_DASHES)]),
                "symbol": _SYMBOLS[index % len(_SYMBOLS)],
                "symbolBrush": colour,
                "symbolPen": None,
            }
            if line:
                sizes = [point.size for point in line.values()]
                curve.setData(*map(list, zip(*line, strict=True)), symbolSize=sizes, **style)
                self._legend.addItem(pg.PlotDataItem(**style), titles[method])
        self._legend.setFixedHeight(self._legend.layout.preferredHeight())
        self.set_key(self.about if self.points else self.lack)
        self.set_range(self.x_range, (-0.03, 1.04))
        self.set_ticks("bottom", self.x_ticks)
        self.set_ticks("left", SHARE_TICKS)


class AgreementChart(_LineChart):
    name = "Agreement against observability"
    axis_labels = "observability (%)", "mean agreement"
    lack = "This needs tasks with reference sets, in folders named by observability."

    def line(self, method: str) -> list[_Point]:
        summary = self.experiment.summary
        return [
            _Point(p.level, summary.line(p, method).means["agreement"], summary.outcomes(p, method))
            for p in summary.places()
            if p[:2] == (self.data_set, MEAN) and p.level is not None
        ]


class PrefixChart(_LineChart):
    name = "Precision against the share of the trace seen"
    axis_labels = "share of the trace seen so far (%)", "mean precision"
    lack = "This needs an online run, on tasks with a true goal."

    def line(self, method: str) -> list[_Point]:
        summary = self.experiment.summary
        means, outcomes = summary.line(self.whole, method).means, self.outcomes(method)
        return [
            _Point(percent, means.get(measure), outcomes)
            for percent, measure in zip(PREFIXES, PRECISIONS, strict=True)
        ]


class ReliabilityChart(_LineChart):
    """A calibrated method lies on the diagonal. A larger point holds more of the guesses."""

    name = "Precision against probability"
    axis_labels = "probability of the likeliest goal", "precision"
    lack = "This needs an online run of lp or exact, on tasks with a true goal."
    about = "calibrated on the diagonal · larger points hold more guesses · click to open them"
    x_range, x_ticks = (0, 1.04), SHARE_TICKS

    def __init__(self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks) -> None:
        super().__init__(experiment, themes, open_tasks)
        self._diagonal = self.axes.plot([0, 1], [0, 1], antialias=True)

    def line(self, method: str) -> list[_Point]:
        guesses = self.experiment.summary.guesses(self.whole, method)
        by_bin = grouped(
            (number, outcome)
            for outcome in self.outcomes(method)
            for number in {bin_number(guess.probability) for guess in outcome.guesses}
        )
        return [
            _Point(probability, precision, by_bin[number], 5 + 22 * (held / len(guesses)) ** 0.5)
            for number, held, probability, precision in reliability(guesses)
        ]

    def title(self, method: str) -> str:
        error = self.experiment.summary.line(self.whole, method).means[CALIBRATION]
        return f"{super().title(method)}: error {error:.3f}"

    def draw(self) -> None:
        super().draw()
        self._diagonal.setPen(pg.mkPen(self.theme.muted, style=Qt.PenStyle.DashLine))
