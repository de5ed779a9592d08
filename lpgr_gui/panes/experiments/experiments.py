"""The window for comparing methods on a data set."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QListWidget, QMessageBox, QProgressBar, QPushButton, QWidget

from lpgr_gui.look.banner import Banner
from lpgr_gui.look.path_field import PathField
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.theme import Themes
from lpgr_gui.look.widgets import Caption, Card, column, named, plain_label, row
from lpgr_gui.panes.experiments.experiment_results import ExperimentResults
from lpgr_gui.panes.experiments.experiment_settings import ExperimentSettings
from lpgr_gui.state.experiment import Experiment
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.files.preferences import Preferences
from lpgr_gui.state.notices import Notices
from solver_core.experiments.variants import VARIANTS, variant
from solver_core.reports.wording import count

_AT_FIRST = ("lp", "paper", "rg", "pom")


class Experiments(QWidget):
    def __init__(
        self,
        parent: QWidget,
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
        self.form = ExperimentSettings()
        self.run = named(QPushButton("&Run"), "Run")
        self.run.clicked.connect(self._toggle)
        self.progress = named(QProgressBar(textVisible=False), "Progress")
        self.progress.setFixedHeight(10)
        self.caption = Caption()
        self.results = ExperimentResults(
            self.experiment,
            themes,
            Saver(self, self.notices, preferences, lambda: self.experiment.name),
            self._open_tasks,
        )
        self._arrange()
        self.experiment.changed.connect(self._refresh)
        self.experiment.runner.changed.connect(self._tell_failures)
        self.folder.edit.textChanged.connect(self._refresh)
        self.folder.edit.textChanged.connect(lambda: self.notices.clear_all())
        self.methods.itemChanged.connect(self._refresh)
        self._refresh()

    def may_discard(self) -> bool:
        """Ask about results that were never saved."""
        if not self.experiment.unsaved:
            return True
        button = QMessageBox.StandardButton
        question = "The experiment's results aren't saved. Save their table?"
        choices = button.Save | button.Discard | button.Cancel
        answer = QMessageBox.question(self, "Unsaved results", question, choices, button.Save)
        if answer == button.Save:
            self.experiment.runner.cancel()
            self.results.table.save()
            self.setVisible(self.isVisible() or self.experiment.unsaved)  # It says what failed.
        return answer == button.Discard or not self.experiment.unsaved

    def closeEvent(self, event: QCloseEvent) -> None:
        self.experiment.runner.cancel()
        self.notices.clear_all()

    def _arrange(self) -> None:
        setup = Card("Set-up")
        tasks, methods = (plain_label(title, bold=True) for title in ("Tasks", "Methods"))
        choices = tasks, self.folder, methods, self.methods, self.form
        setup.arrange(column(*choices, self.run, self.progress, self.caption, grow=self.methods))
        setup.setFixedWidth(370)
        work = row(setup, self.results, grow=self.results)
        self.setLayout(column(Banner(self.notices), work, grow=work, margins=(6, 6, 6, 6)))
        self.resize(1180, 660)

    def _chosen(self) -> list[str]:
        states = (self.methods.item(i).checkState() for i in range(len(VARIANTS)))
        return list(compress(VARIANTS, (state == Qt.CheckState.Checked for state in states)))

    def _toggle(self) -> None:
        if self.experiment.runner.busy:
            self.experiment.runner.cancel()
        elif folder := self.folder.path:
            settings, online = self.form.settings, self.form.online.isChecked()
            variants = [variant(name, settings, online) for name in self._chosen()]
            self.notices.clear_all()
            self.experiment.start(folder, variants, self.form.every.value())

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

    def _tell_failures(self) -> None:
        """Once, as a run ends, so that a notice that was dismissed stays away."""
        if (errors := self.experiment.errors) and not self.experiment.runner.busy:
            more = f" ({len(errors) - 1:,} more failed.)" * (len(errors) > 1)
            self.notices.error("run", errors[0] + more)

    def _open_tasks(self, title: str, tasks: Iterable[str]) -> None:
        self._show_tasks(title, [Path(task) for task in sorted(set(tasks))])
