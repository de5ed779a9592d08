"""Choosing a true goal, and the kind of agent that heads for it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from lpgr_gui.look.widgets import named, plain_label
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.authoring import Authoring
from solver_core.authoring.simulation import OBSERVED, SIMULATED
from solver_core.reports.wording import letter, shortened

_ABOUT = (
    "What is observed takes the place of the trace, and Undo brings it back. Then hide some of it "
    "with Seen, or add stray observations with Sensor."
)


class SimulateDialog(QDialog):
    def __init__(self, parent: QWidget, answer: Answer, goal: int, authoring: Authoring) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Simulate an agent")
        self.goal = named(QComboBox(), "True goal")
        self.goal.addItems(
            [
                f"{letter(i)}:  {shortened(text, 60)}"
                for i, text in zip(answer.marks, answer.labels, strict=True)
            ]
        )
        self.goal.setCurrentIndex(goal)
        self.agent = named(QComboBox(), "Agent")
        self.agent.addItems(list(SIMULATED.values()))
        self.observe = named(QComboBox(), "Observe")
        self.observe.addItems(list(OBSERVED.values()))
        self.seed = named(QSpinBox(maximum=10**9), "Seed", "The same seed gives the same trace.")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.start = self.buttons.addButton("&Simulate", QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        for field in (self.goal, self.agent, self.observe, self.seed):
            form.addRow(field.accessibleName(), field)
        form.addRow(plain_label(_ABOUT, wrap=True))
        form.addRow(self.buttons)
        self.accepted.connect(
            lambda: authoring.simulate(
                self.goal.currentIndex(),
                list(SIMULATED)[self.agent.currentIndex()],
                self.seed.value(),
                list(OBSERVED)[self.observe.currentIndex()],
            )
        )
