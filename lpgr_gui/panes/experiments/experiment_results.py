"""The table and the plots of an experiment."""

from PySide6.QtWidgets import QComboBox, QHeaderView, QPushButton, QTabWidget

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.pictures import picture_makers
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Card, column, named, plain_label, row, set_choices
from lpgr_gui.panes.experiments.experiment_charts import AgreementChart, OpenTasks, PairChart
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.summary import MEAN, MEASURES, Place
from solver_core.reports.table import Table, shown

_SIZES = MEASURES[:3]
_TIPS = {
    "%": "Observability",
    "|Γ|": "Candidate goals",
    "|Ω|": "Observations",
    "|Γ*|": "Goals in the reference set",
}


class ExperimentResults(Card):
    def __init__(
        self, experiment: Experiment, themes: Themes, saver: Saver, open_tasks: OpenTasks
    ) -> None:
        super().__init__("Results")
        self._experiment = experiment
        self._saver = saver
        self._open_tasks = open_tasks
        self._places: list[Place] = []
        self.table = DataTable("Results", saver, self._exported)
        self.table.cellClicked.connect(self._open_row)
        self.table.cellActivated.connect(self._open_row)
        self.charts = [
            AgreementChart(experiment, themes, open_tasks),
            PairChart(experiment, themes, open_tasks, differences=False),
            PairChart(experiment, themes, open_tasks, differences=True),
        ]
        self.tabs = named(QTabWidget(), "Table and plots")
        self.tabs.addTab(self.table, "Table")
        for chart, title in zip(
            self.charts, ("By observability", "Bounds", "Bounds and agreement"), strict=True
        ):
            self.tabs.addTab(chart, title)
        names = ("Data set", "Measure", "Compare", "With")
        self.data_set, self.measure, self.first, self.second = boxes = [
            named(QComboBox(), name) for name in names
        ]
        self._choices = [(plain_label(name), box) for name, box in zip(names, boxes, strict=True)]
        set_choices(self.measure, MEASURES[3:])
        for box in boxes:
            box.activated.connect(self._refresh)
        self.save = named(QPushButton("&Save…"), "Save the table or plot")
        self.save.clicked.connect(self._save)
        heading = row(*(widget for pair in self._choices for widget in pair), None, self.save)
        self.arrange(column(heading, self.tabs, grow=self.tabs))
        self.tabs.currentChanged.connect(self._refresh)
        experiment.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        summary, tab = self._experiment.summary, self.tabs.currentIndex()
        sets = sorted({place.data_set for place in summary.cells})
        set_choices(self.data_set, [name or "tasks" for name in sets])
        with_bounds = [
            v.label for v in self._experiment.variants if v.settings.method in ("lp", "exact")
        ]
        set_choices(self.first, with_bounds)
        set_choices(self.second, with_bounds[::-1])
        for pair, visible in zip(
            self._choices, (bool(sets), tab == 0, tab > 1, tab > 1), strict=True
        ):
            for widget in pair:
                widget.setVisible(visible)
        self.save.setEnabled(bool(sets))
        data_set = sets[self.data_set.currentIndex()] if sets else ""
        for chart in self.charts:
            chart.data_set, chart.pair = (
                data_set,
                (self.first.currentText(), self.second.currentText()),
            )
            chart.refresh()
        if tab == 0:
            self._fill(data_set)

    def _fill(self, data_set: str) -> None:
        summary, measure = self._experiment.summary, self.measure.currentText()
        places = [place for place in summary.places() if place.data_set == data_set]
        self._places = sorted(places, key=lambda place: place.domain != MEAN)
        rows = []
        for place in self._places:
            means = [summary.line(place, method).means for method in summary.methods]
            cells = [*(means[0][size] for size in _SIZES), *(mean[measure] for mean in means)]
            decimals = 3 if measure == "seconds" else 2
            rows.append(
                [place.domain, str(place.level or "all"), *(shown(c, decimals) for c in cells)]
            )
        self.table.set_columns(["domain", "%", *_SIZES, *summary.methods], text=[0], tips=_TIPS)
        self.table.header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.header.setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        self.table.header.setMinimumSectionSize(62)
        self.table.set_rows(rows)

    def _open_row(self, line: int) -> None:
        summary, place = self._experiment.summary, self._places[line]
        tasks = (
            outcome.task
            for method in summary.methods
            for outcome in summary.outcomes(place, method)
        )
        self._open_tasks(f"{place.domain} {place.level or ''}".strip(), tasks)

    def _exported(self) -> Table | None:
        experiment = self._experiment
        return (
            experiment.summary.long_table(experiment.variants) if experiment.summary.cells else None
        )

    def _save(self) -> None:
        if isinstance(chart := self.tabs.currentWidget(), Chart):
            self._saver.offer("plot", picture_makers(chart.size(), chart.paint_on))
        else:
            self.table.save()
