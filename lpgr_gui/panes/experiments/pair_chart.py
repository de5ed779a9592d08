"""Two methods against each other, task by task."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.panes.experiments.point_chart import OpenTasks, PointChart
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.outcomes import Outcome


class PairChart(PointChart):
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
        first, second = self.pair
        others = {outcome.task: outcome for outcome in self.outcomes(second)}
        self.points.clear()
        for outcome in self.outcomes(first):
            if outcome.task in others and (point := self._place(outcome, others[outcome.task])):
                self.points[point].append(outcome.task)
        self.data = [(f"{first}, {second}", *at, len(tasks)) for at, tasks in self.points.items()]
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
            self.set_round_ticks("bottom", top, both_ways=True)
        else:
            self.set_labels(f"h_Ω of {first}", f"h_Ω of {second}")
            self.set_range((0, top), (0, top))
            self.set_round_ticks("left", top)
            self.set_round_ticks("bottom", top)

    def _place(self, a: Outcome, b: Outcome) -> tuple[float, float] | None:
        if a.true_goal_cost is None or b.true_goal_cost is None:
            return None
        if not self._differences:
            return a.true_goal_cost, b.true_goal_cost
        ours, theirs = a.measures["agreement"], b.measures["agreement"]
        if ours is None or theirs is None:
            return None
        return a.true_goal_cost - b.true_goal_cost, round(ours - theirs, 2)
