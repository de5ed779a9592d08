"""Making a data set from a domain, a problem and goals."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QProgressBar,
    QSpinBox,
    QWidget,
)

from lpgr_gui.look.path_field import PathField
from lpgr_gui.look.widgets import named, plain_label
from lpgr_gui.state.document import Document
from lpgr_gui.state.files.library import Library
from lpgr_gui.state.work.background import Background
from solver_core.authoring.simulation import OBSERVED, SIMULATED
from solver_core.experiments.generating.generator import Headway, generate
from solver_core.experiments.generating.recipe import Recipe, default_name
from solver_core.support.cancel import Cancel
from solver_core.support.cores import cores
from solver_core.tasks.files.loader import load_files

_ABOUT = (
    "For each goal, this finds an optimal and a weighted A* plan, samples them at five levels of "
    "observability, adds noisy copies, and proves each task's reference set."
)


class GenerateDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, library: Library) -> None:
        super().__init__(parent)
        self.setWindowTitle("Generate a data set")
        self._document = document
        self._library = library
        self._notes: list[str] = []
        self.runner = Background()
        self.files = [
            PathField("Domain", "Empty: that of the open task"),
            PathField("Problem", "Empty: that of the open task"),
            PathField("Goals", "Empty: the open task's, or the problem's own"),
        ]
        self.out = PathField("Into folder", folder=True)
        self.numbers = [
            named(QSpinBox(maximum=10**9, value=Recipe.seed), "Seed"),
            named(QSpinBox(maximum=1_000, value=Recipe.extra_goals), "Extra goals"),
            named(QSpinBox(minimum=1, maximum=100, value=Recipe.samples), "Traces a level"),
        ]
        self.observe = named(QComboBox(), "Observe")
        self.observe.addItems(list(OBSERVED.values()))
        self.agent = named(QComboBox(), "Agent", "Only a steady agent's tasks get reference sets.")
        self.agent.addItems(list(SIMULATED.values()))
        self.progress = named(QProgressBar(value=0), "Progress")
        self.message = plain_label(_ABOUT, wrap=True)
        self.message.setMinimumHeight(self.fontMetrics().height() * 4)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.start = buttons.addButton("&Generate", QDialogButtonBox.ButtonRole.ActionRole)
        self.start.clicked.connect(self._toggle)
        form = QFormLayout(self)
        for field in (*self.files, self.out):
            form.addRow(field.edit.accessibleName(), field)
            field.edit.textChanged.connect(self._refresh)
        for box in (*self.numbers, self.agent, self.observe):
            form.addRow(box.accessibleName(), box)
        for widget in (self.progress, self.message, buttons):
            form.addRow(widget)
        self.runner.changed.connect(self._refresh)
        self.rejected.connect(self.runner.cancel)
        self._refresh()

    def _toggle(self) -> None:
        content, out = self._document.content, self.out.path
        if self.runner.busy:
            self.runner.cancel()
            self.message.setText("Stopped. Generate again to go on from here.")
            return
        assert out
        paths = [field.path for field in self.files if field.path]
        seed, extra_goals, samples = (box.value() for box in self.numbers)
        observe = list(OBSERVED)[self.observe.currentIndex()]
        agent = list(SIMULATED)[self.agent.currentIndex()]

        def work(cancel: Cancel) -> Iterator[Headway]:
            task = content.task if content and not paths else load_files(*paths)
            name = default_name(task)
            recipe = Recipe(
                task, name, out, seed, extra_goals, samples, observe=observe, agent=agent
            )
            return generate(recipe, cores(), cancel)

        self._notes = []
        self.message.setText("Finding the plans…")
        self.progress.setRange(0, 0)
        self.runner.start(work, self._advance, self.message.setText)

    def _advance(self, headway: Headway) -> None:
        self.progress.setRange(0, headway.total)
        self.progress.setValue(headway.done)
        self._notes += [headway.note] * bool(headway.note)
        state = "Proving the reference sets…"
        if done := headway.done == headway.total:
            state = f"{headway.total:,} tasks are ready, and in the task list."
        self.message.setText(" ".join([state, *self._notes[:2]]))
        if done and self.out.path:
            self._library.add_folder(self.out.path)

    def _refresh(self) -> None:
        domain, problem, goals = (field.path for field in self.files)
        source = (domain and problem) if domain or problem or goals else self._document.content
        busy, ready = self.runner.busy, self.out.path and source
        self.start.setText("&Stop" if busy else "&Generate")
        self.start.setEnabled(busy or bool(ready))
        if not busy and not self.progress.maximum():
            self.progress.setRange(0, 1)
