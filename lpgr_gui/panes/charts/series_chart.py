"""A chart of the answers along a slider. It asks for them while it is on screen."""

from collections.abc import Iterator

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from lpgr_gui.look.theme import Themes
from lpgr_gui.panes.charts.goal_chart import GoalChart
from lpgr_gui.state.answer import Answer
from lpgr_gui.state.other_answers import OtherAnswers
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import Series, SliderPositions
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.result import Recognition
from solver_core.worker.messages import Solve

_REDRAW_MS = 60
# Each proof may take its whole time limit, so a longer series makes do with the LP's answers.
_MOST_PROVED = 40


class SeriesChart(GoalChart):
    """If the chart `proves`, search checks each of its answers, as it does the ranking's."""

    proves = True

    def __init__(self, session: Session, themes: Themes) -> None:
        super().__init__(session, themes)
        self._unsolved = 0
        self._others = others = OtherAnswers(session)
        # Answers arrive faster than a chart is worth redrawing.
        self._soon = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._soon.timeout.connect(self.redraw.request)
        session.lane.wish(Priority.CHART, lambda: others.quick_jobs(self._wanted()))
        session.proving.lane.wish(Priority.CHART_PROOFS, lambda: others.proofs(self._to_prove()))
        for signal in (session.lane.answered, session.proving.lane.answered, session.changed):
            signal.connect(self._schedule)

    def series_of(self, positions: SliderPositions) -> Series:
        raise NotImplementedError

    def marks(self, answer: Answer) -> object:
        """What the chart marks of the current answer. It is redrawn when this value changes."""
        raise NotImplementedError

    def legend(self) -> str:
        return self.key + self.share_shown()

    def series(self) -> Series:
        positions = self.session.slider_positions
        return self.series_of(positions) if positions else []

    def answers(self) -> list[tuple[float, Recognition | None]]:
        return [(value, self._others.result(job)) for value, job in self.series()]

    def preparation(self) -> Iterator[None]:
        for _, job in self.series():
            self._others.result(job)
            yield

    def depicts(self) -> object:
        session = self.session
        if not session.answer or session.answer.trace is not session.trace or not self.series():
            return None
        answers = [answer for _, answer in self.answers()]
        self._unsolved = answers.count(None)
        return session.slider_positions, self.marks(session.answer), answers

    def refresh(self) -> None:
        super().refresh()
        if self.goals and self.session.answer:
            self.set_key(f"solving: {self._unsolved} to go" if self._unsolved else self.legend())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.session.lane.refresh()
        self.session.proving.lane.refresh()

    def _wanted(self) -> list[Solve]:
        return [job for _, job in self.series()] if self.isVisible() else []

    def _to_prove(self) -> list[Solve]:
        """Where search can't even finish the question on screen, the others aren't tried."""
        answer, wanted = self.session.answer, self._wanted()
        worth_it = self.proves and answer and answer.result.proved and len(wanted) <= _MOST_PROVED
        return wanted if worth_it else []

    def _schedule(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()
