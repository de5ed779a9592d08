"""The facts under a click in the scene, to observe one as true or as false."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QMenu, QWidget

from lpgr_gui.scenes.facts import holds_in
from lpgr_gui.scenes.frame import Frame
from lpgr_gui.state.percepts import kind_of
from solver_core.tasks.model import Atom, Reading

_MOST_AT_ONCE, _MOST_LISTED = 8, 60


class FactMenu(QMenu):
    observed = Signal(object)
    """With the `Reading` that was chosen."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAccessibleName("Observe a fact")

    def offer(self, facts: Sequence[Atom], frame: Frame, where: QPoint) -> None:
        """Those that hold in the picture come first, in bold."""
        for submenu in self.findChildren(QMenu):
            submenu.deleteLater()
        self.clear()
        state = frame.motion()[1]
        shown = {fact for fact in facts if holds_in(frame.world, fact, state)}
        true = sorted(facts, key=lambda fact: fact not in shown)
        false = [fact._replace(negated=True) for fact in true]
        self._remark(self, "Observe that…" if facts else "Nothing here can change")
        self._list(self, true[:_MOST_AT_ONCE], shown)
        if true[_MOST_AT_ONCE:]:
            self._list(self.addMenu("&More"), true[_MOST_AT_ONCE:], shown)
        self.addSeparator()
        is_short = len(false) <= _MOST_AT_ONCE // 2
        self._list(self if is_short else self.addMenu("Seen to be &false"), false, shown)
        self.popup(where)

    def _list(self, menu: QMenu, literals: Sequence[Atom], bold: set[Atom]) -> None:
        for literal in literals[:_MOST_LISTED]:
            reading = Reading((literal,))
            entry = menu.addAction(f"{kind_of(reading).sign} {literal.words.replace('&', '&&')}")
            entry.triggered.connect(lambda _=False, own=reading: self.observed.emit(own))
            font = entry.font()
            font.setBold(literal in bold)
            entry.setFont(font)
        if more := len(literals[_MOST_LISTED:]):
            self._remark(menu, f"Type any of the other {more:,}")

    @staticmethod
    def _remark(menu: QMenu, text: str) -> None:
        menu.addAction(text).setEnabled(False)
