"""The method settings, behind one button."""

import functools
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QDoubleSpinBox, QMenu, QPushButton, QWidgetAction

from lpgr_gui.look.rich import symbol_tip
from lpgr_gui.look.widgets import named
from lpgr_gui.state.session import Session
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.settings import (
    CONSTRAINTS,
    DEFAULT_CONSTRAINTS,
    PAPER_CONSTRAINTS,
    SOLVERS,
    Settings,
)


class MethodButton(QPushButton):
    def __init__(self, session: Session) -> None:
        super().__init__("&Method")
        self._session = session
        self._checks: list[tuple[QAction, Callable[[Settings], bool]]] = []
        self.entries: dict[str, QAction] = {}
        self._menu = QMenu(self)
        self.setMenu(self._menu)
        self.setAccessibleName("Method settings")
        self._heading("Recognizer")
        group = QActionGroup(self)
        group.addAction(self._option(METHODS["lp"].title, method="lp"))
        for name, method in METHODS.items():
            if method.rival:
                plain = {own: getattr(Settings, own) for own in method.own_settings}
                choices = [(f"{method.title}: {method.hint}", plain), *method.presets.values()]
                for title, values in choices:
                    group.addAction(self._option(title, method=name, **values))
        prove = self._entry(
            "Prove the LP's answer by search",
            lambda: session.set_refine(not session.proving.enabled),
            lambda _: session.proving.enabled and session.proving.available,
        )
        prove.setEnabled(session.proving.available)
        limits = QMenu("Time for the proof", self._menu)
        self._menu.addMenu(limits)
        for seconds in (5, 30, 300):
            action = self._option(f"{seconds} s", time_limit=float(seconds))
            self._menu.removeAction(action)
            limits.addAction(action)
        self._heading("Constraints")
        self._option("The default", constraints=DEFAULT_CONSTRAINTS)
        self._option("The paper's", constraints=PAPER_CONSTRAINTS)
        for name, title in CONSTRAINTS.items():
            used = functools.partial(_uses, name)
            self._entry(f"{title} ({name})", functools.partial(self._toggle_source, name), used)
        self._heading("Programs")
        self._entry(
            "Integer counts",
            lambda: session.adjust(integer=not session.settings.integer),
            lambda s: s.integer,
        )
        group = QActionGroup(self)
        for name, title in SOLVERS.items():
            group.addAction(self._option(f"Solve with {title}", solver=name))
        self._heading("Answer")
        group = QActionGroup(self)
        group.addAction(self._option("The goals with least δ", uncertainty=False))
        group.addAction(self._option("Also those within μ", uncertainty=True))
        self.beta = named(
            QDoubleSpinBox(prefix="β = ", maximum=100, singleStep=0.1), "β", symbol_tip("β")
        )
        self.beta.setKeyboardTracking(False)
        self.beta.valueChanged.connect(lambda beta: session.adjust(beta=beta))
        self._heading("Probabilities")
        holder = QWidgetAction(self._menu)
        holder.setDefaultWidget(self.beta)
        self._menu.addAction(holder)
        self._option("The calibrated β", beta=Settings.beta)
        self._menu.aboutToShow.connect(self._refresh)

    def _heading(self, text: str) -> None:
        self._menu.addSeparator()
        self._menu.addAction(text).setEnabled(False)

    def _option(self, text: str, **values: Any) -> QAction:
        def is_set(settings: Settings) -> bool:
            return all(getattr(settings, name) == value for name, value in values.items())

        return self._entry(text, lambda: self._session.adjust(**values), is_set)

    def _entry(
        self, text: str, run: Callable[[], object], checked: Callable[[Settings], bool]
    ) -> QAction:
        action = self.entries[text] = self._menu.addAction(text)
        action.setCheckable(True)
        action.triggered.connect(lambda: run())
        self._checks.append((action, checked))
        return action

    def _toggle_source(self, name: str) -> None:
        # The last source stays on.
        if sources := set(self._session.settings.constraints) ^ {name}:
            self._session.adjust(constraints=tuple(sources))

    def _refresh(self) -> None:
        with QSignalBlocker(self.beta):
            self.beta.setValue(self._session.settings.beta)
        for action, checked in self._checks:
            action.setChecked(checked(self._session.settings))


def _uses(name: str, settings: Settings) -> bool:
    return name in settings.constraints
