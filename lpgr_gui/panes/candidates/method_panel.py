"""The method: a few presets, and the rest under Advanced."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtCore import QPoint, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QLayout,
    QRadioButton,
    QToolButton,
    QWidget,
)

from lpgr_gui.look.rich import symbol_tip
from lpgr_gui.look.widgets import column, named, plain_label, row, text_button, widget_of
from lpgr_gui.state.session import Session
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import CONSTRAINTS, PAPER_CONSTRAINTS, SOLVERS, Settings

# A preset sets these, and leaves the solver and the time limit as they are.
_PRESET_FIELDS = ("method", "constraints", "integer", "uncertainty", "threshold", "beta")


class Preset(NamedTuple):
    """`proving` is None where proofs play no part."""

    name: str
    hint: str
    changes: dict[str, Any]
    proving: bool | None = None

    @property
    def values(self) -> dict[str, Any]:
        return {name: getattr(Settings, name) for name in _PRESET_FIELDS} | self.changes

    def is_set(self, session: Session) -> bool:
        proves = self.proving in (None, session.proving.enabled)
        return proves and replace(session.settings, **self.values) == session.settings


def presets() -> Iterator[Preset]:
    """Every declared recognizer has one."""
    yield Preset("Default", "the LP at once, then a proof", {}, proving=True)
    yield Preset("LP alone", "no search", {}, proving=False)
    paper = {"constraints": PAPER_CONSTRAINTS}
    yield Preset("The paper's", "Santos et al. (2021), no search", paper, proving=False)
    for name, method in METHODS.items():
        if name not in ("lp", "exact"):
            yield Preset(method.title, method.hint, {"method": name})
            for title, values in method.presets.values():
                yield Preset(title, "", {"method": name, **values})


class MethodButton(QToolButton):
    def __init__(self, session: Session) -> None:
        super().__init__()
        named(self, "Method", "Choose the method. It carries over to the next task.")
        self.setText("Method ▾")
        self.setProperty("framed", True)
        self._session = session
        self.clicked.connect(self.open_panel)

    @functools.cached_property
    def panel(self) -> "MethodPanel":
        return MethodPanel(self, self._session)

    def open_panel(self) -> None:
        self.panel.place()
        self.panel.show()


class MethodPanel(QFrame):
    """`choices` has each preset's button, and `switches` each box under Advanced, by name."""

    def __init__(self, button: QWidget, session: Session) -> None:
        super().__init__(button, Qt.WindowType.Popup)
        self.setObjectName("panel")
        self.setAccessibleName("Method")
        self._button = button
        self._session = session
        self._presets = list(presets())
        self.choices: dict[str, QRadioButton] = {}
        for preset in self._presets:
            choice = QRadioButton(f"{preset.name}: {preset.hint}".rstrip(": ").replace("&", "&&"))
            choice.setAutoExclusive(False)  # Other settings match no preset.
            choice.clicked.connect(functools.partial(self._choose, preset))
            self.choices[preset.name] = choice
        self.switches: dict[str, QCheckBox] = {}
        self._advanced = widget_of(self._advanced_form())
        self._advanced.hide()
        self.more = text_button("Advanced ▸", self._toggle_advanced)
        basic = column(
            plain_label("Method", bold=True), *self.choices.values(), None, row(self.more, None)
        )
        layout = row(basic, self._advanced, margins=(12, 10, 12, 10))
        layout.setSpacing(20)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(layout)
        session.changed.connect(lambda: self._refresh() if self.isVisible() else None)

    def place(self) -> None:
        """Under the button and flush with its right edge, as far as the screen allows."""
        self._refresh()
        self.adjustSize()
        corner = self._button.mapToGlobal(QPoint(self._button.width(), self._button.height() + 2))
        screen = self._button.screen().availableGeometry()
        x = max(screen.left(), corner.x() - self.width())
        self.move(x, max(screen.top(), min(corner.y(), screen.bottom() - self.height())))

    def _advanced_form(self) -> QFormLayout:
        session, form = self._session, QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        form.setVerticalSpacing(4)
        form.addRow(plain_label("Constraints", bold=True))
        for name, title in CONSTRAINTS.items():
            form.addRow(self._switch(name, f"{title} ({name})"))
        form.addRow(plain_label("Answer", bold=True))
        form.addRow(self._switch("proving", "Prove the LP's answer by search"))
        self.switches["proving"].setEnabled(session.proving.available)
        form.addRow(self._switch("uncertainty", "Also the goals within the uncertainty μ"))
        form.addRow(self._switch("integer", "Integer operator counts"))
        self.time_limit = QDoubleSpinBox(suffix=" s", minimum=0.1, maximum=86_400, decimals=1)
        self.beta = named(QDoubleSpinBox(maximum=100, singleStep=0.1), "β", symbol_tip("β"))
        for name, box in (("time_limit", self.time_limit), ("beta", self.beta)):
            box.setKeyboardTracking(False)
            box.valueChanged.connect(lambda value, name=name: session.adjust(**{name: value}))
        self.solver = QComboBox()
        self.solver.addItems(list(SOLVERS.values()))
        self.solver.activated.connect(lambda index: session.adjust(solver=list(SOLVERS)[index]))
        form.addRow("Time for a proof", named(self.time_limit, "Time for a proof"))
        form.addRow("Sharpness β", self.beta)
        form.addRow("LP solver", named(self.solver, "LP solver"))
        return form

    def _switch(self, name: str, text: str) -> QCheckBox:
        box = self.switches[name] = QCheckBox(text)
        box.clicked.connect(functools.partial(self._toggle, name))
        return box

    def _choose(self, preset: Preset) -> None:
        self._session.adjust(**preset.values)
        if preset.proving is not None:
            self._session.set_refine(preset.proving)
        self._refresh()

    def _toggle(self, name: str) -> None:
        session = self._session
        if name == "proving":
            session.set_refine(not session.proving.enabled)
        elif name not in CONSTRAINTS:
            session.adjust(**{name: not getattr(session.settings, name)})
        elif sources := set(session.settings.constraints) ^ {name}:  # The last source stays on.
            session.adjust(constraints=tuple(sources))
        self._refresh()

    def _toggle_advanced(self) -> None:
        self._advanced.setVisible(self._advanced.isHidden())
        self.more.setText("Advanced ▸" if self._advanced.isHidden() else "Advanced ◂")
        self.place()

    def _refresh(self) -> None:
        session, settings = self._session, self._session.settings
        for preset in self._presets:
            self.choices[preset.name].setChecked(preset.is_set(session))
        states = vars(settings) | {name: name in settings.constraints for name in CONSTRAINTS}
        states["proving"] = session.proving.runs
        for name, box in self.switches.items():
            box.setChecked(states[name])
        for spin, value in ((self.time_limit, settings.time_limit), (self.beta, settings.beta)):
            with QSignalBlocker(spin):
                if spin.value() != value:
                    spin.setValue(value)
        self.solver.setCurrentText(SOLVERS[settings.solver])
