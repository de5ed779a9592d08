"""The operator counts of the selected goal, and the constraints that forced them."""

import math
from collections.abc import Callable

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QToolButton, QWidget

from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.widgets import Caption, column, named, row
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import provenance
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.lp.explanation import Count, Explanation
from solver_core.reports.table import Datum, Table
from solver_core.reports.wording import amount, called, letter_of

_TIPS = {
    "count": "How often the cheapest solution uses the action. Counts have no order.",
    "because": "Seen: it was observed. Forced: the solution without observations uses it less.",
}


class Why(QWidget):
    def __init__(self, session: Session, saver: Saver, save_program: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self.summary = Caption(muted=False)
        self.part = named(QComboBox(), "Part of the explanation")
        self.part.addItems(["Operator counts", "Binding constraints"])
        self.table = DataTable("Explanation", saver, self._exported)
        save = named(QToolButton(), "Save the linear program")
        save.setText("Save LP file…")
        save.clicked.connect(lambda: save_program())
        heading = row(self.part, None, save)
        self.setLayout(column(heading, self.summary, self.table, grow=self.table))
        self.part.currentIndexChanged.connect(self._refresh)
        session.lane.wish(
            Priority.EXPLANATION, lambda: session.explanation_jobs() if self.isVisible() else []
        )
        redraw = Redraw(self, self._refresh)
        session.lane.answered.connect(redraw.request)
        session.changed.connect(redraw.request)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._session.lane.refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        explanation, answer = self._session.explanation, self._session.answer
        self.table.setEnabled(explanation is not None)
        if explanation is None or answer is None:
            self.summary.set_text("Working it out…")
            return
        self.summary.set_text(_summary(called(answer.result, [self._session.goal]), explanation))
        table = self._table(explanation)
        binding = self.part.currentIndex() == 1
        self.table.setWordWrap(binding)
        if binding:
            self.table.set_columns(["what every plan must do, and what meets it here"], text=[0])
            self.table.set_rows([[f"{reason}\n→ {actions}"] for reason, actions in table.rows])
        else:
            self.table.set_columns(table.header, text=[0], tips=_TIPS)
            self.table.set_rows(
                [[c if isinstance(c, str) else amount(c or 0) for c in r] for r in table.rows]
            )

    def _table(self, explanation: Explanation) -> Table:
        rows: list[list[Datum]]
        if self.part.currentIndex() == 1:
            rows = [
                [b.reason, ", ".join(action.words for action in b.actions)]
                for b in explanation.binding
            ]
            return Table(["constraint", "met by"], rows)
        rows = [[c.action.words, c.used, c.cost, _because(c)] for c in explanation.counts if c.used]
        return Table(["action", "count", "cost", "because"], rows)

    def _exported(self) -> Table | None:
        session = self._session
        if (explanation := session.explanation) is None or not session.answer:
            return None
        goal = letter_of(session.answer.result, session.goal)
        return self._table(explanation).with_constants({"goal": goal, **provenance(session)})


def _because(count: Count) -> str:
    if count.observed > 1e-3:
        return "seen"
    return "forced" if count.used > count.without_observations + 1e-3 else "goal needs it"


def _inferred(total: float, seen: float) -> float:
    """What is left of the total, unless that is only the solver's imprecision."""
    return 0 if math.isclose(total, seen, rel_tol=1e-6) else max(0, total - seen)


def _summary(goal: str, explanation: Explanation) -> str:
    if explanation.value == math.inf:
        return f"No operator counts reach {goal} with these observations."
    seen = sum(count.observed * count.cost for count in explanation.counts)
    total, rest = amount(explanation.value), amount(_inferred(explanation.value, seen))
    return f"By the LP, {goal} costs at least {total}: {amount(seen)} seen and {rest} inferred."
