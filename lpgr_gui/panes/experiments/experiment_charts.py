"""The plots of an experiment. A click on a point opens its tasks."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.theme import Themes, faded, goal_colour
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.summary import MEAN, Outcome, Place

OpenTasks = Callable[[str, Iterable[str]], object]

_REACH_PIXELS = 14
_SYMBOLS = ("o", "s", "t", "d", "star", "p", "t1", "h")


class _PointChart(Chart):
    """`points` holds the tasks behind each point that is drawn."""

    def __init__(
        self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks, name: str
    ) -> None:
        super().__init__(themes, name, "", "", "")
        self.experiment = experiment
        self.data_set = ""
        self.pair = ("", "")
        self.points: defaultdict[tuple[float, float], list[str]] = defaultdict(list)
        self._open_tasks = open_tasks
        self.axes.getAxis("left").setWidth(56)

    def depicts(self) -> object:
        return self.experiment.version, self.data_set, self.pair

    def clicked(self, x: float, y: float) -> None:
        here = self.point(x, y)
        distances = {point: (self.point(*point) - here).manhattanLength() for point in self.points}
        if (
            distances
            and distances[nearest := min(distances, key=distances.__getitem__)] <= _REACH_PIXELS
        ):
            self._open_tasks(
                f"point {nearest[0]:g}, {round(nearest[1], 2):g}", self.points[nearest]
            )

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        event.ignore()


class AgreementChart(_PointChart):
    def __init__(self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks) -> None:
        super().__init__(experiment, themes, open_tasks, "Agreement against observability")
        self.set_labels("observability (%)", "mean agreement")
        self._legend = self.axes.addLegend(offset=(-8, -8), colCount=3)
        self._curves: list[Any] = []

    def draw(self) -> None:
        summary = self.experiment.summary
        places = [
            p for p in summary.places() if p[:2] == (self.data_set, MEAN) and p.level is not None
        ]
        self.points.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(self.theme.ink)
        while len(self._curves) < len(summary.methods):
            self._curves.append(self.axes.plot(antialias=True))
        for curve in self._curves:
            curve.setData([], [])
        for index, (curve, method) in enumerate(zip(self._curves, summary.methods, strict=False)):
            means = {place: summary.line(place, method).means["agreement"] for place in places}
            line = {
                (place.level or 0, mean): place for place, mean in means.items() if mean is not None
            }
            for point, place in line.items():
                self.points[point] += [outcome.task for outcome in summary.outcomes(place, method)]
            colour, symbol = goal_colour(index), _SYMBOLS[index % len(_SYMBOLS)]
            style = {
                "pen": pg.mkPen(colour, width=2),
                "symbol": symbol,
                "symbolBrush": colour,
                "symbolPen": None,
            }
            curve.setData([x for x, _ in line], [y for _, y in line], **style)
            self._legend.addItem(curve, method)
        self.set_key(
            "click a point to open its tasks"
            if self.points
            else "This needs tasks with reference sets, in folders named by observability."
        )
        self.set_range((0, 105), (-0.02, 1.04))
        self.set_ticks("bottom", [(level, str(level)) for level in range(0, 101, 10)])
        self.set_ticks("left", [(step / 5, f"{step / 5:g}") for step in range(6)])


class PairChart(_PointChart):
    """The paper's two figures, for the true goal of each task under two methods.

    One sets h_Ω against h_Ω. The one of `differences` sets their gap against that in agreement.
    """

    def __init__(
        self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks, differences: bool
    ) -> None:
        name = (
            "Difference in h Ω against difference in agreement"
            if differences
            else "h Ω against h Ω"
        )
        super().__init__(experiment, themes, open_tasks, name)
        self._differences = differences
        self._guides = [
            pg.InfiniteLine(pos=(0, 0), angle=a) for a in ((0, 90) if differences else (45,))
        ]
        self._scatter = pg.ScatterPlotItem(pen=None)
        for item in (*self._guides, self._scatter):
            self.axes.addItem(item)

    def draw(self) -> None:
        (first, second), whole = self.pair, Place(self.data_set, MEAN, None)
        summary = self.experiment.summary
        others = {outcome.task: outcome for outcome in summary.outcomes(whole, second)}
        self.points.clear()
        for outcome in summary.outcomes(whole, first):
            if outcome.task in others and (point := self._place(outcome, others[outcome.task])):
                self.points[point].append(outcome.task)
        xs, ys = [x for x, _ in self.points], [y for _, y in self.points]
        sizes = [min(22, 4 + 2 * round(len(tasks) ** 0.4)) for tasks in self.points.values()]
        self._scatter.setData(xs, ys, size=sizes, brush=faded(self.theme.accent, 0.55))
        for guide in self._guides:
            guide.setPen(pg.mkPen(self.theme.muted, style=Qt.PenStyle.DashLine))
        empty = "This needs two LP methods, on tasks with a true goal."
        self.set_key(
            "for the true goal · larger points hold more tasks · click to open them"
            if xs
            else empty
        )
        top = max(map(abs, xs if self._differences else xs + ys), default=1) + 1
        if self._differences:
            self.set_labels(f"h_Ω of {first} − h_Ω of {second}", "difference in agreement")
            self.set_range((-top, top), (-1.08, 1.08))
            self.set_ticks("left", [(step / 2, f"{step / 2:g}") for step in range(-2, 3)])
            self.set_whole_ticks("bottom", top, both_ways=True)
        else:
            self.set_labels(f"h_Ω of {first}", f"h_Ω of {second}")
            self.set_range((0, top), (0, top))
            self.set_whole_ticks("left", top)
            self.set_whole_ticks("bottom", top)

    def _place(self, a: Outcome, b: Outcome) -> tuple[float, float] | None:
        if a.true_goal_cost is None or b.true_goal_cost is None:
            return None
        if not self._differences:
            return a.true_goal_cost, b.true_goal_cost
        ours, theirs = a.measures["agreement"], b.measures["agreement"]
        if ours is None or theirs is None:
            return None
        return a.true_goal_cost - b.true_goal_cost, round(ours - theirs, 2)
