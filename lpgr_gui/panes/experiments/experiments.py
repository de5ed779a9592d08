"""The window for comparing methods on a data set."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QComboBox, QListWidget, QProgressBar, QPushButton, QSpinBox, QWidget

from lpgr_gui.look.banner import Banner
from lpgr_gui.look.notices import Notices
from lpgr_gui.look.path_field import PathField
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, Card, column, named, plain_label, row, set_choices
from lpgr_gui.panes.experiments.experiment_results import ExperimentResults
from lpgr_gui.state.experiment import Experiment
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.session import Session
from solver_core.experiments.variants import VARIANTS, variant
from solver_core.recognizers.settings import SOLVERS
from solver_core.reports.wording import count

_AT_FIRST = ("lp", "paper", "rg", "pom")


class Experiments(QWidget):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        library: Library,
        themes: Themes,
        preferences: Preferences,
        show_tasks: Callable[[str, Sequence[Path]], object],
    ) -> None:
        # With no parent, the main window can come in front of it to show a task.
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        parent.destroyed.connect(self.deleteLater)
        self.setWindowTitle("Experiments")
        self._session = session
        self._show_tasks = show_tasks
        self.experiment = Experiment()
        self.notices = Notices()
        self.folder = PathField("Folder of tasks", "A folder with tasks at any depth", folder=True)
        self.folder.edit.setMinimumWidth(120)
        self.folder.edit.setText(str(library.folders[-1]) if library.folders else "")
        self.methods = named(QListWidget(), "Methods")
        for name, (title, _) in VARIANTS.items():
            self.methods.addItem(title if name in title else f"{title} ({name})")
            state = Qt.CheckState.Checked if name in _AT_FIRST else Qt.CheckState.Unchecked
            self.methods.item(self.methods.count() - 1).setCheckState(state)
        self.solver = named(
            QComboBox(), "Solver", "Both give the same values. HiGHS is much faster."
        )
        set_choices(self.solver, list(SOLVERS.values()))
        self.solver.setCurrentText(SOLVERS["highs"])
        self.every = named(QSpinBox(), "Take one task in", "An even sample, for a quick look")
        self.every.setRange(1, 999)
        self.run = named(QPushButton("&Run"), "Run")
        self.run.clicked.connect(self._toggle)
        self.progress = named(QProgressBar(textVisible=False), "Progress")
        self.progress.setFixedHeight(10)
        self.caption = Caption()
        self.results = ExperimentResults(
            self.experiment,
            themes,
            Saver(self, self.notices, preferences),
            self._open_tasks,
        )
        self._arrange()
        self.experiment.changed.connect(self._refresh)
        self.folder.edit.textChanged.connect(self._refresh)
        self.methods.itemChanged.connect(self._refresh)
        self._refresh()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.experiment.runner.cancel()

    def _arrange(self) -> None:
        setup = Card("Set-up")
        hint = plain_label(
            "Settings that a method doesn't fix, such as ε, come from the main window.", wrap=True
        )
        options = row(
            plain_label("Solver"), self.solver, None, plain_label("One task in"), self.every
        )
        parts = (
            plain_label("Tasks", bold=True),
            self.folder,
            plain_label("Methods", bold=True),
            self.methods,
        )
        setup.arrange(
            column(*parts, hint, options, self.run, self.progress, self.caption, grow=self.methods)
        )
        setup.setFixedWidth(320)
        work = row(setup, self.results, grow=self.results)
        layout = column(Banner(self.notices), work, grow=work)
        layout.setContentsMargins(6, 6, 6, 6)
        self.setLayout(layout)
        self.resize(1100, 640)

    def _chosen(self) -> list[str]:
        return [
            n
            for i, n in enumerate(VARIANTS)
            if self.methods.item(i).checkState() == Qt.CheckState.Checked
        ]

    def _toggle(self) -> None:
        if self.experiment.runner.busy:
            self.experiment.runner.cancel()
        elif folder := self.folder.path:
            solver = list(SOLVERS)[self.solver.currentIndex()]
            base = replace(
                self._session.settings, solver=solver, observability=100, skip_unknown=False
            )
            self.notices.clear("run")
            self.experiment.start(
                folder, [variant(name, base) for name in self._chosen()], self.every.value()
            )

    def _refresh(self) -> None:
        experiment = self.experiment
        busy = experiment.runner.busy
        self.run.setText("&Cancel" if busy else "&Run")
        self.run.setAccessibleName("Cancel" if busy else "Run")
        self.run.setEnabled(busy or bool(self.folder.path and self._chosen()))
        self.progress.setRange(0, experiment.total or int(not busy))
        self.progress.setValue(experiment.done)
        tally = f"{experiment.done:,} of {count(experiment.total, 'result')}"
        failed = f", {len(experiment.errors)} failed" * bool(experiment.errors)
        self.caption.set_text(tally + failed if experiment.total else "Choose a folder, and run.")
        if experiment.errors and not busy:
            self.notices.error("run", experiment.errors[0])

    def _open_tasks(self, title: str, tasks: Iterable[str]) -> None:
        self._show_tasks(title, [Path(task) for task in sorted(set(tasks))])
