"""What the plots of an experiment share: a click on a point opens its tasks."""

from collections import defaultdict
from collections.abc import Callable, Iterable

from PySide6.QtGui import QMouseEvent

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.theme import Themes
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.outcomes import MEAN, Outcome, TableCell
from solver_core.reports.table import Table

OpenTasks = Callable[[str, Iterable[str]], object]

_REACH_PIXELS = 14


class PointChart(Chart):
    """`points` holds the tasks behind each point that is drawn.

    `data` has each point's series, position and number of tasks.
    """

    def __init__(self, experiment: Experiment, themes: Themes, open_tasks: OpenTasks) -> None:
        super().__init__(themes)
        self.experiment = experiment
        self.data_set = ""
        self.pair = ("", "")
        self.points: defaultdict[tuple[float, float], list[str]] = defaultdict(list)
        self.data: list[tuple[str, float, float, int]] = []
        self._open_tasks = open_tasks
        self.axes.getAxis("left").setWidth(56)

    @property
    def whole(self) -> TableCell:
        return TableCell(self.data_set, MEAN, None)

    def outcomes(self, method: str) -> list[Outcome]:
        return self.experiment.summary.outcomes(self.whole, method)

    def table(self) -> Table:
        """A row for each point."""
        names = ["series", *self.axis_labels, "tasks"]
        return Table(names, [list(row) for row in self.data]).with_constants({"set": self.data_set})

    def depicts(self) -> object:
        return self.experiment.version, self.data_set, self.pair

    def clicked(self, x: float, y: float) -> None:
        here = self.point(x, y)
        distances = {point: (self.point(*point) - here).manhattanLength() for point in self.points}
        if distances and min(distances.values()) <= _REACH_PIXELS:
            x, y = min(distances, key=distances.__getitem__)
            self._open_tasks(f"point {round(x, 2):g}, {round(y, 2):g}", self.points[x, y])

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        event.ignore()
