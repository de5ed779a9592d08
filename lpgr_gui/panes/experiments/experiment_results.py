"""The table and the plots of an experiment."""

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QComboBox, QHeaderView, QPushButton, QTabWidget

from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.pictures import picture_makers
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, Card, column, named, plain_label, row, set_choices
from lpgr_gui.panes.experiments.line_charts import AgreementChart, PrefixChart, ReliabilityChart
from lpgr_gui.panes.experiments.pair_chart import DifferenceChart, PairChart
from lpgr_gui.panes.experiments.point_chart import OpenTasks, PointChart
from lpgr_gui.state.experiment import Experiment
from solver_core.experiments.outcomes import MEAN, SCORES, SIZES, TableCell
from solver_core.experiments.summary import CALIBRATION
from solver_core.experiments.tables import ONLINE_COLUMNS, full_table, heading
from solver_core.reports.table import Table, as_csv, shown

# The paper's symbol for each size, by the word that heads it.
_SIZES = dict(zip(("goals", "steps seen", "right goals"), SIZES, strict=True))
_TIPS = {
    "seen": "Observability: the share of the plan that is in the trace",
    "tasks": "How many tasks the row is the mean of",
    "goals": "|Γ|: candidate goals",
    "steps seen": "|Ω|: observations",
    "right goals": "|Γ*|: goals in the reference set",
}
_LEAD = ("domain", "seen", "tasks", *_SIZES)
_CHARTS: dict[str, type[PointChart]] = {
    "By observability": AgreementChart,
    "Bounds": PairChart,
    "Bounds and agreement": DifferenceChart,
    "By prefix": PrefixChart,
    "Reliability": ReliabilityChart,
}
_BEST = "▲"
_LOWER_IS_BETTER = ("spread", "seconds", "first_from", CALIBRATION)
_ABOUT = {
    "agreement": "How far the selected goals and the reference set overlap.",
    "accuracy": "The share of tasks in which the true goal is selected.",
    "spread": "How many goals are selected.",
    "seconds": "The time for a task's whole trace.",
    "ends_first": "The share of tasks in which the true goal is first, with no tie, at the end.",
    "first_from": "Where it ends first: the percentage of the trace from which it stays first.",
    CALIBRATION: "The mean gap between the top probability and the precision. Lower is better.",
}
_PRECISION = "How often the true goal is the likeliest. A tie of n counts 1/n."


class ResultsTable(DataTable):
    """Its first rows are `means`."""

    means = 0

    def emphasis(self, y: int, x: int) -> tuple[bool, bool]:
        return self.rows[y][x].startswith(_BEST) or (y < self.means and x == 0), y < self.means


class ExperimentResults(Card):
    def __init__(
        self, experiment: Experiment, themes: Themes, saver: Saver, open_tasks: OpenTasks
    ) -> None:
        super().__init__("Results")
        self._experiment = experiment
        self._saver = saver
        self._open_tasks = open_tasks
        self._places: list[TableCell] = []
        self.table = ResultsTable("Results", saver, self._exported)
        self.table.saved.connect(experiment.mark_saved)
        self.table.clicked.connect(self._open_row)
        self.table.activated.connect(self._open_row)
        charts = [make(experiment, themes, open_tasks) for make in _CHARTS.values()]
        self.charts, self.online_charts = charts[:3], charts[3:]
        self.tabs = named(QTabWidget(), "Table and plots")
        self.tabs.addTab(self.table, "Table")
        for title, chart in zip(_CHARTS, charts, strict=True):
            self.tabs.addTab(chart, title)
        self._measures: dict[str, str] = {}
        self.about = Caption()
        names = ("Data set", "Measure", "Compare", "With")
        self.data_set, self.measure, self.first, self.second = boxes = [
            named(QComboBox(), name) for name in names
        ]
        self._choices = [(plain_label(name), box) for name, box in zip(names, boxes, strict=True)]
        for box in boxes:
            box.activated.connect(self._refresh)
        self.save = named(QPushButton("&Save…"), "Save the table or plot")
        self.save.clicked.connect(self._save)
        choices = row(*(widget for pair in self._choices for widget in pair), None, self.save)
        self.arrange(column(choices, self.tabs, self.about, grow=self.tabs))
        self.tabs.currentChanged.connect(self._refresh)
        experiment.changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        summary = self._experiment.summary
        self._offer(summary.online)
        page = self.tabs.currentWidget()
        is_table, is_pair = page is self.table, isinstance(page, PairChart)
        self.about.setVisible(is_table)
        sets = sorted({place.data_set for place in summary.cells})
        set_choices(self.data_set, [name or "tasks" for name in sets])
        with_bounds = [v.label for v in summary.variants if v.settings.method in ("lp", "exact")]
        set_choices(self.first, with_bounds)
        set_choices(self.second, with_bounds[::-1])
        wanted = bool(sets), is_table, is_pair, is_pair
        for (label, box), visible in zip(self._choices, wanted, strict=True):
            label.setVisible(visible)
            box.setVisible(visible)
        self.save.setEnabled(bool(sets))
        data_set = sets[self.data_set.currentIndex()] if sets else ""
        for chart in (*self.charts, *self.online_charts):
            chart.data_set = data_set
            chart.pair = self.first.currentText(), self.second.currentText()
            chart.refresh()
        if is_table:
            self._fill(data_set)

    def _offer(self, online: bool) -> None:
        """The measures and plots that this run has."""
        measures = {heading(name): name for name in (*ONLINE_COLUMNS * online, *SCORES)}
        if measures != self._measures:
            self._measures = measures
            set_choices(self.measure, list(measures))
            self.measure.setCurrentText("precision" if online else SCORES[0])
            for chart in self.online_charts:
                self.tabs.setTabVisible(self.tabs.indexOf(chart), online)

    def _fill(self, data_set: str) -> None:
        summary, measure = self._experiment.summary, self._measures[self.measure.currentText()]
        self.about.set_text(
            f"{_ABOUT.get(measure, _PRECISION)} {_BEST} marks the best of each row."
        )
        places = [place for place in summary.places() if place.data_set == data_set]
        self._places = sorted(places, key=lambda place: place.domain != MEAN)
        titles = list(map(self._experiment.title, summary.methods))
        self.table.set_columns([*_LEAD, *titles], text=[0], tips=_TIPS)
        self.table.means = sum(place.domain == MEAN for place in places)
        self.table.set_rows([self._row(place, measure) for place in self._places])
        header, modes = self.table.header, QHeaderView.ResizeMode
        header.setSectionResizeMode(0, modes.Fixed)
        header.resizeSection(0, 110)
        for section in range(len(_LEAD), header.count()):
            header.resizeSection(
                section, max(70, header.sectionSizeFromContents(section).width() + 8)
            )

    def _row(self, place: TableCell, measure: str) -> list[str]:
        summary = self._experiment.summary
        lines = [summary.line(place, method) for method in summary.methods]
        decimals = 3 if measure in ("seconds", CALIBRATION) else 2
        scores = [shown(line.means[measure], decimals) for line in lines]
        known = [score for line in lines if (score := line.means[measure]) is not None]
        best = (min if measure in _LOWER_IS_BETTER else max)(known, default=None)
        # Where all tie, none is the best.
        marked = shown(best, decimals) if len(set(filter(None, scores))) > 1 else None
        return [
            "all domains" if place.domain == MEAN else place.domain,
            f"{place.level}%" if place.level else "all",
            f"{lines[0].tasks:,}",
            *(shown(lines[0].means[size], 1) for size in _SIZES.values()),
            *(f"{_BEST} {score}" if score == marked else score for score in scores),
        ]

    def _open_row(self, cell: QModelIndex) -> None:
        summary, place = self._experiment.summary, self._places[cell.row()]
        tasks = (each.task for name in summary.methods for each in summary.outcomes(place, name))
        self._open_tasks(f"{place.domain} {place.level or ''}".strip(), tasks)

    def _exported(self) -> Table | None:
        summary = self._experiment.summary
        return full_table(summary) if summary.cells else None

    def _save(self) -> None:
        if isinstance(chart := self.tabs.currentWidget(), PointChart):
            name = self.tabs.tabText(self.tabs.currentIndex()).lower()
            data = {".csv": lambda: as_csv(chart.table())}
            self._saver.offer(name, picture_makers(chart.size(), chart.paint_on) | data)
        else:
            self.table.save()
