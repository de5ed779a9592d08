"""All the methods side by side, for the open task."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from lpgr_gui.look.data_table import DataTable
from lpgr_gui.look.redraw import Redraw
from lpgr_gui.look.saving import Saver
from lpgr_gui.look.widgets import column
from lpgr_gui.state.session import Session
from lpgr_gui.state.tables import provenance
from lpgr_gui.state.work.priority import Priority
from solver_core.experiments.scores import agreement
from solver_core.experiments.variants import VARIANTS, variant
from solver_core.recognizers.methods import METHODS
from solver_core.recognizers.result import Recognition
from solver_core.reports.table import Datum, Table, shown
from solver_core.reports.wording import called
from solver_core.worker.messages import Solve

_RIVALS = [n for r, m in METHODS.items() if r not in ("lp", "exact") for n in (r, *m.presets)]
_COMPARED = ("paper", *_RIVALS)
_TIPS = {
    "agreement": "The share of goals, among those in the answer or in Γ*, that are in both.",
    "true": "Whether the answer holds the true goal.",
}


class Methods(QWidget):
    def __init__(self, session: Session, saver: Saver) -> None:
        super().__init__()
        self._session = session
        self.table = DataTable("Methods", saver, self._exported)
        self.setLayout(column(self.table))
        session.lane.wish(
            Priority.METHODS, lambda: self._jobs().values() if self.isVisible() else []
        )
        redraw = Redraw(self, self._refresh)
        session.lane.answered.connect(redraw.request)
        session.changed.connect(redraw.request)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        self._session.lane.refresh()

    def _jobs(self) -> dict[str, Solve]:
        if (now := self._session.answer) is None or self._session.stale:
            return {}
        jobs = {}
        for name in _COMPARED:
            title = VARIANTS[name][0]
            settings = variant(name, replace(now.settings, threshold=0.0)).settings
            settings = replace(settings, epsilon=now.settings.epsilon)
            jobs[title] = Solve(now.task, now.question).put_to(settings)
        return jobs

    def _answers(self) -> dict[str, tuple[int, ...] | None]:
        session, now = self._session, self._session.answer
        assert now
        answers: dict[str, tuple[int, ...] | None] = {"LP": now.result.least_delta}
        answers["LP with μ"] = now.result.within_uncertainty
        if now.result.course:
            answers[f"Likeliest, if {now.settings.agent}"] = now.result.selected
        if session.proving.job:
            found = session.proving.result
            title = "Exact search" + ", unproved" * bool(found and not found.proved)
            answers[title] = found.selected if found else None
        for title, job in self._jobs().items():
            result = session.lane.result(job, Recognition)
            answers[title] = result.selected if result else None
        return answers

    def _table(self) -> Table:
        assert self._session.answer
        labels, result = self._session.answer.trace.content.labels, self._session.answer.result
        records = []
        for title, goals in self._answers().items():
            answer = "…" if goals is None else called(result, goals) if goals else "none"
            record: dict[str, Datum] = {"method": title, "answer": answer}
            if labels.reference is not None:
                record["agreement"] = None if goals is None else agreement(goals, labels.reference)
            if labels.true_goal is not None:
                record["true"] = labels.true_goal in (goals or ())
            records.append(record)
        return Table.of_records(records)

    def _exported(self) -> Table | None:
        return (
            None if self._session.stale else self._table().with_constants(provenance(self._session))
        )

    def _refresh(self) -> None:
        if self.isVisible() and not self._session.stale:
            table = self._table()
            self.table.set_columns(table.header, text=[0, 1], tips=_TIPS)
            self.table.set_rows([[shown(cell) for cell in row] for row in table.rows])
