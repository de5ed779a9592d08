"""A chart of the answers along a slider. It asks for them while it is on screen."""

from collections.abc import Iterable

from PySide6.QtCore import QTimer
from PySide6.QtGui import QShowEvent

from lpgr_gui.look.chart import Chart
from lpgr_gui.look.theme import Themes
from lpgr_gui.state.session import Session
from lpgr_gui.state.slider_positions import Series, SliderPositions
from lpgr_gui.state.work.priority import Priority
from solver_core.recognizers.result import Recognition
from solver_core.worker.messages import Job

_REDRAW_MS = 60


class SeriesChart(Chart):
    def __init__(
        self, session: Session, themes: Themes, name: str, x: str, y: str, key: str
    ) -> None:
        super().__init__(themes, name, x, y, key)
        self.session = session
        self._legend = key
        # Redrawn a moment later, so that a slider move shows its ranking first.
        self._soon = QTimer(self, singleShot=True, interval=_REDRAW_MS)
        self._soon.timeout.connect(self.refresh)
        session.lane.wish(Priority.CHART, self._wishes)
        session.lane.answered.connect(self._schedule)
        session.changed.connect(self._schedule)

    def series_of(self, positions: SliderPositions) -> Series:
        raise NotImplementedError

    def series(self) -> Series:
        return (
            self.series_of(self.session.slider_positions) if self.session.slider_positions else []
        )

    def answers(self) -> list[tuple[float, Recognition | None]]:
        return [(value, self.session.lane.result(job, Recognition)) for value, job in self.series()]

    def depicts(self) -> object:
        session = self.session
        if (
            not session.slider_positions
            or not session.answer
            or session.answer.trace is not session.trace
        ):
            return None
        known = [answer is not None for _, answer in self.answers()]
        progress = f"solving: {sum(known)} of {len(known)}"
        self.set_key(self._legend if all(known) else progress)
        return session.slider_positions, session.settings, session.goal, known

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.session.lane.refresh()

    def _wishes(self) -> Iterable[Job]:
        return (job for _, job in self.series()) if self.isVisible() else ()

    def _schedule(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()
