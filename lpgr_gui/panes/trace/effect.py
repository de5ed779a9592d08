"""What the selected observation did for each goal."""

from collections.abc import Callable

from lpgr_gui.state.other_answers import OtherAnswers
from lpgr_gui.state.session import Session
from lpgr_gui.state.work.priority import Priority
from solver_core.reports.shifts import shift_sentence, shifts
from solver_core.reports.wording import called
from solver_core.worker.messages import Solve

_MOST_LINES = 25


class Effect:
    """It compares the answers just before and just after the entry of the trace at `row`."""

    def __init__(self, session: Session, on_answer: Callable[[], object]) -> None:
        self.row: int | None = None
        self._session = session
        self._others = others = OtherAnswers(session)
        session.lane.wish(Priority.EXPLANATION, lambda: others.quick_jobs(self._jobs()))
        session.proving.lane.wish(Priority.EFFECT_PROOFS, lambda: others.proofs(self._jobs()))
        for lane in (session.lane, session.proving.lane):
            lane.answered.connect(lambda: self.row is None or on_answer())

    def select(self, row: int | None) -> None:
        self.row = row
        self._session.lane.refresh()
        self._session.proving.lane.refresh()

    def describe(self) -> tuple[str, str] | None:
        """A sentence, and a line for each goal, once both answers are known."""
        results = [result for job in self._jobs() if (result := self._others.result(job))]
        if self.row is None or len(results) < 2 or results[1].goals[0].score is not None:
            return None
        moved = sorted(shifts(*results), key=lambda shift: -abs(shift.change))
        lines = (f"{called(results[1], [s.goal])}: {s} {s.word}" for s in moved[:_MOST_LINES])
        return shift_sentence(*results), "\n".join(lines)

    def _jobs(self) -> list[Solve]:
        session, trace, positions = (
            self._session,
            self._session.trace,
            self._session.slider_positions,
        )
        if not (trace and positions) or self.row not in trace.rows:
            return []
        before = trace.rows.index(self.row)
        return [positions.prefix(session.settings, length) for length in (before, before + 1)]
