"""The paper's two figures, which compare two methods on the true goal of each task."""

import pyqtgraph as pg

from lpgr_gui.look.theme import Themes, faded
from lpgr_gui.panes.experiments.point_chart import OpenTasks, PointChart
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.outcomes import Outcome

_KEY = "for the true goal · larger points hold more tasks · click to open them"


class PairChart(PointChart):
    """One method's h_Ω against the other's."""

    name = "h Ω against h Ω"
    guides: tuple[int, ...] = (45,)

    def __init__(self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks) -> None:
        super().__init__(experiment, themes, open_tasks)
        for angle in self.guides:
            self.add_guide(angle, muted=True)
        self._scatter = pg.ScatterPlotItem(pen=None)
        self.axes.addItem(self._scatter)

    def draw(self) -> None:
        first, second = self.pair
        others = {outcome.task: outcome for outcome in self.outcomes(second)}
        self.points.clear()
        for outcome in self.outcomes(first):
            if outcome.task in others and (point := self.place(outcome, others[outcome.task])):
                self.points[point].append(outcome.task)
        self.data = [(f"{first}, {second}", *at, len(tasks)) for at, tasks in self.points.items()]
        xs, ys = [x for x, _ in self.points], [y for _, y in self.points]
        sizes = [min(22, 4 + 2 * round(len(tasks) ** 0.4)) for tasks in self.points.values()]
        self._scatter.setData(xs, ys, size=sizes, brush=faded(self.theme.accent, 0.55))
        self.set_key(_KEY if xs else "This needs two LP methods, on tasks with a true goal.")
        self.mark_axes(f"h_Ω of {first}", f"h_Ω of {second}")

    def place(self, a: Outcome, b: Outcome) -> tuple[float, float] | None:
        x, y = a.true_goal_cost, b.true_goal_cost
        return None if x is None or y is None else (x, y)

    def mark_axes(self, first: str, second: str) -> None:
        top = max((abs(value) for point in self.points for value in point), default=1) + 1
        self.set_labels(first, second)
        self.set_range((0, top), (0, top))
        self.set_round_ticks("left", top)
        self.set_round_ticks("bottom", top)


class DifferenceChart(PairChart):
    name = "Difference in h Ω against difference in agreement"
    guides = 0, 90

    def place(self, a: Outcome, b: Outcome) -> tuple[float, float] | None:
        costs = super().place(a, b)
        ours, theirs = a.measures.get("agreement"), b.measures.get("agreement")
        if costs is None or ours is None or theirs is None:
            return None
        return costs[0] - costs[1], round(ours - theirs, 2)

    def mark_axes(self, first: str, second: str) -> None:
        top = max((abs(x) for x, _ in self.points), default=1) + 1
        self.set_labels(f"{first} − {second}", "difference in agreement")
        self.set_range((-top, top), (-1.08, 1.08))
        self.set_ticks("left", [(step / 2, f"{step / 2:g}") for step in range(-2, 3)])
        self.set_round_ticks("bottom", top, both_ways=True)
