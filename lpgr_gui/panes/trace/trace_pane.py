"""The strip along the bottom: the sliders, and the observations under them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from lpgr_gui.look.widgets import Card, column, row
from lpgr_gui.panes.trace.controls import Controls
from lpgr_gui.panes.trace.observations import Observations


class TracePane(Card):
    needs_changed = Signal()
    """It wants another height than before."""

    def __init__(self, controls: Controls, observations: Observations) -> None:
        super().__init__("Trace")
        self._chips = observations.chips
        self._heading = row(controls, observations.episodes, observations.entry, grow=controls)
        self._entry = observations.entry
        self.arrange(column(self._heading, observations, grow=observations), margins=(10, 5))
        self._chips.lines_changed.connect(self.needs_changed)

    def add_button(self, button: QWidget, last: bool = False) -> None:
        self._heading.insertWidget(-1 if last else self._heading.indexOf(self._entry), button)

    def wanted_height(self, most: int) -> int:
        """With as many whole lines of observations as there are, or as fit."""
        least, line = self.minimumSizeHint().height(), self._chips.minimumHeight()
        return least + line * max(0, min(self._chips.lines - 1, (most - least) // line))
