"""The settings of an experiment. They are its own, and all in view."""

from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QGridLayout, QSpinBox, QWidget

from lpgr_gui.look.widgets import column, named, plain_label, set_choices
from solver_core.recognizers.settings import AGENTS, CONSTRAINTS, SOLVERS, Settings


class ExperimentSettings(QWidget):
    def __init__(self) -> None:
        super().__init__()
        tip = "The share of observations that may be dropped. The paper's methods fix their own."
        self.epsilon = named(QDoubleSpinBox(maximum=0.99, singleStep=0.05), "Noise ε", tip)
        tip = "The higher, the more of the probability goes to the likeliest goals."
        beta = QDoubleSpinBox(maximum=100, singleStep=0.1, decimals=3)
        self.beta = named(beta, "Sharpness β", tip)
        self.beta.setValue(Settings.beta)
        seconds = QDoubleSpinBox(minimum=0.1, maximum=3_600, decimals=1, suffix=" s")
        self.seconds = named(seconds, "Search time", "For exact search, for each task")
        self.seconds.setValue(Settings.time_limit)
        self.solver = named(QComboBox(), "Solver", "Both give the same values. HiGHS is faster.")
        set_choices(self.solver, list(SOLVERS.values()))
        self.solver.setCurrentText(SOLVERS["highs"])
        self.agent = named(QComboBox(), "Agent", "What the probabilities assume of the agent")
        set_choices(self.agent, [name.capitalize() for name in AGENTS])
        self.every = named(
            QSpinBox(minimum=1, maximum=999), "One task in", "An even sample, for a quick look"
        )
        self.sources = {
            name: named(QCheckBox(name), title, title) for name, title in CONSTRAINTS.items()
        }
        for name, box in self.sources.items():
            box.setChecked(name in Settings.constraints)
            box.toggled.connect(self._keep_a_source)
        self.integer = _switch("&Integer counts", "Solve integer programs, not their relaxations")
        self.uncertainty = _switch("Also within μ", "The LP selects Γ^μ, not Γ^LP")
        self.online = _switch(
            "&Online: score each prefix of the trace",
            "How early, and how surely, each method names the true goal. Best on complete traces.",
        )
        self._arrange()

    @property
    def settings(self) -> Settings:
        """What a method uses, unless it fixes the setting itself."""
        return Settings(
            constraints=tuple(name for name, box in self.sources.items() if box.isChecked()),
            epsilon=round(self.epsilon.value(), self.epsilon.decimals()),
            uncertainty=self.uncertainty.isChecked(),
            integer=self.integer.isChecked(),
            solver=list(SOLVERS)[self.solver.currentIndex()],
            time_limit=round(self.seconds.value(), self.seconds.decimals()),
            agent=list(AGENTS)[self.agent.currentIndex()],
            beta=round(self.beta.value(), self.beta.decimals()),
        )

    def _arrange(self) -> None:
        numbers, sources, switches = QGridLayout(), QGridLayout(), QGridLayout()
        for index, field in enumerate(
            (self.epsilon, self.beta, self.solver, self.seconds, self.every, self.agent)
        ):
            line, side = divmod(index, 2)
            label = plain_label(field.accessibleName())
            label.setToolTip(field.toolTip())
            numbers.addWidget(label, line, 2 * side)
            numbers.addWidget(field, line, 2 * side + 1)
        for index, box in enumerate(self.sources.values()):
            sources.addWidget(box, *divmod(index, 3))
        switches.addWidget(self.integer, 0, 0)
        switches.addWidget(self.uncertainty, 0, 1)
        switches.addWidget(self.online, 1, 0, 1, 2)
        constraints, settings = (plain_label(t, bold=True) for t in ("Constraints", "Settings"))
        self.setLayout(column(constraints, sources, settings, numbers, switches))

    def _keep_a_source(self) -> None:
        chosen = [box for box in self.sources.values() if box.isChecked()]
        for box in self.sources.values():
            box.setEnabled(chosen != [box])


def _switch(text: str, tip: str) -> QCheckBox:
    return named(QCheckBox(text), text.replace("&", ""), tip)
